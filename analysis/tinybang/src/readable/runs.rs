//! Walks an onion from left to right, and gives its parts in runs that end where it holds a union.

use la_arena::RawIdx;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::{
    closure::{Bound, Solution, Ty},
    program::{FunctionId, Label},
};

/// A walk is remembered if it passes this many more onions than it finds parts.
const LONG_DETOUR: usize = 64;

/// A row keeps only its first part with each head.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Head {
    Int,
    Cell,
    Label(Label),
    Closure(FunctionId),
}

#[derive(Clone)]
pub(super) struct Part {
    pub head: Head,
    /// Sorted: the closures of a clause, or else type variables.
    pub contents: SmallVec<[RawIdx; 2]>,
}

impl Part {
    /// `()` and an onion are no parts.
    fn of(solution: &Solution, bound: Bound) -> Option<Self> {
        let (head, content) = match bound {
            Bound::Unit | Bound::Onion(..) => return None,
            Bound::Int => (Head::Int, None),
            Bound::Cell(contents) => (Head::Cell, Some(contents.into_raw())),
            Bound::Label(label, payload, _) => (Head::Label(label), Some(payload.into_raw())),
            Bound::Closure(id) => (Head::Closure(solution.closures[id].function), Some(id.into_raw())),
        };
        Some(Self { head, contents: content.into_iter().collect() })
    }
}

pub(super) struct Walk<'a> {
    solution: &'a Solution,
    /// The walk ends once it has found more parts than this.
    max_parts: usize,
    /// Where it starts, until it has.
    start: Option<Bound>,
    pending: Vec<Ty>,
    seen: FxHashSet<Ty>,
    heads: FxHashSet<Head>,
    /// The parts of the current run.
    found: Vec<Bound>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(solution: &'a Solution, start: Bound, max_parts: usize) -> Self {
        let (pending, seen, heads, found) = Default::default();
        Self { solution, max_parts, start: Some(start), pending, seen, heads, found }
    }

    /// The next parts that are not hidden, and the variable that ends their run unless the onion ends there.
    pub(super) fn next_run(&mut self) -> (Vec<Part>, Option<Ty>) {
        let end = match self.start.take() {
            Some(start @ Bound::Onion(..)) => self.first_run(start),
            Some(only) => return (Vec::from_iter(Part::of(self.solution, only)), None),
            None => self.later_run(),
        };
        (self.found.drain(..).filter_map(|bound| Part::of(self.solution, bound)).collect(), end)
    }

    /// A file in which each definition extends the last would walk them all for each, so the walks that
    /// meet no union are remembered. What comes of a walk is the same either way.
    fn first_run(&mut self, start: Bound) -> Option<Ty> {
        let mut known = self.solution.long_onions();
        let (mut next, mut onions) = (Some(start), 0);
        while let Some(bound) = next.take() {
            let is_onion = matches!(bound, Bound::Onion(..));
            onions += usize::from(is_onion);
            match is_onion.then(|| known.get(&(bound, self.max_parts))).flatten() {
                Some(parts) => parts.iter().for_each(|part| self.visit(*part)),
                None => self.visit(bound),
            }
            while next.is_none()
                && let Some(ty) = self.next_variable()
            {
                let [only] = self.solution.bounds(ty) else {
                    self.seen.clear();
                    return Some(ty);
                };
                // So far there was no union, so all that a variable holds is hidden the second time.
                next = self.seen.insert(ty).then_some(*only);
            }
        }
        if onions > self.found.len() + LONG_DETOUR {
            known.insert((start, self.max_parts), self.found.as_slice().into());
        }
        None
    }

    /// A variable that is met again may hold a union, and so ends the run.
    fn later_run(&mut self) -> Option<Ty> {
        loop {
            let ty = self.next_variable()?;
            match self.solution.bounds(ty) {
                [only] if self.seen.insert(ty) => self.visit(*only),
                _ => return Some(ty),
            }
        }
    }

    fn is_full(&self) -> bool {
        self.heads.len() > self.max_parts
    }

    fn next_variable(&mut self) -> Option<Ty> {
        self.pending.pop().filter(|_| !self.is_full())
    }

    fn visit(&mut self, bound: Bound) {
        if let Bound::Onion(left, right) = bound {
            self.pending.extend([right, left]);
        } else if !self.is_full()
            && Part::of(self.solution, bound).is_some_and(|part| self.heads.insert(part.head))
        {
            self.found.push(bound);
        }
    }
}
