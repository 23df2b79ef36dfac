//! Flattens bounds to rows of parts, multiplying out the unions within onions.

use std::rc::Rc;

use hop_base::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

use super::runs::{Head, Part, Walk};
use crate::{
    Interner,
    closure::{Bound, Solution, Ty},
};

const MAX_ROWS: usize = 200;
/// How many parts one type may copy while it is flattened.
const FUEL: usize = 400_000;

#[derive(Clone, Default)]
pub(super) struct Rows {
    pub rows: Vec<Vec<Part>>,
    /// Some rows were left out.
    pub is_cut: bool,
    /// Those of each row, in the order of [`rank`]. A row that is alone, as most are, needs none.
    heads: Interner<Vec<Head>>,
}

/// Sorting by this leaves clauses in their order, which matters, and forgets that of the other parts.
fn rank(head: Head) -> Option<Head> {
    (!matches!(head, Head::Closure(_))).then_some(head)
}

fn ranked_heads(row: &[Part]) -> Vec<Head> {
    let mut heads: Vec<_> = row.iter().map(|part| part.head).collect();
    heads.sort_by_key(|head| rank(*head));
    heads
}

impl Rows {
    fn of(row: Vec<Part>) -> Self {
        Self { rows: vec![row], ..Self::default() }
    }

    /// Merges `row` with the one that has the same heads, and answers whether anything was new.
    fn add(&mut self, row: Vec<Part>) -> bool {
        if let Some(first) = self.rows.first() {
            if self.heads.is_empty() {
                self.heads.insert(ranked_heads(first));
            }
            let heads = ranked_heads(&row);
            if let Some(index) = self.heads.get_index_of(&heads) {
                return merge(&mut self.rows[index], row);
            } else if self.rows.len() >= MAX_ROWS {
                self.is_cut = true;
                return false;
            }
            self.heads.insert(heads);
        }
        self.rows.push(row);
        true
    }
}

/// Adds the contents of each part to the known part with its head, and answers whether any were new.
fn merge(known: &mut [Part], mut row: Vec<Part>) -> bool {
    let mut known: Vec<_> = known.iter_mut().collect();
    known.sort_by_key(|part| rank(part.head));
    row.sort_by_key(|part| rank(part.head));
    let mut has_grown = false;
    for (known, part) in known.into_iter().zip(row) {
        for content in part.contents {
            if let Err(index) = known.contents.binary_search(&content) {
                known.contents.insert(index, content);
                has_grown = true;
            }
        }
    }
    has_grown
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
            if self.fuel == 0 {
                rows.is_cut = true;
                break;
            }
            let product = self.of_bound(bound);
            rows.is_cut |= product.is_cut;
            for row in product.rows {
                has_grown |= rows.add(row);
            }
        }
        has_grown
    }

    /// Only unions are multiplied, so that a long record costs only its length.
    fn of_bound(&mut self, bound: Bound) -> Rows {
        let mut walk = Walk::new(self.solution, bound, self.max_parts);
        let (run, mut union) = walk.next_run();
        self.fuel = self.fuel.saturating_sub(1 + run.len());
        let mut product = Rows::of(run);
        while let Some(ty) = union {
            let factor = self.of_variable(ty);
            product = self.multiply(&product, &factor);
            let run;
            (run, union) = walk.next_run();
            product = self.multiply(&product, &Rows::of(run));
        }
        product
    }

    fn multiply(&mut self, left: &Rows, right: &Rows) -> Rows {
        let mut product = Rows { is_cut: left.is_cut || right.is_cut, ..Rows::default() };
        for (first, second) in
            left.rows.iter().flat_map(|first| right.rows.iter().map(move |second| (first, second)))
        {
            if self.fuel == 0 {
                product.is_cut = true;
                break;
            }
            self.fuel = self.fuel.saturating_sub(1 + first.len() + second.len());
            let mut heads = FxHashSet::default();
            let row: Vec<_> =
                first.iter().chain(second).filter(|part| heads.insert(part.head)).cloned().collect();
            product.add(row);
        }
        product
    }
}
