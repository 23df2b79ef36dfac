//! Turns a solved graph into a scheme: one state for each set of variables, with their heads merged.

use std::collections::hash_map::Entry;

use hop_base::{Budget, Exhausted};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Scheme, overlays::Overlay};
use crate::{
    graph::entries,
    head::{Head, Kind, Slot, Var},
    solver::{HeadId, List, Solver},
    survey::{Port, Survey, Walker},
};

/// With more states or inputs than this, tables start to save more than they cost.
const MANY: usize = 16;

/// A value's head, or with [`INPUT`] set, whatever the outside puts into a variable.
pub(super) type Atom = u32;
pub(super) const INPUT: Atom = 1 << 31;
pub(super) type Atoms = SmallVec<[Atom; 6]>;

/// Whether a place that takes should also show the values that the graph itself puts there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Twins {
    Without,
    With,
}

pub(super) struct Builder<'a, 'b> {
    pub(super) solver: &'a Solver,
    pub(super) budget: &'a mut Budget<'b>,
    /// What each input brings to each variable that gives, sorted.
    arrivals: Vec<(Var, Atom)>,
    /// For an input that does nothing but pass its values on, the variable that stands for it.
    stand_ins: FxHashMap<Var, Var>,
    /// The uses that each input reaches, sorted.
    demands: Vec<(Var, HeadId)>,
    /// Variables and heads that are numbered on from the solver's own.
    pub(super) extra_vars: Vec<Atoms>,
    pub(super) extra_heads: Vec<(Head, Vec<Slot>)>,
    pub(super) extensions: FxHashMap<Var, Option<Overlay>>,
    /// A state that gives is a set of atoms, and one that takes is a set of inputs.
    keys: Vec<(bool, Atoms)>,
    states: FxHashMap<(bool, Atoms), Var>,
    pub(super) scheme: Scheme,
}

pub(crate) fn build(
    solver: &Solver,
    roots: &[Port],
    survey: &Survey,
    twins: Twins,
    budget: &mut Budget<'_>,
) -> Result<Scheme, Exhausted> {
    let mut builder = Builder {
        solver,
        budget,
        arrivals: Vec::new(),
        stand_ins: FxHashMap::default(),
        demands: Vec::new(),
        extra_vars: Vec::new(),
        extra_heads: Vec::new(),
        extensions: FxHashMap::default(),
        keys: Vec::with_capacity(16),
        states: FxHashMap::default(),
        scheme: Scheme::default(),
    };
    if twins == Twins::Without && survey.inputs.len() > MANY {
        builder.find_stand_ins(survey);
    }
    builder.follow_inputs(survey)?;
    builder.scheme.roots = roots.iter().map(|root| builder.state(root.gives, [root.var])).collect();
    let mut flows = Vec::new();
    let (mut sources, mut sinks) = (Vec::new(), Vec::new());
    while let Some((gives, key)) = builder.keys.get(builder.scheme.states.len()).cloned() {
        let state = builder.scheme.states.len() as Var;
        let mut heads = Atoms::new();
        if gives {
            sinks.extend(key.iter().filter(|&atom| atom & INPUT != 0).map(|atom| (atom ^ INPUT, state)));
            heads.extend(key.iter().copied().filter(|atom| atom & INPUT == 0));
            builder.fold_overlays(&mut heads)?;
        } else {
            sources.extend(key.iter().map(|&input| (input, state)));
            heads.extend(key.iter().flat_map(|&input| entries(&builder.demands, input)));
            if twins == Twins::With && key.iter().any(|&input| solver.values(input).next().is_some()) {
                let twin = builder.state(true, key.iter().copied());
                builder.scheme.roots.push(twin);
                flows.push((state, twin));
            }
        }
        builder.budget.spend(1 + key.len() + heads.len())?;
        builder.merge_heads(gives, &heads)?;
        builder.scheme.end_state(gives);
    }
    sinks.sort_unstable();
    for (input, from) in sources {
        let before = flows.len();
        flows.extend(entries(&sinks, input).map(|to| (from, to)));
        builder.budget.spend(flows.len() - before)?;
    }
    flows.sort_unstable();
    flows.dedup();
    Scheme { flows, ..builder.scheme }.shrunk(builder.budget)
}

