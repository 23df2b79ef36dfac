//! Hover: the type of what is under the cursor, the constraints behind it, and what was not checked.

use hop_base::{
    Db, Span, TextRange,
    language::{Description, Detail},
};
use hop_syntax_core::Kind;
use hop_syntax_tinybang::SyntaxKind;

use super::{
    comments::doc_above,
    labels::{self, Sending},
    mention_at,
};
use crate::{
    closure::{Precision, Solution},
    constraints,
    program::{FunctionId, Label, Mention, Op, Pattern, Role, TOP, Var},
    queries,
    readable::{self, Type},
    translation::written_pattern,
};

const MAX_CONSTRAINTS: usize = 12;
const MAX_NOTES: usize = 5;

pub(super) fn describe(db: &dyn Db, span: Span) -> Option<Description> {
    let (solution, text) = (queries::solution(db, span.file), span.file.text(db));
    let program = &*solution.program;
    let mention = mention_at(program, span.range.start())
        .filter(|found| program.whole_range(found).contains_range(span.range));
    let (mut description, var) = match mention {
        Some(mention) => match mention.meaning.label() {
            Some(label) => describe_label(solution, text, mention, label)?,
            None => describe_name(solution, text, mention)?,
        },
        None if span.range.is_empty() && is_in_trivia(db, span) => return None,
        None => {
            let around = program.expressions.iter().filter(|(range, _)| range.contains_range(span.range));
            let &(range, var) = around.min_by_key(|(range, _)| range.len())?;
            (
                Description {
                    range,
                    headline: readable::type_of(solution, var).wrapped(),
                    ..Description::default()
                },
                var,
            )
        }
    };

    description.notes = notes(solution, var, description.range);
    let lines = constraints::behind(solution, queries::names(db, span.file), var, MAX_CONSTRAINTS);
    if !lines.is_empty() {
        description.details.push(Detail { caption: "Constraints".into(), code: lines.join("\n") });
    }
    Some(description)
}

fn is_in_trivia(db: &dyn Db, span: Span) -> bool {
    let root = queries::parse(db, span.file).root::<SyntaxKind>();
    let byte = TextRange::at(span.range.start(), 1.into());
    !root.text_range().contains_range(byte) || root.covering_element(byte).kind().is_trivia()
}

/// With the variable whose constraints bear on it.
fn describe_name(solution: &Solution, text: &str, mention: Mention) -> Option<(Description, Var)> {
    let binding = solution.program.binding(mention.binder()?)?;
    let everywhere = readable::type_of(solution, binding.var);
    let mut description = Description {
        range: mention.range,
        headline: everywhere.declaring(binding.name.as_str()),
        doc: doc_above(text, binding.range.start()),
        ..Description::default()
    };
    if mention.var != binding.var && solution.is_reached(mention.var) {
        let here = readable::type_of(solution, mention.var);
        if here != everywhere {
            description.details.push(Detail { caption: "Here".into(), code: here.wrapped() });
        }
    }
    Some((description, binding.var))
}

/// With the variable whose constraints bear on it.
fn describe_label(
    solution: &Solution,
    text: &str,
    mention: Mention,
    label: Label,
) -> Option<(Description, Var)> {
    let program = &*solution.program;
    let (shown, var) = label_type(solution, mention.var)?;
    let doc = std::iter::once(mention)
        .chain(labels::partners(solution, mention))
        .filter(|place| labels::is_definition(solution, place))
        .find_map(|place| doc_above(text, program.whole_range(&place).start()));
    let headline = shown.declaring(&format!("'{}", program.label(label)));
    Some((Description { range: program.whole_range(&mention), headline, doc, ..Description::default() }, var))
}

/// The type of a method or a send that the label of `clause` names, or else that of its payload.
fn label_type(solution: &Solution, clause: Var) -> Option<(Type, Var)> {
    let program = &*solution.program;
    if let Some(method) = program.method_named_by(clause) {
        return Some((readable::clause_type(solution, method), program.clause_of(method)?));
    }
    if let Some(Sending { argument, call }) = labels::send_of(solution, clause) {
        return Some((readable::call_type(solution, argument, call), call));
    }
    let is_written = program.functions[program.owner(clause)].role == Role::Written;
    match program.op(clause) {
        Op::Pattern(Pattern::Label(_, payload)) if is_written => {
            Some((readable::pattern_type(solution, payload), payload))
        }
        Op::Label(_, payload) | Op::Pattern(Pattern::Label(_, payload)) => {
            Some((readable::type_of(solution, payload), payload))
        }
        _ => None,
    }
}

/// Says what was not checked, around `range` or within the value of `var`.
fn notes(solution: &Solution, var: Var, range: TextRange) -> Vec<String> {
    let program = &*solution.program;
    let is_idle = |function: &FunctionId| solution.frames_of(*function).is_empty();
    let clause = |function: FunctionId| {
        let pattern = written_pattern(program, program.pattern(function));
        format!("The clause `{pattern} -> ...` is never called, so its body is not checked.")
    };
    if !solution.is_finished {
        return vec!["The program is too complex to check, so this type may be incomplete.".into()];
    }
    let is_around =
        |function: &FunctionId| *function != TOP && program.functions[*function].range.contains_range(range);
    let is_body = |function: &FunctionId| {
        matches!(program.functions[*function].role, Role::Written | Role::If | Role::And)
    };
    // Functions are numbered from the outside in.
    let around = program.functions.iter().map(|(id, _)| id).filter(is_idle).filter(is_body).find(is_around);
    let mut notes: Vec<_> = match around {
        Some(function) if program.functions[function].role == Role::Written => vec![clause(function)],
        Some(_) => vec!["This branch is never taken, so it is not checked.".into()],
        None => solution.methods(&solution.instances(var)).into_iter().filter(is_idle).map(clause).collect(),
    };
    if notes.len() > MAX_NOTES {
        let more = notes.drain(MAX_NOTES - 1..).count();
        notes.push(format!("{more} more clauses are never called, and so not checked."));
    }
    if solution.precision == Precision::Coarse {
        notes.push(
            "The program was too complex to tell all its calls apart, so this type may be too wide.".into(),
        );
    }
    notes
}
