//! Completion: reads off the tokens before the cursor what can be written there.

mod labels;
mod names;
mod paths;

use hop_base::{
    Db, Position, TextRange, TextSize,
    language::{Completion, Completions, NameKind},
};
use hop_syntax::{SyntaxKind as K, Token, normalized, string_length, tokens};
use hop_syntax_core::Kind;
use hop_terms::ItemKind;
pub(super) use names::fitting_names;

use super::{mentions::Thing, site::Site};

/// The most items in one answer. The editor asks again as the word grows.
const MAX_ITEMS: usize = 400;

/// The half-written word, and what stands before it.
struct Cursor<'db> {
    site: Site<'db>,
    /// Empty if no word has begun.
    word: TextRange,
    /// The word up to the cursor, in small letters.
    typed: String,
    /// The item's tokens before the word, without trivia.
    before: Vec<Token>,
}

pub(super) fn completions(db: &dyn Db, at: Position) -> Option<Completions> {
    let (site, offset) = Site::at(db, at).filter(|(site, _)| !site.is_json())?;
    let text = site.text();
    let mut before: Vec<_> = tokens(text).take_while(|token| token.range.start() < offset).collect();
    let is_inside = |token: &Token| match token.kind {
        K::BlockComment => offset < token.range.end(),
        K::String => offset < token.range.end() || string_length(text[token.range].as_bytes()).is_none(),
        kind => {
            kind.is_comment() || kind.is_reserved() || matches!(kind, K::Name | K::Hole | K::Int | K::Float)
        }
    };
    let word = before.pop_if(|token| is_inside(token));
    before.retain(|token| !token.kind.is_trivia());
    let range = word.map_or(TextRange::empty(offset), |word| word.range);
    let typed =
        normalized(text[TextRange::new(range.start(), offset)].trim_start_matches(['"', '?'])).to_lowercase();
    let cursor = Cursor { site, word: range, typed, before };
    let mut found = match word.map(|word| word.kind) {
        Some(K::String) if matches!(site.source.item.kind, ItemKind::Import { .. }) => {
            paths::paths(site, range, offset)?
        }
        Some(K::String) if cursor.previous() == Some(K::Dot) => cursor.answer(labels::after_dot(&cursor)?),
        Some(K::Hole) => cursor.answer(names::for_hole(&cursor)?),
        Some(kind) if kind != K::Name && !kind.is_reserved() => return None,
        _ => cursor.at_word()?,
    };
    found.range = site.source.span(found.range).range;
    Some(found)
}

impl Cursor<'_> {
    fn at_word(&self) -> Option<Completions> {
        let (site, item) = (self.site, self.site.source.item);
        if self.before.is_empty() || self.previous() == Some(K::End) {
            return Some(names::in_scope(self, Vec::new()));
        }
        if matches!(item.kind, ItemKind::Signature { .. } | ItemKind::Alias { .. }) {
            let has_begun = self.before.iter().any(|token| matches!(token.kind, K::ColonColon | K::Equals));
            return (has_begun && !self.is_at_field() && self.previous() != Some(K::LBracket))
                .then(|| self.answer(names::types(self)));
        }
        let items = match self.previous()? {
            K::Dot => labels::after_dot(self)?,
            K::At => names::of_level(self)?,
            K::LBracket => labels::cases(self)?,
            _ if self.is_at_field() => labels::fields(self)?,
            _ if self.is_at_binder() || site.term().is_none() => return None,
            _ => return Some(names::in_scope(self, labels::binds(self))),
        };
        Some(self.answer(items))
    }

    fn previous(&self) -> Option<K> {
        self.before.last().map(|token| token.kind)
    }

    /// The innermost bracket, or `let`, that is open at the cursor.
    fn opener(&self) -> Option<Token> {
        let mut depth = 0_usize;
        let is_label = |index: usize| index > 0 && self.before[index - 1].kind == K::Dot;
        let unmatched = |(_, token): &(usize, &Token)| {
            let opens = token.kind.closer().is_some() || token.kind == K::Let;
            let is_found = opens && depth == 0;
            depth = (depth + usize::from(token.kind.is_closer() || token.kind == K::In))
                .saturating_sub(usize::from(opens));
            is_found
        };
        self.before
            .iter()
            .enumerate()
            .rev()
            .filter(|(index, token)| !(token.kind.is_reserved() && is_label(*index)))
            .find(unmatched)
            .map(|(_, token)| *token)
    }

    fn is_at_field(&self) -> bool {
        matches!(self.previous(), Some(K::LBrace | K::LBracePlus | K::Comma))
            && self.opener().is_some_and(|opener| matches!(opener.kind, K::LBrace | K::LBracePlus))
    }

    /// Whether a new name is being made up here.
    fn is_at_binder(&self) -> bool {
        let is_new = |mention: super::mentions::Mention| {
            mention.is_definition && matches!(mention.thing, Thing::Local(_))
        };
        matches!(self.previous(), Some(K::Backslash | K::Let))
            || !self.word.is_empty() && self.site.mention_at(self.word.start()).is_some_and(is_new)
    }

    /// How well a name fits what is typed, lower being better: as a prefix, as a part, or letter by letter.
    fn fit(&self, name: &str) -> Option<u8> {
        let mut letters = name.chars().flat_map(char::to_lowercase);
        if !self.typed.chars().all(|typed| letters.any(|letter| letter == typed)) {
            return None;
        }
        let start = if self.typed.is_empty() { Some(0) } else { name.to_lowercase().find(&self.typed) };
        Some(start.map_or(2, |start| u8::from(start > 0)))
    }

    /// The editor filters a whole list itself, so only one that is too long is filtered here.
    fn answer(&self, mut items: Vec<Completion>) -> Completions {
        let is_partial = items.len() > MAX_ITEMS;
        if is_partial {
            items.retain(|item| self.fit(&item.label).is_some());
            items.sort_by_cached_key(|item| self.fit(&item.label));
            items.truncate(MAX_ITEMS);
        }
        Completions { range: self.word, items, is_partial }
    }

    fn text_after(&self) -> &str {
        self.site.text()[self.word.end().into()..].trim_start()
    }

    fn start(&self) -> TextSize {
        self.word.start()
    }
}

fn plain(label: impl Into<String>, kind: NameKind) -> Completion {
    Completion { label: label.into(), kind, insert: None, type_text: None, doc: None }
}
