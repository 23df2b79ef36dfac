//! Reads and writes names, labels and strings.

use std::{borrow::Cow, fmt::Write, ops::Range};

use hop_syntax_core::normalized;

use crate::{SyntaxKind, lexer::string_length, tokens};

fn only_token(text: &str) -> Option<SyntaxKind> {
    tokens(text).next().filter(|token| usize::from(token.range.len()) == text.len()).map(|token| token.kind)
}

/// Whether `text` can name a definition or a parameter.
pub fn is_name(text: &str) -> bool {
    only_token(text) == Some(SyntaxKind::Name)
}

/// Whether a name in a type is that of a type, and not of a variable.
pub fn is_type_name(name: &str) -> bool {
    name.trim_start_matches('_').starts_with(char::is_uppercase)
}

/// The label that a token writes, be it a name, a keyword or a string.
///
/// A string is taken as it is, as a JSON key is, unless it spells a name.
pub fn label_text(token: &str) -> Cow<'_, str> {
    if !token.starts_with('"') {
        return normalized(token);
    }
    let value = string_value(token).0;
    if !value.is_ascii() && is_name(&value) { normalized(&value).into_owned().into() } else { value }
}

/// A label as source text: bare if it can be, and otherwise a string.
pub fn quote_label(label: &str) -> Cow<'_, str> {
    match only_token(label) {
        Some(kind) if kind == SyntaxKind::Name || kind.is_reserved() => Cow::Borrowed(label),
        _ => Cow::Owned(quote_string(label)),
    }
}

/// A string as a literal of HOP, which is one of JSON too.
pub fn quote_string(value: &str) -> String {
    let mut literal = String::with_capacity(value.len() + 2);
    literal.push('"');
    for c in value.chars() {
        match c {
            '"' => literal.push_str("\\\""),
            '\\' => literal.push_str("\\\\"),
            '\n' => literal.push_str("\\n"),
            '\r' => literal.push_str("\\r"),
            '\t' => literal.push_str("\\t"),
            _ if c.is_control() => _ = write!(literal, "\\u{:04x}", u32::from(c)),
            _ => literal.push(c),
        }
    }
    literal.push('"');
    literal
}

/// What a string token means, closed or not, and where its first bad escape is.
pub fn string_value(token: &str) -> (Cow<'_, str>, Option<Range<usize>>) {
    let end = string_length(token.as_bytes()).map_or(token.len(), |length| length - 1);
    let mut rest = token.get(1..end).unwrap_or_default();
    if !rest.contains('\\') {
        return (Cow::Borrowed(rest), None);
    }
    let (mut value, mut bad) = (String::with_capacity(rest.len()), None);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        value.push_str(plain);
        let (meaning, length) = escape(escaped);
        if meaning.is_none() {
            let start = end - escaped.len();
            bad.get_or_insert(start - 1..start + length);
        }
        value.push(meaning.unwrap_or(char::REPLACEMENT_CHARACTER));
        rest = &escaped[length..];
    }
    value.push_str(rest);
    (Cow::Owned(value), bad)
}

/// The meaning and length of what follows a backslash.
fn escape(text: &str) -> (Option<char>, usize) {
    let unit = |prefix: &str, at: usize| {
        let digits = text.get(at..)?.strip_prefix(prefix)?.get(..4)?;
        u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
    };
    if let Some(first) = unit("u", 0) {
        let decoded =
            char::decode_utf16([first].into_iter().chain(unit("\\u", 5))).next().and_then(Result::ok);
        return (decoded, if decoded.is_some_and(|c| c.len_utf16() == 2) { 11 } else { 5 });
    }
    let meaning = match text.chars().next() {
        Some(c @ ('"' | '\\' | '/')) => c,
        Some('b') => '\u{8}',
        Some('f') => '\u{c}',
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        other => return (None, other.map_or(0, char::len_utf8)),
    };
    (Some(meaning), 1)
}
