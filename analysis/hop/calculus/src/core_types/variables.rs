//! Finds the states of a scheme that cannot be written out in place, and so print as variables.

use hop_base::with_stack;

use super::scheme::{Scheme, Shape};

/// A part that occurs twice gets a variable if it is larger than this, so that no type prints exponentially.
const LARGEST_REPEATED: usize = 12;

pub(super) struct Variables<'a> {
    scheme: &'a Scheme,
    is_variable: Vec<bool>,
    mentions: Vec<usize>,
    /// `Some(0)` while the state is being measured.
    sizes: Vec<Option<usize>>,
}

impl Variables<'_> {
    /// For each state, whether it prints as a variable.
    pub(super) fn of(scheme: &Scheme) -> Vec<bool> {
        let states = &scheme.states;
        let is_variable = states.iter().map(|s| !s.is_top() && (s.head_count() != 1 || !s.flow.is_empty()));
        let mut mentions = vec![0; states.len()];
        states.iter().flat_map(|state| state.parts()).for_each(|part| mentions[part] += 1);
        let mut variables = Variables {
            scheme,
            is_variable: is_variable.collect(),
            mentions,
            sizes: vec![None; states.len()],
        };
        // A cycle is named where it is entered, and a recursive function reads best as `X -> T`.
        let parameter = states[0].arrow.as_ref().and_then(Shape::positional);
        parameter.into_iter().chain(0..states.len()).for_each(|index| _ = variables.size_in_place(index));
        variables.is_variable
    }

    fn size_in_place(&mut self, index: usize) -> usize {
        match self.sizes[index] {
            None if !self.is_variable[index] => {
                self.sizes[index] = Some(0);
                let parts = self.scheme.states[index].parts();
                let size = 1 + parts.map(|part| with_stack(|| self.size_in_place(part))).sum::<usize>();
                self.sizes[index] = Some(size);
                self.is_variable[index] |= self.mentions[index] > 1 && size > LARGEST_REPEATED;
            }
            Some(0) => self.is_variable[index] = true,
            _ => {}
        }
        self.sizes[index].filter(|_| !self.is_variable[index]).unwrap_or(1)
    }
}
