//! Settles one match, which means deciding how many payloads each of its cases takes.

use hop_base::{Budget, Exhausted, Name};
use smallvec::smallvec;

use crate::{
    head::{Arity, Evidence, Head, Kind, Mark, Slot, Var, slots_at, sort_slots},
    solver::{HeadId, Solver},
    survey::Walker,
};

/// No case is guessed to take more payloads than this, unless it is written with as many lambdas.
const MOST_GUESSED: usize = 6;

/// The variant types that aliases name, as sorted labels with their payload counts.
pub(crate) type KnownCases = [Vec<(Name, usize)>];

pub(super) fn settle_match(
    solver: &mut Solver,
    usage: HeadId,
    mark: Mark,
    known: Option<&KnownCases>,
    budget: &mut Budget<'_>,
) -> Result<(), Exhausted> {
    let mut cases = slots_at(solver.slots(usage), 0).to_vec();
    let has_labels = |known: &&Vec<(Name, usize)>| {
        known.iter().map(|&(label, _)| Some(label)).eq(cases.iter().map(|case| case.name))
    };
    let alias = known.and_then(|known| known.iter().find(has_labels));
    let extra_arguments = extra_arguments(solver, usage, &cases);
    solver.site = solver.site_of(usage);
    let scrutinee = solver.fresh();
    solver.take(scrutinee, usage);
    for (index, case) in cases.iter_mut().enumerate() {
        let counts = counts(solver, case, alias.map(|alias| alias[index].1), extra_arguments);
        let mut count = counts[0];
        if counts.len() > 1 {
            for candidate in counts {
                let mut trial = solver.trial(budget)?;
                take_case(&mut trial, case, candidate, scrutinee);
                trial.solve(budget)?;
                if trial.clashes.len() == solver.clashes.len() {
                    count = candidate;
                    break;
                }
            }
        }
        let arm = take_case(solver, case, count, scrutinee);
        solver.solve(budget)?;
        *case = Slot { to: arm, arity: Arity::new(case.arity.evidence, count), ..*case };
    }
    let switch = solver.head(Head::marked(Kind::Switch, mark), &cases);
    solver.export_as(usage, smallvec![switch]);
    Ok(())
}

pub(super) fn first_count(arity: Arity) -> usize {
    if arity.evidence == Evidence::Siblings { 0 } else { arity.count.into() }
}

/// The counts to try, likeliest first.
fn counts(solver: &Solver, case: &Slot, of_alias: Option<usize>, extra_arguments: usize) -> Vec<usize> {
    let written = usize::from(case.arity.count);
    if case.arity.evidence == Evidence::Stated {
        return vec![written];
    }
    let functions = parameters(solver, case.to, MOST_GUESSED).len();
    let likeliest = first_count(case.arity).saturating_sub(extra_arguments);
    let fewer = (written.saturating_sub(MOST_GUESSED)..=written).rev();
    let mut counts = Vec::new();
    for count in of_alias.into_iter().chain([likeliest]).chain(fewer).chain(written..=functions) {
        if !counts.contains(&count) {
            counts.push(count);
        }
    }
    counts
}

/// How many of each case's lambdas take not payloads but the arguments that the match's result is given.
fn extra_arguments(solver: &Solver, usage: HeadId, cases: &[Slot]) -> usize {
    let lambdas = |case: &Slot| if case.arity.evidence == Evidence::Lambdas { case.arity.count } else { 0 };
    let most = cases.iter().map(lambdas).min().map_or(0, usize::from);
    let (mut walker, mut result) = (Walker::default(), solver.result(usage));
    for depth in 0..most {
        let is_plain_call = |&usage: &HeadId| solver.head_of(usage) == Head::new(Kind::Call);
        match walker.uses(solver, result).into_iter().find(is_plain_call) {
            Some(call) => result = solver.result(call),
            None => return depth,
        }
    }
    most
}

/// The parameters of the functions in `var`, of the functions that those return, and so on.
pub(super) fn parameters(solver: &Solver, var: Var, most: usize) -> Vec<Vec<Slot>> {
    let (mut steps, mut vars) = (Vec::new(), vec![var]);
    while steps.len() < most {
        let (mut names, mut results) = (Vec::new(), Vec::new());
        for value in vars.iter().flat_map(|&var| solver.values(var)) {
            let (head, slots) = solver.get(value);
            if head.kind == Kind::Fun {
                names.extend(slots_at(slots, 0));
                results.push(solver.result(value));
                if head.is_plain_function() && !slots[0].is_positional() {
                    // A plain parameter that is never mentioned: the result stands in for its variable.
                    names.push(Slot::at(0, solver.result(value)));
                }
            }
        }
        if results.is_empty() {
            break;
        }
        steps.push(names);
        results.sort_unstable();
        results.dedup();
        vars = results;
    }
    steps
}

/// Sends the match a variant with fresh payloads, and returns the variable whose arm will fill them.
fn take_case(solver: &mut Solver, case: &Slot, count: usize, scrutinee: Var) -> Var {
    let mut steps = parameters(solver, case.to, count);
    steps.resize(count, vec![Slot::at(0, 0)]);
    let mut payloads = Vec::new();
    for (step, names) in steps.into_iter().enumerate() {
        payloads.extend(names.into_iter().map(|slot| Slot { step: step as u32, ..slot }));
    }
    sort_slots(&mut payloads);
    payloads.iter_mut().for_each(|slot| slot.to = solver.fresh());
    let tag = Head::variant(case.name, count as u32);
    let variant = solver.head(tag, &payloads);
    solver.give(variant, scrutinee);
    let arm = solver.fresh();
    if count > 0 {
        solver.demand(arm, Head::new(Kind::Arm), &payloads);
    }
    arm
}
