//! Definitions and references: of names by scope, and of labels by flow.

use hop_base::{
    Db, Position, Span,
    language::{Entity, Occurrence},
};

use super::{kind_of_binding, kind_of_label, label_classes, labels, mention_at};
use crate::{
    program::{Meaning, Mention, Program, Var},
    queries,
};

pub(super) fn origins(db: &dyn Db, at: Position) -> Vec<Span> {
    let program = queries::program(db, at.file);
    let span = |range| Span { file: at.file, range };
    let Some(mention) = mention_at(program, at.offset) else { return Vec::new() };
    let Some(label) = mention.meaning.label() else {
        let binding = mention.binder().and_then(|var| program.binding(var));
        return Vec::from_iter(binding.map(|binding| span(binding.name_range)));
    };
    let solution = queries::solution(db, at.file);
    let mut origins = labels::partners(solution, mention);
    if matches!(mention.meaning, Meaning::Supply(_)) {
        // A message leads to its methods, but a field is its own definition.
        origins.retain(|pattern| program.method_named_by(pattern.var).is_some());
        if origins.is_empty() && labels::is_definition(solution, &mention) {
            origins.push(mention);
        }
    }
    if origins.is_empty() {
        origins = label_classes::class(solution, label, mention.var).mentions;
        origins.retain(|other| labels::is_definition(solution, other));
    }
    origins.iter().map(|origin| span(origin.range)).collect()
}

pub(super) fn mentions_of_name(program: &Program, binder: Var) -> Vec<Mention> {
    program.mentions.iter().filter(|mention| mention.binder() == Some(binder)).copied().collect()
}

pub(super) fn entity(db: &dyn Db, at: Position) -> Option<Entity> {
    let solution = queries::solution(db, at.file);
    let program = &*solution.program;
    let mention = mention_at(program, at.offset)?;
    let (name, kind, mentions) = match mention.meaning.label() {
        Some(label) => (
            program.label(label),
            kind_of_label(program, label),
            label_classes::class(solution, label, mention.var).mentions,
        ),
        None => {
            let binding = program.binding(mention.binder()?)?;
            (binding.name.as_str(), kind_of_binding(program, binding), mentions_of_name(program, binding.var))
        }
    };
    let occurrence = |mention: &Mention| Occurrence {
        span: Span { file: at.file, range: mention.range },
        is_definition: labels::is_definition(solution, mention),
    };
    Some(Entity {
        name: name.into(),
        kind,
        range: mention.range,
        occurrences: mentions.iter().map(occurrence).collect(),
    })
}
