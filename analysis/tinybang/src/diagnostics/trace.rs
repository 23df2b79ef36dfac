//! The related locations of a type error, from cause to effect.

use hop_base::Related;

use super::{
    Subject,
    blame::{self, Blame},
};
use crate::{
    Interner,
    program::{Label, Op, Role},
};

/// Of a longer chain of calls, this many at each end are shown.
const CALLS_AT_EACH_END: usize = 5;

/// Where the value was written, the calls from the top level, and where it would be stuck.
pub(super) fn trace(subject: Subject<'_>, blame: &Blame) -> Vec<Related> {
    let Subject { solution, program, .. } = subject;
    let (failure, primary) = (blame.failure, blame.range);
    let stuck = blame::failing_range(solution, failure);
    let related = |range, message: String| Related { span: subject.span(range), message };
    let mut trace = Vec::new();
    if let Some((label, _, Some(site))) = solution.labels(&blame.slices).first()
        && *label != Label::SELF
        && !matches!(program.op(failure.clause), Op::Apply(.., Role::Select(_)))
        && ![primary, stuck].iter().any(|shown| shown.contains_range(program.range(*site)))
    {
        trace
            .push(related(program.range(*site), format!("the `'{}` is written here", program.label(*label))));
    }
    let mut seen = Interner::from_iter([primary, stuck]);
    let mut calls: Vec<_> = blame::callers(solution, failure.frame).collect();
    calls.reverse();
    calls.retain(|site| {
        let clause = solution.sites[*site].clause;
        matches!(program.op(clause), Op::Apply(.., Role::Written)) && seen.insert(program.range(clause))
    });
    if calls.len() > 2 * CALLS_AT_EACH_END {
        calls.drain(CALLS_AT_EACH_END..calls.len() - CALLS_AT_EACH_END);
    }
    for site in calls {
        let clause = solution.sites[site].clause;
        let message = match subject.callee(site) {
            _ if program.is_seal(program.clauses[clause].owner) => {
                "the seal passes the message on here".into()
            }
            callee => format!("{callee} is called here"),
        };
        trace.push(related(program.range(clause), message));
    }
    if stuck != primary {
        let message = match program.op(failure.clause) {
            Op::Apply(.., Role::Written) => "no clause matches here".into(),
            Op::Apply(.., Role::Select(field)) => {
                format!("the field `{}` is needed here", program.label(field))
            }
            Op::Apply(.., Role::If | Role::And) => "a boolean is needed here".into(),
            Op::Binary(..) => "an integer is needed here".into(),
            _ => "a cell is needed here".into(),
        };
        trace.push(related(stuck, message));
    }
    trace
}
