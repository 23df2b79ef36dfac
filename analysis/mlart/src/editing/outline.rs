//! The shape of a file: symbols, calls, folds and selections.

use hop_base::{
    TextRange, TextSize,
    language::{Call, Fold, Symbol},
};
use hop_syntax_mlart::Kind;

use super::{Document, highlights::kind_of_meaning};
use crate::{
    body::{Binder, Target},
    scope::Key,
};

impl Document<'_> {
    pub(super) fn symbols(self) -> Vec<Symbol> {
        let mut symbols: Vec<Symbol> = Vec::new();
        for (phrase, entry) in self.analysis.phrases.iter().enumerate() {
            let mut exports: Vec<_> =
                entry.checked.exports.iter().filter_map(|it| Some((it.key.name()?, it))).collect();
            exports.sort_by_key(|(_, export)| export.name_range.start());
            for (name, export) in exports {
                let (range, name_range) =
                    (self.absolute(phrase, export.range), self.absolute(phrase, export.name_range));
                let (name, kind) = (name.to_string(), kind_of_meaning(&export.meaning));
                let symbol = Symbol { name, kind, range, name_range, children: Vec::new() };
                match symbols.last_mut() {
                    Some(owner)
                        if matches!(export.key, Key::Constructor(_)) && owner.range.contains_range(range) =>
                    {
                        owner.children.push(symbol);
                    }
                    _ => symbols.push(symbol),
                }
            }
        }
        symbols
    }

    pub(super) fn calls(self) -> Vec<Call> {
        let mut calls = Vec::new();
        for phrase in 0..self.analysis.phrases.len() {
            (self.poll)();
            let body = self.analysis.body(phrase);
            for mention in body.mentions.iter().filter(|mention| !mention.is_definition) {
                let is_top_level = match mention.target {
                    Target::Local(local) => body[local].binder == Binder::Top,
                    target => matches!(target, Target::Value(_)),
                };
                let callee = self.definition_of(phrase, &body, *mention).filter(|_| is_top_level);
                let site = self.absolute(phrase, mention.range);
                calls.extend(
                    callee
                        .map(|callee| Call { site, callee: self.analysis.span(callee.phrase, callee.range) }),
                );
            }
        }
        calls
    }

    pub(super) fn folds(self) -> Vec<Fold> {
        use Kind::*;
        const FOLDABLE: [Kind; 12] =
            [Binding, TypeDeclaration, Fun, Function, Match, Try, Case, If, While, Group, List, Record];
        let is_foldable = |kind| FOLDABLE.contains(&kind);
        let folds = self.analysis.phrases.iter().enumerate().flat_map(|(phrase, entry)| {
            let folds = hop_syntax_core::folds(&entry.syntax.syntax(), is_foldable).into_iter();
            folds.map(move |fold| Fold { range: self.absolute(phrase, fold.range), ..fold })
        });
        folds.collect()
    }

    pub(super) fn enclosing_ranges(self, offset: TextSize) -> Vec<TextRange> {
        let Some((phrase, at)) = self.locate(TextRange::empty(offset)) else { return Vec::new() };
        let syntax = &self.analysis.phrases[phrase].syntax;
        let mut ranges = hop_syntax_core::enclosing_ranges(&syntax.syntax(), at.start());
        // The root also holds the white space and the comments before the phrase.
        ranges.pop();
        let code = syntax.root().children().map(|part| part.range()).reduce(TextRange::cover);
        ranges.extend(code.filter(|code| code.contains_range(*ranges.last().unwrap_or(&at))));
        let whole = TextRange::up_to(TextSize::of(self.text));
        let mut ranges: Vec<_> =
            ranges.into_iter().map(|range| self.absolute(phrase, range)).chain([whole]).collect();
        ranges.dedup();
        ranges
    }
}
