//! Completion. It writes a made-up name at the cursor, which mends most half-written code, and sees what that is.

use std::cmp::Reverse;

use hop_base::{
    Name, TextRange, TextSize,
    language::{Completion, Completions, NameKind, Piece},
};
use hop_syntax_mlart::{KEYWORDS, Kind, tokens};
use rustc_hash::FxHashSet;

use super::{Document, mention_at, short_type, tokens::kind_of_meaning};
use crate::{
    body::{Binder, Body, Expr, Mention, Pattern, Target},
    builtins::primitive,
    display,
    infer::Inference,
    scope::{Key, Place, Trust},
    types::{Head, Ty},
};

const PLACEHOLDER: &str = "x'being'completed";
/// Types are printed for every item, so a longer list is cut, and asked for again as the word grows.
const MAX_ITEMS: usize = 100;

fn item(label: impl ToString, kind: NameKind, type_text: Option<String>) -> Completion {
    Completion { label: label.to_string(), kind, insert: None, type_text, doc: None }
}

/// How well `name` fits what has been typed, from 0 for best. It must hold its letters in order.
fn fit(name: &str, typed: &str) -> Option<u8> {
    let mut letters = name.chars();
    let holds_letters =
        typed.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)));
    holds_letters.then(|| u8::from(!name.starts_with(typed)))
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
    pub(super) fn completions(self, offset: TextSize) -> Option<Completions> {
        let start =
            self.analysis.phrase_at(offset).map_or(TextSize::new(0), |phrase| self.analysis.start(phrase));
        let before = tokens(self.text, start).take_while(|token| token.range.start() < offset).last();
        let is_word = |kind: Kind| matches!(kind, Kind::Name | Kind::Underscore) || kind.is_keyword();
        let word = match before.map(|token| (token.kind, token.range)) {
            Some((kind, range)) if is_word(kind) => range,
            Some((Kind::UnclosedComment | Kind::UnclosedString | Kind::TypeVariable | Kind::Integer, _)) => {
                return None;
            }
            Some((kind, range)) if kind != Kind::Whitespace && offset < range.end() => return None,
            _ => tokens(self.text, offset)
                .next()
                .filter(|next| is_word(next.kind))
                .map_or(TextRange::empty(offset), |next| next.range),
        };
        let typed = self
            .text
            .get(word.start().into()..offset.into())
            .filter(|_| self.text.is_char_boundary(offset.into()))?;
        // A keyword that the cursor only touches is not being typed.
        let word = if typed.is_empty() && KEYWORDS.contains(&&self.text[word]) {
            TextRange::empty(offset)
        } else {
            word
        };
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
            Target::UnknownType => self.top_level(|key| matches!(key, Key::Type(_)), &FxHashSet::default()),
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
        let Some(used) = self.inference.label_uses.iter().find(|used| used.label.range == here).copied()
        else {
            return Vec::new();
        };
        let literals = self.body.exprs.iter().filter_map(|(expr, _)| match expr {
            Expr::Extend { fields, .. } => Some(fields.iter().map(|(label, _)| *label).collect::<Vec<_>>()),
            _ => None,
        });
        let patterns = self.body.patterns.iter().filter_map(|(pattern, _)| match pattern {
            Pattern::Record(fields) => Some(fields.iter().map(|(label, _)| *label).collect()),
            _ => None,
        });
        let siblings = literals
            .chain(patterns)
            .find(|labels| labels.iter().any(|label| label.range == here))
            .unwrap_or_default();
        let mut fields = used.record.map(|ty| self.inference.store.present_fields(ty)).unwrap_or_default();
        fields
            .retain(|(name, _)| *name != used.label.name && siblings.iter().all(|label| label.name != *name));
        if fields.len() > MAX_ITEMS {
            fields.retain(|(name, _)| fit(name.as_str(), self.typed).is_some());
            fields.truncate(MAX_ITEMS);
            self.is_partial = true;
        }
        let is_in_literal = self.mention.is_pun && !self.mention.is_definition;
        let field = |(name, ty): (Name, Ty)| Completion {
            insert: is_in_literal.then(|| vec![Piece::Text(format!("{name} = "))]),
            ..item(name, NameKind::Field, Some(short_type(&mut self.inference, ty)))
        };
        fields.into_iter().map(field).collect()
    }

    /// Those of the scrutinee's type, if that is known.
    fn constructors(&mut self, scrutinee: Option<Ty>) -> Vec<Completion> {
        let wanted = scrutinee.map(|ty| self.inference.store.head(ty)).filter(|head| *head != Head::Variable);
        let (body, scope) = (&self.body, self.document.analysis.scope(self.phrase));
        let is_of_another_type = |key: &Key| {
            body.visible(scope, *key)
                .and_then(|it| it.constructor())
                .is_some_and(|it| wanted.is_some_and(|wanted| wanted != it.result()))
        };
        let keys = scope
            .keys()
            .chain(body.declared.iter().map(|it| it.key))
            .filter(|key| matches!(key, Key::Constructor(_)));
        let others = keys.filter(is_of_another_type).filter_map(Key::name).collect();
        self.top_level(|key| matches!(key, Key::Constructor(_)), &others)
    }

    fn names(&mut self) -> Vec<Completion> {
        let (mut items, mut seen) = (Vec::new(), FxHashSet::default());
        for id in std::iter::successors(self.mention.scope, |id| self.body[*id].previous) {
            let (local, ty) = (&self.body[id], self.inference.local_types[id.0 as usize]);
            self.is_partial |= items.len() == MAX_ITEMS;
            if seen.insert(local.name) && fit(local.name.as_str(), self.typed).is_some() && !self.is_partial {
                let kind = match local.binder {
                    Binder::Parameter => NameKind::Parameter,
                    _ if self.inference.store.head(ty) == Head::Arrow => NameKind::Function,
                    _ => NameKind::Value,
                };
                items.push(item(local.name, kind, Some(short_type(&mut self.inference, ty))));
            }
        }
        items.extend(self.top_level(|key| matches!(key, Key::Value(_) | Key::Constructor(_)), &seen));
        let keywords = KEYWORDS.iter().filter(|keyword| keyword.starts_with(self.typed));
        items.extend(keywords.map(|keyword| item(keyword, NameKind::Keyword, None)));
        items
    }

    /// What this phrase and those before it define, the latest first.
    fn top_level(&mut self, is_wanted: impl Fn(Key) -> bool, hidden: &FxHashSet<Name>) -> Vec<Completion> {
        let (document, scope) = (self.document, self.document.analysis.scope(self.phrase));
        let declared = self.body.declared.iter().map(|it| it.key);
        let rank = |key: Key| {
            let name = key.name().filter(|name| is_wanted(key) && !hidden.contains(name))?;
            let (fit, place) = (fit(name.as_str(), self.typed)?, scope.place(key));
            Some(((fit, Reverse(place.map(|place| place.phrase)), place, name), key))
        };
        let mut ranked: Vec<_> = declared.chain(scope.keys()).filter_map(rank).collect();
        ranked.sort_unstable_by_key(|(rank, _)| *rank);
        ranked.dedup_by_key(|(_, key)| *key);
        self.is_partial |= ranked.len() > MAX_ITEMS;
        let complete = |&((.., place, name), key): &((_, _, Option<Place>, Name), Key)| {
            let meaning = self.body.visible(scope, key)?;
            let scheme = meaning.scheme().filter(|_| meaning.trust() != Trust::Broken);
            let type_text = scheme.map(|scheme| display::short(&document.analysis.settle(scheme).0, &[]));
            let doc = match place {
                Some(place) => document.doc(document.definition_at(place)),
                None => primitive(name).filter(|_| key == Key::Value(name)).map(|(_, doc)| doc.into()),
            };
            Some(Completion { doc, ..item(name, kind_of_meaning(meaning), type_text) })
        };
        ranked.iter().take(MAX_ITEMS).filter_map(complete).collect()
    }
}
