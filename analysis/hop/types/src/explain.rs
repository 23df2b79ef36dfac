//! From clashes to problems that show the way from cause to effect.

mod advice;
mod blame;
mod captures;
mod composed;
mod cuts;
mod deepen;
mod finding;
mod habits;
mod impossible;
mod message;
mod reader;
mod related;
mod spelling;
mod subject;
mod telling;
mod tracer;
mod unapplied;
mod words;

use std::iter::successors;

use hop_base::{Exhausted, Severity};
use rustc_hash::{FxHashMap, FxHashSet};

use self::{
    advice::{Advice, advise},
    deepen::{borrow_origin, deepen},
    reader::Reader,
};
pub(crate) use self::{
    composed::demand_records,
    cuts::{Cut, Cuts},
    finding::Finding,
    impossible::{Impossible, accepted_kinds},
    words::{describe_use, describe_value, quoted, quoted_label},
};
use crate::{Id, Part, Place, Problem, World, generate::Options};

/// So many errors of one definition are each cut out before the next is believed. The rest are taken as they come.
const MOST_VERIFIED: usize = 8;
/// How far out an error hides another.
const MOST_ENCLOSING: usize = 16;

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) errors: Vec<Finding>,
    pub(crate) warnings: Vec<Finding>,
    pub(crate) impossible: Vec<Impossible>,
}

type Solve<'a> = &'a dyn Fn(Options<'_>) -> Result<Findings, Exhausted>;

/// One slip, as the definition itself shows it and as the deepest round that found it again does.
struct Slip {
    near: Finding,
    far: Finding,
    /// Other arguments of the same call, or the call itself, seemed wrong too.
    is_shifted: bool,
}

pub(crate) fn explain(world: &dyn World, group: &[Id], solve: Solve<'_>) -> Result<Vec<Problem>, Exhausted> {
    let (reader, mut cuts) = (Reader::new(world), Cuts::default());
    let Findings { mut errors, warnings, impossible } = solve(Options::tracing(&cuts))?;
    let mut problems: Vec<_> = impossible.iter().filter_map(|it| it.problem(&reader)).collect();
    let mut reported = Vec::new();
    let mut report = |mut slips: Vec<Slip>, cuts: &Cuts, is_warning: bool| {
        deepen(world, &mut slips, cuts, solve);
        for mut slip in slips {
            borrow_origin(&mut slip, &reported);
            problems.push(problem(&reader, group[0], &slip, is_warning));
            reported.push(slip);
        }
    };
    report(distinct(warnings), &cuts, true);
    // Inner and earlier expressions come first, since later errors often just follow from theirs.
    let positions: FxHashMap<_, _> = group.iter().zip(0..).collect();
    let order = |finding: &Finding| match finding.blame.place {
        Some(Place { item, part: Part::Expr(id) }) => Some((positions.get(&item).copied(), id)),
        _ => None,
    };
    for _ in 0..MOST_VERIFIED {
        errors.sort_by_key(order);
        let [first, others @ ..] = &errors[..] else { break };
        let mut later = cuts.clone();
        let is_shifted = later.add(&reader, first, others);
        report(vec![Slip { near: first.clone(), far: first.clone(), is_shifted }], &cuts, false);
        let remaining =
            if others.is_empty() { Ok(Findings::default()) } else { solve(Options::tracing(&later)) };
        match remaining {
            Ok(remaining) if later != cuts => (errors, cuts) = (remaining.errors, later),
            _ => drop(errors.remove(0)),
        }
    }
    report(distinct(errors), &cuts, false);
    Ok(apart(&reader, problems))
}

/// Leaves out each problem that lies in or around an earlier one, from which it nearly always follows.
fn apart(reader: &Reader<'_>, mut problems: Vec<Problem>) -> Vec<Problem> {
    let (mut taken, mut around) = (FxHashSet::default(), FxHashSet::default());
    problems.retain(|&Problem { place, .. }| {
        let enclosing = || successors(Some(place), |&it| reader.parent(it)).take(MOST_ENCLOSING);
        let is_apart = !around.contains(&place) && !enclosing().any(|it| taken.contains(&it));
        if is_apart {
            taken.insert(place);
            around.extend(enclosing());
        }
        is_apart
    });
    problems
}

fn distinct(findings: Vec<Finding>) -> Vec<Slip> {
    let mut blamed = FxHashSet::default();
    let findings = findings.into_iter().filter(|finding| blamed.insert(finding.blame.place));
    findings.map(|near| Slip { far: near.clone(), near, is_shifted: false }).collect()
}

fn problem(
    reader: &Reader<'_>,
    item: Id,
    Slip { near, far, is_shifted }: &Slip,
    is_warning: bool,
) -> Problem {
    let (code, mut message) = message::headline(reader, near, far);
    let blamed = near.blame.place.unwrap_or(Place { item, part: Part::Name });
    let place = message::narrowed(reader, near, far).unwrap_or(blamed);
    let Advice { lines: mut advice, remedies, .. } = advise(reader, near, far);
    if *is_shifted && advice.is_empty() {
        advice
            .push("An argument may be missing before it, or the arguments may be in the wrong order.".into());
    }
    let is_failing_case = is_warning && !near.is_printed_composition();
    advice
        .extend(is_failing_case.then(|| "Nothing takes this case yet, but whatever does will fail.".into()));
    advice.iter().for_each(|line| message.extend(["\n", line]));
    let error = Problem {
        related: related::steps(reader, far, place),
        remedies,
        ..Problem::error(code, place, message)
    };
    match is_warning {
        false => error,
        true if is_failing_case => Problem { severity: Severity::Warning, code: "failing-case", ..error },
        true => Problem { severity: Severity::Warning, code: "record-as-overlay", ..error },
    }
}
