//! The rules that a signature must keep: which forms may stand where a type gives, and where it takes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Node, Shape};
use crate::head::{Kind, Var};

pub(crate) struct Flaw {
    pub(crate) node: Var,
    pub(crate) message: &'static str,
}

/// A union sorted for a switch: what is told apart by its head, and the rest.
pub(super) struct Sorted {
    pub(super) bases: u32,
    pub(super) variants: Vec<Var>,
    pub(super) rest: Vec<Var>,
}

impl Shape {
    /// Makes the shape ready to be a signature.
    pub(crate) fn validate(&mut self) -> Result<(), Flaw> {
        self.work_out()?;
        let mut pending = vec![(self.root, true)];
        for bounds in &self.bounds {
            pending.extend(bounds.upper.map(|upper| (upper, false)));
            pending.extend(bounds.lower.map(|lower| (lower, true)));
        }
        let mut seen = FxHashSet::default();
        while let Some((written, gives)) = pending.pop() {
            let node = self.meaning(written);
            if !seen.insert((node, gives)) {
                continue;
            }
            if let Some(message) = self.misplacement(node, gives) {
                let node = if self.node(node).source.is_some() { node } else { written };
                return Err(Flaw { node, message });
            }
            let Node { head, slots, .. } = self.node(node);
            pending.extend(slots.iter().map(|slot| (slot.to, gives != head.kind.flips(slot.step))));
        }
        Ok(())
    }

    fn misplacement(&self, node: Var, gives: bool) -> Option<&'static str> {
        match (self.kind(node), gives) {
            (Kind::Both, true) => {
                Some("`&` can stand only where a type takes a value, such as a parameter, or between records")
            }
            (Kind::Binding, true) => {
                Some("`=>` can stand only where a type takes a value, such as a parameter")
            }
            (Kind::Beneath, true) => {
                Some("`>>` can stand only where a type takes a value, such as a parameter")
            }
            (Kind::Beneath, false) => {
                let made = self.kind(self.meaning(self.node(node).slots[1].to));
                (!matches!(made, Kind::Rec | Kind::Ext))
                    .then_some("the right of `>>` must be a record or an extension")
            }
            (Kind::Cat, false) => Some(
                "`<<` can stand only where a type gives a value, such as a result, or between written-out fields",
            ),
            (Kind::Either, false) if !self.is_switch(&self.sorted(node)) => Some(
                "where a type takes a value, a union holds only base types, variants with different labels, \
                 and at most one function, record or extension",
            ),
            _ => None,
        }
    }

    pub(super) fn sorted(&self, union: Var) -> Sorted {
        let members = self.members(union, Kind::Either);
        let mut labels = FxHashMap::<_, u32>::default();
        members.iter().for_each(|&member| *labels.entry(self.node(member).head.label).or_default() += 1);
        let mut sorted = Sorted { bases: 0, variants: Vec::new(), rest: Vec::new() };
        for member in members {
            let head = self.node(member).head;
            match head.kind {
                kind if kind.is_base() => sorted.bases |= kind.base_bit(),
                Kind::Tag if labels[&head.label] == 1 => sorted.variants.push(member),
                _ => sorted.rest.push(member),
            }
        }
        sorted
    }

    pub(super) fn is_switch(&self, union: &Sorted) -> bool {
        match union.rest[..] {
            [] => true,
            [only] => matches!(self.kind(only), Kind::Fun | Kind::Rec | Kind::Ext | Kind::Any),
            _ => false,
        }
    }
}
