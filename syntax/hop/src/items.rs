//! Cuts a text into items, and parses each alone.
//!
//! A *chunk* is the text up to a `;;` and the end of that line. It is one item if it parses, and otherwise it
//! is cut before the lines that start like items. No chunk depends on another, so an edit reparses only its own.

mod cuts;

use hop_syntax_core::{GreenNode, Kind, Parse, SyntaxError, TextRange, TextSize};

use self::cuts::cuts;
use crate::{
    SyntaxKind::*,
    Token,
    grammar::{self, Parser},
    lexer::Lexer,
    token_errors::token_error,
};

/// How many bytes past its end can decide a chunk, unless it has an unclosed comment.
pub const LOOKAHEAD: usize = 4;

/// The message for an item that lacks nothing but its `;;`, which belongs at the end of the error's range.
pub const MISSING_END: &str = "expected `;;` after this";

/// Trees of one batch share their equal tokens.
const TOKENS_PER_BATCH: usize = 1 << 15;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParsedItem {
    /// Of the `Item` node. These ranges tile the text.
    pub range: TextRange,
    pub green: GreenNode,
    /// The first error alone, since later ones may only follow from it. Its range counts from the item's start.
    pub error: Option<SyntaxError>,
    /// Parsing may start here.
    pub starts_chunk: bool,
    /// Any later text can change how this item parses.
    pub has_unclosed_comment: bool,
}

impl ParsedItem {
    /// Whether the tree may differ from what was meant.
    pub fn is_broken(&self) -> bool {
        self.error.as_ref().is_some_and(|error| error.message != MISSING_END)
    }
}

/// The tree of a whole file.
pub fn parse(text: &str) -> Parse {
    let (mut items, mut errors) = (Vec::new(), Vec::new());
    let collect = |item: ParsedItem| {
        errors
            .extend(item.error.map(|error| SyntaxError { range: error.range + item.range.start(), ..error }));
        items.push(item.green.into());
    };
    parse_items(text, TextSize::new(0), |_| false, collect);
    Parse { green: GreenNode::new(rowan::SyntaxKind(File.into()), items), errors }
}

/// Parses from `start`, where a chunk starts, up to the first chunk at whose start `stop` holds.
pub fn parse_items(
    text: &str,
    start: TextSize,
    stop: impl Fn(TextSize) -> bool,
    mut sink: impl FnMut(ParsedItem),
) {
    let mut lexer = Lexer::new(text, start.into()).peekable();
    let (mut tokens, mut ends) = (Vec::new(), Vec::new());
    loop {
        while tokens.len() < TOKENS_PER_BATCH && lexer.peek().is_some_and(|next| !stop(next.range.start())) {
            for token in lexer.by_ref() {
                tokens.push(token);
                if token.kind == End {
                    break;
                }
            }
            while let Some(token) = lexer.next_if(|token| token.kind.is_trivia()) {
                tokens.push(token);
                if has_line_end(text, token) {
                    break;
                }
            }
            ends.push(tokens.len());
        }
        if tokens.is_empty() {
            return;
        }
        let (mut parser, mut first) = (Parser::new(text, &[]), 0);
        for end in ends.drain(..) {
            parse_chunk(&mut parser, &tokens[first..end], &mut sink);
            first = end;
        }
        tokens.clear();
    }
}

fn parse_chunk<'a>(parser: &mut Parser<'a>, tokens: &'a [Token], sink: &mut impl FnMut(ParsedItem)) {
    let text = parser.text();
    let mut parse = |tokens, is_last| {
        parser.restart(tokens);
        grammar::item(parser, is_last);
        parser.finish_root(Item)
    };
    let whole = parse(tokens, true);
    let cuts = if whole.errors.is_empty() { Vec::new() } else { cuts(text, tokens) };
    if cuts.is_empty() {
        return sink(finish_item(text, tokens, whole, true));
    }
    let mut first = 0;
    for end in cuts.into_iter().chain([tokens.len()]) {
        let piece = &tokens[first..end];
        sink(finish_item(text, piece, parse(piece, end == tokens.len()), first == 0));
        first = end;
    }
}

fn finish_item(text: &str, tokens: &[Token], parse: Parse, starts_chunk: bool) -> ParsedItem {
    let range = TextRange::at(tokens[0].range.start(), parse.green.text_len());
    let of_token = tokens.iter().find_map(|token| token_error(text, *token));
    let has_unclosed_comment = of_token.is_some()
        && tokens.iter().any(|token| token.kind == Unknown && text[token.range].starts_with("{-"));
    // A bad token explains whatever else went wrong, such as the bracket that an open string swallowed.
    let error = of_token.or(parse.errors.into_iter().next());
    let error = error.map(|error| SyntaxError { range: error.range - range.start(), ..error });
    ParsedItem { range, green: parse.green, error, starts_chunk, has_unclosed_comment }
}

fn has_line_end(text: &str, token: Token) -> bool {
    token.kind == Whitespace && text[token.range].contains(['\n', '\r'])
}
