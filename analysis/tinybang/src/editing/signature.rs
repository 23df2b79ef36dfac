//! Signature help: the clause that the message under the cursor is for, with the part being written marked.

use hop_base::{Db, Position, TextRange, TextSize, language::CallHelp};

use super::comments::doc_above;
use crate::{
    program::{Label, Labelled, Op, Program, Role, Var},
    queries, readable,
    translation::written_pattern,
};

pub(super) fn call_at(db: &dyn Db, at: Position) -> Option<CallHelp> {
    let (solution, text) = (queries::solution(db, at.file), at.file.text(db));
    let program = &*solution.program;
    let offset = TextSize::of(text.get(..at.offset.into())?.trim_end());
    let (callee, argument) = call_around(program, offset)?;
    let written = program.written_fields(argument);
    let method = solution.methods(&solution.instances(callee)).into_iter().find(|method| {
        program.method_name(*method).is_some_and(|name| position(&written, name.label).is_some())
    })?;
    let function = &program.functions[method];
    let (demands, written) = parameters(program, function.pattern(), written);
    let active = match written.iter().find(|field| program.range(field.clause).contains_inclusive(offset)) {
        Some(current) => position(&demands, current.label),
        None => demands.iter().position(|demand| position(&written, demand.label).is_none()),
    };
    let pattern = written_pattern(program, function.pattern());
    Some(CallHelp {
        label: format!("{pattern} -> {}", readable::type_of(solution, function.result()?)),
        parameters: locate(program, &demands, &pattern)?,
        active,
        doc: doc_above(text, function.range.start()),
    })
}

fn position(labelled: &[Labelled], label: Label) -> Option<usize> {
    labelled.iter().position(|own| own.label == label)
}

/// The callee and the argument of the innermost call whose argument is being written at `offset`.
fn call_around(program: &Program, offset: TextSize) -> Option<(Var, Var)> {
    let calls = program.clauses.values().filter_map(|clause| match clause.op {
        Op::Apply(callee, argument, Role::Written) => {
            Some((TextRange::new(program.range(callee).end(), clause.range.end()), (callee, argument)))
        }
        _ => None,
    });
    let around = calls.filter(|(range, _)| range.start() < offset && offset <= range.end());
    around.min_by_key(|(range, _)| range.len()).map(|(_, sides)| sides)
}

/// The parameters of a pattern, and the labels that are `written` for them. Those of `'move ('x x & 'y y)`
/// are the labels inside, and otherwise they are its own.
fn parameters(program: &Program, pattern: Var, written: Vec<Labelled>) -> (Vec<Labelled>, Vec<Labelled>) {
    let outer: Vec<_> = program.demands(pattern).filter(|demand| demand.label != Label::SELF).collect();
    match (outer.as_slice(), written.first()) {
        ([only], Some(given)) if program.demands(only.payload).next().is_some() => {
            (program.demands(only.payload).collect(), program.written_fields(given.payload))
        }
        _ => (outer, written),
    }
}

/// Where each of `demands` lies in the text of their `pattern`.
fn locate(program: &Program, demands: &[Labelled], pattern: &str) -> Option<Vec<TextRange>> {
    let mut searched = 0;
    let range = |demand: &Labelled| {
        let own = written_pattern(program, demand.clause);
        let start = searched + pattern[searched..].find(&own)?;
        searched = start + own.len();
        Some(TextRange::at(TextSize::new(start as u32), TextSize::of(&own)))
    };
    demands.iter().map(range).collect()
}
