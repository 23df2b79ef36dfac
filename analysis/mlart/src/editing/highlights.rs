//! The kinds of names, which the editor colours.

use hop_base::{
    TextRange,
    language::{Highlight, NameKind},
};
use rustc_hash::FxHashSet;

use super::Document;
use crate::{
    body::{Binder, Body, Mention, Target},
    scope::Meaning,
    types::{Head, Scheme},
};

/// The names that a phrase defines as functions, by their ranges.
pub(super) fn functions(body: &Body) -> FxHashSet<TextRange> {
    let functions = body.bindings().filter(|(_, binding)| body[body.bare(binding.value.expr)].is_function());
    functions.filter_map(|(_, binding)| Some(body[body.variable_of(binding.pattern)?].range)).collect()
}

pub(super) fn kind_of_meaning(meaning: &Meaning) -> NameKind {
    match meaning {
        Meaning::Value { scheme, .. } if scheme.head(Scheme::ROOT) == Head::Arrow => NameKind::Function,
        Meaning::Value { .. } | Meaning::Weak(_) => NameKind::Value,
        Meaning::Constructor(_) => NameKind::Case,
        Meaning::Type { .. } => NameKind::Type,
    }
}

pub(super) fn kind_of(body: &Body, mention: Mention, functions: &FxHashSet<TextRange>) -> Option<NameKind> {
    Some(match mention.target {
        Target::Local(local) if functions.contains(&body[local].range) => NameKind::Function,
        Target::Local(local) if body[local].binder == Binder::Parameter => NameKind::Parameter,
        Target::Local(_) => NameKind::Value,
        Target::Value(read) => kind_of_meaning(body.read(read).meaning.as_ref()?),
        Target::Constructor(_) => NameKind::Case,
        Target::Type(_) => NameKind::Type,
        Target::Label => NameKind::Field,
        Target::TypeVariable(_) => NameKind::TypeVariable,
        Target::UnknownValue | Target::UnknownType => return None,
    })
}

impl Document<'_> {
    pub(super) fn highlights(self, range: TextRange) -> Vec<Highlight> {
        let mut highlights: Vec<_> =
            self.phrases_in(range).flat_map(|phrase| self.highlights_of(phrase)).collect();
        highlights.retain(|highlight| highlight.range.intersect(range).is_some());
        highlights.sort_by_key(|highlight| highlight.range.start());
        highlights
    }

    fn highlights_of(self, phrase: usize) -> Vec<Highlight> {
        (self.poll)();
        let body = self.analysis.body(phrase);
        let mut functions = functions(&body);
        // A top-level name has the colour of its type, as its uses do.
        let exports = self.analysis.phrases[phrase].checked.exports.iter();
        let arrows = exports.filter(|export| kind_of_meaning(&export.meaning) == NameKind::Function);
        functions.extend(arrows.map(|export| export.name_range));
        let highlight = |&mention: &Mention| {
            Some(Highlight {
                range: self.absolute(phrase, mention.range),
                kind: kind_of(&body, mention, &functions)?,
                is_definition: mention.is_definition,
                is_builtin: mention.target != Target::Label
                    && self.definition_of(phrase, &body, mention).is_none(),
            })
        };
        body.mentions
            .iter()
            .filter(|it| !(it.is_pun && it.target == Target::Label))
            .filter_map(highlight)
            .collect()
    }
}
