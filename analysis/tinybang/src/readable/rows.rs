//! Flattens bounds to rows of parts, multiplying out the unions within onions.

use std::rc::Rc;

use hop_base::with_stack;
use la_arena::RawIdx;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    closure::{Bound, Solution, Ty},
    program::{FunctionId, Label},
};

const MAX_ROWS: usize = 200;
/// How many parts one type may copy while it is flattened.
const FUEL: usize = 400_000;

/// A row keeps only its first part with each head.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
    pub contents: smallvec::SmallVec<[RawIdx; 2]>,
}

#[derive(Clone, Default)]
pub(super) struct Rows {
    pub rows: Vec<Vec<Part>>,
    /// Some rows were left out.
    pub is_cut: bool,
}

impl Rows {
    /// Merges `row` with the one that has the same heads, and answers whether anything was new.
    fn add(&mut self, row: &[Part]) -> bool {
        let has_same_heads = |known: &&mut Vec<Part>| {
            known.len() == row.len() && known.iter().zip(row).all(|(a, b)| a.head == b.head)
        };
        let Some(known) = self.rows.iter_mut().find(has_same_heads) else {
            self.is_cut |= self.rows.len() >= MAX_ROWS;
            let has_room = self.rows.len() < MAX_ROWS;
            self.rows.extend(has_room.then(|| row.to_vec()));
            return has_room;
        };
        let mut has_grown = false;
        for (known, part) in known.iter_mut().zip(row) {
            for content in &part.contents {
                if let Err(index) = known.contents.binary_search(content) {
                    known.contents.insert(index, *content);
                    has_grown = true;
                }
            }
        }
        has_grown
    }
}

pub(super) struct Flattener<'a> {
    solution: &'a Solution,
    /// A row that has more parts than this need not be whole.
    max_parts: usize,
    rows: FxHashMap<Ty, Rc<Rows>>,
    /// The variables that this round has reached, and whether it has finished with them.
    reached: FxHashMap<Ty, bool>,
    settled: FxHashSet<Ty>,
    has_cycle: bool,
    has_grown: bool,
    fuel: usize,
}

impl<'a> Flattener<'a> {
    pub(super) fn new(solution: &'a Solution, max_parts: usize) -> Self {
        let (rows, reached, settled) = Default::default();
        Self { solution, max_parts, rows, reached, settled, has_cycle: false, has_grown: false, fuel: FUEL }
    }

    /// An onion may contain itself, so this goes round until nothing grows.
    pub(super) fn flatten(&mut self, bounds: &[Bound]) -> Rows {
        loop {
            (self.has_cycle, self.has_grown) = (false, false);
            let mut rows = Rows::default();
            self.add_bounds(&mut rows, bounds);
            if !(self.has_cycle && self.has_grown) {
                self.settled.extend(self.reached.drain().map(|(ty, _)| ty));
                return rows;
            }
            self.reached.clear();
        }
    }

    fn of_variable(&mut self, ty: Ty) -> Rc<Rows> {
        let known = self.rows.get(&ty).cloned().unwrap_or_default();
        if self.settled.contains(&ty) {
            return known;
        } else if let Some(is_finished) = self.reached.get(&ty) {
            self.has_cycle |= !is_finished;
            return known;
        }
        self.reached.insert(ty, false);
        let mut rows = Rows::clone(&known);
        self.has_grown |= with_stack(|| self.add_bounds(&mut rows, self.solution.bounds(ty)));
        self.reached.insert(ty, true);
        let rows = Rc::new(rows);
        self.rows.insert(ty, rows.clone());
        rows
    }

    fn add_bounds(&mut self, rows: &mut Rows, bounds: &[Bound]) -> bool {
        let mut has_grown = false;
        for &bound in bounds {
            let product =
                if self.fuel == 0 { Rows { rows: Vec::new(), is_cut: true } } else { self.of_bound(bound) };
            rows.is_cut |= product.is_cut;
            has_grown |= product.rows.iter().fold(false, |has_grown, row| rows.add(row) | has_grown);
        }
        has_grown
    }

    /// Walks down an onion for as long as it meets no union, so that a long record costs only its length.
    fn of_bound(&mut self, bound: Bound) -> Rows {
        let mut product = Rows { rows: vec![Vec::new()], is_cut: false };
        let (mut run, mut pending, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        let (mut next, mut heads) = (Some(bound), FxHashSet::default());
        loop {
            let part = match next.take() {
                Some(Bound::Onion(left, right)) => {
                    pending.extend([right, left]);
                    None
                }
                Some(Bound::Int) => Some((Head::Int, None)),
                Some(Bound::Cell(contents)) => Some((Head::Cell, Some(contents.into_raw()))),
                Some(Bound::Label(label, payload, _)) => Some((Head::Label(label), Some(payload.into_raw()))),
                Some(Bound::Closure(id)) => {
                    Some((Head::Closure(self.solution.closures[id].function), Some(id.into_raw())))
                }
                Some(Bound::Unit) | None => None,
            };
            let part = part.filter(|(head, _)| heads.insert(*head));
            run.extend(part.map(|(head, content)| Part { head, contents: content.into_iter().collect() }));
            let ty = pending.pop().filter(|_| heads.len() <= self.max_parts);
            if let Some(ty) = ty
                && let [only] = self.solution.bounds(ty)
                && seen.insert(ty)
            {
                next = Some(*only);
                continue;
            }
            product = self.multiply(&product, &Rows { rows: vec![std::mem::take(&mut run)], is_cut: false });
            let Some(ty) = ty else { return product };
            let factor = self.of_variable(ty);
            product = self.multiply(&product, &factor);
        }
    }

    fn multiply(&mut self, left: &Rows, right: &Rows) -> Rows {
        let mut product = Rows { rows: Vec::new(), is_cut: left.is_cut || right.is_cut };
        for (first, second) in
            left.rows.iter().flat_map(|first| right.rows.iter().map(move |second| (first, second)))
        {
            if self.fuel == 0 {
                product.is_cut = true;
                break;
            }
            self.fuel = self.fuel.saturating_sub(1 + first.len() + second.len() + product.rows.len() / 8);
            let mut heads = FxHashSet::default();
            let row: Vec<_> =
                first.iter().chain(second).filter(|part| heads.insert(part.head)).cloned().collect();
            product.add(&row);
        }
        product
    }
}
