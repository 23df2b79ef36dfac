//! Type inference by constraint closure (section 3.3 of the paper).
//!
//! A type variable is a variable of the program in a contour, and holds a growing set of bounds. All else is
//! a memoised growing set too, entered in its table before it is filled, so cycles reach a least fixed point.

mod clauses;
mod contours;
mod dispatch;
mod parts;
mod receivers;
mod sets;
mod slices;
mod solution;
mod test_sets;

use std::sync::Arc;

use hop_base::{Budget, Exhausted};
use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use self::{
    contours::Contours,
    dispatch::{Descent, Dispatch},
    receivers::Context,
    sets::{SetId, Sets},
    slices::Split,
    test_sets::{TestSet, TestSets},
};
pub(crate) use self::{parts::Field, solution::*};
use crate::program::{FunctionId, Label, Op, Pattern, Program, Var};

const BASE_STEPS: u64 = 250_000;
const STEPS_PER_CLAUSE: u64 = 100;
/// Any send may pass every method, and any selection every field. That is honest work, and is allowed for.
const STEPS_PER_LABEL_PAIR: u64 = 16;
const MAX_STEPS_FOR_LABELS: u64 = 6_000_000;

/// `poll` is called now and then, and unwinds to cancel.
pub(crate) fn solve(program: &Arc<Program>, poll: &dyn Fn()) -> Solution {
    let steps = allowance(program);
    let attempt = |precision| Solver::new(program, precision).run(Budget::new(steps, poll));
    let full = attempt(Precision::Full);
    if !full.is_finished {
        drop(full);
        return attempt(Precision::Coarse);
    }
    // Telling receivers apart multiplies the work in a recursion, so it is tried only as an appeal.
    let can_appeal = !full.failures.is_empty() && program.functions.iter().any(|(id, _)| program.is_seal(id));
    let appeal = can_appeal.then(|| attempt(Precision::ByReceiver));
    appeal.filter(|appeal| appeal.is_finished && stuck_places(appeal) < stuck_places(&full)).unwrap_or(full)
}

fn stuck_places(solution: &Solution) -> usize {
    solution.failures.iter().map(|failure| failure.operand).collect::<FxHashSet<_>>().len()
}

fn allowance(program: &Program) -> u64 {
    let count =
        |counts: fn(Op) -> bool| program.clauses.values().filter(|clause| counts(clause.op)).count() as u64;
    let demands = count(|op| matches!(op, Op::Pattern(Pattern::Label(label, _)) if !label.is_known()));
    let supplies = count(|op| matches!(op, Op::Label(label, _) if !label.is_known()));
    let for_labels = (STEPS_PER_LABEL_PAIR * demands * supplies).min(MAX_STEPS_FOR_LABELS);
    BASE_STEPS + STEPS_PER_CLAUSE * program.clauses.len() as u64 + for_labels
}

/// What to do with each bound of a type variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum OnBound {
    CopyTo(Ty),
    /// The variable has values, so it is its own one slice.
    Inhabits(SetId, Ty),
    Split(Split),
    Dispatch(Dispatch),
    Descend(Descent),
}

/// What to do with each slice in a set of them.
#[derive(Clone, Copy)]
enum OnSlice {
    AddTo(SetId),
    /// Keep it if it is a part of this coarser slice.
    AddIfWithin(SetId, Ty),
    /// It is a slice of the payload of this label, which this clause wrote.
    Payload(Split, Label, Option<Var>),
    /// It is a slice of the left of an onion, which has this on its right.
    Left(Split, Ty),
    /// It is a slice of the right of an onion, which has this slice on its left.
    Right(Split, Ty),
    /// The argument of this call has values, so the call happens.
    Call(SiteId),
    TryClosure(Dispatch, ClosureId),
    /// The left of an onion did not handle it, so try this, the right.
    TryRight(Dispatch, Ty),
    Unhandled(SiteId),
    /// It must have an integer, for this operand of this clause.
    Operand(FrameId, Var, Var),
    /// It must have a cell, for this assignment.
    Target(FrameId, Var),
}

struct Solver<'a> {
    program: &'a Program,
    found: Solution,
    bounds: Sets<Bound, OnBound>,
    slice_sets: Sets<Ty, OnSlice>,
    tests: TestSets,
    pattern_tests: ArenaMap<Var, TestSet>,
    contours: Contours,
    /// Work that went through no queue, in steps: a count of cheap items is divided by how many make one.
    extra_steps: usize,

    watched: FxHashSet<(Ty, OnBound)>,
    slices: FxHashMap<Slice, Ty>,
    splits: FxHashMap<(Ty, TestSet), SetId>,
    /// For a variable in a loop, every test by which its slices have been split.
    asked_in_loop: FxHashMap<Ty, TestSet>,
    /// By site, part of the callee and slice of the argument.
    rests: FxHashMap<(SiteId, Ty, Ty), SetId>,
    /// The result, callee and argument of each site.
    known_sites: FxHashSet<[Ty; 3]>,
    known_closures: FxHashMap<(FunctionId, Context, Box<[Ty]>), ClosureId>,
    known_frames: FxHashMap<(ClosureId, Context), FrameId>,
    /// The frame whose type variables the others of the same function and context share.
    first_frames: FxHashMap<(FunctionId, Context), FrameId>,
}

