//! A solved type as a small automaton: one state for each set of variables that the type reaches.

use std::collections::BTreeSet;

use hop_base::Exhausted;
use rustc_hash::FxHashMap;

use super::{
    Base, Failure,
    solver::{ArrowId, Head, Solver, Var},
};
use crate::Label;

/// The first state is the type itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Scheme {
    pub(super) states: Vec<State>,
}

/// A state that gives is above its heads, and one that takes is below them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) gives: bool,
    /// For a family, the names that are written beside it.
    pub(super) excluded: Option<Vec<Label>>,
    pub(super) gives_top: bool,
    pub(super) bases: BTreeSet<Base>,
    pub(super) arrow: Option<Shape>,
    /// The states of the other kind that it is related to: the one that takes is below the one that gives.
    pub(super) flow: Vec<usize>,
}

/// An arrow between states.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub(super) named: Vec<(Label, usize)>,
    pub(super) family: Option<usize>,
    pub(super) result: usize,
}

impl Shape {
    /// The `T` of `(ι: T) -> U`, which is written `T -> U`.
    pub(super) fn positional(&self) -> Option<usize> {
        match (&self.named[..], self.family) {
            (&[(Label::Invisible, state)], None) => Some(state),
            _ => None,
        }
    }
}

impl State {
    pub(super) fn head_count(&self) -> usize {
        self.bases.len() + usize::from(self.arrow.is_some())
    }

    pub(super) fn is_top(&self) -> bool {
        if self.gives { self.gives_top } else { self.head_count() == 0 && self.flow.is_empty() }
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = usize> {
        self.arrow.iter().flat_map(|arrow| {
            arrow.named.iter().map(|&(_, state)| state).chain(arrow.family).chain([arrow.result])
        })
    }
}

impl Scheme {
    /// The type of `root`, under solved constraints.
    pub(super) fn of(solver: &mut Solver<'_>, root: Var) -> Result<Self, Failure> {
        loop {
            let var_count = solver.var_count();
            let states = Subsets { solver, sets: Vec::new(), known: FxHashMap::default() }.explore(root)?;
            // Merging arrows may single out members of a family, which its other arrows must then show too.
            if solver.var_count() == var_count {
                return Ok(Self { states }.simplified(&mut solver.budget)?);
            }
            solver.solve()?;
        }
    }

    pub(super) fn instantiate(&self, solver: &mut Solver<'_>) -> Result<Var, Exhausted> {
        let fresh = |state: &State| match &state.excluded {
            Some(excluded) => solver.family(excluded.clone()),
            None => solver.var(),
        };
        let vars: Vec<_> = self.states.iter().map(fresh).collect();
        for (state, &var) in self.states.iter().zip(&vars) {
            solver.budget.spend(1 + state.parts().count() + state.flow.len())?;
            let arrow = state.arrow.as_ref().map(|arrow| {
                let named = arrow.named.iter().map(|&(label, state)| (label, vars[state])).collect();
                solver.arrow(named, arrow.family.map(|state| vars[state]), vars[arrow.result])
            });
            let heads = state.bases.iter().map(|&base| Head::Base(base)).chain(arrow);
            if state.gives {
                heads.chain(state.gives_top.then_some(Head::Top)).for_each(|head| solver.lower(head, var));
            } else {
                heads.for_each(|head| solver.upper(var, head));
                state.flow.iter().for_each(|&above| solver.edge(var, vars[above]));
            }
        }
        Ok(vars[0])
    }
}

/// The variables that one state stands for. `None` is the ⊤ of a name that an arrow leaves out.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    gives: bool,
    excluded: Option<Vec<Label>>,
    vars: BTreeSet<Option<Var>>,
}

struct Subsets<'a, 'b> {
    solver: &'a mut Solver<'b>,
    sets: Vec<Subset>,
    known: FxHashMap<Subset, usize>,
}

impl Subsets<'_, '_> {
    fn explore(mut self, root: Var) -> Result<Vec<State>, Exhausted> {
        self.state(true, None, vec![Some(root)])?;
        let mut states = Vec::new();
        while let Some(set) = self.sets.get(states.len()) {
            states.push(self.merge_heads(set.clone())?);
        }
        let mut givers: FxHashMap<Var, Vec<usize>> = FxHashMap::default();
        for (index, set) in self.sets.iter().enumerate().filter(|(_, set)| set.gives) {
            set.vars.iter().flatten().for_each(|&var| givers.entry(var).or_default().push(index));
        }
        for (index, set) in self.sets.iter().enumerate().filter(|(_, set)| !set.gives) {
            let above: Vec<_> =
                set.vars.iter().flatten().filter_map(|var| givers.get(var)).flatten().collect();
            self.solver.budget.spend(above.len())?;
            for &giver in BTreeSet::from_iter(above) {
                states[index].flow.push(giver);
                states[giver].flow.push(index);
            }
        }
        Ok(states)
    }

    fn state(
        &mut self,
        gives: bool,
        excluded: Option<Vec<Label>>,
        mut pending: Vec<Option<Var>>,
    ) -> Result<usize, Exhausted> {
        let mut vars = BTreeSet::new();
        while let Some(var) = pending.pop() {
            self.solver.budget.spend(1)?;
            // The solver has passed lower bounds up, but upper bounds have to be fetched.
            if vars.insert(var)
                && !gives
                && let Some(var) = var
            {
                pending.extend(self.solver[var].above.iter().copied().map(Some));
            }
        }
        Ok(*self.known.entry(Subset { gives, excluded, vars }).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() - 1
        }))
    }

    fn merge_heads(&mut self, Subset { gives, excluded, vars }: Subset) -> Result<State, Exhausted> {
        let mut state =
            State { gives, excluded, gives_top: gives && vars.contains(&None), ..State::default() };
        let mut arrows = BTreeSet::new();
        for &var in vars.iter().flatten() {
            let heads = if gives { &self.solver[var].lower } else { &self.solver[var].upper };
            for &head in heads {
                match head {
                    Head::Top => state.gives_top = gives,
                    Head::Base(base) => _ = state.bases.insert(base),
                    Head::Arrow(arrow) => _ = arrows.insert(arrow),
                }
            }
            let count = heads.len();
            self.solver.budget.spend(count)?;
        }
        if !arrows.is_empty() && !state.gives_top {
            state.arrow = Some(self.merge_arrows(gives, &arrows)?);
        }
        Ok(state)
    }

    /// With arrows as the only constructor, meeting each of several is the same as meeting their merger.
    fn merge_arrows(&mut self, gives: bool, arrows: &BTreeSet<ArrowId>) -> Result<Shape, Exhausted> {
        let labels: BTreeSet<_> = arrows.iter().flat_map(|&arrow| self.solver.labels(arrow)).collect();
        let mut named = Vec::new();
        for &label in &labels {
            let parameters = arrows.iter().map(|&arrow| self.solver.parameter(arrow, label)).collect();
            named.push((label, self.state(!gives, None, parameters)?));
        }
        let families = arrows.iter().map(|&arrow| self.solver[arrow].family).collect();
        let family = Some(self.state(!gives, Some(labels.into_iter().collect()), families)?);
        let results = arrows.iter().map(|&arrow| Some(self.solver[arrow].result)).collect();
        Ok(Shape { named, family, result: self.state(gives, None, results)? })
    }
}
