//! Reads what a scheme asks of its parameters as what their writer meant: variants, records and so on.
//!
//! Each reading supplies a typical value and solves again, so the result is always an instance of the scheme.

use hop_base::{Budget, Exhausted, Name};
use smallvec::smallvec;

use super::overlays::overlays;
use crate::{
    Context, Scheme,
    head::{Head, Kind, Mark, Slot, Var, slots_at},
    scheme::{Twins, build},
    settle::{Purpose, settle},
    solver::{HeadId, List, Solver},
    survey::Port,
};

/// One reading can uncover another, as a field that is itself matched on.
const MOST_ROUNDS: usize = 3;

pub(super) fn read(
    scheme: &Scheme,
    context: Context<'_>,
    budget: &mut Budget<'_>,
) -> Result<Scheme, Exhausted> {
    let are_parameters = |labels: &[Name]| context.world.are_parameters(context.item, labels);
    let known: Vec<_> = context.aliases.iter().filter_map(|(_, alias)| alias.cases()).collect();
    let solved = |scheme: &Scheme, mut solver: Solver, budget: &mut Budget<'_>| {
        let ports: Vec<_> = scheme.roots.iter().map(|&var| Port { var, gives: scheme.gives(var) }).collect();
        let (survey, _) = settle(&mut solver, &ports, Purpose::Display(&are_parameters, &known), budget)?;
        solver.clashes.is_empty().then(|| build(&solver, &ports, &survey, Twins::Without, budget)).transpose()
    };
    let mut scheme = scheme.clone();
    let may_settle =
        |(head, _): (Head, _)| matches!(head.kind, Kind::Call | Kind::Bind) && head.mark != Mark::None;
    if scheme.states().any(|state| scheme.heads(state).any(may_settle)) {
        scheme = solved(&scheme, copy(&scheme), budget)?.unwrap_or(scheme);
    }
    for reading in [as_compositions, as_extensions, as_records, as_compared] {
        for _ in 0..MOST_ROUNDS {
            let Some((changed, solver)) = reading(&scheme) else { break };
            let Some(next) = solved(&changed, solver, budget)? else { break };
            scheme = next;
        }
    }
    Ok(scheme)
}

/// A solver whose variables have the numbers of the scheme's states.
fn copy(scheme: &Scheme) -> Solver {
    let mut solver = Solver::new(None);
    scheme.instantiate(&mut solver);
    solver
}

/// `f << g` between plain functions is their composition.
fn as_compositions(scheme: &Scheme) -> Option<(Scheme, Solver)> {
    let only_head = |state| scheme.heads(state).next().filter(|_| scheme.heads(state).len() == 1);
    let is_function = |state| only_head(state).is_some_and(|(head, _)| head == Head::PLAIN_FUNCTION);
    let is_composition = |&state: &Var| {
        let ends_in_function =
            |(head, sides): (Head, &[Slot])| head.kind == Kind::Cat && is_function(sides[1].to);
        only_head(state).is_some_and(ends_in_function) && !scheme.has_inflow(state)
    };
    let compositions: Vec<_> = scheme.states().filter(is_composition).collect();
    if compositions.is_empty() {
        return None;
    }
    let changed = scheme.with_stand_ins(&compositions);
    let mut solver = copy(&changed);
    for (composition, stand_in) in compositions.into_iter().zip(scheme.states().end..) {
        let slots = [Slot::at(0, solver.fresh()), Slot::at(1, solver.fresh())];
        solver.demand(composition, Head::new(Kind::Call), &slots);
        let function = solver.head(Head::PLAIN_FUNCTION, &slots);
        solver.give(function, stand_in);
    }
    Some((changed, solver))
}

/// What is compared with an Int reads as an Int, although `==` would take a String too.
fn as_compared(scheme: &Scheme) -> Option<(Scheme, Solver)> {
    let mut solver = None;
    for state in scheme.states() {
        for (head, _) in scheme.heads(state) {
            let base = match head.mark {
                Mark::LikelyInt => Kind::Int,
                Mark::LikelyString => Kind::String,
                _ => continue,
            };
            let solver = solver.get_or_insert_with(|| copy(scheme));
            solver.demand(state, Head::switch_on(base), &[]);
        }
    }
    Some((scheme.clone(), solver?))
}

fn as_extensions(scheme: &Scheme) -> Option<(Scheme, Solver)> {
    let overlays = overlays(scheme);
    if overlays.is_empty() {
        return None;
    }
    let parameters: Vec<_> = overlays.keys().copied().collect();
    let changed = scheme.with_stand_ins(&parameters);
    let mut solver = copy(&changed);
    for ((parameter, fields), stand_in) in overlays.into_iter().zip(scheme.states().end..) {
        let field = |(name, is_optional)| Slot { is_optional, ..Slot::named(0, name, solver.fresh(), 0) };
        let mut slots: Vec<_> = fields.into_iter().map(field).collect();
        let extension = solver.head(Head::new(Kind::Ext), &slots);
        solver.give(extension, parameter);
        slots.iter_mut().for_each(|slot| slot.step = 1);
        solver.demand(stand_in, Head::new(Kind::Exts), &slots);
    }
    Some((changed, solver))
}

/// Selections, and calls on quotes, read as one record if nothing else calls the parameter.
fn as_records(scheme: &Scheme) -> Option<(Scheme, Solver)> {
    let is_call = |kind| matches!(kind, Kind::Select | Kind::Call | Kind::Bind);
    let mut solver = None;
    let mut has_inflow = vec![false; scheme.state_count()];
    scheme.flows.iter().for_each(|&(_, to)| has_inflow[to as usize] = true);

    let is_selection = |(head, slots): (Head, &[Slot])| match (head.kind, slots) {
        (Kind::Call, [argument, _]) if argument.name.is_none() && !has_inflow[argument.to as usize] => {
            scheme.heads(argument.to).len() > 0
                && scheme.heads(argument.to).all(|(head, _)| head.reads_fields())
        }
        (kind, _) => kind == Kind::Select,
    };
    for state in scheme.states() {
        let calls = || scheme.heads(state).filter(|(head, _)| is_call(head.kind));
        if calls().next().is_some() && calls().all(is_selection) {
            let solver = solver.get_or_insert_with(|| copy(scheme));
            let uses: Vec<_> =
                solver.items(state, List::Uses).filter(|&it| is_call(solver.head_of(it).kind)).collect();
            uses.into_iter().for_each(|usage| supply_record(solver, usage));
        }
    }
    Some((scheme.clone(), solver?))
}

fn supply_record(solver: &mut Solver, usage: HeadId) {
    let (head, slots) = solver.get(usage);
    let mut names: Vec<_> = head.label.into_iter().collect();
    for argument in slots_at(slots, 0).iter().flat_map(|slot| solver.values(slot.to)) {
        let (head, slots) = solver.get(argument);
        names.extend(head.label.into_iter().chain(slots.iter().filter_map(|slot| slot.name)));
    }
    names.sort_unstable();
    names.dedup();
    let mut slots: Vec<_> = names.into_iter().map(|name| Slot::named(0, name, solver.fresh(), 0)).collect();
    let record = solver.holding(Head::new(Kind::Rec), &slots);
    solver.take(record, usage);
    slots.iter_mut().for_each(|slot| slot.step = 1);
    let fields = solver.head(Head::new(Kind::Fields), &slots);
    solver.export_as(usage, smallvec![fields]);
}