impl Builder<'_, '_> {
    /// The payloads of a large recursive case all lead to one parameter, and need not each copy its uses.
    fn find_stand_ins(&mut self, survey: &Survey) {
        let solver = self.solver;
        let only_successor = |var: Var| {
            let mut successors = solver.successors(var).filter(|&next| next != var);
            let first = successors.next().filter(|&first| successors.all(|next| next == first))?;
            (!survey.gives(var) && solver.items(var, List::Uses).next().is_none()).then_some(first)
        };
        for &input in &survey.inputs {
            let mut passed = Vec::new();
            let mut var = input;
            while let Entry::Vacant(entry) = self.stand_ins.entry(var) {
                entry.insert(var);
                passed.push(var);
                var = only_successor(var).unwrap_or(var);
            }
            let stand_in = self.stand_ins[&var];
            self.stand_ins.extend(passed.into_iter().map(|var| (var, stand_in)));
        }
    }

    fn input(&self, var: Var) -> Var {
        let var = self.solver.find(var);
        if self.stand_ins.is_empty() { var } else { self.stand_ins.get(&var).copied().unwrap_or(var) }
    }

    fn follow_inputs(&mut self, survey: &Survey) -> Result<(), Exhausted> {
        let (solver, mut walker) = (self.solver, Walker::default());
        let mut inputs: Atoms = survey.inputs.iter().map(|&input| self.input(input)).collect();
        inputs.sort_unstable();
        inputs.dedup();
        for input in inputs {
            let reached = walker.downstream(solver, &[input]);
            let (first, mut bases) = (self.demands.len(), u32::MAX);
            for &var in reached {
                solver.exported_uses(var, &mut |usage| {
                    self.demands.push((input, usage));
                    if let (Head { kind: Kind::Switch, count, .. }, []) = solver.get(usage) {
                        bases &= count;
                    }
                });
            }
            // What can only be an Int comes out as an Int, and needs no type variable.
            let base = Kind::BASES.into_iter().find(|base| base.base_bit() == bases);
            let atom = base.map_or(INPUT | input, Solver::base);
            self.arrivals.extend(reached.iter().filter(|&&var| survey.gives(var)).map(|&var| (var, atom)));
            self.budget.spend(reached.len() + self.demands.len() - first)?;
        }
        self.arrivals.sort_unstable();
        self.demands.sort_unstable();
        Ok(())
    }

    pub(super) fn get(&self, head: HeadId) -> (Head, &[Slot]) {
        match (head as usize).checked_sub(self.solver.head_count()) {
            Some(extra) => (self.extra_heads[extra].0, &self.extra_heads[extra].1),
            None => self.solver.get(head),
        }
    }

    /// `None` for an input.
    pub(super) fn value(&self, atom: Atom) -> Option<Head> {
        (atom & INPUT == 0).then(|| self.get(atom).0)
    }

    /// Everything that may be in these variables, sorted.
    pub(super) fn atoms(&self, vars: impl IntoIterator<Item = Var>) -> Atoms {
        let mut atoms = Atoms::new();
        for var in vars {
            match (var as usize).checked_sub(self.solver.var_count()) {
                Some(extra) => atoms.extend_from_slice(&self.extra_vars[extra]),
                None => atoms
                    .extend(self.solver.values(var).chain(entries(&self.arrivals, self.solver.find(var)))),
            }
        }

        for atom in atoms.iter_mut().filter(|atom| **atom & INPUT == 0) {
            let kind = self.get(*atom).0.kind;
            if kind.is_base() {
                *atom = Solver::base(kind);
            }
        }
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    pub(super) fn state(&mut self, gives: bool, vars: impl IntoIterator<Item = Var>) -> Var {
        let key = if gives {
            self.atoms(vars)
        } else {
            let mut inputs: Atoms = vars.into_iter().map(|var| self.input(var)).collect();
            inputs.sort_unstable();
            inputs.dedup();
            inputs
        };
        let key = (gives, key);
        let known = if self.states.is_empty() {
            self.keys.iter().position(|known| *known == key).map(|state| state as Var)
        } else {
            self.states.get(&key).copied()
        };
        known.unwrap_or_else(|| {
            self.keys.push(key);
            if self.keys.len() > MANY {
                let listed = self.states.len();
                self.states.extend(self.keys[listed..].iter().cloned().zip(listed as Var..));
            }
            self.keys.len() as Var - 1
        })
    }

    pub(super) fn extra_head(&mut self, head: Head, slots: Vec<Slot>) -> HeadId {
        self.extra_heads.push((head, slots));
        (self.solver.head_count() + self.extra_heads.len() - 1) as HeadId
    }
}
