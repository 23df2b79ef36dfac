//! The parts that a type's values may have, whichever onion or side of a union holds them.

use rustc_hash::FxHashSet;

use super::{Bound, Closure, Solution, Ty};
use crate::{
    Interner,
    program::{FunctionId, Label, Var},
};

/// A labelled part.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub label: Label,
    pub payload: Ty,
    /// The clause that wrote the label. A comparison's has none.
    pub clause: Option<Var>,
}

impl Solution {
    /// Every integer, label, cell and closure that the values may hold, leftmost first.
    pub(crate) fn parts(&self, tys: &[Ty]) -> Vec<Bound> {
        let (mut seen, mut parts) = (FxHashSet::default(), Interner::default());
        let mut pending: Vec<_> = tys.iter().rev().copied().collect();
        while let Some(ty) = pending.pop() {
            for &bound in if seen.insert(ty) { self.bounds(ty) } else { &[] } {
                match bound {
                    Bound::Onion(left, right) => pending.extend([right, left]),
                    Bound::Unit => {}
                    part => _ = parts.insert(part),
                }
            }
        }
        parts.into_iter().collect()
    }

    pub(crate) fn fields(&self, tys: &[Ty]) -> Vec<Field> {
        let field = |part| match part {
            Bound::Label(label, payload, clause) => Some(Field { label, payload, clause }),
            _ => None,
        };
        self.parts(tys).into_iter().filter_map(field).collect()
    }

    /// The functions among the parts, less those that only seal. A fixpoint combinator's closure is replaced by
    /// the functions that it has passed its arguments to.
    pub(crate) fn methods(&self, tys: &[Ty]) -> Vec<FunctionId> {
        self.methods_among(&self.parts(tys))
    }

    pub(crate) fn methods_among(&self, parts: &[Bound]) -> Vec<FunctionId> {
        let (mut seen, mut methods) = (FxHashSet::default(), Interner::default());
        let mut pending: Vec<_> = parts.iter().rev().copied().collect();
        while let Some(part) = pending.pop() {
            let Bound::Closure(id) = part else { continue };
            let Closure { function, frames, .. } = &self.closures[id];
            match self.program.knot_callee(*function).filter(|_| !frames.is_empty()) {
                Some(callee) if seen.insert(id) => {
                    let callees: Vec<_> = frames.iter().map(|frame| self.local(*frame, callee)).collect();
                    pending.extend(self.parts(&callees).into_iter().rev());
                }
                None if !self.program.is_seal(*function) => _ = methods.insert(*function),
                _ => {}
            }
        }
        methods.into_iter().collect()
    }
}
