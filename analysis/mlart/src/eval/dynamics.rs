//! Types at run time: unification under a prefix, and the type of a new dynamic.
//!
//! This is the checker's unifier, with the ranks of a prefix as its levels.

use std::rc::Rc;

use hop_base::Budget;
use rustc_hash::FxHashMap;

use super::{
    Value,
    code::{Rule, Site},
    fault::Fault,
    value::Block,
};
use crate::types::{Conflict, GENERIC, Head, Origin, Scheme, Store, TOP_LEVEL, Ty};

/// The rank of a dynamic's own variables, which come after every prefix.
const INNERMOST: u32 = GENERIC - 1;
/// The budget of one attempt at a case, and of the type of one new dynamic.
const STEPS: u64 = 24_000_000;
/// The stamp of a leftover that is never quantified again.
const NEVER: u64 = u64::MAX;

#[derive(Default)]
pub(super) struct Counters {
    pub(super) cells: u64,
    leftovers: u64,
}

fn store() -> Store<'static> {
    Store::new(Budget::new(STEPS, &|| {}))
}

fn import(store: &mut Store<'_>, scheme: &Scheme, given: &[Ty]) -> Ty {
    store.import(scheme, given, INNERMOST, |_| Origin::default())
}

/// One attempt at one case.
pub(super) struct Unifier {
    store: Store<'static>,
    prefix: Vec<Ty>,
}

impl Unifier {
    pub(super) fn new(prefix: &[bool]) -> Self {
        let mut unifier = Self { store: store(), prefix: Vec::new() };
        for (&is_universal, rank) in prefix.iter().zip(1..) {
            let variable = if is_universal {
                unifier.constant(rank)
            } else {
                unifier.store.variable(rank, Origin::default())
            };
            unifier.prefix.push(variable);
        }
        unifier
    }

    fn constant(&mut self, rank: u32) -> Ty {
        self.store.add(Head::Skolem { id: self.store.len() as u32, scope: rank }, [], rank, Origin::default())
    }

    /// Whether an instance of a dynamic's type is the type of a pattern, which has `own` universal variables.
    pub(super) fn fits(&mut self, ty: &Scheme, pattern: &Scheme, own: usize) -> Result<bool, Fault> {
        let mut given = self.prefix.clone();
        given.extend((0..own).map(|_| self.constant(TOP_LEVEL)));
        let (pattern, instance) =
            (import(&mut self.store, pattern, &given), import(&mut self.store, ty, &[]));
        match self.store.unify(instance, pattern) {
            Err(clash) if matches!(clash.conflict, Conflict::Exhausted) => Err(Fault::TypeTooLarge),
            outcome => Ok(outcome.is_ok()),
        }
    }

    /// A tuple with a scheme for each variable of the prefix, whose parameters are the universals before it.
    pub(super) fn solution(&mut self, rule: &Rule, counters: &mut Counters) -> Value {
        let universals = self.prefix.iter().zip(&rule.prefix).filter(|(_, is_universal)| **is_universal);
        for ((universal, _), position) in universals.zip(0..) {
            self.store.set_head(*universal, Head::Parameter(position));
        }
        let (stamp, mut leftovers) =
            (if rule.is_captured { NEVER } else { counters.cells }, FxHashMap::default());
        let mut leftover = |variable| {
            let id = *leftovers.entry(variable).or_insert_with(|| {
                counters.leftovers += 1;
                counters.leftovers
            });
            Head::Leftover { id, stamp }
        };
        let solve =
            |ty: &Ty| Value::Type(Rc::new(self.store.export(*ty, |variable, _| Some(leftover(variable))).0));
        Value::Tuple(Block::of(self.prefix.iter().map(solve)))
    }
}

/// The type of a new dynamic: the site's, with what each Skolem type stands for in its entry of `solutions`.
pub(super) fn type_at(site: &Site, solutions: &[Value], cells: u64) -> Result<Rc<Scheme>, Fault> {
    if solutions.is_empty() {
        return Ok(site.scheme.clone());
    }
    let mut store = store();
    let root = import(&mut store, &site.scheme, &[]);
    let mut replacements = FxHashMap::default();
    for ty in store.all() {
        let Head::Skolem { id, .. } = store.node(ty).head else { continue };
        let solution =
            site.skolems.iter().zip(solutions).find_map(|(&(skolem, position), types)| match types {
                Value::Tuple(types) if skolem == id => types.0.get(position as usize),
                _ => None,
            });
        let Some(Value::Type(solution)) = solution else { return Err(Fault::needs("a type")) };
        let arguments: Vec<_> = store.edges(ty).iter().map(|edge| edge.to).collect();
        let replacement = *replacements
            .entry((id, arguments))
            .or_insert_with_key(|(_, arguments)| import(&mut store, solution, arguments));
        store.set_head(ty, Head::Link(replacement));
        store.spend(0).map_err(|_| Fault::TypeTooLarge)?;
    }
    // A leftover may be quantified again only if no cell, and no function that makes dynamics, can know of it.
    let mut variables = FxHashMap::default();
    for ty in store.all() {
        if let Head::Leftover { id, stamp } = store.node(ty).head
            && stamp == cells
        {
            let variable = *variables.entry(id).or_insert(ty);
            store.set_head(ty, if variable == ty { Head::Variable } else { Head::Link(variable) });
        }
    }
    Ok(Rc::new(store.export(root, |_, _| None).0))
}
