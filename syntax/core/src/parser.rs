//! A cursor over tokens that builds a lossless tree as a recursive-descent grammar drives it.

use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind, TextRange, TextSize};

use crate::{Kind, SyntaxNode};

/// How deep a grammar may nest. Rowan drops and compares trees by recursion, so depth must be bounded.
pub const MAX_NESTING: u32 = 2_500;

/// How many recent tokens a parser remembers, so that equal ones share their storage.
const SHARED_TOKENS: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<K> {
    pub kind: K,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// The diagnostic's code: `syntax` or `too-deep`.
    pub code: &'static str,
    pub range: TextRange,
    pub message: String,
}

impl SyntaxError {
    pub fn too_deep(range: TextRange) -> Self {
        Self {
            code: "too-deep",
            range,
            message: format!("this is nested more than {MAX_NESTING} levels deep"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    pub green: GreenNode,
    pub errors: Vec<SyntaxError>,
}

impl Parse {
    pub fn root<K: Kind>(&self) -> SyntaxNode<K> {
        SyntaxNode::new_root(self.green.clone())
    }
}

/// Where a node may start. It can be finished never, once, or again to wrap what it gave.
#[derive(Clone, Copy, Debug)]
pub struct Marker(usize);

/// Trivia never starts or ends a node, except the root: it stays with the innermost node around it.
pub struct Parser<'a, K> {
    text: &'a str,
    tokens: &'a [Token<K>],
    /// The first token that is not in the tree yet.
    consumed: usize,
    /// The first token from `consumed` on that is not trivia.
    next: usize,
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    // Only tokens are shared. Rowan's own builder also hashes nodes, which is quadratic on deep trees.
    shared_tokens: Vec<Option<GreenToken>>,
    errors: Vec<SyntaxError>,
    depth: u32,
}

impl<'a, K: Kind> Parser<'a, K> {
    /// `tokens` are adjacent pieces of `text`, trivia included.
    pub fn new(text: &'a str, tokens: &'a [Token<K>]) -> Self {
        let mut parser = Self {
            text,
            tokens: &[],
            consumed: 0,
            next: 0,
            children: Vec::new(),
            shared_tokens: vec![None; SHARED_TOKENS],
            errors: Vec::new(),
            depth: 0,
        };
        parser.restart(tokens);
        parser
    }

    /// Begins another tree over other tokens of the same text. The trees share their equal tokens.
    pub fn restart(&mut self, tokens: &'a [Token<K>]) {
        self.tokens = tokens;
        self.consumed = 0;
        self.depth = 0;
        self.children.clear();
        self.errors.clear();
        self.skip_trivia();
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    pub fn current(&self) -> K {
        self.tokens.get(self.next).map_or(K::EOF, |token| token.kind)
    }

    pub fn at(&self, kind: K) -> bool {
        self.current() == kind
    }

    /// The tokens from the current one on, without trivia.
    pub fn ahead(&self) -> impl Iterator<Item = Token<K>> + Clone + use<'a, K> {
        self.tokens[self.next..].iter().copied().filter(|token| !token.kind.is_trivia())
    }

    pub fn nth(&self, n: usize) -> K {
        self.ahead().nth(n).map_or(K::EOF, |token| token.kind)
    }

    /// The current token's range; at the end, the empty range after the last token that is not trivia.
    pub fn range(&self) -> TextRange {
        self.tokens.get(self.next).map_or_else(|| TextRange::empty(self.previous_range().end()), |t| t.range)
    }

    pub fn current_text(&self) -> &'a str {
        &self.text[self.range()]
    }

    /// The range of the last token that was consumed and is not trivia.
    pub fn previous_range(&self) -> TextRange {
        let previous = self.tokens[..self.consumed].iter().rev().find(|token| !token.kind.is_trivia());
        let start = self.tokens.first().map_or(TextSize::new(0), |token| token.range.start());
        previous.map_or(TextRange::empty(start), |token| token.range)
    }

    /// How many tokens the parser has passed, so that a loop can tell whether it advanced.
    pub fn position(&self) -> usize {
        self.next
    }

    pub fn bump(&mut self) {
        self.bump_as(self.current());
    }

    /// Consumes the current token under another kind, as for a keyword that stands as a label.
    pub fn bump_as(&mut self, kind: K) {
        let Some(token) = self.tokens.get(self.next) else { return };
        self.flush_trivia();
        self.push_token(kind, token.range);
        self.consumed += 1;
        self.skip_trivia();
    }

    pub fn eat(&mut self, kind: K) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub fn start(&mut self) -> Marker {
        self.flush_trivia();
        Marker(self.children.len())
    }

    /// Wraps everything since `marker` in a node.
    pub fn finish(&mut self, marker: Marker, kind: K) {
        // A marker that was started and never finished may have left trivia at the end.
        let is_trivia = |child: &NodeOrToken<GreenNode, GreenToken>| {
            child.as_token().is_some_and(|token| K::from(token.kind().0).is_trivia())
        };
        let trailing = self.children[marker.0..].iter().rev().take_while(|child| is_trivia(child)).count();
        let end = self.children.len() - trailing;
        let node = GreenNode::new(SyntaxKind(kind.into()), self.children.drain(marker.0..end));
        self.children.insert(marker.0, node.into());
    }

    /// Puts the tokens before the first one at which `stop` holds into an error node.
    pub fn skip_until(&mut self, mut stop: impl FnMut(&Self) -> bool) {
        let mut skipped = None;
        while !self.at(K::EOF) && !stop(self) {
            skipped = skipped.or_else(|| Some(self.start()));
            self.bump();
        }
        if let Some(marker) = skipped {
            self.finish(marker, K::ERROR);
        }
    }

    /// Reports a `syntax` error at the current token.
    pub fn error(&mut self, message: impl Into<String>) {
        self.error_at(self.range(), message);
    }

    pub fn error_at(&mut self, range: TextRange, message: impl Into<String>) {
        self.errors.push(SyntaxError { code: "syntax", range, message: message.into() });
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// Runs `rule` one level deeper. Past [`MAX_NESTING`] it reports `too-deep` and returns `None`; the
    /// grammar then skips to where it can recover.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth >= MAX_NESTING {
            self.errors.push(SyntaxError::too_deep(self.range()));
            return None;
        }
        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        Some(result)
    }

