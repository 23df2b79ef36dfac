//! `let` and cases: what they generalise, and how far the types that their patterns hide may reach.

use super::{Checker, Role};
use crate::{
    body::{Case, Group},
    problem::Problem,
    types::{Head, Ty},
};

impl Checker<'_, '_> {
    /// Runs `patterns`, and generalises what they bind over all that lies deeper than the current level.
    /// If they made an abstract type, the level stays as deep as its scope, for the caller to restore.
    pub(super) fn bind(&mut self, patterns: impl FnOnce(&mut Self)) {
        let (outer, opened, first) = (self.level, self.opened, self.bound.len());
        patterns(self);
        for universal in self.universals.drain(..) {
            self.out.store.set_head(universal, Head::Variable);
        }
        for ty in self.bound.drain(first..) {
            self.out.store.generalise(ty, outer);
        }
        if self.opened == opened {
            self.level = outer;
        }
    }

    pub(super) fn group(&mut self, group: &Group) {
        if group.is_recursive {
            return self.recursive_group(group);
        }
        let types: Vec<_> = group.bindings.iter().map(|binding| self.operand(binding.value)).collect();
        self.bind(|this| {
            this.level += 1;
            for (binding, ty) in group.bindings.iter().zip(types) {
                this.pattern(binding.pattern, ty);
            }
        });
    }

    fn recursive_group(&mut self, group: &Group) {
        let outer = self.level;
        self.bind(|this| {
            this.level += 1;
            let types: Vec<_> = group.bindings.iter().map(|binding| this.fresh(binding.range)).collect();
            for (binding, ty) in group.bindings.iter().zip(&types) {
                this.pattern(binding.pattern, *ty);
            }
            for (binding, ty) in group.bindings.iter().zip(types) {
                this.check(binding.value.expr, ty);
            }
        });
        self.level = outer;
    }

    pub(super) fn top_group(&mut self, group: &Group) {
        self.group(group);
        let is_in_a_pattern =
            |range| group.bindings.iter().any(|it| self.body.pattern_range(it.pattern).contains_range(range));
        let opened = self.out.skolems.iter().rev().find_map(|skolem| match skolem.role {
            Role::Hidden(constructor) if is_in_a_pattern(skolem.range) => Some((constructor, *skolem)),
            _ => None,
        });
        if let Some((constructor, skolem)) = opened {
            let message = format!(
                "a top-level definition cannot open `{constructor}`: its hidden type `{}` would have no scope",
                skolem.name
            );
            let advice = "Open it with `let … in` or `match`.";
            self.report(|_| Problem::error("escaping-type", skolem.range, message).advise(advice));
        }
        self.is_exhausted(group.range);
    }

    pub(super) fn cases(&mut self, cases: &[Case], scrutinee: Ty, result: Ty) {
        let outer = self.level;
        for case in cases {
            self.bind(|this| {
                this.open_prefix(case);
                this.pattern(case.pattern, scrutinee);
                this.prefix.clear();
            });
            self.check(case.body, result);
            self.level = outer;
        }
    }

    /// An existential variable becomes a Skolem type of the universal ones before it.
    fn open_prefix(&mut self, case: &Case) {
        self.level += u32::from(!case.prefix.is_empty());
        for (variable, position) in case.prefix.iter().zip(0..) {
            let ty = if variable.is_universal {
                self.universal(*variable)
            } else {
                self.opened += 1;
                let head = self.skolem(
                    variable.name,
                    Role::Existential { case: case.pattern, position },
                    variable.range,
                );
                self.node(head, self.universals.clone(), variable.range)
            };
            self.prefix.push(ty);
        }
    }
}
