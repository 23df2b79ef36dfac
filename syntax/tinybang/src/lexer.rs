//! Cuts text into tokens, losing none of it.

use std::borrow::Cow;

use hop_syntax_core::{TextRange, TextSize, Token, normalized};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::{
    KEYWORDS,
    SyntaxKind::{self, *},
};

/// Text pasted from the paper has typographic quotes.
const LABEL_MARKS: [char; 4] = ['\'', '`', '‘', '’'];

/// Each comes before those that it starts with. An unknown one is another language's, and makes one slip.
const SYMBOLS: [(&str, SyntaxKind); 20] = [
    ("(", Open),
    (")", Close),
    ("->", Arrow),
    (":=", ColonEquals),
    ("==", Comparator),
    ("<=", Comparator),
    (">=", Comparator),
    ("!=", Unknown),
    ("=>", Unknown),
    ("&&", Unknown),
    ("||", Unknown),
    ("/*", Unknown),
    ("<", Comparator),
    (">", Comparator),
    ("=", Equals),
    ("&", Ampersand),
    ("+", Plus),
    ("-", Minus),
    ("!", Bang),
    (".", Dot),
];

pub fn lex(text: &str) -> Vec<Token<SyntaxKind>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let (kind, length) = token(first, &text[start..]);
        let range = TextRange::at(TextSize::new(start as u32), TextSize::new(length as u32));
        tokens.push(Token { kind, range });
        start += length;
    }
    tokens
}

fn token(first: char, text: &str) -> (SyntaxKind, usize) {
    let after = first.len_utf8();
    let run =
        |belongs: fn(char) -> bool| text[after..].find(|c| !belongs(c)).map_or(text.len(), |n| after + n);
    match first {
        _ if first.is_whitespace() => (Whitespace, run(char::is_whitespace)),
        _ if first == '#' || text.starts_with("//") => (Comment, run(|c| c != '\n' && c != '\r')),
        _ if LABEL_MARKS.contains(&first) => (Label, run(is_xid_continue)),
        '0'..='9' => {
            let length = run(is_xid_continue);
            (if length == run(|c| c.is_ascii_digit()) { Digits } else { Unknown }, length)
        }
        _ if first == '_' || is_xid_start(first) => {
            let length = run(is_xid_continue);
            let keyword = KEYWORDS.iter().find(|(keyword, _)| *keyword == &text[..length]);
            (keyword.map_or(Name, |(_, kind)| *kind), length)
        }
        // A string is one slip, whatever it holds.
        '"' | '“' => {
            let length = run(|c| !matches!(c, '"' | '”' | '\n' | '\r'));
            let closer = text[length..].chars().next().filter(|c| matches!(c, '"' | '”'));
            (Unknown, closer.map_or(after, |closer| length + closer.len_utf8()))
        }
        _ => match SYMBOLS.iter().find(|(symbol, _)| text.starts_with(symbol)) {
            Some((symbol, kind)) => (*kind, symbol.len()),
            None => (Unknown, after),
        },
    }
}

/// What a name or a label spells: without a label's mark, and in one Unicode normal form.
pub fn word(token: &str) -> Cow<'_, str> {
    normalized(without_mark(token))
}

/// The `range` of the name or label `token`, less a label's mark.
pub fn word_range(token: &str, range: TextRange) -> TextRange {
    TextRange::new(range.end() - TextSize::of(without_mark(token)), range.end())
}

fn without_mark(token: &str) -> &str {
    token.strip_prefix(LABEL_MARKS).unwrap_or(token)
}

/// Why an [`Unknown`] token is not TinyBang.
pub(crate) fn complaint(token: &str) -> String {
    let first = token.chars().next().unwrap_or_default();
    match first {
        '&' => "TinyBang has no `&&`\njoin conditions with `and`".into(),
        '|' if token == "||" => "TinyBang has no `||`\nwrite `if a then 'True () else b`".into(),
        '/' if token == "/*" => "a comment starts with `//` or `#`, and ends with its line".into(),
        '"' | '“' | '”' => "TinyBang has no strings\nuse a label, such as `'Hello ()`".into(),
        '0'..='9' => "a number is made of digits only, and a name cannot start with one".into(),
        '*' | '/' | '%' => format!("TinyBang has no `{token}`: its arithmetic is `+` and `-`"),
        '!' => "TinyBang has no `!=`\ncompare with `==`, and swap the branches".into(),
        '=' | '\\' | '→' => format!("unexpected `{token}`\na function is written `pattern -> body`"),
        ',' | '{' | '}' | '[' | ']' | '|' => {
            format!("unexpected `{token}`\nfields and clauses are joined with `&`, as in `'x 1 & 'y 2`")
        }
        ';' => "unexpected `;`\nto do one thing after another, write `let _ = first in second`".into(),
        _ if first.is_ascii_graphic() => format!("unexpected `{token}`"),
        _ => format!("unexpected character U+{:04X}", u32::from(first)),
    }
}