    /// Ends the tree. Whatever the grammar left unread is kept in an error node.
    pub fn finish_root(&mut self, kind: K) -> Parse {
        self.skip_until(|_| false);
        self.flush_trivia();
        let green = GreenNode::new(SyntaxKind(kind.into()), self.children.drain(..));
        Parse { green, errors: std::mem::take(&mut self.errors) }
    }

    fn skip_trivia(&mut self) {
        let trivia = self.tokens[self.consumed..].iter().take_while(|token| token.kind.is_trivia());
        self.next = self.consumed + trivia.count();
    }

    fn flush_trivia(&mut self) {
        for token in &self.tokens[self.consumed..self.next] {
            self.push_token(token.kind, token.range);
        }
        self.consumed = self.next;
    }

    fn push_token(&mut self, kind: K, range: TextRange) {
        let (raw, text) = (SyntaxKind(kind.into()), &self.text[range]);
        let hash = text
            .bytes()
            .take(16)
            .fold(usize::from(raw.0), |hash, byte| hash.wrapping_mul(31) ^ usize::from(byte));
        let token = match &mut self.shared_tokens[hash % SHARED_TOKENS] {
            // Most tokens are a byte or two, for which a call of `memcmp` would cost more.
            Some(token) if token.kind() == raw && token.text().bytes().eq(text.bytes()) => token,
            slot => slot.insert(GreenToken::new(raw, text)),
        };
        self.children.push(token.clone().into());
    }
}
