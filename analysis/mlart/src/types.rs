//! Types as graphs, and their unification. The checker and the run-time match of dynamics share all of it.
//!
//! A [`Store`] holds the mutable graph of one phrase. A [`Scheme`] is a frozen copy of a part of one, and is
//! all that passes from phrase to phrase.

mod levels;
mod rows;
mod scheme;
mod store;
mod unify;
mod weak;

use hop_base::{Name, TextRange};

pub(crate) use scheme::Scheme;
pub(crate) use store::{Edge, GENERIC, Store, TOP_LEVEL, Ty};
pub(crate) use unify::{Clash, Conflict};
pub(crate) use weak::Weaks;

/// Names something that a phrase made, and stays the same while that phrase is edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Id {
    pub(crate) phrase: u32,
    pub(crate) index: u32,
}

impl Id {
    /// The `phrase` of what no phrase made.
    pub(crate) const BUILT_IN: u32 = 0;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DataType {
    pub(crate) name: Name,
    pub(crate) id: Id,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// Only in a store.
    Variable,
    /// Only in a store: this node has become that one.
    Link(Ty),
    /// Only in a scheme: a quantified variable.
    Parameter(u32),
    /// Only in a scheme: a variable that was not generalised, and that a later phrase may settle.
    Weak(Id),
    Data(DataType),
    Arrow,
    Tuple,
    /// `{row}`
    Record,
    /// `flag.type`
    Field,
    Present,
    Absent,
    /// `(l : a; m : b; rest)`. The labels are sorted, and the last edge is the rest.
    Row,
    /// Only in a store: some fields of a wide `Row`, which holds this as an edge without a label, before its own
    /// fields. Rows that differ in other fields share it.
    Bundle,
    /// `[type]`: the row that is this type at every label.
    Every,
    /// An abstract or rigid type, which no variable of a level below `scope` may come to hold.
    Skolem {
        id: u32,
        scope: u32,
    },
    /// Only at run time: a variable that a match left free. While the count of cells stays at `stamp`, a new
    /// dynamic may quantify it again.
    Leftover {
        id: u64,
        stamp: u64,
    },
}

impl Head {
    /// An abstract type, of which unification can learn nothing.
    pub(crate) fn is_opaque(self) -> bool {
        matches!(self, Self::Skolem { .. } | Self::Leftover { .. })
    }
}

/// Where a node or a label came from, as a range of the phrase that holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub(crate) range: TextRange,
    pub(crate) through: Option<Through>,
}

/// The range is a use of something from an earlier phrase, where the trail goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Through {
    /// Which of the phrase's reads.
    pub(crate) read: u32,
    /// Which of the origins of what was read.
    pub(crate) part: u32,
}

impl Origin {
    pub(crate) fn at(range: TextRange) -> Self {
        Self { range, through: None }
    }
}
