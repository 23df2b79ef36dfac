//! Completion. It writes a made-up name at the cursor, which mends most half-written code, and sees what that is.

use std::cmp::Reverse;

use hop_base::{
    Fit, Name, TextRange, TextSize,
    language::{Completion, Completions, NameKind, Piece},
};
use hop_syntax_mlart::{KEYWORDS, Kind, tokens};
use rustc_hash::FxHashSet;

use super::{Document, docs::builtin_doc, highlights::kind_of_meaning, mention_at};
use crate::{
    body::{Binder, Body, Expr, Label, Mention, Pattern, Target},
    infer::Inference,
    scope::{Key, Place},
    types::{Head, Ty},
};

const PLACEHOLDER: &str = "x'being'completed";
/// Types are printed for every item, so a longer list is cut, and asked for again as the word grows.
const MAX_ITEMS: usize = 100;

/// All the labels of the record literal or pattern that has one at `range`.
fn labels_beside(body: &Body, range: TextRange) -> Vec<Label> {
    fn labels<T>(fields: &[(Label, T)]) -> Vec<Label> {
        fields.iter().map(|(label, _)| *label).collect()
    }
    let literals = body.exprs.iter().filter_map(|(expr, _)| match expr {
        Expr::Extend { fields, .. } => Some(labels(fields)),
        _ => None,
    });
    let patterns = body.patterns.iter().filter_map(|(pattern, _)| match pattern {
        Pattern::Record(fields) => Some(labels(fields)),
        _ => None,
    });
    literals
        .chain(patterns)
        .find(|labels| labels.iter().any(|label| label.range == range))
        .unwrap_or_default()
}

/// The phrase with the made-up name in it.
struct Probe<'a> {
    document: Document<'a>,
    phrase: usize,
    body: Body,
    inference: Inference<'a>,
    mention: Mention,
    typed: &'a str,
    is_partial: bool,
}

impl Document<'_> {
    /// The word that a completion would replace, which may be empty. In a comment or a literal there is none.
    fn word_at(self, offset: TextSize) -> Option<TextRange> {
        let is_word = |kind: Kind| matches!(kind, Kind::Name | Kind::Underscore) || kind.is_keyword();
        match self.tokens_before(offset).last().map(|token| (token.kind, token.range)) {
            Some((kind, range)) if is_word(kind) => Some(range),
            Some((Kind::UnclosedComment | Kind::UnclosedString | Kind::TypeVariable | Kind::Integer, _)) => {
                None
            }
            Some((kind, range)) if kind != Kind::Whitespace && offset < range.end() => None,
            _ => {
                // A keyword that the cursor only touches is not being typed.
                let next =
                    tokens(self.text, offset).next().filter(|it| is_word(it.kind) && !it.kind.is_keyword());
                Some(next.map_or(TextRange::empty(offset), |next| next.range))
            }
        }
    }

    pub(super) fn completions(self, offset: TextSize) -> Option<Completions> {
        let word = self.word_at(offset)?;
        let typed = self.text.get(word.start().into()..offset.into())?;
        let (items, is_partial) = self.try_out(&[(word, format!("{PLACEHOLDER} "))], |document| {
            let (phrase, at) = document.locate(TextRange::empty(word.start()))?;
            let (body, inference) = document.typed(phrase);
            let mention =
                mention_at(&body, at.start()).filter(|mention| mention.name.as_str() == PLACEHOLDER)?;
            let mut probe = Probe { document, phrase, body, inference, mention, typed, is_partial: false };
            Some((probe.items(), probe.is_partial))
        })?;
        Some(Completions { range: word, items, is_partial })
    }
}

