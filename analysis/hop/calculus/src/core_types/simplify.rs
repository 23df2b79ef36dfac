//! Rewrites a scheme into a smaller one that says the same.

use hop_base::{Budget, Exhausted};
use rustc_hash::FxHashMap;

use super::{
    Base,
    scheme::{Scheme, Shape, State},
};

impl Scheme {
    pub(super) fn simplified(mut self, budget: &mut Budget<'_>) -> Result<Self, Exhausted> {
        // Each rewrite may cut off states, whose flow then stops holding others back.
        loop {
            budget.spend(self.size())?;
            let before = self.clone();
            for index in (0..self.states.len()).rev() {
                self.resolve_bases(index);
                self.absorb_tops(index);
            }
            self = self.merged(&Vec::from_iter(0..self.states.len()));
            if self == before {
                return Ok(self.merged(&self.classes(budget)?));
            }
        }
    }

    fn size(&self) -> usize {
        self.states.iter().map(|state| 1 + state.parts().count() + state.flow.len()).sum()
    }

    /// Nothing but `Int` is below `Int`, so what lies above such a variable lies above `Int`.
    fn resolve_bases(&mut self, index: usize) {
        let state = &mut self.states[index];
        let Some(&narrowest) = state.bases.first().filter(|_| !state.gives) else { return };
        state.bases.retain(|&base| base == narrowest || !base.admits(narrowest));
        if narrowest < Base::IntOrString {
            for above in std::mem::take(&mut state.flow) {
                self.states[above].bases.insert(narrowest);
                self.states[above].flow.retain(|&below| below != index);
            }
        }
    }

    /// `P -> ⊤` is ⊤, ⊤ is above everything, and a parameter type need not mention it.
    fn absorb_tops(&mut self, index: usize) {
        if let Some(mut arrow) = self.states[index].arrow.take() {
            let is_top = |state: usize| state != index && self.states[state].is_top();
            arrow.family.take_if(|family| is_top(*family));
            arrow.named.retain(|&(_, state)| arrow.family.is_some() || !is_top(state));
            if is_top(arrow.result) {
                self.states[index].gives_top = self.states[index].gives;
            } else {
                self.states[index].arrow = Some(arrow);
            }
        }
        let state = &mut self.states[index];
        if state.gives_top {
            state.bases.clear();
            state.arrow = None;
            for below in std::mem::take(&mut state.flow) {
                self.states[below].flow.retain(|&above| above != index);
            }
        }
    }

    /// For each state, the first one with the same flow and the same heads at every depth.
    fn classes(&self, budget: &mut Budget<'_>) -> Result<Vec<usize>, Exhausted> {
        let mut classes = vec![0; self.states.len()];
        loop {
            budget.spend(self.size())?;
            let mut first = FxHashMap::default();
            let refine = |(index, state): (usize, &State)| {
                let arrow = state.arrow.as_ref().map(|arrow| arrow.mapped(|part| classes[part]));
                *first.entry(State { arrow, ..state.clone() }).or_insert(index)
            };
            let refined: Vec<_> = self.states.iter().enumerate().map(refine).collect();
            if refined == classes {
                return Ok(classes);
            }
            classes = refined;
        }
    }

    /// One state for each class that the first state reaches.
    fn merged(&self, classes: &[usize]) -> Self {
        let mut kept = vec![0];
        let mut positions = vec![None; classes.len()];
        positions[0] = Some(0);
        let mut states = Vec::new();
        while let Some(&index) = kept.get(states.len()) {
            let position = |part: usize| {
                *positions[classes[part]].get_or_insert_with(|| {
                    kept.push(classes[part]);
                    kept.len() - 1
                })
            };
            let arrow = self.states[index].arrow.as_ref().map(|arrow| arrow.mapped(position));
            states.push(State { arrow, ..self.states[index].clone() });
        }
        for state in &mut states {
            state.flow = state.flow.iter().filter_map(|&other| positions[classes[other]]).collect();
            state.flow.sort_unstable();
            state.flow.dedup();
        }
        Self { states }
    }
}

impl Shape {
    fn mapped(&self, mut map: impl FnMut(usize) -> usize) -> Self {
        let named = self.named.iter().map(|&(label, state)| (label, map(state))).collect();
        Self { named, family: self.family.map(&mut map), result: map(self.result) }
    }
}
