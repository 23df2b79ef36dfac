//! The type of a definition as a small, closed automaton, with no trace of where anything was written.

mod build;
mod layers;
mod merge;
mod overlays;
mod shrink;

use std::ops::Range;

use hop_base::Name;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use self::layers::Layers;
pub(crate) use self::{
    build::{Twins, build},
    merge::MOST_CALLS,
};
use crate::{
    graph::entries,
    head::{Head, Kind, Mark, Slot, Var},
    solver::{NONE, Solver},
};

/// A head that repeats one of so many before it is dropped. Comparing all would be quadratic.
const MOST_COMPARED: usize = 64;

/// A state that gives has values for heads, and one that takes has uses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scheme {
    states: Vec<State>,
    /// Each with the end of its slots.
    heads: Vec<(Head, u32)>,
    slots: Vec<Slot>,
    /// From a state that takes to one that gives, sorted.
    pub(crate) flows: Vec<(Var, Var)>,
    /// The first is the type itself. A local definition has another for each outer variable that it mentions.
    pub(crate) roots: SmallVec<[Var; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct State {
    gives: bool,
    heads_end: u32,
}

impl Scheme {
    /// The type of what has no type because of an error. Every use accepts it, so no further error follows.
    pub fn never() -> Self {
        let states = vec![State { gives: true, heads_end: 0 }];
        Self { states, roots: SmallVec::from_slice(&[0]), ..Self::default() }
    }

    pub(crate) fn state_count(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn states(&self) -> Range<Var> {
        0..self.states.len() as Var
    }

    pub(crate) fn size(&self) -> usize {
        self.states.len() + self.slots.len() + self.flows.len()
    }

    pub(crate) fn gives(&self, state: Var) -> bool {
        self.states[state as usize].gives
    }

    fn head_range(&self, state: Var) -> Range<usize> {
        let start = state.checked_sub(1).map_or(0, |before| self.states[before as usize].heads_end);
        start as usize..self.states[state as usize].heads_end as usize
    }

    fn slot_start(&self, head: usize) -> usize {
        head.checked_sub(1).map_or(0, |before| self.heads[before].1 as usize)
    }

    pub(crate) fn heads(&self, state: Var) -> impl ExactSizeIterator<Item = (Head, &[Slot])> + Clone {
        self.head_range(state).map(|index| self.head(index))
    }

    fn head(&self, index: usize) -> (Head, &[Slot]) {
        let (head, end) = self.heads[index];
        (head, &self.slots[self.slot_start(index)..end as usize])
    }

    /// The slots of all of a state's heads.
    pub(crate) fn children(&self, state: Var) -> &[Slot] {
        let heads = self.head_range(state);
        &self.slots[self.slot_start(heads.start)..self.slot_start(heads.end)]
    }

    fn end_head(&mut self, head: Head) {
        self.heads.push((head, self.slots.len() as u32));
    }

    fn end_state(&mut self, gives: bool) {
        self.states.push(State { gives, heads_end: self.heads.len() as u32 });
    }

    pub fn mentions(&self, label: Name) -> bool {
        let label = Some(label);
        self.heads.iter().any(|(head, _)| head.label == label) || self.slots.iter().any(|it| it.name == label)
    }

    /// Keeps users from repeating a warning that the definition has had.
    pub(crate) fn silence_matches(&mut self) {
        for (head, _) in &mut self.heads {
            if head.kind == Kind::Call && head.mark == Mark::Match {
                head.mark = Mark::Warned;
            }
        }
    }

    /// Copies the scheme into a solver. A state's variable is its number plus the result.
    pub(crate) fn instantiate(&self, solver: &mut Solver) -> Var {
        let offset = solver.var_count() as Var;
        for _ in &self.states {
            solver.fresh();
        }
        for state in self.states() {
            for (head, slots) in self.heads(state) {
                let is_base = head.kind.is_base() && solver.site == NONE;
                let id =
                    if is_base { Solver::base(head.kind) } else { solver.shifted_head(head, slots, offset) };
                if self.gives(state) {
                    solver.give(id, offset + state)
                } else {
                    solver.take(offset + state, id)
                }
            }
        }
        for &(from, to) in &self.flows {
            solver.flow(offset + from, offset + to);
        }
        offset
    }

    /// The same scheme, where no two places that take anything share a state, so that what is put into
    /// one of them does not show up in another.
    pub(crate) fn with_blanks_apart(&self) -> Self {
        let mut copy = self.clone();
        for (index, slot) in self.slots.iter().enumerate() {
            if !self.gives(slot.to)
                && self.heads(slot.to).len() == 0
                && self.outflows(slot.to).next().is_none()
            {
                copy.slots[index].to = copy.states.len() as Var;
                copy.end_state(false);
            }
        }
        copy
    }

    /// Whether no flow touches the part that a state reaches.
    pub(crate) fn is_ground(&self, state: Var) -> bool {
        if self.flows.is_empty() {
            return true;
        }
        let (mut pending, mut is_reached) = (vec![state], vec![false; self.states.len()]);
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_reached[state as usize], true) {
                pending.extend(self.children(state).iter().map(|slot| slot.to));
            }
        }
        self.flows.iter().all(|&(from, to)| !is_reached[from as usize] && !is_reached[to as usize])
    }

    /// The same scheme, where new blank states, numbered on from the last, take the places of these sorted ones.
    pub(crate) fn with_stand_ins(&self, states: &[Var]) -> Self {
        let mut copy = self.clone();
        for place in copy.slots.iter_mut().map(|slot| &mut slot.to).chain(&mut copy.roots) {
            if let Ok(index) = states.binary_search(place) {
                *place = (self.states.len() + index) as Var;
            }
        }
        states.iter().for_each(|&state| copy.end_state(self.gives(state)));
        copy
    }

    pub(crate) fn has_inflow(&self, state: Var) -> bool {
        self.flows.iter().any(|&(_, to)| to == state)
    }

    pub(crate) fn outflows(&self, state: Var) -> impl Iterator<Item = Var> {
        entries(&self.flows, state)
    }

    /// The part that some states reach, with those as its roots.
    pub(crate) fn part(&self, roots: &[Var]) -> Self {
        self.renumbered(roots, |state| state, true)
    }

    /// Copies what `roots` reach, breadth first, with each state replaced by its representative.
    ///
    /// A sparse copy costs nothing for the states that it does not reach.
    fn renumbered(&self, roots: &[Var], representative: impl Fn(Var) -> Var, is_sparse: bool) -> Self {
        let mut dense = if is_sparse { Vec::new() } else { vec![None; self.states.len()] };
        let (mut sparse, mut order) = (FxHashMap::default(), Vec::new());
        let mut number = |state: Var, order: &mut Vec<Var>| {
            let state = representative(state);
            let entry =
                if is_sparse { sparse.entry(state).or_insert(None) } else { &mut dense[state as usize] };
            *entry.get_or_insert_with(|| {
                order.push(state);
                order.len() as Var - 1
            })
        };
        let mut copy =
            Self { roots: roots.iter().map(|&root| number(root, &mut order)).collect(), ..Self::default() };
        while let Some(&state) = order.get(copy.states.len()) {
            let first = copy.heads.len();
            for (head, slots) in self.heads(state) {
                let start = copy.slots.len();
                copy.slots.extend(slots.iter().map(|slot| Slot { to: number(slot.to, &mut order), ..*slot }));
                let similar =
                    (first..copy.heads.len()).rev().take_while(|&it| copy.heads[it].0.is_twin_of(head));
                if similar.take(MOST_COMPARED).any(|it| copy.head(it).1 == &copy.slots[start..]) {
                    copy.slots.truncate(start);
                } else {
                    copy.end_head(head);
                }
            }
            copy.end_state(self.gives(state));
        }
        for (from, &state) in order.iter().enumerate() {
            for to in self.outflows(state).map(&representative) {
                let to = if is_sparse { sparse.get(&to).copied().flatten() } else { dense[to as usize] };
                copy.flows.extend(to.map(|to| (from as Var, to)));
            }
        }
        copy.flows.sort_unstable();
        copy.flows.dedup();
        copy
    }
}
