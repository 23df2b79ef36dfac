//! Cuts text into tokens. Every byte is in one, and `token_errors` says what is wrong with a bad one.

use hop_syntax_core::{TextRange, TextSize};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::{
    SyntaxKind::{self, *},
    Token,
};

pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    Lexer::new(text, 0)
}

pub(crate) struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    /// Where the comments that never close start, once one is met, so that none is searched for twice.
    unclosed_comments: Vec<usize>,
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        if self.offset == self.text.len() {
            return None;
        }
        let (kind, length) = self.scan();
        let range = TextRange::at(TextSize::new(self.offset as u32), TextSize::new(length as u32));
        self.offset += length;
        Some(Token { kind, range })
    }
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str, offset: usize) -> Self {
        Self { text, offset, unclosed_comments: Vec::new() }
    }

    fn scan(&mut self) -> (SyntaxKind, usize) {
        let rest = &self.text[self.offset..];
        let bytes = rest.as_bytes();
        match (bytes[0], bytes.get(1).copied().unwrap_or(0)) {
            (b' ' | b'\t' | b'\n' | b'\r' | b'\x0c', _) => (Whitespace, run(bytes, u8::is_ascii_whitespace)),
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => word(rest),
            (b'0'..=b'9', _) => number(rest),
            (b'"', _) => (String, string_length(bytes).unwrap_or_else(|| line_length(bytes))),
            (b'-', b'-') => (LineComment, line_length(bytes)),
            (b'{', b'-') => self.block_comment(),
            (b'#', b'!') if self.offset == 0 => (Shebang, line_length(bytes)),
            (b'?', _) if starts_name(&rest[1..]) && word(&rest[1..]).0 == Name => {
                (Hole, 1 + name_length(&rest[1..]))
            }
            (0x80.., _) => beyond_ascii(rest),
            (first, second) => pair(first, second).map_or_else(|| (single(first), 1), |kind| (kind, 2)),
        }
    }

    /// One that never closes is an unknown token up to the end of its line, and the items below it survive.
    fn block_comment(&mut self) -> (SyntaxKind, usize) {
        let bytes = self.text.as_bytes();
        if self.unclosed_comments.binary_search(&self.offset).is_err() {
            let (mut open, mut at) = (Vec::new(), self.offset);
            while let Some(pair) = bytes.get(at..at + 2) {
                match pair {
                    b"{-" => open.push(at),
                    b"-}" => _ = open.pop(),
                    _ => {
                        at += 1;
                        continue;
                    }
                }
                at += 2;
                if open.is_empty() {
                    return (BlockComment, at - self.offset);
                }
            }
            self.unclosed_comments = open;
        }
        (Unknown, line_length(&bytes[self.offset..]))
    }
}

fn pair(first: u8, second: u8) -> Option<SyntaxKind> {
    Some(match &[first, second] {
        b";;" => End,
        b"{+" => LBracePlus,
        b"#[" => HashBracket,
        b"'(" => QuoteParen,
        b"::" => ColonColon,
        b"->" => Arrow,
        b"=>" => FatArrow,
        b"||" => OrOr,
        b"&&" => AndAnd,
        b"==" => EqualsEquals,
        b"/=" => SlashEquals,
        b"<=" => LessEquals,
        b">=" => GreaterEquals,
        b"<<" => LessLess,
        b">>" => GreaterGreater,
        b"++" => PlusPlus,
        b"<:" => Below,
        b":>" => Above,
        _ => return None,
    })
}

fn single(byte: u8) -> SyntaxKind {
    match byte {
        b'(' => LParen,
        b')' => RParen,
        b'{' => LBrace,
        b'}' => RBrace,
        b'[' => LBracket,
        b']' => RBracket,
        b',' => Comma,
        b'.' => Dot,
        b'=' => Equals,
        b':' => Colon,
        b'@' => At,
        b'^' => Caret,
        b'!' => Bang,
        b'?' => Hole,
        b'\\' => Backslash,
        b'<' => Less,
        b'>' => Greater,
        b'+' => Plus,
        b'-' => Minus,
        b'*' => Star,
        b'/' => Slash,
        b'%' => Percent,
        b'|' => Bar,
        b'&' => Ampersand,
        _ => Unknown,
    }
}

fn beyond_ascii(rest: &str) -> (SyntaxKind, usize) {
    let first = rest.chars().next().unwrap_or_default();
    let kind = match first {
        _ if starts_name(rest) => return word(rest),
        'λ' => Backslash,
        '→' => Arrow,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => OddSpace,
        _ if first.is_whitespace() => OddSpace,
        _ => Unknown,
    };
    (kind, first.len_utf8())
}

/// `λx` and `λα` are lambdas, but a longer Greek word such as `λόγος` is a name.
fn starts_name(text: &str) -> bool {
    let is_greek = |c: &char| matches!(c, '\u{300}'..='\u{3ff}' | '\u{1f00}'..='\u{1fff}');
    let is_accent = |c: &char| matches!(c, '\u{300}'..='\u{36f}');
    let mut chars = text.chars();
    match chars.next() {
        Some('λ') => chars.take_while(is_greek).filter(|c| !is_accent(c)).nth(1).is_some(),
        Some(first) => first == '_' || is_xid_start(first),
        None => false,
    }
}

fn name_length(text: &str) -> usize {
    let ascii = run(text.as_bytes(), |byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|c| !is_xid_continue(c)).unwrap_or(text.len())
}

fn word(rest: &str) -> (SyntaxKind, usize) {
    let length = name_length(rest);
    let kind = match &rest.as_bytes()[..length] {
        b"if" => If,
        b"then" => Then,
        b"else" => Else,
        b"let" => Let,
        b"in" => In,
        _ => Name,
    };
    (kind, length)
}

fn number(rest: &str) -> (SyntaxKind, usize) {
    let bytes = rest.as_bytes();
    let digits_end = |start: usize| start + run(&bytes[start..], u8::is_ascii_digit);
    let whole = digits_end(0);
    let mut end = whole;
    if let [b'.', b'0'..=b'9', ..] = bytes[end..] {
        end = digits_end(end + 1);
    }
    if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = bytes[end..] {
        end = digits_end(end + 2);
    }
    match name_length(&rest[end..]) {
        0 => (if end == whole { Int } else { Float }, end),
        // `0x1F` and `1_000` must not pass for applications.
        letters => (Unknown, end + letters),
    }
}

/// The length of the string that `bytes` start with, if it closes on its line.
pub fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut is_escaped = false;
    for (index, byte) in bytes.iter().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => break,
            b'"' if !is_escaped => return Some(index + 1),
            _ => is_escaped = !is_escaped && *byte == b'\\',
        }
    }
    None
}

fn line_length(bytes: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())
}

fn run(bytes: &[u8], belongs: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().position(|byte| !belongs(byte)).unwrap_or(bytes.len())
}
