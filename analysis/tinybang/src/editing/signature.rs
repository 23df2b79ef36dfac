//! Signature help: the clause that the message under the cursor is for, with the part being written marked.

use hop_base::{Db, Position, TextRange, TextSize, language::CallHelp};

use super::{doc_above, written_fields};
use crate::{
    program::{Label, Op, Role, Var},
    queries, readable,
    translation::written_pattern,
};

pub(super) fn call_at(db: &dyn Db, at: Position) -> Option<CallHelp> {
    let (solution, text) = (queries::solution(db, at.file), at.file.text(db));
    let program = &*solution.program;
    let offset = TextSize::of(text.get(..at.offset.into())?.trim_end());
    let calls = program.clauses.values().filter_map(|clause| match clause.op {
        Op::Apply(callee, argument, Role::Written) => {
            Some((TextRange::new(program.range(callee).end(), clause.range.end()), callee, argument))
        }
        _ => None,
    });
    let around = calls.filter(|(range, ..)| range.start() < offset && offset <= range.end());
    let (_, callee, argument) = around.min_by_key(|(range, ..)| range.len())?;

    let written = written_fields(program, argument);
    let methods = solution.methods(&solution.instances(callee));
    let is_for = |label| written.iter().any(|(own, ..)| *own == label);
    let method = methods.iter().copied().find(|method| {
        program.demands(program.functions[*method].pattern()).next().is_some_and(|(label, ..)| is_for(label))
    })?;
    let function = &program.functions[method];

    // The parameters of `'move ('x x & 'y y)` are the labels inside, and otherwise they are its own.
    let outer: Vec<_> =
        program.demands(function.pattern()).filter(|(label, ..)| *label != Label::SELF).collect();
    let (demands, written) = match (outer.as_slice(), written.first()) {
        ([(_, _, payload)], Some((_, _, given))) if program.demands(*payload).next().is_some() => {
            (program.demands(*payload).collect(), written_fields(program, *given))
        }
        _ => (outer, written),
    };
    let pattern = written_pattern(program, function.pattern());
    let mut searched = 0;
    let mut locate = |clause: Var| {
        let own = written_pattern(program, clause);
        let start = searched + pattern[searched..].find(&own)?;
        searched = start + own.len();
        Some(TextRange::at(TextSize::new(start as u32), TextSize::of(&own)))
    };
    let parameters: Vec<_> = demands.iter().map(|(_, clause, _)| locate(*clause)).collect::<Option<_>>()?;
    let current = written.iter().find(|(_, clause, _)| program.range(*clause).contains_inclusive(offset));
    let active = match current {
        Some((label, ..)) => demands.iter().position(|(own, ..)| own == label),
        None => demands.iter().position(|(own, ..)| written.iter().all(|(label, ..)| label != own)),
    };
    let result = readable::type_of(solution, function.result()?);
    Some(CallHelp {
        label: format!("{pattern} -> {result}"),
        parameters,
        active,
        doc: doc_above(text, function.range.start()),
    })
}
