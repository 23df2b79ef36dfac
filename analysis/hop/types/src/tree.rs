//! Walking a body up and down.

use hop_terms::{Body, ExprId};
use la_arena::{ArenaMap, RawIdx};

/// An expression and all that lies in it.
pub(crate) fn descendants(body: &Body, id: ExprId) -> impl Iterator<Item = ExprId> {
    let first_child = |&id: &ExprId| {
        let mut first = id;
        body.for_each_child(id, |child| first = first.min(child));
        (first != id).then_some(first)
    };
    let first = std::iter::successors(Some(id), first_child).last().unwrap_or(id);
    (first.into_raw().into_u32()..=id.into_raw().into_u32())
        .map(|raw| ExprId::from_raw(RawIdx::from_u32(raw)))
}

pub(crate) fn parents(body: &Body) -> ArenaMap<ExprId, ExprId> {
    let mut parents = ArenaMap::with_capacity(body.exprs.len());
    for (id, _) in body.exprs.iter() {
        body.for_each_child(id, |child| _ = parents.insert(child, id));
    }
    parents
}
