//! Says what is wrong with a token, naming the cause where it cannot be seen.

use hop_syntax_core::{SyntaxError, TextRange, TextSize};

use crate::{SyntaxKind, Token, lexer::string_length, string_value};

#[inline]
pub fn token_error(text: &str, token: Token) -> Option<SyntaxError> {
    let mut range = token.range;
    let message = match token.kind {
        SyntaxKind::OddSpace => odd_space(&text[range]),
        SyntaxKind::Unknown => unknown(&text[range]),
        SyntaxKind::Float if !text[range].parse().is_ok_and(f64::is_finite) => {
            "this number is too large for a Float".into()
        }
        SyntaxKind::String if string_length(text[range].as_bytes()).is_none() => {
            let advice = match text[range].contains(['“', '”']) {
                true => "A typographic quote does not close it: write `\"`.",
                false => "End it with `\"`, and write a line break as `\\n`.",
            };
            format!("this string is not closed on its line\n{advice}")
        }
        SyntaxKind::String => {
            let bad = string_value(&text[range]).1?;
            range = TextRange::new(TextSize::new(bad.start as u32), TextSize::new(bad.end as u32))
                + range.start();
            bad_escape(&text[range])
        }
        _ => return None,
    };
    Some(SyntaxError { code: "syntax", range, message })
}

fn bad_escape(escape: &str) -> String {
    match escape {
        "\\u" => "`\\u` needs four hexadecimal digits".into(),
        _ if escape.starts_with("\\u") => format!("`{escape}` is half of a surrogate pair, and no character"),
        _ => format!(
            "`{escape}` is not an escape\nThe escapes are `\\\" \\\\ \\/ \\b \\f \\n \\r \\t` and `\\uXXXX`."
        ),
    }
}

fn odd_space(token: &str) -> String {
    let c = token.chars().next().unwrap_or_default();
    let (name, advice) = match c {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("a no-break space", "Write a plain space."),
        '\u{feff}' => ("a byte-order mark in the middle of the text", "Delete it."),
        _ if c.is_whitespace() => ("a typographic space", "Write a plain space."),
        _ => ("an invisible character", "Delete it."),
    };
    format!("this is {name} (U+{:04X})\n{advice}", u32::from(c))
}

fn unknown(token: &str) -> String {
    let c = token.chars().next().unwrap_or_default();
    let code = u32::from(c);
    match c {
        '{' => "this comment is never closed\nEnd it with `-}`. Comments nest, so each `{-` needs its own."
            .into(),
        '0'..='9' => format!("`{token}` is not a number\nNumbers are decimal, as in `42`, `1.5` and `2e9`."),
        '“' | '”' | '„' | '«' | '»' => {
            format!("`{c}` is a typographic quote (U+{code:04X})\nStrings stand between plain `\"`.")
        }
        '‘' | '’' | '‚' => format!(
            "`{c}` is a typographic quote (U+{code:04X})\nStrings stand between plain `\"`, and a quote starts with `'(`."
        ),
        '–' | '—' | '−' => {
            format!("`{c}` is a typographic dash (U+{code:04X})\nWrite `-`, or `--` to start a comment.")
        }
        '\'' => {
            "`'` stands only in a quote, `'(…)`\nStrings stand between `\"`, and names have no primes.".into()
        }
        ';' => "a single `;` means nothing\nItems end with `;;`, and fields are parted by `,`.".into(),
        '#' => "`#` stands only in a list, `#[…]`\nComments start with `--`.".into(),
        '\u{fffd}' => "this character was lost in decoding (U+FFFD)\nSave the file as UTF-8.".into(),
        _ if c.is_control() || c.escape_debug().len() > 1 => {
            format!("the character U+{code:04X} means nothing here")
        }
        _ if c.is_ascii() => format!("`{c}` means nothing in HOP"),
        _ => format!("`{c}` (U+{code:04X}) means nothing in HOP"),
    }
}
