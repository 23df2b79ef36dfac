//! A definition's scheme, which may share a large record with the definition that it overlays.
//!
//! Schemes are closed, so each of a thousand overlays on imported data would otherwise copy all of it.

use std::{borrow::Cow, iter::successors, sync::Arc};

use hop_base::{Budget, Name};

use super::Scheme;
use crate::head::{Head, Kind, Slot, Var, find_slot, sort_slots};

/// A smaller scheme is copied faster than it is shared, or than a part of it is found.
const LARGE: usize = 200;
/// Layers are flattened when there is one for so many parts beneath them. That keeps the stack shallow, and
/// all the copies of a growing record together within a few times its size.
const PARTS_PER_LAYER: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layers {
    /// An extension, if something lies beneath.
    top: Scheme,
    beneath: Option<Arc<Self>>,
    /// How many layers lie beneath.
    depth: usize,
    /// That of the lowest layer.
    size: usize,
}

impl From<Scheme> for Layers {
    fn from(top: Scheme) -> Self {
        Self { size: top.size(), top, beneath: None, depth: 0 }
    }
}

impl Layers {
    /// `beneath << extension`, if that is surely a record with the fields of both.
    pub(crate) fn over(beneath: &Arc<Self>, extension: Scheme, budget: &mut Budget<'_>) -> Option<Self> {
        extension.only_head(Kind::Ext).filter(|fields| fields.iter().all(|field| !field.is_optional))?;
        let Self { depth, size, .. } = **beneath;
        let layers = Self { top: extension, beneath: Some(beneath.clone()), depth: depth + 1, size };
        if layers.depth * PARTS_PER_LAYER <= size {
            return Some(layers);
        }
        layers.scheme().into_owned().shrunk(budget).ok().map(Self::from)
    }

    pub(crate) fn is_large_record(&self) -> bool {
        self.size > LARGE && (self.beneath.is_some() || self.top.only_head(Kind::Rec).is_some())
    }

    fn tops(&self) -> impl Iterator<Item = &Scheme> {
        successors(Some(self), |layer| layer.beneath.as_deref()).map(|layer| &layer.top)
    }

    /// The type of one field of a large record.
    pub(crate) fn field(&self, label: Name) -> Option<Scheme> {
        let own = |top: &Scheme| Some(top.part(&[find_slot(top.children(top.roots[0]), 0, Some(label))?.to]));
        self.is_large_record().then(|| self.tops().find_map(own))?
    }

    pub fn scheme(&self) -> Cow<'_, Scheme> {
        if self.beneath.is_none() {
            return Cow::Borrowed(&self.top);
        }
        let (mut all, mut fields) = (Scheme::default(), Vec::new());
        for top in self.tops() {
            let offset = all.append(top);
            fields
                .extend(top.children(top.roots[0]).iter().map(|slot| Slot { to: slot.to + offset, ..*slot }));
        }
        sort_slots(&mut fields);
        all.slots.extend(fields);
        all.end_head(Head::new(Kind::Rec));
        all.end_state(true);
        Cow::Owned(all.part(&[all.state_count() as Var - 1]))
    }
}

impl Scheme {
    /// The slots of the root, if it can be nothing but one value of this kind.
    fn only_head(&self, kind: Kind) -> Option<&[Slot]> {
        let mut heads = self.heads(self.roots[0]);
        let (head, slots) = heads.next().filter(|_| heads.len() == 0)?;
        (head.kind == kind && !self.has_inflow(self.roots[0])).then_some(slots)
    }

    /// Adds another scheme's states, and returns the number of the first.
    fn append(&mut self, other: &Self) -> Var {
        let offset = self.state_count() as Var;
        for state in other.states() {
            for (head, slots) in other.heads(state) {
                self.slots.extend(slots.iter().map(|slot| Slot { to: slot.to + offset, ..*slot }));
                self.end_head(head);
            }
            self.end_state(other.gives(state));
        }
        self.flows.extend(other.flows.iter().map(|&(from, to)| (from + offset, to + offset)));
        offset
    }
}
