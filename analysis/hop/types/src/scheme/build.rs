//! Turns a solved graph into a scheme: one state for each set of variables, with their heads merged.

use hop_base::{Budget, Exhausted, Name};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Scheme, overlays::Overlay};
use crate::{
    head::{Head, Kind, Mark, Slot, Var},
    solver::{HeadId, Solver},
    survey::{Port, Survey, Walker},
};

/// Past this many calls on one state, those that would stay apart are merged.
pub(crate) const MOST_CALLS: usize = 32;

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
    /// The uses that each input reaches, sorted.
    demands: Vec<(Var, HeadId)>,

    /// Variables and heads that are numbered on from the solver's own.
    pub(super) extra_vars: Vec<Atoms>,
    pub(super) extra_heads: Vec<(Head, Vec<Slot>)>,
    pub(super) extensions: FxHashMap<Var, Option<Overlay>>,
    /// A state that gives is a set of atoms, and one that takes is a set of inputs.
    keys: Vec<(bool, Atoms)>,
    states: FxHashMap<(bool, Atoms), Var>,
    scheme: Scheme,
}

/// Heads with equal keys merge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct MergeKey {
    kind: Kind,
    label: Option<Name>,
    count: u32,
    /// The head itself, if it merges with no other.
    apart: Option<HeadId>,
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
        demands: Vec::new(),

        extra_vars: Vec::new(),
        extra_heads: Vec::new(),
        extensions: FxHashMap::default(),
        keys: Vec::with_capacity(16),
        states: FxHashMap::default(),
        scheme: Scheme::default(),
    };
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

fn entries(table: &[(Var, u32)], var: Var) -> impl Iterator<Item = u32> {
    let start = table.partition_point(|&(key, _)| key < var);
    table[start..].iter().take_while(move |&&(key, _)| key == var).map(|&(_, item)| item)
}

