//! Types that people can read. They summarise what this program does, and the checker never reads them.

mod arrows;
mod graph;
mod minimise;
mod print;
mod rows;
mod runs;
mod text;

use rustc_hash::FxHashSet;

pub(crate) use self::text::Type;
use self::{
    arrows::SelfLabel,
    graph::{Builder, Mode},
    rows::Flattener,
    runs::{Head, Part},
};
use crate::{
    closure::{Solution, Ty},
    program::{FunctionId, Label, Var},
};

/// The union of a variable over all its contours.
pub(crate) fn type_of(solution: &Solution, var: Var) -> Type {
    show(solution, |builder| builder.everywhere(var))
}

/// `argument -> answer`, over all the contours of a call.
pub(crate) fn call_type(solution: &Solution, argument: Var, call: Var) -> Type {
    show(solution, |builder| builder.call(argument, call))
}

pub(crate) fn union(solution: &Solution, tys: &[Ty]) -> Type {
    show(solution, |builder| builder.union(tys, Mode::Full, 0))
}

/// With closures as `fun`, as an error message wants it.
pub(crate) fn brief(solution: &Solution, tys: &[Ty]) -> String {
    show(solution, |builder| builder.union(tys, Mode::Brief, 0)).to_string()
}

/// Like [`brief`], less the `'self` that sealing added.
pub(crate) fn message(solution: &Solution, tys: &[Ty]) -> String {
    show(solution, |builder| builder.union(tys, Mode::Message, 0)).to_string()
}

/// The arrows of a function over all its closures.
pub(crate) fn clause_type(solution: &Solution, function: FunctionId) -> Type {
    show(solution, |builder| builder.clause(function, solution.frames_of(function).to_vec(), None, 0))
}

/// A part of a pattern, with each name replaced by its type.
pub(crate) fn pattern_type(solution: &Solution, pattern: Var) -> Type {
    let frames = solution.frames_of(solution.program.owner(pattern));
    show(solution, |builder| builder.pattern(pattern, frames, SelfLabel::Shown, 0))
}

/// The labels that every one of the values has.
pub(crate) fn common_fields(solution: &Solution, tys: &[Ty]) -> FxHashSet<Label> {
    let bounds: Vec<_> = tys.iter().flat_map(|ty| solution.bounds(*ty)).copied().collect();
    let label = |part: &Part| if let Head::Label(label) = part.head { Some(label) } else { None };
    let rows = Flattener::new(solution, usize::MAX).flatten(&bounds).rows;
    rows.iter().map(|row| row.iter().filter_map(label).collect()).reduce(|a, b| &a & &b).unwrap_or_default()
}

fn show(solution: &Solution, root: impl FnOnce(&mut Builder<'_>) -> usize) -> Type {
    let mut builder = Builder::new(solution);
    let root = root(&mut builder);
    let (nodes, classes) = minimise::minimise(&builder.finish());
    print::print(&solution.program, &nodes, classes[root])
}
