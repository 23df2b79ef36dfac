//! Merges the states of a scheme that mean the same.

use std::hash::{Hash, Hasher};

use hop_base::{Budget, Exhausted};
use rustc_hash::FxHasher;

use super::Scheme;
use crate::{
    graph::entries,
    head::{Slot, Var},
    minimise::{Automaton, representatives},
};

/// Two states are alike only if they are joined by flow to the very same states.
struct WithFlows<'a> {
    scheme: &'a Scheme,
    /// Every flow, in both directions, sorted.
    joins: Vec<(Var, Var)>,
}

impl WithFlows<'_> {
    fn partners(&self, state: Var) -> impl Iterator<Item = Var> {
        entries(&self.joins, state)
    }
}

impl Automaton for WithFlows<'_> {
    fn len(&self) -> usize {
        self.scheme.state_count()
    }

    fn slots(&self, state: Var) -> &[Slot] {
        self.scheme.children(state)
    }

    fn look(&self, state: Var) -> u64 {
        let mut hasher = FxHasher::default();
        self.scheme.gives(state).hash(&mut hasher);
        self.scheme.heads(state).for_each(|(head, _)| head.hash(&mut hasher));
        self.partners(state).for_each(|partner| partner.hash(&mut hasher));
        hasher.finish()
    }

    fn looks_alike(&self, a: Var, b: Var) -> bool {
        let heads = |state| self.scheme.heads(state).map(|(head, slots)| (head, slots.len()));
        self.scheme.gives(a) == self.scheme.gives(b)
            && heads(a).eq(heads(b))
            && self.partners(a).eq(self.partners(b))
    }
}

impl Scheme {
    pub(crate) fn shrunk(self, budget: &mut Budget<'_>) -> Result<Self, Exhausted> {
        let mut joins: Vec<_> = self.flows.iter().flat_map(|&(from, to)| [(from, to), (to, from)]).collect();
        joins.sort_unstable();
        let classes = representatives(&WithFlows { scheme: &self, joins }, budget)?;
        let is_minimal = classes.iter().enumerate().all(|(state, &class)| state as Var == class);
        let has_twins = self.heads.windows(2).any(|pair| pair[0].0.is_twin_of(pair[1].0));
        let mut shrunk = if is_minimal && !has_twins {
            self
        } else {
            self.renumbered(&self.roots, |state| classes[state as usize], false)
        };
        shrunk.states.shrink_to_fit();
        shrunk.heads.shrink_to_fit();
        shrunk.slots.shrink_to_fit();
        Ok(shrunk)
    }
}
