//! Reads JSON, with comments and trailing commas, straight into the term that it means.

use std::sync::Arc;

use hop_base::{Name, TextRange, TextSize, with_stack};
use hop_syntax::{SyntaxKind, Token, label_text, quote_string, string_length, string_value, token_error};
use hop_syntax_core::MAX_NESTING;

use crate::{BodyBuilder, Expr, ExprId, Field, Item, ItemKind, Problem, lower::repeated_labels};

/// The whole text as one bare term. That of a broken text is [`Expr::Missing`].
pub fn lower_json(text: &str) -> Item {
    let mut reader = Reader { text, at: 0, built: BodyBuilder::default(), problems: Vec::new() };
    let range = TextRange::up_to(TextSize::of(text));
    let document = reader.document();
    let is_broken = document.is_err();
    let root = document.unwrap_or_else(|problem| {
        reader.problems = vec![*problem];
        reader.built = BodyBuilder::default();
        reader.built.expr(Expr::Missing, range)
    });
    let (body, map) = reader.built.finish(root);
    let name_range = TextRange::empty(map.exprs[root].start());
    let kind = ItemKind::Value { name: None, body: Arc::new(body), map };
    Item { kind, range, name_range, is_broken, problems: reader.problems.into() }
}

type Read<T> = Result<T, Box<Problem>>;

struct Reader<'a> {
    text: &'a str,
    at: usize,
    built: BodyBuilder,
    problems: Vec<Problem>,
}

fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

