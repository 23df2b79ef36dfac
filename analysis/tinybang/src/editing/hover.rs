//! Hover and inlay hints: the type of what is under the cursor, and of each name.

use hop_base::{
    Db, Span, TextRange,
    language::{Description, Detail, Hint, HintKind},
};
use hop_syntax_core::Kind;
use hop_syntax_tinybang::SyntaxKind;

use super::{clause_of, doc_above, labels, mention_at};
use crate::{
    closure::{Precision, Solution},
    constraints,
    program::{BindingKind, FunctionId, Meaning, Mention, Op, Pattern, Role, TOP, Var},
    queries, readable,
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
        Some(mention) => describe_mention(solution, text, mention)?,
        None if span.range.is_empty() && is_in_trivia(db, span) => return None,
        None => {
            let around = program.expressions.iter().filter(|(range, _)| range.contains_range(span.range));
            let &(range, var) = around.min_by_key(|(range, _)| range.len())?;
            (Description { range, headline: readable::type_of(solution, var), ..Description::default() }, var)
        }
    };
    description.headline = readable::wrap(&description.headline);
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
fn describe_mention(solution: &Solution, text: &str, mention: Mention) -> Option<(Description, Var)> {
    let program = &*solution.program;
    let mut description = Description { range: program.whole_range(&mention), ..Description::default() };
    let Some(label) = mention.meaning.label() else {
        let binding = program.binding(mention.binder()?)?;
        let (everywhere, here) =
            (readable::type_of(solution, binding.var), readable::type_of(solution, mention.var));
        description.headline = format!("{} :: {everywhere}", binding.name);
        description.doc = doc_above(text, binding.range.start());
        if here != everywhere && solution.is_reached(mention.var) {
            description.details.push(Detail { caption: "Here".into(), code: readable::wrap(&here) });
        }
        return Some((description, binding.var));
    };
    let origins = labels::origins(solution, mention);
    description.doc = [mention].iter().chain(&origins).find_map(|place| {
        labels::is_definition(solution, place).then(|| doc_above(text, program.whole_range(place).start()))?
    });
    let owner = program.clauses[mention.var].owner;
    let (shown, var) = match (program.op(mention.var), labels::method_of(program, mention.var)) {
        (_, Some(method)) => (readable::clause_type(solution, method), clause_of(program, method)?),
        (Op::Label(_, payload), _) => match labels::send_of(program, mention.var)
            .filter(|_| labels::is_message(solution, mention.var))
        {
            Some((argument, call)) => (
                format!("{} -> {}", readable::type_of(solution, argument), readable::type_of(solution, call)),
                call,
            ),
            None => (readable::type_of(solution, payload), payload),
        },
        (Op::Pattern(Pattern::Label(_, payload)), _) if program.functions[owner].role != Role::Written => {
            (readable::type_of(solution, payload), payload)
        }
        (Op::Pattern(Pattern::Label(_, payload)), _) => (readable::pattern_type(solution, payload), payload),
        _ => return None,
    };
    description.headline = format!("'{} :: {shown}", program.label(label));
    Some((description, var))
}

/// Says what was not checked, around `range` or within the value of `var`.
fn notes(solution: &Solution, var: Var, range: TextRange) -> Vec<String> {
    let program = &*solution.program;
    let is_idle = |function: &FunctionId| solution.frames_of(*function).is_empty();
    let clause = |function: FunctionId| {
        let pattern = written_pattern(program, program.functions[function].pattern());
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

/// A name that no call reaches has no type, and the type of `self` is the whole object again.
pub(super) fn hints(db: &dyn Db, span: Span) -> Vec<Hint> {
    let solution = queries::solution(db, span.file);
    let program = &*solution.program;
    let hint = |mention: &Mention| {
        db.check_cancelled();
        let binding = program.binding(mention.var).filter(|_| mention.meaning == Meaning::Binder)?;
        if binding.name.as_str() == "_" || !solution.is_reached(binding.var) || program.is_self(binding.var) {
            return None;
        }
        let kind = match binding.kind {
            BindingKind::Definition => HintKind::Definition,
            BindingKind::Local => HintKind::Local,
            BindingKind::Parameter => HintKind::Parameter,
        };
        Some(Hint { offset: mention.range.end(), kind, type_text: readable::type_of(solution, binding.var) })
    };
    program
        .mentions_in(span.range)
        .iter()
        .filter(|mention| span.range.contains_inclusive(mention.range.end()))
        .filter_map(hint)
        .collect()
}
