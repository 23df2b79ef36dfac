//! The half-written word at a cursor, and the tokens before it.

use hop_base::{Fit, Name, TextRange, TextSize};
use hop_syntax::{SyntaxKind as K, Token, normalized, string_length, tokens};
use hop_syntax_core::Kind;
use hop_terms::LevelId;
use rustc_hash::FxHashSet;

use super::MAX_ITEMS;
use crate::editing::{
    mentions::Mention,
    site::{Site, Term},
    things::Thing,
};

pub(super) struct Cursor<'db> {
    pub(super) site: Site<'db>,
    /// Empty if no word has begun.
    pub(super) word: TextRange,
    /// The word may also be a literal or a comment.
    pub(super) word_kind: Option<K>,
    /// The word up to the cursor, in small letters.
    pub(super) typed: String,
    /// The item's tokens before the word, without trivia.
    pub(super) before: Vec<Token>,
}

impl<'db> Cursor<'db> {
    pub(super) fn new(site: Site<'db>, offset: TextSize) -> Self {
        let text = site.text();
        let mut before: Vec<_> = tokens(text).take_while(|token| token.range.start() < offset).collect();
        let goes_on = |token: &mut Token| match token.kind {
            K::BlockComment => offset < token.range.end(),
            K::String => offset < token.range.end() || string_length(text[token.range].as_bytes()).is_none(),
            K::Name | K::Hole | K::Int | K::Float => true,
            kind => kind.is_comment() || kind.is_reserved(),
        };
        let token = before.pop_if(goes_on);
        before.retain(|token| !token.kind.is_trivia());
        let word = token.map_or(TextRange::empty(offset), |token| token.range);
        let typed = text[TextRange::new(word.start(), offset)].trim_start_matches(['"', '?']);
        Self {
            site,
            word,
            word_kind: token.map(|token| token.kind),
            typed: normalized(typed).to_lowercase(),
            before,
        }
    }

    pub(super) fn previous(&self) -> Option<K> {
        self.before.last().map(|token| token.kind)
    }

    /// The name two tokens back, before a `.` or an `@`.
    pub(super) fn qualifier(&self) -> Option<Name> {
        let [.., name, _] = self.before[..] else { return None };
        Some(Name::new(&normalized(&self.site.text()[name.range])))
    }

    /// The brackets and `let`s that are open at the cursor, outermost first.
    fn openers(&self) -> Vec<Token> {
        let mut open = Vec::new();
        for (index, &token) in self.before.iter().enumerate() {
            match token.kind {
                K::Let | K::In if self.is_label(index, open.last()) => {}
                kind if kind.is_opener() || kind == K::Let => open.push(token),
                kind if kind.is_closer() || kind == K::In => _ = open.pop(),
                _ => {}
            }
        }
        open
    }

    /// Whether a keyword with this index among the tokens before would be a label.
    fn is_label(&self, index: usize, opener: Option<&Token>) -> bool {
        match self.before[..index].last().map(|token| token.kind) {
            Some(K::Dot | K::LBracket) => true,
            Some(K::LParen) => {
                self.before.get(index + 1).is_some_and(|next| matches!(next.kind, K::Equals | K::Colon))
            }
            previous => starts_field(previous, opener),
        }
    }

    pub(super) fn opener(&self) -> Option<Token> {
        self.openers().pop()
    }

    /// The scope stack at the cursor, innermost first, without the levels that the `^`s before it skip.
    pub(super) fn levels(&self) -> Vec<LevelId> {
        let Some(Term { body, map, .. }) = self.site.term() else { return Vec::new() };
        // A term's range ends with its last token, and the spaces after that are still in its scope.
        let place = match self.before.last() {
            Some(previous) if self.word.is_empty() => TextRange::empty(previous.range.end()),
            _ => self.word,
        };
        let open: FxHashSet<_> = self.openers().iter().map(|opener| opener.range.start()).collect();
        let is_closed_quote = |level: &LevelId| {
            let range = map.levels[*level];
            &self.site.text()[range] == "'" && !open.contains(&range.start())
        };
        let skipped = self.before.iter().rev().take_while(|token| token.kind == K::Caret).count();
        body.levels_around(map, place).filter(|level| !is_closed_quote(level)).skip(skipped).collect()
    }

    /// Whether a whole operand stands before the cursor, so that an argument or an operator could follow.
    pub(super) fn follows_atom(&self) -> bool {
        let Some(last) = self.before.len().checked_sub(1) else { return false };
        let kind = self.before[last].kind;
        ends_atom(kind) || kind.is_reserved() && self.is_label(last, None)
    }

    pub(super) fn is_at_field(&self) -> bool {
        starts_field(self.previous(), self.opener().as_ref())
    }

    /// Whether a new name is being made up here.
    pub(super) fn is_at_binder(&self) -> bool {
        let is_new = |mention: Mention| mention.is_definition && matches!(mention.thing, Thing::Local(_));
        matches!(self.previous(), Some(K::Backslash | K::Let)) && !self.follows_atom()
            || !self.word.is_empty() && self.site.mention_at(self.word.start()).is_some_and(is_new)
    }

    pub(super) fn fit(&self, name: &str) -> Option<Fit> {
        Fit::of(name, &self.typed)
    }

    /// The editor filters a whole list itself, so only one that is too long is filtered here. Returns whether it was.
    pub(super) fn narrow<T>(&self, entries: &mut Vec<T>, name: impl Fn(&T) -> &str) -> bool {
        let is_too_long = entries.len() > MAX_ITEMS;
        if is_too_long {
            entries.retain(|entry| self.fit(name(entry)).is_some());
            entries.sort_by_cached_key(|entry| self.fit(name(entry)));
            entries.truncate(MAX_ITEMS);
        }
        is_too_long
    }

    pub(super) fn text_after(&self) -> &str {
        self.site.text()[self.word.end().into()..].trim_start()
    }
}

fn starts_field(previous: Option<K>, opener: Option<&Token>) -> bool {
    matches!(previous, Some(K::LBrace | K::LBracePlus | K::Comma))
        && opener.is_some_and(|opener| matches!(opener.kind, K::LBrace | K::LBracePlus))
}

pub(super) fn ends_atom(kind: K) -> bool {
    kind.is_closer() || matches!(kind, K::Name | K::Int | K::Float | K::String | K::Hole | K::Bang)
}
