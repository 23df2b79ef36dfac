//! Application: finds the clause that each slice of an argument enters, and binds its pattern.

use super::{
    Bound, Closure, ClosureId, Failure, FrameId, OnBound, OnSlice, Site, SiteId, Solver, Ty, sets::SetId,
    test_sets::Test,
};
use crate::program::{Op, Pattern, Var};

/// Passing this many conjuncts of a pattern costs about as much as a step of the queue.
const CONJUNCTS_PER_STEP: usize = 8;

/// The offer of `argument` to a part of the callee. The slices that it leaves unhandled gather in `rest`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Dispatch {
    site: SiteId,
    argument: Ty,
    rest: SetId,
}

/// The search of a slice for the leftmost part that a label pattern, a `ref` pattern or an assignment takes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Descent {
    frame: FrameId,
    clause: Var,
}

impl Solver<'_> {
    pub(super) fn call(&mut self, site: SiteId) {
        let Site { callee, argument, .. } = self.found.sites[site];
        let rest = self.rest(site, callee, argument);
        self.slice_sets.watch(rest, OnSlice::Unhandled(site));
    }

    /// The slices of `argument` that `callee` leaves unhandled.
    fn rest(&mut self, site: SiteId, callee: Ty, argument: Ty) -> SetId {
        *self.rests.entry((site, callee, argument)).or_insert_with(|| {
            let rest = self.slice_sets.create();
            self.bounds.watch(callee.into(), OnBound::Dispatch(Dispatch { site, argument, rest }));
            rest
        })
    }

    pub(super) fn dispatch_on(&mut self, dispatch: Dispatch, callee: Bound) {
        match callee {
            Bound::Closure(closure) => {
                let tests = self.pattern_tests[self.pattern_of(closure)];
                self.watch_slices(dispatch.argument, tests, OnSlice::TryClosure(dispatch, closure));
            }
            Bound::Onion(left, right) => {
                let rest = self.rest(dispatch.site, left, dispatch.argument);
                self.slice_sets.watch(rest, OnSlice::TryRight(dispatch, right));
            }
            _ => self.slice_sets.add(dispatch.rest, dispatch.argument),
        }
    }

    pub(super) fn try_right(&mut self, dispatch: Dispatch, right: Ty, slice: Ty) {
        let rest = self.rest(dispatch.site, right, slice);
        self.slice_sets.watch(rest, OnSlice::AddTo(dispatch.rest));
    }

    pub(super) fn try_closure(&mut self, dispatch: Dispatch, closure: ClosureId, slice: Ty) {
        if self.tests.is_subset(self.pattern_tests[self.pattern_of(closure)], self.passed(slice)) {
            self.enter(dispatch.site, closure, slice);
        } else {
            self.slice_sets.add(dispatch.rest, slice);
        }
    }

    fn pattern_of(&self, closure: ClosureId) -> Var {
        self.program.pattern(self.found.closures[closure].function)
    }

    fn enter(&mut self, site: SiteId, closure: ClosureId, argument: Ty) {
        let Site { clause, frame: caller, .. } = self.found.sites[site];
        let Closure { function, made_in, .. } = self.found.closures[closure];
        let context = self.callee_context(site, function, made_in);
        let frame = self.frame(closure, context, site);
        if let Some(result) = self.program.functions[function].result() {
            self.flow(self.found.local(frame, result), self.found.local(caller, clause));
        }
        // The frames of one function and context share their pattern's variables, so one binding serves all.
        self.bind(self.first_frames[&(function, context)], self.pattern_of(closure), argument);
    }

    /// `slice` passes every test of `pattern`.
    fn bind(&mut self, frame: FrameId, pattern: Var, slice: Ty) {
        for (index, (clause, conjunct)) in self.program.conjuncts(pattern).enumerate() {
            self.extra_steps += usize::from((index + 1) % CONJUNCTS_PER_STEP == 0);
            match conjunct {
                Pattern::Any => self.flow(slice, self.found.local(frame, clause)),
                Pattern::Label(..) | Pattern::Ref(_) => {
                    self.watch_once(slice, OnBound::Descend(Descent { frame, clause }))
                }
                Pattern::Int | Pattern::Both(..) => {}
            }
        }
    }

    pub(super) fn descend_into(&mut self, descent: Descent, bound: Bound) {
        let Descent { frame, clause } = descent;
        match (self.program.op(clause), bound) {
            (op, Bound::Onion(left, right)) => {
                let test = match op {
                    Op::Pattern(Pattern::Label(label, payload)) => {
                        Test::label(label, self.pattern_tests[payload])
                    }
                    _ => Test::REF,
                };
                let side = if self.tests.contains(self.passed(left), test) { left } else { right };
                self.watch_once(side, OnBound::Descend(descent));
            }
            (Op::Pattern(Pattern::Label(_, pattern)), Bound::Label(_, payload, supply)) => {
                self.found.matches.insert((clause, supply));
                self.bind(frame, pattern, payload);
            }
            (Op::Pattern(Pattern::Ref(name)), Bound::Cell(contents)) => {
                self.flow(contents, self.found.local(frame, name))
            }
            (Op::Assign(_, value), Bound::Cell(contents)) => {
                self.flow(self.found.local(frame, value), contents)
            }
            _ => {}
        }
    }

    pub(super) fn fail_call(&mut self, site: SiteId, slice: Ty) {
        let Site { frame, clause, .. } = self.found.sites[site];
        if let Op::Apply(_, operand, _) = self.program.op(clause) {
            self.found.failures.push(Failure { frame, clause, operand, slice, site: Some(site) });
        }
    }

    pub(super) fn check_operand(&mut self, frame: FrameId, clause: Var, operand: Var, slice: Ty) {
        if !self.tests.contains(self.passed(slice), Test::INT) {
            self.found.failures.push(Failure { frame, clause, operand, slice, site: None });
        }
    }

    pub(super) fn assign(&mut self, frame: FrameId, clause: Var, slice: Ty) {
        if self.tests.contains(self.passed(slice), Test::REF) {
            self.watch_once(slice, OnBound::Descend(Descent { frame, clause }));
        } else if let Op::Assign(operand, _) = self.program.op(clause) {
            self.found.failures.push(Failure { frame, clause, operand, slice, site: None });
        }
    }
}
