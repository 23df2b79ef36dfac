//! A file and everything that it reaches, linked for the evaluator and the calculus.

use std::sync::Arc;

use hop_base::Name;
use la_arena::{Arena, ArenaMap, Idx};

use crate::{Body, ReferenceId};

pub type GlobalId = Idx<Global>;

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub globals: Arena<Global>,
}

/// A definition or a bare term. An imported JSON file, and the record of an import's definitions, are
/// definitions too.
#[derive(Clone, Debug)]
pub struct Global {
    /// `None` for a bare term.
    pub name: Option<Name>,
    /// `None` for a built-in: a name that the prelude gives a signature and no definition.
    pub body: Option<Arc<Body>>,
    pub targets: ArenaMap<ReferenceId, Target>,
}

/// What a [`Reference`](crate::Reference) means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Global(GlobalId),
    /// The reference is the `m` of `m.f`, and the whole selection means this definition.
    Member(GlobalId),
    /// It has been reported, and it means ε.
    Unknown,
}
