//! Cuts text into tokens, and reads the values of names and strings.

use std::ops::Range;

use hop_syntax_core::{TextRange, TextSize, Token};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::{Kind, kind::keyword};

/// The tokens of `text` from `start`, which is the start of one.
pub fn tokens(text: &str, start: TextSize) -> impl Iterator<Item = Token<Kind>> {
    let mut offset = start;
    std::iter::from_fn(move || {
        let rest = &text[usize::from(offset)..];
        let (kind, length) = match rest.chars().next()? {
            '#' if offset == TextSize::new(0) && rest.starts_with("#!") => {
                (Kind::Comment, span(rest, |c| c != '\n' && c != '\r'))
            }
            first => token(rest, first),
        };
        let range = TextRange::at(offset, TextSize::new(length as u32));
        offset = range.end();
        Some(Token { kind, range })
    })
}

fn span(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r' | '\x0c')
}

fn starts_word(c: char) -> bool {
    c == '_' || is_xid_start(c)
}

fn token(rest: &str, first: char) -> (Kind, usize) {
    let second = rest.as_bytes().get(1).copied().unwrap_or(0);
    let kind = match (first, second) {
        ('(', b'*') => return comment(rest),
        ('"', _) => return string(rest),
        ('\'', _) => return quoted(rest),
        ('0'..='9', _) => return number(rest),
        (';', b';') => return (Kind::Terminator, 2),
        (':', b':') => return (Kind::Cons, 2),
        (':', b'=') => return (Kind::Assign, 2),
        ('-', b'>') => return (Kind::Arrow, 2),
        ('|', b'|') => return (Kind::Bars, 2),
        ('&', b'&') => return (Kind::Ampersand, 2),
        ('<', b'>') => return (Kind::NotEqual, 2),
        ('<', b'=') => return (Kind::LessEqual, 2),
        ('>', b'=') => return (Kind::GreaterEqual, 2),
        ('(', _) => Kind::OpenParen,
        (')', _) => Kind::CloseParen,
        ('[', _) => Kind::OpenBracket,
        (']', _) => Kind::CloseBracket,
        ('{', _) => Kind::OpenBrace,
        ('}', _) => Kind::CloseBrace,
        (';', _) => Kind::Semicolon,
        (',', _) => Kind::Comma,
        ('.', _) => Kind::Dot,
        (':', _) => Kind::Colon,
        ('|', _) => Kind::Bar,
        ('!', _) => Kind::Bang,
        ('&', _) => Kind::Ampersand,
        ('=', _) => Kind::Equal,
        ('<', _) => Kind::Less,
        ('>', _) => Kind::Greater,
        ('@', _) => Kind::At,
        ('^', _) => Kind::Caret,
        ('+', _) => Kind::Plus,
        ('-', _) => Kind::Minus,
        ('*' | '×', _) => Kind::Star,
        ('/', _) => Kind::Slash,
        ('→', _) => Kind::Arrow,
        ('∀', _) => Kind::Forall,
        ('∃', _) => Kind::Exists,
        _ if is_space(first) => return (Kind::Whitespace, span(rest, is_space)),
        _ if starts_word(first) => return word(rest, first),
        _ => Kind::Unknown,
    };
    (kind, first.len_utf8())
}

fn word(rest: &str, first: char) -> (Kind, usize) {
    let word = &rest[..span(rest, |c| c == '\'' || is_xid_continue(c))];
    let kind = match first {
        '_' if word.len() == 1 => Kind::Underscore,
        'α'..='ω' if word.len() == first.len_utf8() => Kind::TypeVariable,
        _ => keyword(word).unwrap_or(Kind::Name),
    };
    (kind, word.len())
}

fn number(rest: &str) -> (Kind, usize) {
    let digits = span(rest, |c| c.is_ascii_digit());
    let has_fraction = matches!(rest.as_bytes()[digits..], [b'.', b'0'..=b'9', ..]);
    let tail = digits + usize::from(has_fraction);
    let length = tail + span(&rest[tail..], is_xid_continue);
    (if length == digits { Kind::Integer } else { Kind::BadNumber }, length)
}

fn quoted(rest: &str) -> (Kind, usize) {
    let mut chars = rest[1..].chars();
    match (chars.next(), chars.next()) {
        (Some(c), Some('\'')) if c != ';' => (Kind::Character, 2 + c.len_utf8()),
        (Some('\\'), Some(c)) if chars.next() == Some('\'') => (Kind::Character, 3 + c.len_utf8()),
        (Some(c), _) if starts_word(c) => (Kind::TypeVariable, 1 + span(&rest[1..], is_xid_continue)),
        _ => (Kind::Unknown, 1),
    }
}

fn comment(rest: &str) -> (Kind, usize) {
    let (bytes, mut depth, mut at) = (rest.as_bytes(), 0usize, 0);
    while at < bytes.len() {
        match bytes[at..] {
            [b'(', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b')', ..] if depth == 1 => return (Kind::Comment, at + 2),
            [b'*', b')', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    (Kind::UnclosedComment, rest.len())
}

/// A string ends with its line, so that a lost quote spoils one phrase and not the rest of the file.
fn string(rest: &str) -> (Kind, usize) {
    let mut is_escaped = false;
    for (at, byte) in rest.bytes().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return (Kind::UnclosedString, at),
            b'"' if !is_escaped => return (Kind::String, at + 1),
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    (Kind::UnclosedString, rest.len())
}

/// What a string token stands for, or where in it an unknown escape lies.
pub fn string_value(token: &str) -> Result<String, Range<usize>> {
    let mut value = String::with_capacity(token.len());
    let mut chars = token[..token.len() - 1].char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        value.push(match (c == '\\').then(|| chars.next()).flatten() {
            None => c,
            Some((_, 'n')) => '\n',
            Some((_, 't')) => '\t',
            Some((_, escaped @ ('"' | '\\'))) => escaped,
            Some((next, other)) => return Err(at..next + other.len_utf8()),
        });
    }
    Ok(value)
}

/// Whether `text` is one name, and no keyword.
pub fn is_name(text: &str) -> bool {
    text.chars().next().is_some_and(|first| token(text, first) == (Kind::Name, text.len()))
}

/// Whether a constructor could have this name.
pub fn is_constructor_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
