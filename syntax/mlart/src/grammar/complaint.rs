//! The wording of syntax errors.

use hop_syntax_core::{TextRange, TextSize};

use super::{Grammar, Limit};
use crate::{Kind, string_value};

impl Grammar<'_, '_> {
    /// Only the first error of a phrase is kept.
    fn complain(&mut self, range: TextRange, message: impl Into<String>) {
        if self.p.errors().is_empty() {
            self.ran_out = self.at(Kind::Eof);
            self.p.error_at(range, message);
        }
    }

    pub(super) fn expected(&mut self, wanted: &str) {
        self.expected_with_advice(wanted, None);
    }

    pub(super) fn expected_with_advice(&mut self, wanted: &str, advice: Option<&str>) {
        if !self.p.errors().is_empty() {
            return;
        }
        let (kind, text, range) = (self.current(), self.p.current_text(), self.p.range());
        if let Some(message) = bad_token(kind, text) {
            let opener = TextRange::at(range.start(), TextSize::new(2));
            return self.complain(if kind == Kind::UnclosedComment { opener } else { range }, message);
        }
        let found = match kind {
            Kind::Eof if self.limit == Limit::NextPhrase => "before the next phrase".into(),
            Kind::Eof => "before the end of the file".into(),
            Kind::String => "but found a string".into(),
            Kind::TypeVariable => format!("but found the type variable `{text}`"),
            _ if kind.is_keyword() => format!("but found the keyword `{text}`"),
            _ => format!("but found `{text}`"),
        };
        let advice = advice.or_else(|| self.advice()).map(|advice| format!("\n{advice}")).unwrap_or_default();
        let range = if kind == Kind::Eof { self.p.previous_range() } else { range };
        self.complain(range, format!("expected {wanted} {found}{advice}"));
    }

    /// What someone who knows another ML may have meant by the current token.
    fn advice(&self) -> Option<&'static str> {
        let previous = &self.p.text()[self.p.previous_range()];
        Some(match (previous, self.current()) {
            ("=", Kind::Equal) => "Equality is written `=`.",
            ("!", Kind::Equal) => "Inequality is written `<>`.",
            ("/", Kind::Slash) => "A comment is written `(* … *)`.",
            (";", Kind::Terminator | Kind::CloseParen | Kind::End | Kind::Done | Kind::Eof) => {
                "`;` stands between two expressions, and `;;` ends a phrase."
            }
            (_, Kind::FunKeyword | Kind::FunctionKeyword | Kind::DynamicKeyword) => {
                "As an argument, it needs parentheses around it."
            }
            ("(", operator) if operator.precedence().is_some() && self.p.nth(1) == Kind::CloseParen => {
                "An operator is not a value. Write a function: `fun a b -> a + b`."
            }
            (_, Kind::Do) => "The only loop is `while … do … done`.",
            (_, Kind::Name) if self.p.current_text() == "as" => "A pattern cannot be named with `as`.",
            (_, Kind::Else) => "If the branch before it holds a `;`, put that branch in parentheses.",
            (_, Kind::Colon) => "A type annotation needs parentheses of its own: `(x : int)`.",
            (_, Kind::Bar) => "Only `function`, `match` and `try` have cases, and each case has one pattern.",
            _ => return None,
        })
    }

    /// The `->` of a case whose pattern began at `pattern`.
    pub(super) fn expect_arrow(&mut self, pattern: TextSize) {
        if !self.eat(Kind::Arrow) {
            let text = self.p.text().get(pattern.into()..self.p.range().end().into()).unwrap_or_default();
            let has_guard = self.p.errors().is_empty() && text.split_whitespace().any(|word| word == "when");
            self.expected_with_advice(
                "`->`",
                has_guard.then_some("A case has no `when`. Use `if` inside it."),
            );
        }
    }

    pub(super) fn unterminated(&mut self) {
        if matches!(self.current(), Kind::Let | Kind::Type | Kind::Exception) && self.limit == Limit::Natural
        {
            let advice = "Every phrase ends in `;;`, and a local `let` in `in`.";
            return self.expected_with_advice("`;;`", Some(advice));
        }
        self.expected("`;;`");
    }

    pub(super) fn unclosed(&mut self, open: TextRange, close: &str) {
        let opener = &self.p.text()[open];
        if matches!(self.current(), Kind::Terminator | Kind::Eof) {
            return self.complain(
                open,
                format!("this `{opener}` is never closed: expected `{close}` before the phrase ends"),
            );
        }
        let advice = match self.current() {
            Kind::With if opener == "{" => Some("A record is extended with `r || {label = value}`."),
            Kind::Colon if opener == "{" => Some("A field is written `label = value`."),
            Kind::Equal | Kind::Comma if opener == "{" => Some("Fields are separated by `;`."),
            _ if opener == "{" => {
                Some("Directly inside `{ }`, `;` ends a field. A sequence needs parentheses.")
            }
            _ => None,
        };
        self.expected_with_advice(&format!("`{close}`"), advice);
    }

    pub(super) fn check_escapes(&mut self) {
        let text = self.p.current_text();
        if text.contains('\\')
            && let Err(escape) = string_value(text)
        {
            let inside = TextRange::new(TextSize::new(escape.start as u32), TextSize::new(escape.end as u32));
            let message = format!(
                "unknown escape `{}`\nA string knows `\\n`, `\\t`, `\\\"` and `\\\\`.",
                &text[escape]
            );
            self.complain(inside + self.p.range().start(), message);
        }
    }
}

fn bad_token(kind: Kind, text: &str) -> Option<String> {
    Some(match kind {
        Kind::UnclosedComment => {
            "this comment is never closed\nComments nest: each `(*` needs its own `*)`.".into()
        }
        Kind::UnclosedString => {
            "this string is not closed on its line\nA line break is written `\\n`.".into()
        }
        Kind::BadNumber => format!("`{text}` is not a number\nThere are only decimal integers."),
        Kind::Character => format!("`{text}` is not a value: there are no characters\nWrite a string."),
        Kind::Unknown => stray_character(text.chars().next()?),
        _ => return None,
    })
}

fn stray_character(c: char) -> String {
    let code = format!("U+{:04X}", u32::from(c));
    match c {
        '\u{a0}' | '\u{202f}' => format!("this is a no-break space ({code})\nWrite a plain space."),
        '“' | '”' | '„' | '«' | '»' => format!("`{c}` is a typographic quote ({code})\nWrite `\"`."),
        '‘' | '’' => format!("`{c}` is a typographic quote ({code})\nWrite `'`."),
        '−' | '–' | '—' => format!("`{c}` is a typographic dash ({code})\nWrite `-`."),
        '#' => {
            "unexpected character `#`\nA comment is written `(* … *)`, and a field is read with `.`.".into()
        }
        _ if c.is_ascii_graphic() => format!("unexpected character `{c}`"),
        _ if c.is_whitespace() => format!("this is an unusual space ({code})\nWrite a plain space."),
        _ if c.escape_debug().len() > 1 => format!("unexpected invisible character ({code})"),
        _ => format!("unexpected character `{c}` ({code})"),
    }
}
