//! From the checker's ids and places back to definitions and spans.

use hop_base::{Db, Span};
use hop_types::{Id, Part, Place};
use salsa::plumbing::{AsId, FromId};

use crate::{AliasDef, Def};

/// Salsa keeps a generation in the upper half of an id, and none comes near this bit.
const ALIAS: u64 = 1 << 63;

/// What an [`Id`] of the checker stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner<'db> {
    Def(Def<'db>),
    Alias(AliasDef<'db>),
}

impl<'db> Owner<'db> {
    pub fn id(self) -> Id {
        match self {
            Self::Def(def) => Id(def.as_id().as_bits()),
            Self::Alias(alias) => Id(alias.as_id().as_bits() | ALIAS),
        }
    }

    /// The id must stem from the current revision of `_db`.
    pub fn of(_db: &'db dyn Db, Id(bits): Id) -> Self {
        let id = salsa::Id::from_bits(bits & !ALIAS);
        if bits & ALIAS == 0 { Self::Def(Def::from_id(id)) } else { Self::Alias(AliasDef::from_id(id)) }
    }

    pub fn place(self, part: Part) -> Place {
        Place { item: self.id(), part }
    }

    /// Where a place is written.
    pub fn span(db: &'db dyn Db, place: Place) -> Span {
        let (term, written) = match Self::of(db, place.item) {
            Self::Def(def) => (def.source(db), def.signature_source(db)),
            Self::Alias(alias) => (alias.source(db), Some(alias.source(db))),
        };
        let in_type = matches!(place.part, Part::Signature | Part::Type(_) | Part::TypeLabel(_));
        let source = written.filter(|_| in_type).unwrap_or(term);
        let (terms, types) =
            (source.item.term().map(|(_, map)| map), source.item.written_type().map(|(_, map)| map));
        let range = match place.part {
            Part::Name => Some(&source.item.name_range).filter(|range| !range.is_empty()),
            Part::Signature => None,
            Part::Expr(id) => terms.and_then(|map| map.exprs.get(id)),
            Part::Binder(id) => terms.and_then(|map| map.binders.get(id)),
            Part::Label(id) => terms.and_then(|map| map.labels.get(id)),
            Part::Type(id) => types.and_then(|map| map.types.get(id)),
            Part::TypeLabel(id) => types.and_then(|map| map.labels.get(id)),
        };
        source.span(range.copied().unwrap_or(source.item.range))
    }
}
