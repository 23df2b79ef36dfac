//! The heads and variables that meetings make. They are shared among meetings, which is why solving ends.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{HeadId, NONE, Solver, Stored};
use crate::head::{Head, Slot, Var};

/// What a variable that no expression has is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Gap {
    /// What a case gives once it has had so many payloads.
    Delivered(u32),
    /// The variant that a selection sends.
    Selector,
    /// `b x`, in `(a << b) x`.
    Composed,
    /// `r` under so many of `a` and `b`, when `a << b` is laid over it.
    Regrouped(u8),
    /// Takes the fields that something above has given already.
    Hidden,
    /// Has one use and no other.
    Holder,
}

impl Solver {
    /// A head that a meeting makes on behalf of `parent`, and that messages attribute to `source`.
    pub(super) fn derive(&mut self, parent: HeadId, source: HeadId, head: Head, slots: &[Slot]) -> HeadId {
        let root = self.heads[parent as usize].root;
        let mut hash = FxBuildHasher.hash_one((root, head, slots));
        while let Some(&known) = self.derived.get(&hash) {
            if self.heads[known as usize].root == root && self.get(known) == (head, slots) {
                return known;
            }
            hash = hash.wrapping_add(1);
        }
        let id = self.head(head, slots);
        self.heads[id as usize] = Stored { root, site: self.site_of(source), ..self.heads[id as usize] };
        self.derived.insert(hash, id);
        id
    }

    /// The variable that `value` needs in one of its gaps, on behalf of `usage`.
    pub(super) fn between(&mut self, value: HeadId, gap: Gap, usage: HeadId) -> Var {
        let key = (value, gap, self.heads[usage as usize].root);
        if let Some(&known) = self.between.get(&key) {
            return known;
        }
        let var = self.fresh_unplaced();
        self.between.insert(key, var);
        var
    }

    /// A new head, unless the variant has no payloads and no site: then one head stands for all with its label.
    pub(crate) fn variant(&mut self, tag: Head, payloads: &[Slot]) -> HeadId {
        if tag.count == 0 && self.site == NONE {
            self.derive(0, 0, tag, &[])
        } else {
            self.head(tag, payloads)
        }
    }
}
