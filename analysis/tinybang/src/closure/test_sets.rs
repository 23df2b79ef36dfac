//! Patterns with their names erased: sets of tests.
//!
//! A message gathers one test for each method that it passes. So the sets are interned Patricia trees, which
//! share their structure: adding a test costs a logarithm, where copying would make dispatch quadratic.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{
    Interner,
    program::{Label, Op, Pattern, Program, Var},
};

/// `int`, `ref`, or a label in the high half with the tests of its payload in the low half.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Test(u64);

impl Test {
    pub(super) const INT: Self = Self(u64::MAX);
    pub(super) const REF: Self = Self(u64::MAX - 1);

    pub(super) fn label(label: Label, payload: TestSet) -> Self {
        Self(u64::from(label.0) << 32 | u64::from(payload.0))
    }

    pub(super) fn payload(self) -> TestSet {
        TestSet(self.0 as u32)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TestSet(u32);

impl TestSet {
    pub(super) const EMPTY: Self = Self(0);
}

/// The tests that agree with `prefix` above `bit`, divided by that bit. Without a bit it is the one test `prefix`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    prefix: u64,
    bit: u64,
    halves: [TestSet; 2],
}

impl Node {
    fn covers(self, key: u64) -> bool {
        above(key, self.bit) == self.prefix
    }

    fn side(self, key: u64) -> usize {
        usize::from(key & self.bit != 0)
    }
}

/// The bits of `key` that are higher than `bit`.
fn above(key: u64, bit: u64) -> u64 {
    if bit == 0 { key } else { key & !(bit | (bit - 1)) }
}

pub(super) type Tests = SmallVec<[Test; 4]>;

#[derive(Default)]
pub(super) struct TestSets {
    /// The set `n` is the node `n - 1`.
    nodes: Interner<Node>,
    unions: FxHashMap<(TestSet, TestSet), TestSet>,
}

impl TestSets {
    /// The tests of every pattern clause.
    pub(super) fn of_patterns(&mut self, program: &Program) -> ArenaMap<Var, TestSet> {
        let mut tests = ArenaMap::<Var, TestSet>::new();
        for (var, clause) in program.clauses.iter() {
            let Op::Pattern(pattern) = clause.op else { continue };
            let set = match pattern {
                Pattern::Any => TestSet::EMPTY,
                Pattern::Int => self.single(Test::INT),
                Pattern::Ref(_) => self.single(Test::REF),
                Pattern::Label(label, payload) => self.single(Test::label(label, tests[payload])),
                Pattern::Both(left, right) => self.union(tests[left], tests[right]),
            };
            tests.insert(var, set);
        }
        tests
    }

    fn node(&self, set: TestSet) -> Option<Node> {
        set.0.checked_sub(1).map(|index| self.nodes[index as usize])
    }

    fn intern(&mut self, node: Node) -> TestSet {
        TestSet(self.nodes.insert_full(node).0 as u32 + 1)
    }

    pub(super) fn single(&mut self, test: Test) -> TestSet {
        self.intern(Node { prefix: test.0, bit: 0, halves: [TestSet::EMPTY; 2] })
    }

    pub(super) fn collect(&mut self, tests: &[Test]) -> TestSet {
        tests.iter().fold(TestSet::EMPTY, |set, test| {
            let single = self.single(*test);
            self.union(set, single)
        })
    }

    pub(super) fn union(&mut self, a: TestSet, b: TestSet) -> TestSet {
        let (Some(x), Some(y)) = (self.node(a), self.node(b)) else {
            return if a == TestSet::EMPTY { b } else { a };
        };
        if a == b {
            return a;
        } else if x.bit < y.bit {
            return self.union(b, a);
        } else if let Some(known) = self.unions.get(&(a, b)) {
            return *known;
        }
        let mut node = x;
        if !x.covers(y.prefix) {
            let bit = 1 << (x.prefix ^ y.prefix).ilog2();
            node = Node {
                prefix: above(x.prefix, bit),
                bit,
                halves: if x.prefix & bit == 0 { [a, b] } else { [b, a] },
            };
        } else if x.bit == y.bit {
            node.halves = [0, 1].map(|side| self.union(x.halves[side], y.halves[side]));
        } else {
            let side = x.side(y.prefix);
            node.halves[side] = self.union(x.halves[side], b);
        }
        let union = self.intern(node);
        self.unions.insert((a, b), union);
        union
    }

