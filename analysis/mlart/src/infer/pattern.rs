//! The types of patterns.

use hop_base::{TextRange, with_stack};

use super::{Checker, Role, mismatch::Subject};
use crate::{
    body::{Pattern, PatternId, Quantified, Source},
    builtins::BuiltinType,
    scope::Hiding,
    types::{Head, Ty},
};

impl Checker<'_, '_> {
    /// Must run inside [`Self::bind`], since it may go deeper in levels.
    pub(super) fn pattern(&mut self, pattern: PatternId, value: Ty) {
        self.out.pattern_types[pattern.0 as usize] = value;
        with_stack(|| self.visit_pattern(pattern, value, self.body.pattern_range(pattern)));
    }

    fn visit_pattern(&mut self, pattern: PatternId, value: Ty, range: TextRange) {
        let body = self.body;
        match &body[pattern] {
            Pattern::Wildcard => {}
            Pattern::Broken(parts) => {
                for part in parts {
                    self.level += 1;
                    let anything = self.fresh(range);
                    self.pattern(*part, anything);
                }
            }
            Pattern::Bind(local) => {
                self.out.local_types[local.0 as usize] = value;
                self.bound.push(value);
            }
            Pattern::Constant(constant) => {
                let ty = self.constant(constant, range);
                self.unify(ty, value, range, Subject::Pattern);
            }
            Pattern::Construct { constructor, name, argument } => {
                let ty = self.open(*constructor, *name, range, value);
                argument.inspect(|argument| self.pattern(*argument, ty));
            }
            Pattern::Annotated(inner, written) => {
                let ty = self.written(*written, &[]);
                self.unify(ty, value, range, Subject::Pattern);
                self.pattern(*inner, ty);
            }
            Pattern::Tuple(items) => {
                let parts = self.tuple_parts(value, items.len()).unwrap_or_else(|| {
                    let parts: Vec<_> = items.iter().map(|_| self.fresh(range)).collect();
                    let tuple = self.node(Head::Tuple, parts.iter().copied(), range);
                    self.unify(tuple, value, range, Subject::Pattern);
                    parts.into()
                });
                items.iter().zip(parts).for_each(|(item, part)| self.pattern(*item, part));
            }
            Pattern::List(items, tail) => {
                let element = self.fresh(range);
                let list = self.applied(BuiltinType::List, element, range);
                self.unify(list, value, range, Subject::Pattern);
                items.iter().for_each(|item| self.pattern(*item, element));
                tail.inspect(|tail| self.pattern(*tail, list));
            }
            Pattern::Record(fields) => {
                let row = self.fresh(range);
                let record = self.node(Head::Record, [row], range);
                self.unify(record, value, range, Subject::Pattern);
                for &(label, inner) in fields {
                    let ty = self.field(record, label);
                    self.pattern(inner, ty);
                }
            }
            Pattern::Dynamic { pattern, written, own } => {
                let dynamic = self.basic(BuiltinType::Dyn, range);
                self.unify(dynamic, value, range, Subject::Pattern);
                self.level += 1;
                let mut given = self.prefix.clone();
                given.extend(own.iter().map(|variable| self.universal(*variable)));
                let ty = self.written(*written, &given);
                self.pattern(*pattern, ty);
            }
        }
    }

    /// A variable that is rigid until the pattern ends, and is then generalised.
    pub(super) fn universal(&mut self, variable: Quantified) -> Ty {
        let head = self.skolem(variable.name, Role::Universal, variable.range);
        let ty = self.node(head, [], variable.range);
        self.universals.push(ty);
        ty
    }

    /// Matches `value` against a constructor, and gives the type of its argument.
    fn open(&mut self, source: Source, name: TextRange, range: TextRange, value: Ty) -> Ty {
        let constructor = self.body.constructor(source).filter(|constructor| constructor.hiding.is_some());
        // The variables of `All` stay at this deeper level, so they are generalised.
        self.level += u32::from(constructor.is_some());
        let (hidden, argument, package) = self.constructor(source, name);
        self.unify(package, value, range, Subject::Pattern);
        if let Some(constructor) = constructor.filter(|constructor| constructor.hiding == Some(Hiding::Exist))
        {
            for (variable, written) in hidden.into_iter().zip(&constructor.hidden) {
                self.opened += 1;
                let head = self.skolem(*written, Role::Hidden(constructor.name), range);
                // As a function of the package's type, it differs between instances of a polymorphic package.
                self.out.store.replace(variable, head, &[package]);
            }
        }
        argument
    }
}