impl<'a> Solver<'a> {
    fn new(program: &'a Arc<Program>, precision: Precision) -> Self {
        let mut tests = TestSets::default();
        Self {
            program,
            found: Solution::new(program.clone(), precision),
            bounds: Sets::default(),
            slice_sets: Sets::default(),
            pattern_tests: tests.of_patterns(program),
            tests,
            contours: Contours::new(precision),
            extra_steps: 0,
            watched: FxHashSet::default(),
            slices: FxHashMap::default(),
            splits: FxHashMap::default(),
            asked_in_loop: FxHashMap::default(),
            rests: FxHashMap::default(),
            known_sites: FxHashSet::default(),
            known_closures: FxHashMap::default(),
            known_frames: FxHashMap::default(),
            first_frames: FxHashMap::default(),
        }
    }

    fn run(mut self, mut budget: Budget<'_>) -> Solution {
        self.instantiate_top();
        self.found.is_finished = self.drain(&mut budget).is_ok();
        self.found.bounds = self.bounds.into_members();
        self.found
    }

    fn drain(&mut self, budget: &mut Budget<'_>) -> Result<(), Exhausted> {
        loop {
            // Steps are paid for as they are queued, so the budget bounds memory as well as time.
            let queued = self.bounds.take_queued() + self.slice_sets.take_queued();
            budget.spend(queued + std::mem::take(&mut self.extra_steps))?;
            if let Some((watcher, slice)) = self.slice_sets.next() {
                self.on_slice(watcher, slice);
            } else if let Some((watcher, bound)) = self.bounds.next() {
                self.on_bound(watcher, bound);
            } else {
                return Ok(());
            }
        }
    }

    fn on_bound(&mut self, watcher: OnBound, bound: Bound) {
        match watcher {
            OnBound::CopyTo(target) => self.add_bound(target, bound),
            OnBound::Inhabits(set, ty) => self.slice_sets.add(set, ty),
            OnBound::Split(split) => self.split_bound(split, bound),
            OnBound::Dispatch(dispatch) => self.dispatch_on(dispatch, bound),
            OnBound::Descend(descent) => self.descend_into(descent, bound),
        }
    }

    fn on_slice(&mut self, watcher: OnSlice, slice: Ty) {
        match watcher {
            OnSlice::AddTo(set) => self.slice_sets.add(set, slice),
            OnSlice::AddIfWithin(set, coarser) => {
                if self.is_within(slice, coarser) {
                    self.slice_sets.add(set, slice);
                }
            }
            OnSlice::Payload(split, label, clause) => self.slice_label(split, label, slice, clause),
            OnSlice::Left(split, right) => self.split_right(split, slice, right),
            OnSlice::Right(split, left) => self.slice_onion(split, left, slice),
            OnSlice::Call(site) => self.call(site),
            OnSlice::TryClosure(dispatch, closure) => self.try_closure(dispatch, closure, slice),
            OnSlice::TryRight(dispatch, right) => self.try_right(dispatch, right, slice),
            OnSlice::Unhandled(site) => self.fail_call(site, slice),
            OnSlice::Operand(frame, clause, operand) => self.check_operand(frame, clause, operand, slice),
            OnSlice::Target(frame, clause) => self.assign(frame, clause, slice),
        }
    }

    fn fresh(&mut self, variable: TypeVariable) -> Ty {
        self.bounds.create();
        self.found.variables.alloc(variable)
    }

    fn add_bound(&mut self, ty: Ty, bound: Bound) {
        self.bounds.add(ty.into(), bound);
    }

    fn watch_once(&mut self, ty: Ty, watcher: OnBound) {
        if self.watched.insert((ty, watcher)) {
            self.bounds.watch(ty.into(), watcher);
        }
    }

    /// `from ⊆ to`.
    fn flow(&mut self, from: Ty, to: Ty) {
        self.watch_once(from, OnBound::CopyTo(to));
    }
}

#[cfg(test)]
mod tests {
    use std::{cell::Cell, sync::Arc};

    #[test]
    fn a_long_closure_polls_for_cancellation() {
        let text = format!("let f = n -> n in {} f 1", "let f = n -> f (f n) in ".repeat(10));
        let program = Arc::new(crate::lower::lower(&hop_syntax_tinybang::parse(&text), &|| ()));
        let polls = Cell::new(0);
        super::solve(&program, &|| polls.set(polls.get() + 1));
        assert!(polls.get() > 1);
    }
}
