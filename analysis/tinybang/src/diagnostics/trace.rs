//! The related locations of a type error, from cause to effect.

use hop_base::{Related, TextRange};

use super::{
    Subject,
    blame::{self, Blame},
};
use crate::{
    Interner,
    program::{Label, Op, Program, Role, Var},
};

/// Of a longer chain of calls, this many at each end are shown.
const CALLS_AT_EACH_END: usize = 5;

/// Where the value was written, the calls from the top level, and where it would be stuck.
pub(super) fn trace(subject: Subject<'_>, blame: &Blame) -> Vec<Related> {
    let stuck = blame::failing_range(subject.solution, blame.failure);
    let shown = [blame.range, stuck];
    let need = (stuck != blame.range).then(|| (stuck, need(subject.program, blame.failure.clause)));
    let steps = origin(subject, blame, shown).into_iter().chain(calls(subject, blame, shown)).chain(need);
    steps.map(|(range, message)| Related { span: subject.span(range), message }).collect()
}

/// Where the first label of the value is written, unless that is `shown` anyway.
fn origin(subject: Subject<'_>, blame: &Blame, shown: [TextRange; 2]) -> Option<(TextRange, String)> {
    let program = subject.program;
    let field = *subject.solution.fields(&blame.slices).first()?;
    let range = program.range(field.clause?);
    let is_telling = field.label != Label::SELF
        && !matches!(program.op(blame.failure.clause), Op::Apply(.., Role::Select(_)))
        && !shown.iter().any(|shown| shown.contains_range(range));
    is_telling.then(|| (range, format!("the `'{}` is written here", program.label(field.label))))
}

/// The written calls that lead to the failure, outermost first and each once. Those within a
/// fixpoint combinator would only repeat the call that they serve.
fn calls(subject: Subject<'_>, blame: &Blame, shown: [TextRange; 2]) -> Vec<(TextRange, String)> {
    let Subject { solution, program, .. } = subject;
    let mut seen = Interner::from_iter(shown);
    let mut calls: Vec<_> = blame::callers(solution, blame.failure.frame).collect();
    calls.reverse();
    calls.retain(|site| {
        matches!(program.op(solution.sites[*site].clause), Op::Apply(.., Role::Written))
            && !program.is_knot(subject.caller(*site))
            && seen.insert(solution.range_of(*site))
    });
    if calls.len() > 2 * CALLS_AT_EACH_END {
        calls.drain(CALLS_AT_EACH_END..calls.len() - CALLS_AT_EACH_END);
    }
    let message = |site| {
        if program.is_seal(subject.caller(site)) {
            "the seal passes the message on here".into()
        } else {
            format!("{} is called here", subject.callee(site))
        }
    };
    calls.into_iter().map(|site| (solution.range_of(site), message(site))).collect()
}

fn need(program: &Program, stuck: Var) -> String {
    match program.op(stuck) {
        Op::Apply(.., Role::Written) => "no clause matches here".into(),
        Op::Apply(.., Role::Select(field)) => format!("the field `{}` is needed here", program.label(field)),
        Op::Apply(.., Role::If | Role::And) => "a boolean is needed here".into(),
        Op::Binary(..) => "an integer is needed here".into(),
        _ => "a cell is needed here".into(),
    }
}
