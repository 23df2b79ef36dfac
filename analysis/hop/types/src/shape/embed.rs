//! Puts a shape into a solver, as values where it gives and as uses where it takes.

use rustc_hash::FxHashSet;

use super::{Node, Shape, validate::Sorted};
use crate::{
    head::{Arity, Evidence, Head, Kind, Slot, Var, sort_slots},
    solver::{self, NONE, SiteId, Solver},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Variables {
    /// They become whatever the user of a signature needs.
    Flexible,
    /// They stand for types that the definition knows nothing of, but for their bounds.
    Rigid,
}

pub(crate) struct Embedding<'a> {
    shape: &'a Shape,
    solver: &'a mut Solver,
    variables: Variables,
    /// Each node's variable as a use, and as a value.
    vars: Vec<[Var; 2]>,
    flexible: Vec<Var>,
    pending: Vec<(Var, bool)>,
    site: &'a dyn Fn(Var) -> SiteId,
}

impl<'a> Embedding<'a> {
    /// Returns the variable of the root. The shape must be valid, and `site` attributes each node.
    ///
    /// With flexible variables the root gives, as users see it. With rigid ones it takes the definition.
    pub(crate) fn embed(
        shape: &'a Shape,
        solver: &'a mut Solver,
        variables: Variables,
        site: &'a dyn Fn(Var) -> SiteId,
    ) -> Var {
        let vars = vec![[NONE; 2]; shape.nodes.len()];
        let mut this =
            Self { shape, solver, variables, vars, flexible: Vec::new(), pending: Vec::new(), site };
        let is_flexible = variables == Variables::Flexible;
        for bounds in &shape.bounds {
            let upper = bounds.upper.map(|upper| this.var(upper, !is_flexible));
            let lower = bounds.lower.map(|lower| this.var(lower, is_flexible));
            if is_flexible {
                let var = this.solver.fresh();
                upper.into_iter().for_each(|upper| this.solver.flow(var, upper));
                lower.into_iter().for_each(|lower| this.solver.flow(lower, var));
                this.flexible.push(var);
            } else {
                this.solver.bounds.push(solver::Bounds { upper, lower });
            }
        }
        let root = this.var(shape.root, is_flexible);
        while let Some((node, gives)) = this.pending.pop() {
            let var = this.vars[node as usize][usize::from(gives)];
            for member in shape.members(node, if gives { Kind::Either } else { Kind::Both }) {
                this.attach(var, member, gives);
            }
        }
        root
    }

    fn var(&mut self, node: Var, gives: bool) -> Var {
        let node = self.shape.meaning(node);
        let var = &mut self.vars[node as usize][usize::from(gives)];
        if *var == NONE {
            *var = self.solver.fresh_unplaced();
            self.pending.push((node, gives));
        }
        *var
    }

    fn slots(&mut self, node: Var, gives: bool) -> Vec<Slot> {
        let Node { head, slots, .. } = self.shape.node(node);
        slots
            .iter()
            .map(|slot| Slot { to: self.var(slot.to, gives != head.kind.flips(slot.step)), ..*slot })
            .collect()
    }

    fn attach(&mut self, var: Var, node: Var, gives: bool) {
        let head = self.shape.node(node).head;
        self.solver.site = (self.site)(node);
        if head.kind == Kind::Variable && self.variables == Variables::Flexible {
            let flexible = self.flexible[head.count as usize];
            if gives { self.solver.flow(flexible, var) } else { self.solver.flow(var, flexible) }
        } else if gives {
            let slots = self.slots(node, true);
            let value = self.solver.head(head, &slots);
            self.solver.give(value, var);
        } else if let Some((head, slots)) = self.usage(node) {
            self.solver.site = (self.site)(node);
            self.solver.demand(var, head, &slots);
        }
    }

