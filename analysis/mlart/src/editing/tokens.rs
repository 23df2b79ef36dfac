//! What the editor draws over the text: the kinds of names, and inferred types.

use hop_base::{
    TextRange,
    language::{Highlight, Hint, HintKind, NameKind},
};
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
            for (local, at) in body.locals.iter().zip(0..) {
                (self.poll)();
                let offset = self.absolute(phrase, local.range).end();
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
