//! Reads JSON, with comments and trailing commas, straight into the term that it means.

mod numbers;

use std::sync::Arc;

use hop_base::{Name, TextRange, TextSize, with_stack};
use hop_syntax::{SyntaxKind, Token, label_text, quote_string, string_length, string_value, token_error};
use hop_syntax_core::{MAX_NESTING, SyntaxError};

use self::numbers::{is_number, number};
use crate::{
    BodyBuilder, Expr, ExprId, Field, Item, ItemKind, Problem,
    repeats::{Repeat, repeats},
};

/// A message cuts a longer word short.
const CHARACTERS_SHOWN: usize = 40;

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
        let shown: String = self.word().chars().take(CHARACTERS_SHOWN).collect();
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
            return Err(Box::new(SyntaxError::too_deep(range(start, start)).into()));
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
        for Repeat { name, range, first } in
            repeats(fields.iter().map(|field| self.built.located(field.label)))
        {
            let message = format!("the key {} is a duplicate", quote_string(name.as_str()));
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
            _ if is_number(word) => number(word, place, &mut self.problems),
            _ => return Err(self.expected("a JSON value")),
        };
        self.at += word.len();
        Ok(expr)
    }
}
