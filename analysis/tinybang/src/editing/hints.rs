//! Inlay hints: the type of each name where it is bound.

use hop_base::{
    Db, Span,
    language::{Hint, HintKind},
};

use crate::{
    program::{BindingKind, Meaning, Mention},
    queries, readable,
};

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
        Some(Hint {
            offset: mention.range.end(),
            kind,
            type_text: readable::type_of(solution, binding.var).to_string(),
        })
    };
    program
        .mentions_in(span.range)
        .iter()
        .filter(|mention| span.range.contains_inclusive(mention.range.end()))
        .filter_map(hint)
        .collect()
}