    fn usage(&mut self, node: Var) -> Option<(Head, Vec<Slot>)> {
        let head = self.shape.node(node).head;
        Some(match head.kind {
            Kind::Any => return None,
            Kind::Variable => (Head { kind: Kind::Rigid, ..head }, Vec::new()),
            Kind::Fun => (Head::new(Kind::Call), self.slots(node, false)),
            Kind::Binding => (Head::new(Kind::Bind), self.slots(node, false)),
            Kind::Rec => (Head::new(Kind::Fields), self.fields(node)),
            Kind::Ext => (Head::new(Kind::Exts), self.fields(node)),
            Kind::Beneath => {
                let sides = &self.shape.node(node).slots;
                let (head, mut slots) = self.usage(self.shape.meaning(sides[1].to))?;
                slots.insert(0, Slot::at(0, self.var(sides[0].to, true)));
                (head, slots)
            }
            Kind::Cat => (Head::new(Kind::Parts), self.parts(node)),
            _ => return self.union(node),
        })
    }

    fn fields(&mut self, node: Var) -> Vec<Slot> {
        let arity = Arity::new(Evidence::Stated, 0);
        self.slots(node, false).into_iter().map(|slot| Slot { step: 1, arity, ..slot }).collect()
    }

    fn parts(&mut self, node: Var) -> Vec<Slot> {
        let mut slots = self.slots(node, false);
        if let Some(extension) = self.written_overlay(node)
            && !self.lies_under_itself(node)
        {
            let mut fields = self.fields(extension);
            fields.push(Slot::at(2, slots[0].to));
            let peeling = self.solver.fresh();
            self.solver.demand(peeling, Head::new(Kind::Peel), &fields);
            slots.push(Slot::at(2, peeling));
        }
        slots
    }

    fn written_overlay(&self, node: Var) -> Option<Var> {
        let right = (self.shape.kind(node) == Kind::Cat).then(|| self.shape.node(node).slots[1].to)?;
        Some(self.shape.meaning(right)).filter(|&right| self.shape.kind(right) == Kind::Ext)
    }

    /// Peeling nothing off `A = A << {+ …}` would ask the same question again, and take that for a yes.
    fn lies_under_itself(&self, concatenation: Var) -> bool {
        let left = |node: Var| self.shape.node(node).slots[0].to;
        let (mut pending, mut seen) = (vec![left(concatenation)], FxHashSet::default());
        while let Some(node) = pending.pop().map(|node| self.shape.meaning(node)) {
            match self.shape.kind(node) {
                _ if !seen.insert(node) => {}
                Kind::Either | Kind::Both => {
                    pending.extend(self.shape.node(node).slots.iter().map(|it| it.to))
                }
                Kind::Variable => pending.extend(self.shape.bounds_of(node).lower),
                Kind::Cat if self.written_overlay(node).is_some() => pending.push(left(node)),
                _ => {}
            }
        }
        seen.contains(&concatenation)
    }

    fn union(&mut self, node: Var) -> Option<(Head, Vec<Slot>)> {
        let union = self.shape.sorted(node);
        if union.rest.iter().any(|&member| self.shape.kind(member) == Kind::Any) {
            return None;
        }
        let (switch, mut cases) = self.switch(&union);
        let mut rest: Vec<_> = union.rest.iter().map(|&member| self.var(member, false)).collect();
        if self.shape.is_switch(&union) {
            cases.splice(0..0, rest.into_iter().map(|other| Slot::at(0, other)));
            return Some((switch, cases));
        }
        if union.bases != 0 || !cases.is_empty() {
            let told_apart = self.solver.fresh();
            self.solver.demand(told_apart, switch, &cases);
            rest.insert(0, told_apart);
        }
        Some((Head::new(Kind::Either), super::listed(rest)))
    }

    fn switch(&mut self, union: &Sorted) -> (Head, Vec<Slot>) {
        let mut cases = Vec::new();
        for &variant in &union.variants {
            let (tag, arm) = (self.shape.node(variant).head, self.solver.fresh());
            if tag.count > 0 {
                let payloads = self.slots(variant, false);
                self.solver.demand(arm, Head::new(Kind::Arm), &payloads);
            }
            let arity = Arity::new(Evidence::Stated, tag.count as usize);
            cases.push(Slot { name: tag.label, arity, occurrence: tag.occurrence, ..Slot::at(0, arm) });
        }
        sort_slots(&mut cases);
        (Head::counting(Kind::Switch, union.bases), cases)
    }
}
