//! Inlay hints: the type of each variable that has no annotation.

use hop_base::{
    TextRange, TextSize,
    language::{Hint, HintKind},
};
use hop_syntax_mlart::{Kind, tokens};
use rustc_hash::FxHashSet;

use super::Document;
use crate::body::{Binder, Body, LocalId, Pattern};

fn annotated(body: &Body) -> FxHashSet<LocalId> {
    let typed_inside = |(pattern, _): &(Pattern, _)| match pattern {
        Pattern::Annotated(inner, _) | Pattern::Dynamic { pattern: inner, .. } => body.variable_of(*inner),
        _ => None,
    };
    body.patterns.iter().filter_map(typed_inside).collect()
}

impl Document<'_> {
    pub(super) fn hints(self, range: TextRange) -> Vec<Hint> {
        let sound =
            self.phrases_in(range).filter(|phrase| !self.analysis.phrases[*phrase].checked.has_error());
        let mut hints: Vec<_> = sound.flat_map(|phrase| self.hints_of(phrase, range)).collect();
        hints.sort_by_key(|hint| hint.offset);
        hints
    }

    fn hints_of(self, phrase: usize, range: TextRange) -> Vec<Hint> {
        let (body, mut inference) = self.typed(phrase);
        let (annotated, mut hints) = (annotated(&body), Vec::new());
        let with_parameters = body.bindings().filter(|(_, binding)| binding.parameters.is_some());
        let functions: FxHashSet<_> =
            with_parameters.filter_map(|(_, it)| body.variable_of(it.pattern)).collect();
        for (local, id) in body.locals.iter().zip((0..).map(LocalId)) {
            (self.poll)();
            let mut offset = self.absolute(phrase, local.range).end();
            if functions.contains(&id) {
                offset = self.end_of_defining_line(offset).unwrap_or(offset);
            }
            if !range.contains_inclusive(offset) || annotated.contains(&id) {
                continue;
            }
            let kind = match local.binder {
                Binder::Top => HintKind::Definition,
                Binder::Let => HintKind::Local,
                Binder::Parameter | Binder::Case => HintKind::Parameter,
            };
            hints.push(Hint { offset, kind, type_text: inference.short_type(inference.type_of_local(id)) });
        }
        hints
    }

    /// Between a function's name and its parameters its type would be hard to read. It goes at the end of the
    /// line instead, if that is short and defines nothing else.
    fn end_of_defining_line(self, name_end: TextSize) -> Option<TextSize> {
        const LONGEST: usize = 200;
        let (before, after) = self.text.as_bytes().split_at(name_end.into());
        let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let start = before.len() - before.iter().rev().chain(b"\n").take(LONGEST).position(is_line_end)?;
        let end = before.len() + after.iter().chain(b"\n").take(LONGEST).position(is_line_end)?;
        let line = self.text[start..end].trim_end();
        let definitions =
            tokens(line, TextSize::new(0)).filter(|it| matches!(it.kind, Kind::Let | Kind::And));
        (definitions.count() == 1).then(|| TextSize::new((start + line.len()) as u32))
    }
}