impl Builder<'_, '_> {
    fn follow_inputs(&mut self, survey: &Survey) -> Result<(), Exhausted> {
        let (solver, mut walker) = (self.solver, Walker::default());
        for &input in &survey.inputs {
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

    /// Everything that may be in these variables, sorted.
    pub(super) fn atoms(&self, vars: impl IntoIterator<Item = Var>) -> Atoms {
        let mut atoms = Atoms::new();
        for var in vars {
            match (var as usize).checked_sub(self.solver.var_count()) {
                Some(extra) => atoms.extend_from_slice(&self.extra_vars[extra]),
                None => atoms.extend(self.solver.values(var).chain(entries(&self.arrivals, var))),
            }
        }

        for atom in atoms.iter_mut().filter(|atom| **atom & INPUT == 0) {
            let kind = self.get(*atom).0.kind;
            if kind.base_bit() != 0 {
                *atom = Solver::base(kind);
            }
        }
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    fn state(&mut self, gives: bool, vars: impl IntoIterator<Item = Var>) -> Var {
        let key = if gives {
            self.atoms(vars)
        } else {
            let mut inputs: Atoms = vars.into_iter().collect();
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
            // Most schemes are so small that a table would cost more than it saves.
            if self.keys.len() > 16 {
                let listed = self.states.len();
                self.states.extend(self.keys[listed..].iter().cloned().zip(listed as Var..));
            }
            self.keys.len() as Var - 1
        })
    }

    fn merge_heads(&mut self, gives: bool, heads: &[HeadId]) -> Result<(), Exhausted> {
        let mut keyed: SmallVec<[(MergeKey, HeadId); 4]> = heads.iter().map(|&it| self.keyed(it)).collect();
        keyed.sort_unstable();
        keyed.dedup();
        let is_lone_call = |key: &MergeKey| key.kind == Kind::Call && key.apart.is_some();
        let is_crowded = keyed.iter().filter(|(key, _)| is_lone_call(key)).count() > MOST_CALLS;
        if is_crowded {
            for (key, head) in keyed.iter_mut().filter(|(key, _)| is_lone_call(key)) {
                let is_positional = self.get(*head).1[0].key() == (0, None);
                *key = MergeKey { count: 1 + u32::from(is_positional), apart: None, ..*key };
            }
            keyed.sort_unstable();
        }
        for group in keyed.chunk_by(|a, b| a.0 == b.0) {
            let mut head = self.merge(gives, group)?;
            if head.kind == Kind::Call && group[0].0.count > 0 {
                head.mark = Mark::Crowded;
            }
            self.scheme.end_head(head);
        }
        Ok(())
    }

    fn keyed(&mut self, id: HeadId) -> (MergeKey, HeadId) {
        let (head, slots) = self.get(id);
        let together = MergeKey { kind: head.kind, label: head.label, count: 0, apart: None };
        let apart = MergeKey { apart: Some(id), ..together };
        let key = match (head.kind, slots) {
            (Kind::Tag, _) => MergeKey { count: head.count, ..together },
            (Kind::Cat | Kind::Bind | Kind::Exts, _) => apart,
            (Kind::Both | Kind::Binding | Kind::Beneath | Kind::Peel | Kind::Parts | Kind::Either, _) => {
                apart
            }
            (Kind::Switch | Kind::Fields, [first, ..]) if first.key() == (0, None) => apart,
            (Kind::Call, &[argument, result]) if argument.name.is_none() => {
                let atoms = self.atoms([argument.to]);
                let values = || atoms.iter().map(|&atom| (atom & INPUT == 0).then(|| self.get(atom).0));
                let label = values().next().flatten().and_then(|first| first.label);
                let is_selection = |it: Head| it.mark == Mark::Selector || it.is_named_function();
                if label.is_some() && values().all(|value| value.is_some_and(|it| it.label == label)) {
                    if let [selector] = atoms[..]
                        && let (selector @ Head { mark: Mark::Selector, .. }, _) = self.get(selector)
                    {
                        let select = Head { kind: Kind::Select, mark: Mark::None, ..selector };
                        let select = self.extra_head(select, vec![result]);
                        return (MergeKey { kind: Kind::Select, label, ..together }, select);
                    }
                    MergeKey { label, ..together }
                } else if head.mark == Mark::Left
                    || !atoms.is_empty() && values().all(|it| it.is_some_and(is_selection))
                {
                    apart
                } else {
                    together
                }
            }
            (Kind::Call, _) => apart,
            _ => together,
        };
        (key, id)
    }

    pub(super) fn extra_head(&mut self, head: Head, slots: Vec<Slot>) -> HeadId {
        self.extra_heads.push((head, slots));
        (self.solver.head_count() + self.extra_heads.len() - 1) as HeadId
    }

    /// Writes the slots of the one head that stands for a group, and returns that head.
    fn merge(&mut self, gives: bool, group: &[(MergeKey, HeadId)]) -> Result<Head, Exhausted> {
        let mut merged = self.get(group[0].1).0;
        let mut slots = SmallVec::<[Slot; 6]>::new();
        for &(_, id) in group {
            let (head, own) = self.get(id);
            slots.extend_from_slice(own);
            merged.count = if head.kind == Kind::Switch {
                merged.count & head.count
            } else {
                merged.count.max(head.count)
            };
            merged.mark = if head.kind == Kind::Switch {
                merged.mark.max(head.mark)
            } else {
                merged.mark.min(head.mark)
            };
            merged.occurrence = self.unite(merged.occurrence, head.occurrence);
        }
        if merged.kind == Kind::Switch && merged.count.count_ones() < 2 && merged.mark != Mark::Crowded {
            merged.mark = Mark::None;
        }
        self.budget.spend(slots.len())?;
        if group.len() > 1 {
            slots.sort_by_key(Slot::key);
        }
        for same in slots.chunk_by(|a, b| a.key() == b.key()) {
            let is_common = same.len() == group.len();
            let mut slot = same[0];
            for other in &same[1..] {
                slot.is_optional |= other.is_optional;
                slot.arity = slot.arity.min(other.arity);
                slot.occurrence = self.unite(slot.occurrence, other.occurrence);
            }
            match merged.kind {
                Kind::Rec | Kind::Tag | Kind::Call | Kind::Switch if !is_common => continue,
                Kind::Switch if same.iter().any(|other| other.arity.count != slot.arity.count) => continue,
                Kind::Ext => slot.is_optional |= !is_common,
                _ => {}
            }
            slot.to = self.state(gives != merged.kind.flips(slot.step), same.iter().map(|slot| slot.to));
            self.scheme.slots.push(slot);
        }
        Ok(merged)
    }

    pub(super) fn unite(&self, a: u32, b: u32) -> u32 {
        self.solver.linker.as_ref().map_or(0, |linker| linker.unite(a, b))
    }
}
