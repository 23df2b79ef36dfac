//! What the editor draws over the text: the kinds of names, and inferred types.

use hop_base::{
    TextRange, TextSize,
    language::{Highlight, Hint, HintKind, NameKind},
};
use hop_syntax_mlart::{Kind, tokens};
use rustc_hash::FxHashSet;

use super::{Document, short_type};
use crate::{
    body::{Binder, Body, Expr, LocalId, Mention, Pattern, Target},
    scope::Meaning,
    types::Head,
};

/// The variables that a phrase defines as functions.
pub(super) fn functions(body: &Body) -> FxHashSet<LocalId> {
    let bindings = body.groups().flat_map(|group| &group.bindings);
    let functions =
        bindings.filter(|it| matches!(body[body.bare(it.value.expr)], Expr::Fun(..) | Expr::Function(_)));
    functions.filter_map(|binding| body.variable_of(binding.pattern)).collect()
}

pub(super) fn kind_of_meaning(meaning: &Meaning) -> NameKind {
    match meaning {
        Meaning::Value { scheme, .. } if scheme.head(0) == Head::Arrow => NameKind::Function,
        Meaning::Value { .. } | Meaning::Weak(_) => NameKind::Value,
        Meaning::Constructor(_) => NameKind::Case,
        Meaning::Type { .. } => NameKind::Type,
    }
}

pub(super) fn kind_of(body: &Body, mention: Mention, functions: &FxHashSet<LocalId>) -> Option<NameKind> {
    Some(match mention.target {
        Target::Local(local) if functions.contains(&local) => NameKind::Function,
        Target::Local(local) if body[local].binder == Binder::Parameter => NameKind::Parameter,
        Target::Local(_) => NameKind::Value,
        Target::Value(read) => kind_of_meaning(body.reads.list[read as usize].meaning.as_ref()?),
        Target::Constructor(_) => NameKind::Case,
        Target::Type(_) => NameKind::Type,
        Target::Label => NameKind::Field,
        Target::TypeVariable(_) => NameKind::TypeVariable,
        Target::UnknownValue | Target::UnknownType => return None,
    })
}

impl Document<'_> {
    pub(super) fn highlights(self, range: TextRange) -> Vec<Highlight> {
        let mut highlights = Vec::new();
        for phrase in self.phrases_in(range) {
            (self.poll)();
            let body = self.analysis.body(phrase);
            let mut functions = functions(&body);
            // A top-level name has the colour of its type, as its uses do.
            let exported = self.analysis.phrases[phrase].checked.exports.iter();
            let arrows: FxHashSet<_> = exported
                .filter(|it| kind_of_meaning(&it.meaning) == NameKind::Function)
                .map(|it| it.name_range)
                .collect();
            functions.extend(
                body.locals
                    .iter()
                    .zip(0..)
                    .filter(|(it, _)| arrows.contains(&it.range))
                    .map(|(_, at)| LocalId(at)),
            );
            let highlight = |mention: &Mention| {
                Some(Highlight {
                    range: Some(self.absolute(phrase, mention.range))
                        .filter(|it| it.intersect(range).is_some())?,
                    kind: kind_of(&body, *mention, &functions)?,
                    is_definition: mention.is_definition,
                    is_builtin: mention.target != Target::Label
                        && self.definition_of(phrase, &body, *mention).is_none(),
                })
            };
            highlights.extend(
                body.mentions
                    .iter()
                    .filter(|it| !(it.is_pun && it.target == Target::Label))
                    .filter_map(highlight),
            );
        }
        highlights.sort_by_key(|highlight| highlight.range.start());
        highlights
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

    pub(super) fn hints(self, range: TextRange) -> Vec<Hint> {
        let mut hints = Vec::new();
        for phrase in
            self.phrases_in(range).filter(|phrase| !self.analysis.phrases[*phrase].checked.has_error())
        {
            let (body, mut inference) = self.typed(phrase);
            let typed_inside = |(pattern, _): &(Pattern, _)| match pattern {
                Pattern::Annotated(inner, _) | Pattern::Dynamic { pattern: inner, .. } => {
                    body.variable_of(*inner)
                }
                _ => None,
            };
            let annotated: FxHashSet<_> = body.patterns.iter().filter_map(typed_inside).collect();
            let bindings = body.groups().flat_map(|group| &group.bindings);
            let with_parameters = bindings.filter(|binding| body.range(binding.value.expr) == binding.range);
            let functions: FxHashSet<_> = with_parameters.map(|binding| binding.range.start()).collect();
            for (local, at) in body.locals.iter().zip(0..) {
                (self.poll)();
                let mut offset = self.absolute(phrase, local.range).end();
                if functions.contains(&local.range.start()) {
                    offset = self.end_of_defining_line(offset).unwrap_or(offset);
                }
                let kind = match local.binder {
                    _ if !range.contains_inclusive(offset) || annotated.contains(&LocalId(at)) => continue,
                    Binder::Top => HintKind::Definition,
                    Binder::Let => HintKind::Local,
                    Binder::Parameter | Binder::Case => HintKind::Parameter,
                };
                let ty = inference.local_types[at as usize];
                hints.push(Hint { offset, kind, type_text: short_type(&mut inference, ty) });
            }
        }
        hints.sort_by_key(|hint| hint.offset);
        hints
    }
}
