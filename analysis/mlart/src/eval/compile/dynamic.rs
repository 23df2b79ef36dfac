//! Compiles `dynamic e`, the one form that needs the types of its phrase.

use std::{collections::BTreeMap, rc::Rc};

use rustc_hash::FxHashMap;

use super::{Compiler, functions::Variable};
use crate::{
    analysis::Analysis,
    body::{ExprId, PatternId},
    eval::code::{Op, Site, add},
    infer::{Inference, Role},
    types::{GENERIC, Head, Scheme, Ty},
};

/// A case with a prefix.
pub(super) struct Prefixed {
    pub(super) rule: usize,
    /// How many functions enclose it.
    pub(super) depth: u32,
}

pub(super) struct Types {
    inference: Inference<'static>,
    /// That of `e`, for each `dynamic e`.
    of_dynamics: FxHashMap<ExprId, Ty>,
}

/// For the id of each Skolem type, the pattern of the case that binds it and its position in that prefix.
type Existentials = BTreeMap<u32, (PatternId, u32)>;

impl Types {
    fn new(analysis: &Analysis, phrase: usize) -> Self {
        let (_, inference) = analysis.typed(phrase, &|| {});
        Self { of_dynamics: inference.dynamics.iter().copied().collect(), inference }
    }

    /// `None` if the type has no form at run time, which the checker reports.
    fn carried_by(&mut self, dynamic: ExprId) -> Option<(Scheme, Existentials)> {
        let mut is_closed = true;
        let (scheme, _) = self.inference.store.export(*self.of_dynamics.get(&dynamic)?, |_, variable| {
            is_closed &= variable.level == GENERIC;
            None
        });
        let mut existentials = Existentials::new();
        for head in scheme.heads() {
            let Head::Skolem { id, .. } = head else { continue };
            let Role::Existential { case, position } = self.inference.skolems[id as usize].role else {
                return None;
            };
            existentials.insert(id, (case, position));
        }
        is_closed.then_some((scheme, existentials))
    }
}

impl Compiler<'_> {
    /// Makes the top value a dynamic.
    pub(super) fn dynamic(&mut self, expr: ExprId) {
        let types = self.types.get_or_insert_with(|| Types::new(self.analysis, self.phrase));
        let Some((scheme, existentials)) = types.carried_by(expr) else { return self.emit(Op::Wrong) };
        for (case, _) in existentials.values() {
            if let Some(&Prefixed { rule, depth }) = self.prefixed.get(case) {
                self.program.rules[rule].is_captured |= self.frame.depth > depth;
            }
            self.load(Variable::Types(*case));
        }
        let skolems = existentials.into_iter().map(|(id, (_, position))| (id, position)).collect();
        let site = add(&mut self.program.sites, Site { scheme: Rc::new(scheme), skolems });
        self.emit(Op::Dynamic(site));
    }
}