impl Probe<'_> {
    fn items(&mut self) -> Vec<Completion> {
        let mention = self.mention;
        let is_here = |(_, range): &(Pattern, TextRange)| *range == mention.range;
        match mention.target {
            _ if mention.is_pun || mention.target == Target::Label => self.labels(),
            Target::UnknownType => self.top_level(Key::is_type, &FxHashSet::default()),
            Target::Local(_) => {
                let pattern = self.body.patterns.iter().position(is_here);
                let scrutinee = pattern.map(|at| self.inference.pattern_types[at]);
                self.constructors(scrutinee)
            }
            Target::UnknownValue if !self.body.exprs.iter().any(|(_, range)| *range == mention.range) => {
                self.constructors(None)
            }
            Target::UnknownValue => self.names(),
            _ => Vec::new(),
        }
    }

    /// After a `.`, the fields that the record has. In a literal or a pattern, those that are still to be named.
    fn labels(&mut self) -> Vec<Completion> {
        let here = self.mention.range;
        let Some(used) = self.inference.label_use(here) else { return Vec::new() };
        let siblings = labels_beside(&self.body, here);
        let mut fields = used.record.map(|ty| self.inference.store.present_fields(ty)).unwrap_or_default();
        fields
            .retain(|(name, _)| *name != used.label.name && siblings.iter().all(|label| label.name != *name));
        if fields.len() > MAX_ITEMS {
            fields.retain(|(name, _)| Fit::of(name.as_str(), self.typed).is_some());
            fields.truncate(MAX_ITEMS);
            self.is_partial = true;
        }
        let is_in_literal = self.mention.is_pun && !self.mention.is_definition;
        let field = |(name, ty): (Name, Ty)| Completion {
            insert: is_in_literal.then(|| vec![Piece::Text(format!("{name} = "))]),
            ..Completion::new(name, NameKind::Field).typed(self.inference.short_type(ty))
        };
        fields.into_iter().map(field).collect()
    }

    /// Those of the scrutinee's type, if that is known.
    fn constructors(&mut self, scrutinee: Option<Ty>) -> Vec<Completion> {
        let wanted = scrutinee.map(|ty| self.inference.store.head(ty)).filter(|head| *head != Head::Variable);
        let (body, scope) = (&self.body, self.document.analysis.scope(self.phrase));
        let of_another_type = |key: Key| {
            let constructor = body.visible(scope, key)?.constructor()?;
            (wanted? != constructor.result()).then_some(constructor.name)
        };
        let others =
            scope.keys().chain(body.declared.iter().map(|it| it.key)).filter_map(of_another_type).collect();
        self.top_level(|key| matches!(key, Key::Constructor(_)), &others)
    }

    fn names(&mut self) -> Vec<Completion> {
        let (mut items, mut seen) = (Vec::new(), FxHashSet::default());
        for id in self.body.locals_at(self.mention) {
            let (local, ty) = (&self.body[id], self.inference.type_of_local(id));
            self.is_partial |= items.len() == MAX_ITEMS;
            if seen.insert(local.name)
                && Fit::of(local.name.as_str(), self.typed).is_some()
                && !self.is_partial
            {
                let kind = match local.binder {
                    Binder::Parameter => NameKind::Parameter,
                    _ if self.inference.store.head(ty) == Head::Arrow => NameKind::Function,
                    _ => NameKind::Value,
                };
                items.push(Completion::new(local.name, kind).typed(self.inference.short_type(ty)));
            }
        }
        items.extend(self.top_level(|key| matches!(key, Key::Value(_) | Key::Constructor(_)), &seen));
        let keywords = KEYWORDS.iter().filter(|keyword| keyword.starts_with(self.typed));
        items.extend(keywords.map(|keyword| Completion::new(keyword, NameKind::Keyword)));
        items
    }

    /// What this phrase and those before it define, the latest first.
    fn top_level(&mut self, is_wanted: impl Fn(Key) -> bool, hidden: &FxHashSet<Name>) -> Vec<Completion> {
        let (document, scope) = (self.document, self.document.analysis.scope(self.phrase));
        let declared = self.body.declared.iter().map(|it| it.key);
        let rank = |key: Key| {
            let name = key.name().filter(|name| is_wanted(key) && !hidden.contains(name))?;
            let (fit, place) = (Fit::of(name.as_str(), self.typed)?, scope.place(key));
            Some(((fit, Reverse(place.map(|place| place.phrase)), place, name), key))
        };
        let mut ranked: Vec<_> = declared.chain(scope.keys()).filter_map(rank).collect();
        ranked.sort_unstable_by_key(|(rank, _)| *rank);
        ranked.dedup_by_key(|(_, key)| *key);
        self.is_partial |= ranked.len() > MAX_ITEMS;
        let complete = |&((.., place, name), key): &((_, _, Option<Place>, Name), Key)| {
            let meaning = self.body.visible(scope, key)?;
            let type_text = meaning.known_scheme().map(|scheme| document.analysis.short_type(scheme));
            let doc = match place {
                Some(place) => document.doc(document.definition_at(place)),
                None => builtin_doc(name).filter(|_| key == Key::Value(name)),
            };
            Some(Completion { doc, ..Completion::new(name, kind_of_meaning(meaning)).typed(type_text) })
        };
        ranked.iter().take(MAX_ITEMS).filter_map(complete).collect()
    }
}
