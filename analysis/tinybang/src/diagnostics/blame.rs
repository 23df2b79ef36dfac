//! Decides where a failure is reported: at the call that passed the bad value in, not where it got stuck.

use hop_base::TextRange;
use indexmap::IndexMap;
use la_arena::ArenaMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::slips;
use crate::{
    closure::{Failure, FrameId, SiteId, Solution, Ty, TypeVariable},
    program::{Op, Role, TOP, Var},
};

pub(super) struct Blame {
    pub range: TextRange,
    pub failure: Failure,
    /// Every slice that fails in the same way.
    pub slices: Vec<Ty>,
    /// The calls that passed the value on, from the failure outwards. The last is at `range`.
    pub crossed: Vec<SiteId>,
}

impl Blame {
    /// Where the top level set out on the way to the failure.
    pub(super) fn outermost_call(&self, solution: &Solution) -> TextRange {
        let outermost = callers(solution, self.failure.frame).last();
        outermost.map_or(self.range, |site| solution.range_of(site))
    }
}

/// The calls that led to `frame`, innermost first.
pub(super) fn callers(solution: &Solution, frame: FrameId) -> impl Iterator<Item = SiteId> {
    std::iter::successors(solution.frames[frame].caller, |site| {
        solution.frames[solution.sites[*site].frame].caller
    })
}

/// One for each place.
pub(super) fn assign(solution: &Solution) -> impl Iterator<Item = Blame> {
    let mut blames = IndexMap::<TextRange, Blame, FxBuildHasher>::default();
    for &failure in &solution.failures {
        let crossed = crossed(solution, failure);
        let range = match crossed.last() {
            Some(site) => solution.range_of(*site),
            None => failing_range(solution, failure),
        };
        let blame =
            blames.entry(range).or_insert_with(|| Blame { range, failure, slices: Vec::new(), crossed });
        if (blame.failure.operand, blame.failure.site) == (failure.operand, failure.site) {
            blame.slices.push(failure.slice);
        }
    }
    blames.into_values()
}

fn crossed(solution: &Solution, failure: Failure) -> Vec<SiteId> {
    // The sender of a message is not at fault if a method misspells one of its object's fields.
    if slips::is_misspelt_field_of_self(solution, failure) {
        return Vec::new();
    }
    let source = |ty: Ty| solution.variables[ty].source;
    let first = source(solution.local(failure.frame, failure.operand));
    std::iter::successors(first, |site| source(solution.sites[*site].argument)).collect()
}

pub(super) fn failing_range(solution: &Solution, failure: Failure) -> TextRange {
    let program = &solution.program;
    match program.op(failure.clause) {
        Op::Apply(.., Role::Written | Role::Select(_) | Role::Read) => program.range(failure.clause),
        _ => program.range(failure.operand),
    }
}

/// The clause of the top level under which the most type variables were made.
pub(super) fn busiest_clause(solution: &Solution) -> TextRange {
    // A frame comes after that of its first caller.
    let mut roots = ArenaMap::<FrameId, Var>::new();
    for (id, frame) in solution.frames.iter() {
        if let Some(site) = frame.caller.map(|site| solution.sites[site]) {
            roots.insert(id, roots.get(site.frame).copied().unwrap_or(site.clause));
        }
    }
    let mut counts = FxHashMap::<Var, usize>::default();
    let root = |variable: &TypeVariable| roots.get(variable.frame).copied().or(variable.var);
    for clause in solution.variables.values().filter_map(root) {
        *counts.entry(clause).or_default() += 1;
    }
    let busiest = counts.into_iter().max_by_key(|(clause, count)| (*count, *clause));
    busiest.map_or(solution.program.functions[TOP].range, |(clause, _)| solution.program.range(clause))
}
