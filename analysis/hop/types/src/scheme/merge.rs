//! Which heads of one state become one, and how.

use hop_base::{Exhausted, Name};
use smallvec::SmallVec;

use super::build::{Atom, Builder};
use crate::{
    head::{Head, Kind, Mark, Occurrence, Slot},
    solver::HeadId,
};

/// Past this many calls on one state, those that would stay apart are merged, unless they select different fields.
pub(crate) const MOST_CALLS: usize = 32;

/// Heads with equal keys merge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct MergeKey {
    kind: Kind,
    label: Option<Name>,
    count: u32,
    /// The head itself, if it merges with no other.
    apart: Option<HeadId>,
}

impl Builder<'_, '_> {
    pub(super) fn merge_heads(&mut self, gives: bool, heads: &[HeadId]) -> Result<(), Exhausted> {
        let mut keyed: SmallVec<[(MergeKey, HeadId); 4]> = heads.iter().map(|&it| self.keyed(it)).collect();
        keyed.sort_unstable();
        keyed.dedup();
        let is_lone_call = |key: &MergeKey| key.kind == Kind::Call && key.apart.is_some();
        let is_crowded = keyed.iter().filter(|(key, _)| is_lone_call(key)).count() > MOST_CALLS;
        if is_crowded {
            for (key, head) in keyed.iter_mut().filter(|(key, _)| is_lone_call(key)) {
                let is_positional = self.get(*head).1[0].is_positional();
                *key = MergeKey { count: 1 + u32::from(is_positional), apart: None, ..*key };
            }
            keyed.sort_unstable();
        }
        for group in keyed.chunk_by(|a, b| a.0 == b.0) {
            let mut head = self.merge(gives, group)?;
            if head.kind == Kind::Call && group[0].0.count > 0 {
                head.mark = Mark::Crowded;
            }
            self.scheme.end_head(head);
        }
        Ok(())
    }

    fn keyed(&mut self, id: HeadId) -> (MergeKey, HeadId) {
        let (head, slots) = self.get(id);
        let together = MergeKey { kind: head.kind, label: head.label, count: 0, apart: None };
        let apart = MergeKey { apart: Some(id), ..together };
        let key = match (head.kind, slots) {
            (Kind::Tag, _) => MergeKey { count: head.count, ..together },
            (Kind::Cat | Kind::Bind | Kind::Exts, _) => apart,
            (Kind::Both | Kind::Binding | Kind::Beneath | Kind::Peel | Kind::Parts | Kind::Either, _) => {
                apart
            }
            (Kind::Switch | Kind::Fields, [first, ..]) if first.is_positional() => apart,
            (Kind::Call, &[argument, result]) if argument.name.is_none() => {
                let atoms = self.atoms([argument.to]);
                if let Some(select) = self.as_selection(&atoms, result) {
                    return self.keyed(select);
                }
                match self.message(&atoms) {
                    label @ Some(_) => MergeKey { label, ..together },
                    None if head.mark == Mark::Left || self.are_selections(&atoms) => apart,
                    None => together,
                }
            }
            (Kind::Call, _) => apart,
            _ => together,
        };
        (key, id)
    }

    /// A call on nothing but what `r.label` sends is that selection.
    fn as_selection(&mut self, argument: &[Atom], result: Slot) -> Option<HeadId> {
        let &[only] = argument else { return None };
        let selector = self.value(only).filter(|it| it.mark == Mark::Selector && it.label.is_some())?;
        Some(self.extra_head(Head { kind: Kind::Select, mark: Mark::None, ..selector }, vec![result]))
    }

    /// The label of an argument that is always a variant with that label. Each message has a result of its own.
    fn message(&self, argument: &[Atom]) -> Option<Name> {
        let label = |&atom: &Atom| self.value(atom)?.label;
        label(argument.first()?).filter(|&first| argument.iter().all(|atom| label(atom) == Some(first)))
    }

    fn are_selections(&self, argument: &[Atom]) -> bool {
        !argument.is_empty()
            && argument.iter().all(|&atom| self.value(atom).is_some_and(|it| it.reads_fields()))
    }

    /// Writes the slots of the one head that stands for a group, and returns that head.
    fn merge(&mut self, gives: bool, group: &[(MergeKey, HeadId)]) -> Result<Head, Exhausted> {
        let mut merged = self.get(group[0].1).0;
        let mut slots = SmallVec::<[Slot; 6]>::new();
        for &(_, id) in group {
            let (head, own) = self.get(id);
            slots.extend_from_slice(own);
            (merged.count, merged.mark) = match head.kind {
                Kind::Switch => (merged.count & head.count, merged.mark.max(head.mark)),
                _ => (merged.count.max(head.count), merged.mark.min(head.mark)),
            };
            merged.occurrence = self.unite(merged.occurrence, head.occurrence);
        }
        if merged.kind == Kind::Switch && merged.count.count_ones() < 2 && merged.mark != Mark::Crowded {
            merged.mark = Mark::None;
        }
        self.budget.spend(slots.len())?;
        if group.len() > 1 {
            slots.sort_by_key(Slot::key);
        }
        let mut last = None;
        for same in slots.chunk_by(|a, b| a.key() == b.key()) {
            let is_common = same.len() == group.len();
            let mut slot = same[0];
            for other in &same[1..] {
                slot.is_optional |= other.is_optional;
                slot.arity = slot.arity.min(other.arity);
                slot.occurrence = self.unite(slot.occurrence, other.occurrence);
            }
            match merged.kind {
                // No term can read this field, but it is printed, and an overlay can hide it.
                Kind::Rec if !is_common && self.is_followed(slot) => slot.is_optional = true,
                Kind::Rec | Kind::Tag | Kind::Call | Kind::Switch if !is_common => continue,
                Kind::Switch if same.iter().any(|other| other.arity.count != slot.arity.count) => continue,
                Kind::Ext => slot.is_optional |= !is_common,
                _ => {}
            }
            // The fields of a wide record mostly share a few variables.
            let place = (gives != merged.kind.flips(slot.step), slot.to);
            slot.to = match last.filter(|&(known, _)| known == place && same.len() == 1) {
                Some((_, state)) => state,
                None => self.state(place.0, same.iter().map(|slot| slot.to)),
            };
            last = (same.len() == 1).then_some((place, slot.to));
            self.scheme.slots.push(slot);
        }
        Ok(merged)
    }

    fn is_followed(&self, slot: Slot) -> bool {
        self.solver.linker.as_ref().zip(slot.name).is_some_and(|(linker, name)| linker.cares_about(name))
    }

    pub(super) fn unite(&self, a: Occurrence, b: Occurrence) -> Occurrence {
        self.solver.linker.as_ref().map_or(0, |linker| linker.unite(a, b))
    }
}
