//! Names that nothing binds, and local names that nothing uses.

use hop_base::{Diagnostic, Name, TextRange, TextSize, nearest};

use super::Subject;
use crate::program::{Binding, BindingKind, Meaning, Op, Program, Role};

/// A suggestion looks at every name in scope, so a file full of errors gets only so many.
const MAX_SUGGESTIONS: usize = 100;

const BOOLEANS: &str = "the booleans are `'True ()` and `'False ()`";

/// The paper's examples take these for granted. They are programs, not part of the language.
const FIXPOINT: &str = "let fixpoint = step -> (me -> me me) (me -> arg -> step (me me) arg) in\n";
const SEAL: &str = "let seal = object ->\n  \
    (tie -> tie tie) (tie -> (message -> object (message & 'self (tie tie))) & object)\nin\n";

pub(super) fn unknown(subject: Subject<'_>) -> impl Iterator<Item = Diagnostic> {
    let program = subject.program;
    let unbound = program.mentions.iter().filter_map(|mention| match mention.meaning {
        Meaning::Unbound(name) if !program.is_damaged(mention.range) => Some((name, mention.range)),
        _ => None,
    });
    unbound.enumerate().map(move |(index, (name, range))| {
        let diagnostic =
            Diagnostic::error("unknown-name", subject.span(range), format!("`{name}` is not defined"));
        if index < MAX_SUGGESTIONS { advise(subject, diagnostic, name) } else { diagnostic }
    })
}

fn advise(subject: Subject<'_>, mut diagnostic: Diagnostic, name: Name) -> Diagnostic {
    let (program, span) = (subject.program, diagnostic.span);
    let is_let = |binding: &&Binding| binding.name == name && binding.kind != BindingKind::Parameter;
    let mut lets = program.bindings.iter().filter(is_let);
    let visible = program.in_scope(span.range.start()).map(|binding| binding.name.as_str());
    if let Some(own) = lets.clone().find(|binding| binding.range.contains_range(span.range)) {
        diagnostic.message +=
            "\n`let` is not recursive: pass the function to itself, or to a fixpoint combinator";
        return diagnostic.with_related(subject.span(own.name_range), "it is in scope only after this `let`");
    }
    let (advice, replacement) = match (name.as_str(), nearest(name.as_str(), visible)) {
        ("true" | "True", _) => (BOOLEANS.into(), Some("'True ()")),
        ("false" | "False", _) => (BOOLEANS.into(), Some("'False ()")),
        ("self", _) => ("a method receives it by adding `& 'self self` to its pattern".into(), None),
        (word @ ("seal" | "fixpoint"), _) if lets.clone().next().is_none() => {
            diagnostic.message += "\nit is not built in: a program defines it for itself";
            let start = program.statements.first().map_or(TextSize::new(0), |first| first.range.start());
            let definition = if word == "seal" { SEAL } else { FIXPOINT };
            return diagnostic.with_fix(
                format!("Define `{word}`"),
                subject.span(TextRange::empty(start)),
                definition,
            );
        }
        ("or", _) => ("TinyBang has no `or`: write `if a then 'True () else b`".into(), None),
        ("not", _) => ("TinyBang has no `not`: swap the branches, or define it with `if`".into(), None),
        (_, Some(meant)) => (format!("did you mean `{meant}`?"), Some(meant)),
        _ if lets.clone().next().is_none() && program.labels.contains(&name) => (
            format!("there is a label `'{name}`: a message starts with the quote, and a field follows a dot"),
            None,
        ),
        _ => {
            let Some(elsewhere) = lets.next() else { return diagnostic };
            let message = "it is defined here, but is in scope only after that `in`, within the same block";
            return diagnostic.with_related(subject.span(elsewhere.name_range), message);
        }
    };
    diagnostic.message += &format!("\n{advice}");
    match replacement {
        Some(text) => diagnostic.with_fix(format!("Change to `{text}`"), span, text),
        None => diagnostic,
    }
}

/// The outermost `let`s are what a file offers, and a pattern's names document a message. Neither is reported.
pub(super) fn unused(subject: Subject<'_>) -> impl Iterator<Item = Diagnostic> {
    let program = subject.program;
    let is_unused = |binding: &&Binding| {
        binding.kind == BindingKind::Local
            && !binding.is_used
            && !binding.name.as_str().starts_with('_')
            && !program.is_damaged(binding.range)
    };
    program.bindings.iter().filter(is_unused).map(move |binding| {
        let (name, span) = (binding.name, subject.span(binding.name_range));
        let diagnostic = Diagnostic::warning("unused-local", span, format!("`{name}` is never used"));
        if !is_inert(program, binding) {
            return diagnostic.with_fix(format!("Rename to `_{name}`"), span, format!("_{name}"));
        }
        let after = &subject.text[usize::from(binding.range.end())..];
        let space = TextSize::of(after) - TextSize::of(after.trim_start());
        let whole = TextRange::new(binding.range.start(), binding.range.end() + space);
        diagnostic.with_fix(format!("Remove `{name}`"), subject.span(whole), "")
    })
}

/// Whether evaluating the value calls and stores nothing.
fn is_inert(program: &Program, binding: &Binding) -> bool {
    let clauses = &program.functions[program.owner(binding.var)].clauses[..=program.slot(binding.var)];
    let mut own = clauses.iter().rev().take_while(|var| binding.range.contains_range(program.range(**var)));
    own.all(|var| {
        !matches!(program.op(*var), Op::Apply(.., Role::Written | Role::If | Role::And) | Op::Assign(..))
    })
}
