//! Variables on a cycle of edges hold the same values, so a large graph makes them one.
//!
//! Otherwise each of a thousand mutually recursive functions would copy the results of all the others.

use hop_base::components;

use super::{List, NONE, Solver};
use crate::head::Var;

/// Smaller graphs are solved faster than they are searched.
pub(super) const FIRST_SEARCH: usize = 1024;

impl Solver {
    /// The variable that stands for this one.
    #[inline]
    pub(crate) fn find(&self, mut var: Var) -> Var {
        while self.variables[var as usize].merged_into != NONE {
            var = self.variables[var as usize].merged_into;
        }
        var
    }

    /// A trace needs the way that each value took.
    pub(crate) fn keep_cycles(&mut self) {
        self.next_search = usize::MAX;
    }

    /// At the end of the work, a search that is nearly due is made too.
    #[inline]
    pub(super) fn is_search_due(&self) -> bool {
        self.solved >= self.next_search
            || self.solved == self.links.len() && self.solved > self.next_search / 4 * 3
    }

    /// Each search waits for the graph to double, so all of them cost no more than two.
    pub(super) fn merge_cycles(&mut self) {
        let mut cycles = Vec::new();
        let own = (0..self.var_count() as Var).filter(|&var| self.find(var) == var);
        let successors = |var, out: &mut Vec<Var>| out.extend(self.successors(var));
        components(self.var_count(), own, successors, |members| {
            cycles.extend((members.len() > 1).then(|| members.to_vec()))
        });
        for cycle in cycles {
            let lists = [List::Values, List::Uses, List::Edges];
            let of = |&var: &Var| lists.map(|list| (list, self.items(var, list).collect::<Vec<_>>()));
            let moved: Vec<_> = cycle[1..].iter().flat_map(of).collect();
            cycle[1..].iter().for_each(|&var| self.variables[var as usize].merged_into = cycle[0]);
            for (list, item) in moved.iter().flat_map(|(list, items)| items.iter().map(|&item| (*list, item)))
            {
                if list == List::Edges {
                    self.flow(cycle[0], item)
                } else {
                    self.add(cycle[0], list, item, NONE, NONE)
                }
            }
        }
        self.next_search = 2 * self.links.len();
    }
}
