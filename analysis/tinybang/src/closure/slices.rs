//! Slices: divides a type variable by the tests that its values pass.
//!
//! All the tests of a pattern are decided at once, which aligns unions: `'A int | 'B int` has no slice that
//! passes both `'A` and `'B`.

use super::{
    Bound, OnBound, OnSlice, Slice, Solver, Ty, TypeVariable,
    sets::SetId,
    test_sets::{Test, TestSet, Tests},
};
use crate::program::{Label, Var};

/// The division of `whole` by the tests `asked`, whose slices gather in `slices`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Split {
    whole: Ty,
    asked: TestSet,
    slices: SetId,
}

impl Solver<'_> {
    /// Gives `watcher` each slice of `ty` that has values and decides all of `asked`.
    pub(super) fn watch_slices(&mut self, ty: Ty, asked: TestSet, watcher: OnSlice) {
        let is_decided = match self.found.variables[ty].slice {
            Some(slice) => self.tests.union(slice.asked, asked) == slice.asked,
            None => asked == TestSet::EMPTY && self.bounds.first(ty.into()).is_some(),
        };
        if is_decided {
            self.slice_sets.tell(watcher, ty);
        } else {
            let slices = self.split(ty, asked);
            self.slice_sets.watch(slices, watcher);
        }
    }

    fn split(&mut self, ty: Ty, asked: TestSet) -> SetId {
        if let Some(known) = self.splits.get(&(ty, asked)) {
            return *known;
        }
        let slices = self.slice_sets.create();
        self.splits.insert((ty, asked), slices);
        let TypeVariable { slice, frame, .. } = self.found.variables[ty];
        match slice {
            // Going back to the whole means that there are no slices of slices, and so finitely many.
            Some(slice) => {
                let mut finer = self.tests.union(slice.asked, asked);
                // Otherwise a loop would ask its tests in every combination.
                if self.contours.has_loop(self.found.frames[frame].context.contour) {
                    let so_far = self.asked_in_loop.entry(slice.whole).or_insert(finer);
                    finer = self.tests.union(*so_far, finer);
                    *so_far = finer;
                }
                self.watch_slices(slice.whole, finer, OnSlice::AddIfWithin(slices, ty));
            }
            None if asked == TestSet::EMPTY => self.bounds.watch(ty.into(), OnBound::Inhabits(slices, ty)),
            None => self.bounds.watch(ty.into(), OnBound::Split(Split { whole: ty, asked, slices })),
        }
        slices
    }

    pub(super) fn split_bound(&mut self, split: Split, bound: Bound) {
        match bound {
            Bound::Label(label, payload, clause) => {
                let tests = self.tests.about(split.asked, label);
                let asked =
                    tests.iter().fold(TestSet::EMPTY, |asked, test| self.tests.union(asked, test.payload()));
                self.watch_slices(payload, asked, OnSlice::Payload(split, label, clause));
            }
            Bound::Onion(left, right) => self.watch_slices(left, split.asked, OnSlice::Left(split, right)),
            Bound::Int => self.add_to_slice(split, [Test::INT].into_iter().collect(), bound),
            // What a cell holds changes, so it is never sliced.
            Bound::Cell(_) => self.add_to_slice(split, [Test::REF].into_iter().collect(), bound),
            Bound::Unit | Bound::Closure(_) => self.add_to_slice(split, Tests::new(), bound),
        }
    }

    pub(super) fn slice_label(&mut self, split: Split, label: Label, payload: Ty, clause: Option<Var>) {
        let mut passed = self.tests.about(split.asked, label);
        self.extra_steps += passed.len() / 4;
        passed.retain(|test| self.tests.is_subset(test.payload(), self.passed(payload)));
        self.add_to_slice(split, passed, Bound::Label(label, payload, clause));
    }

    /// A test that the left passes is settled, so the right is not divided by it.
    pub(super) fn split_right(&mut self, split: Split, left: Ty, right: Ty) {
        let settled = self.tests.members(self.passed(left));
        let open = settled.iter().fold(split.asked, |open, test| self.tests.without(open, *test));
        self.watch_slices(right, open, OnSlice::Right(split, left));
    }

    pub(super) fn slice_onion(&mut self, split: Split, left: Ty, right: Ty) {
        let passed = self.tests.union(self.passed(left), self.passed(right));
        self.add_to_slice(split, self.tests.members(passed), Bound::Onion(left, right));
    }

    /// Adds a bound to the slice that passes those of `passed` that were asked.
    fn add_to_slice(&mut self, split: Split, mut passed: Tests, bound: Bound) {
        let Split { whole, asked, slices } = split;
        self.extra_steps += passed.len() / 8;
        passed.retain(|test| self.tests.contains(asked, *test));
        let passed = self.tests.collect(&passed);
        let key = Slice { whole, asked, passed };
        let slice = self.slices.get(&key).copied().unwrap_or_else(|| {
            let slice = self.fresh(TypeVariable { slice: Some(key), ..self.found.variables[whole] });
            self.slices.insert(key, slice);
            self.slice_sets.add(slices, slice);
            slice
        });
        self.add_bound(slice, bound);
    }

    /// The tests that all the values of `ty` are known to pass.
    pub(super) fn passed(&self, ty: Ty) -> TestSet {
        self.found.variables[ty].slice.map_or(TestSet::EMPTY, |slice| slice.passed)
    }

    /// Whether `finer`, which decides every test that `coarser` does, decides them in the same way.
    pub(super) fn is_within(&self, finer: Ty, coarser: Ty) -> bool {
        self.found.variables[coarser].slice.is_none_or(|Slice { asked, passed, .. }| {
            let agrees =
                |test: &Test| self.tests.contains(passed, *test) || !self.tests.contains(asked, *test);
            self.tests.is_subset(passed, self.passed(finer))
                && self.tests.members(self.passed(finer)).iter().all(agrees)
        })
    }
}