    pub(super) fn without(&mut self, set: TestSet, test: Test) -> TestSet {
        let Some(mut node) = self.node(set).filter(|node| node.covers(test.0)) else { return set };
        if node.bit == 0 {
            return TestSet::EMPTY;
        }
        let side = node.side(test.0);
        node.halves[side] = self.without(node.halves[side], test);
        if node.halves[side] == TestSet::EMPTY { node.halves[1 - side] } else { self.intern(node) }
    }

    pub(super) fn contains(&self, mut set: TestSet, test: Test) -> bool {
        while let Some(node) = self.node(set).filter(|node| node.covers(test.0)) {
            if node.bit == 0 {
                return true;
            }
            set = node.halves[node.side(test.0)];
        }
        false
    }

    pub(super) fn is_subset(&self, small: TestSet, large: TestSet) -> bool {
        let Some(node) = self.node(small).filter(|_| small != large) else { return true };
        match node.bit {
            0 => self.contains(large, Test(node.prefix)),
            _ => node.halves.iter().all(|half| self.is_subset(*half, large)),
        }
    }

    pub(super) fn members(&self, set: TestSet) -> Tests {
        let (mut tests, mut pending) = (Tests::new(), SmallVec::<[TestSet; 8]>::from_elem(set, 1));
        while let Some(set) = pending.pop() {
            match self.node(set) {
                Some(Node { prefix, bit: 0, .. }) => tests.push(Test(prefix)),
                Some(node) => pending.extend(node.halves),
                None => {}
            }
        }
        tests
    }

    /// The members that test for `label`.
    pub(super) fn about(&self, mut set: TestSet, label: Label) -> Tests {
        let key = Test::label(label, TestSet::EMPTY).0;
        while let Some(node) = self.node(set) {
            // Below a node that divides within the low half, all tests have one label.
            if node.bit >> 32 == 0 {
                return if node.prefix >> 32 == key >> 32 { self.members(set) } else { Tests::new() };
            }
            set = node.halves[node.side(key)];
        }
        Tests::new()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_trees_agree_with_plain_sets() {
        let (mut sets, mut random) = (TestSets::default(), fastrand::Rng::with_seed(1));
        let mut pool = vec![Test::INT, Test::REF];
        pool.extend((0..24).map(|n| Test::label(Label(n / 3), TestSet(n % 3))));
        let plain = |tests: &[Test]| tests.iter().map(|test| test.0).collect::<BTreeSet<_>>();
        for _ in 0..500 {
            let [a, b] = [(); 2].map(|()| {
                let count = random.usize(..10);
                random.choose_multiple(pool.iter().copied(), count)
            });
            let (x, y, test) = (sets.collect(&a), sets.collect(&b), pool[random.usize(..pool.len())]);
            let union = sets.union(x, y);
            assert_eq!(plain(&sets.members(union)), &plain(&a) | &plain(&b));
            assert_eq!(union, sets.collect(&[b.clone(), a.clone()].concat()));
            assert_eq!(sets.is_subset(x, y), plain(&a).is_subset(&plain(&b)));
            assert_eq!(sets.contains(x, test), a.contains(&test));
            let others: Vec<_> = a.iter().copied().filter(|other| *other != test).collect();
            assert_eq!(sets.without(x, test), sets.collect(&others));
            let about: Vec<_> = a.iter().copied().filter(|test| test.0 >> 32 == 2).collect();
            assert_eq!(plain(&sets.about(x, Label(2))), plain(&about));
        }
    }
}