fn invalid(range: TextRange, message: String) -> Box<Problem> {
    Box::new(Problem::error("invalid-json", range, message))
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn document(&mut self) -> Read<ExprId> {
        let root = self.value(0)?;
        if self.peek()?.is_some() { Err(self.expected("the end of the file")) } else { Ok(root) }
    }

    /// Skips white space and comments, and returns the byte after them.
    fn peek(&mut self) -> Read<Option<u8>> {
        loop {
            let rest = self.rest();
            self.at += match rest.as_bytes() {
                [b' ' | b'\t' | b'\n' | b'\r', ..] => 1,
                [b'/', b'/', ..] => rest.find(['\n', '\r']).unwrap_or(rest.len()),
                [b'/', b'*', ..] => {
                    let unclosed =
                        || invalid(range(self.at, self.at + 2), "this comment is never closed".into());
                    rest[2..].find("*/").ok_or_else(unclosed)? + 4
                }
                bytes => return Ok(bytes.first().copied()),
            };
        }
    }

    fn eat(&mut self, byte: u8) -> Read<bool> {
        let found = self.peek()? == Some(byte);
        self.at += usize::from(found);
        Ok(found)
    }

    /// The letters, digits and signs at the cursor.
    fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c: char| !c.is_alphanumeric() && !"+-._".contains(c)).unwrap_or(rest.len())]
    }

    fn expected(&self, wanted: &str) -> Box<Problem> {
        let Some(next) = self.rest().chars().next() else {
            let end = self.text.trim_end().len();
            return invalid(range(end, end), format!("expected {wanted}, but the file ends"));
        };
        let shown: String = self.word().chars().take(40).collect();
        let shown = if shown.is_empty() { next.to_string() } else { shown };
        let code = u32::from(next);
        let found = match next {
            '"' => "a string".into(),
            '\u{a0}' | '\u{202f}' => format!("a no-break space (U+{code:04X})"),
            '“' | '”' | '„' | '‘' | '’' => format!("a typographic quote (U+{code:04X})"),
            _ if next.is_whitespace() || !next.is_ascii_graphic() && next.escape_debug().len() > 1 => {
                format!("the character U+{code:04X}")
            }
            _ => format!("`{shown}`"),
        };
        invalid(range(self.at, self.at + shown.len()), format!("expected {wanted}, found {found}"))
    }

    fn value(&mut self, depth: u32) -> Read<ExprId> {
        let first = self.peek()?;
        let start = self.at;
        if depth >= MAX_NESTING {
            let message = format!("this is nested more than {MAX_NESTING} levels deep");
            return Err(Box::new(Problem::error("too-deep", range(start, start), message)));
        }
        let expr = match first {
            Some(b'{') => with_stack(|| self.object(depth))?,
            Some(b'[') => with_stack(|| self.sequence(b']', |this| this.value(depth + 1)).map(Expr::List))?,
            Some(b'"') => Expr::String(string_value(self.string()?).0.into()),
            _ => self.scalar()?,
        };
        Ok(self.built.expr(expr, range(start, self.at)))
    }

    /// The cursor is at the opening bracket.
    fn sequence<T>(&mut self, closer: u8, mut element: impl FnMut(&mut Self) -> Read<T>) -> Read<Box<[T]>> {
        let (opener, mut elements) = (range(self.at, self.at + 1), Vec::new());
        self.at += 1;
        while !self.eat(closer)? {
            elements.push(element(self)?);
            if !self.eat(b',')? && self.peek()? != Some(closer) {
                let problem = self.expected(&format!("`,` or `{}`", char::from(closer)));
                return Err(Box::new(problem.with_related(opener, "the bracket opens here")));
            }
        }
        Ok(elements.into())
    }

    fn object(&mut self, depth: u32) -> Read<Expr> {
        let fields = self.sequence(b'}', |this| {
            if this.peek()? != Some(b'"') {
                return Err(this.expected("a key in double quotes"));
            }
            let start = this.at;
            let key = Name::new(&label_text(this.string()?));
            let label = this.built.label(key, range(start, this.at));
            if !this.eat(b':')? {
                return Err(this.expected("`:`"));
            }
            Ok(Field { label, parameters: 0, value: this.value(depth + 1)? })
        })?;
        for (key, range, first) in repeated_labels(fields.iter().map(|field| self.built.located(field.label)))
        {
            let message = format!("the key {} is a duplicate", quote_string(key.as_str()));
            let problem = Problem::error("duplicate-label", range, message);
            self.problems.push(problem.with_related(first, "it is first written here"));
        }
        Ok(Expr::Record(fields))
    }

    fn string(&mut self) -> Read<&'a str> {
        let rest = self.rest();
        let length = string_length(rest.as_bytes()).or_else(|| rest.find(['\n', '\r'])).unwrap_or(rest.len());
        let token = Token { kind: SyntaxKind::String, range: range(self.at, self.at + length) };
        self.at += length;
        token_error(self.text, token)
            .map_or(Ok(&rest[..length]), |error| Err(invalid(error.range, error.message)))
    }

    fn scalar(&mut self) -> Read<Expr> {
        let word = self.word();
        let place = range(self.at, self.at + word.len());
        let expr = match word {
            "true" | "false" | "null" => {
                Expr::Variant { label: self.built.label(Name::new(word), place), steps: Box::default() }
            }
            _ if is_number(word) => self.number(word, place),
            _ => return Err(self.expected("a JSON value")),
        };
        self.at += word.len();
        Ok(expr)
    }

    fn number(&mut self, word: &str, place: TextRange) -> Expr {
        let shown = &word[..word.len().min(60)];
        let message = if word.contains(['.', 'e', 'E']) {
            let (value, digits) = (word.parse().unwrap_or(f64::INFINITY), significant_digits(word));
            if value.is_finite() && (value != 0.0 || digits == 0) {
                // Seventeen digits are what programs print to name a float exactly.
                if digits > 17 {
                    let message =
                        format!("`{shown}` has more digits than a Float holds, so it becomes `{value:?}`");
                    self.problems.push(Problem::warning("inexact-number", place, message));
                }
                return Expr::Float(value.to_bits());
            }
            format!("the number `{shown}` is out of the range of a Float")
        } else if let Ok(value) = word.parse() {
            return Expr::Int(value);
        } else {
            format!("the integer `{shown}` does not fit in 64 bits")
        };
        self.problems.push(Problem::error(
            "inexact-number",
            place,
            message + "\nTo keep it, write it as a string.",
        ));
        Expr::Missing
    }
}

fn significant_digits(number: &str) -> usize {
    let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
    mantissa.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count()
}

fn is_number(word: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    [whole, fraction, exponent].into_iter().all(is_digits) && (whole == "0" || !whole.starts_with('0'))
}
