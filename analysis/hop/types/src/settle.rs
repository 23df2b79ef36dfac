//! Settling: a match that waits for its argument becomes a list of cases, all of them taken now.

mod fuse;
mod payloads;

use hop_base::{Budget, Exhausted, Name, components};
use rustc_hash::FxHashSet;

pub(crate) use self::payloads::KnownCases;
use self::payloads::{first_count, parameters, settle_match};
use crate::{
    head::{Evidence, Kind, Mark, names, slots_at},
    solver::{HeadId, Solver},
    survey::{Port, Survey, Walker},
};

/// A scheme that keeps more matches than this can double in size with each definition that uses it.
pub(crate) const MOST_MATCHES: usize = 8;

#[derive(Clone, Copy)]
pub(crate) enum Purpose<'a> {
    /// Settles for good what would otherwise make a scheme grow.
    Scheme,
    /// Settles the rest, to find the cases that would fail if someone took them.
    Warnings(AreParameters<'a>),
    /// Settles whatever is consistent.
    Display(AreParameters<'a>, &'a KnownCases),
}

/// Tells the labels of a record that supplies named parameters, and so is no case and is left alone.
pub(crate) type AreParameters<'a> = &'a dyn Fn(&[Name]) -> bool;

/// Solves, and then settles outermost first. Returns the final survey, and whether some match still waits.
pub(crate) fn settle(
    solver: &mut Solver,
    roots: &[Port],
    purpose: Purpose<'_>,
    budget: &mut Budget<'_>,
) -> Result<(Survey, bool), Exhausted> {
    let (mut is_crowded, mut refused) = (false, FxHashSet::default());
    let mut fusion = fuse::Fusion::default();
    loop {
        solver.solve(budget)?;
        let survey = Survey::new(solver, roots, |_| false, budget)?;
        if fusion.fuse_binds(solver, &survey, budget)? {
            continue;
        }
        let mut waiting = waiting_matches(solver, &survey, purpose);
        waiting.retain(|usage| !refused.contains(usage));
        let is_any_waiting = !waiting.is_empty();
        if let Purpose::Scheme = purpose {
            is_crowded |= waiting.len() > MOST_MATCHES;
            if !is_crowded && is_any_waiting {
                waiting = on_cycles(solver, &waiting, budget)?;
            }
        }
        if waiting.is_empty() {
            return Ok((survey, is_any_waiting));
        }
        if waiting.len() > 1 {
            let all: FxHashSet<HeadId> = waiting.iter().copied().collect();
            let outer = Survey::new(solver, roots, |usage| all.contains(&usage), budget)?;
            let outer: FxHashSet<HeadId> = outer.uses.iter().map(|&(_, usage)| usage).collect();
            waiting.retain(|usage| outer.contains(usage));
        }
        for usage in waiting {
            let Purpose::Display(_, known) = purpose else {
                let mark = if is_crowded { Mark::Crowded } else { Mark::None };
                settle_match(solver, usage, mark, None, budget)?;
                continue;
            };
            let mut trial = solver.trial(budget)?;
            settle_match(&mut trial, usage, Mark::None, Some(known), budget)?;
            if trial.clashes.len() == solver.clashes.len() {
                *solver = trial;
            } else {
                refused.insert(usage);
            }
        }
    }
}

/// The matches that values from outside reach, other than through a bind that might have chosen a case.
fn waiting_matches(solver: &Solver, survey: &Survey, purpose: Purpose<'_>) -> Vec<HeadId> {
    let is_match = |usage| {
        let head = solver.head_of(usage);
        let is_quiet = matches!(purpose, Purpose::Warnings(_));
        head.kind == Kind::Call && (head.mark == Mark::Match || head.mark == Mark::Warned && !is_quiet)
    };
    let uses = || survey.uses.iter().copied();
    let mut waiting: Vec<_> = uses().map(|(_, usage)| usage).filter(|&usage| is_match(usage)).collect();
    if waiting.is_empty() {
        return waiting;
    }
    let binds = uses().filter(|&(_, usage)| solver.head_of(usage).kind == Kind::Bind);
    let results: Vec<_> = binds.map(|(_, bind)| solver.result(bind)).collect();
    if !results.is_empty() {
        let bound: FxHashSet<_> = Walker::default().downstream(solver, &results).iter().copied().collect();
        let after_bind: FxHashSet<_> = uses().filter(|(var, _)| bound.contains(var)).map(|it| it.1).collect();
        waiting.retain(|usage| !after_bind.contains(usage));
    }
    waiting.sort_unstable();
    waiting.dedup();
    if let Purpose::Warnings(are_parameters) | Purpose::Display(are_parameters, _) = purpose {
        waiting.retain(|&usage| {
            let fields = slots_at(solver.slots(usage), 0);
            fields.iter().any(|field| field.arity.evidence == Evidence::Stated)
                || !are_parameters(&names(fields))
        });
    }
    waiting
}

/// The matches that their own payloads or result lead back to: those that recur on data.
///
/// An object that returns itself from a method leads back only through what a case gives. Its match stays,
/// so that each message keeps a result type of its own.
fn on_cycles(solver: &Solver, matches: &[HeadId], budget: &mut Budget<'_>) -> Result<Vec<HeadId>, Exhausted> {
    let first_head = 2 * solver.var_count() as u32;
    let port = |var: u32, gives: bool| 2 * solver.find(var) + u32::from(gives);
    let (mut cyclic, mut steps) = (Vec::new(), 0);
    let successors = |node: u32, out: &mut Vec<u32>| {
        let before = out.len();
        match node.checked_sub(first_head) {
            Some(usage) if matches.binary_search(&usage).is_ok() => {
                out.push(port(solver.result(usage), false));
                for case in slots_at(solver.slots(usage), 0) {
                    let payloads = parameters(solver, case.to, first_count(case.arity));
                    out.extend(payloads.iter().flatten().map(|parameter| port(parameter.to, false)));
                }
            }
            Some(head) => {
                let (head, slots) = solver.get(head);
                let gives = head.kind < Kind::Switch;
                out.extend(slots.iter().map(|slot| port(slot.to, gives != head.kind.flips(slot.step))));
            }
            None if node % 2 == 1 => out.extend(solver.values(node / 2).map(|value| first_head + value)),
            None => {
                out.extend(solver.successors(node / 2).map(|next| port(next, false)));
                solver.exported_uses(node / 2, &mut |usage| out.push(first_head + usage));
            }
        }
        steps += out.len() - before;
    };
    let starts = matches.iter().map(|usage| first_head + usage);
    components(first_head as usize + solver.head_count(), starts, successors, |members| {
        if members.len() > 1 {
            let heads = members.iter().filter_map(|node| node.checked_sub(first_head));
            cyclic.extend(heads.filter(|head| matches.binary_search(head).is_ok()));
        }
    });
    budget.spend(steps)?;
    cyclic.sort_unstable();
    Ok(cyclic)
}
