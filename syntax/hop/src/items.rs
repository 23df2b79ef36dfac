//! Cuts a text into items, and parses each alone.
//!
//! A *chunk* is the text up to a `;;` and the end of that line. It is one item if it parses, and otherwise it
//! is cut before the lines that start like items. No chunk depends on another, so an edit reparses only its own.

use hop_syntax_core::{GreenNode, Kind, Parse, SyntaxError, TextRange, TextSize};

use crate::{
    SyntaxKind::{self, *},
    Token,
    grammar::{self, Parser},
    is_type_name,
    lexer::Lexer,
    token_errors::token_error,
};

/// How many bytes past its end can decide a chunk, unless it has an unclosed comment.
pub const LOOKAHEAD: u32 = 4;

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

/// The indices of the tokens at which the later items of a broken chunk start.
fn cuts(text: &str, tokens: &[Token]) -> Vec<usize> {
    // Each cut is held as the index of the last token before it that is not trivia.
    let mut cuts: Vec<usize> = Vec::new();
    let mut open: Vec<(SyntaxKind, usize)> = Vec::new();
    let mut previous: Option<usize> = None;
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| !token.kind.is_trivia()) {
        let starts_item = text[..token.range.start().into()].ends_with(['\n', '\r'])
            && starts_like_item(text, &tokens[index..]);
        if let Some(previous) = previous.filter(|_| starts_item || token.kind == End) {
            // A line that follows a comma or a brace, and ends in a comma, was a field after all.
            let follows_field =
                |cut: &mut usize| matches!(tokens[*cut].kind, Comma | LBrace | LBracePlus | Let);
            cuts.pop_if(|cut| tokens[previous].kind == Comma && follows_field(cut));
            cuts.extend(starts_item.then_some(previous));
        }
        if let Some(closer) = token.kind.closer().or((token.kind == Let).then_some(In)) {
            open.push((closer, index));
        } else if token.kind.is_closer() || token.kind == In {
            // So were the lines in a bracket that does close. One slip leaves few brackets open inside it.
            if let Some(skipped) = open.iter().rev().take(4).position(|(closer, _)| *closer == token.kind) {
                let depth = open.len() - 1 - skipped;
                cuts.truncate(cuts.partition_point(|cut| *cut < open[depth].1));
                open.truncate(depth);
            }
        }
        previous = Some(index);
    }
    let next_line = |last: usize| tokens[last..].iter().position(|token| has_line_end(text, *token));
    cuts.into_iter().filter_map(|last| Some(last + next_line(last)? + 1)).collect()
}

/// Whether the line that `tokens` start begins a definition, a signature, an alias or an import.
fn starts_like_item(text: &str, tokens: &[Token]) -> bool {
    let line = tokens.iter().take_while(|token| !has_line_end(text, **token));
    let mut line = line.filter(|token| !token.kind.is_trivia()).peekable();
    let Some(first) = line.next().filter(|token| token.kind == Name) else { return false };
    match (&text[first.range], line.peek().map(|token| (token.kind, &text[token.range]))) {
        (_, Some((ColonColon, _))) | ("import", Some((String, _))) => return true,
        ("type", Some((Name, name))) if is_type_name(name) => return true,
        _ => {}
    }
    let mut is_inside = false;
    for token in line {
        match (token.kind, is_inside) {
            (LParen, false) | (RParen, true) => is_inside = !is_inside,
            (Name, _) | (At, false) | (Comma | Star, true) => {}
            (kind, _) => return kind == Equals && !is_inside,
        }
    }
    false
}
