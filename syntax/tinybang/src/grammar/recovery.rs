//! Reports a slip once, and finds the place where parsing can go on.

use hop_syntax_core::{MAX_NESTING, SyntaxError, TextRange, TextSize};

use super::Grammar;
use crate::{
    SyntaxKind::{self, *},
    lexer::complaint,
};

/// An error within this many tokens of another, white space included, is taken for its echo.
const ECHO: usize = 3;
/// How many tokens after the name of a `let` are searched for its `=`.
const MAX_OBSTACLES: usize = 8;

/// What a `let` means to the skipping of tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AtLet {
    /// It starts the next statement.
    Stop,
    /// It is skipped, with its `in`.
    Skip,
}

impl Grammar<'_> {
    pub(super) fn error(&mut self, message: impl Into<String>) {
        self.error_at(self.p.range(), message);
    }

    pub(super) fn error_at(&mut self, range: TextRange, message: impl Into<String>) {
        if !self.is_quiet() {
            self.errors.push(SyntaxError { code: "syntax", range, message: message.into() });
        }
        self.hush();
    }

    fn is_quiet(&self) -> bool {
        self.is_too_deep || self.quiet_until.is_some_and(|end| self.p.position() <= end)
    }

    fn hush(&mut self) {
        self.quiet_until = Some(self.p.position() + ECHO);
    }

    pub(super) fn unexpected(&mut self, wanted: &str) {
        let found = self.p.current_text();
        match self.p.current() {
            Unknown => self.error(complaint(found)),
            Close if self.open_parens == 0 => self.error("this `)` closes nothing"),
            Arrow => self.error("unexpected `->`\na function needs parentheses when it is an operand"),
            Eof | LetKw => {
                let previous = self.p.previous_range();
                self.error_at(previous, format!("expected {wanted} after `{}`", &self.p.text()[previous]));
            }
            _ => self.error(format!("expected {wanted}, found `{found}`")),
        }
    }

    /// Leaves an empty node where `wanted` should be, so that its siblings keep their places.
    pub(super) fn missing(&mut self, wanted: &str) {
        self.unexpected(wanted);
        let start = self.p.start();
        self.p.finish(start, Error);
    }

    pub(super) fn skip_token(&mut self) {
        let start = self.p.start();
        self.p.bump();
        self.p.finish(start, Error);
    }

    /// Eats the `=` of a `let`, after whatever words stand in its way.
    pub(super) fn expect_equals(&mut self) {
        if self.p.eat(Equals) {
            return;
        }
        self.unexpected("`=`");
        let mut kinds = self.p.ahead().take(MAX_OBSTACLES).map(|token| token.kind);
        if kinds.find(|kind| matches!(kind, Equals | InKw | LetKw)) == Some(Equals) {
            self.p.skip_until(|p| p.at(Equals));
            self.p.bump();
        } else if matches!(self.p.current(), ColonEquals | Comparator) {
            self.skip_token();
        }
    }

    /// Eats the `closer` of the construct that began at `opener`, and answers whether it was there.
    pub(super) fn close(&mut self, closer: SyntaxKind, spelling: &str, opener: TextRange) -> bool {
        if self.p.eat(closer) {
            return true;
        }
        let is_stray = match self.p.current() {
            Close => self.open_parens == 0,
            ThenKw | ElseKw => self.open_ifs == 0,
            kind => !matches!(kind, Eof | InKw | LetKw),
        };
        if is_stray || (closer == InKw && self.p.at(LetKw)) {
            self.unexpected(&format!("`{spelling}`"));
        } else {
            self.error_at(opener, format!("this `{}` has no `{spelling}`", &self.p.text()[opener]));
        }
        self.skip_balanced(if closer == InKw { AtLet::Stop } else { AtLet::Skip });
        self.p.eat(closer)
    }

    /// Skips to a token that closes something open, passing over whole constructs on the way.
    fn skip_balanced(&mut self, at_let: AtLet) {
        let (mut parens, mut lets, mut ifs) = (0_usize, 0_usize, 0_usize);
        let mut skipped = None;
        while !self.p.at(Eof) && !self.at_margin() {
            match self.p.current() {
                Open => parens += 1,
                Close if parens > 0 => parens -= 1,
                Close if self.open_parens > 0 => break,
                _ if parens > 0 => {}
                LetKw if at_let == AtLet::Stop => break,
                LetKw | ColonEquals => lets += 1,
                InKw if lets == 0 => break,
                InKw => lets -= 1,
                IfKw => ifs += 1,
                ThenKw | ElseKw if ifs == 0 && self.open_ifs > 0 => break,
                ElseKw => ifs = ifs.saturating_sub(1),
                _ => {}
            }
            skipped = skipped.or_else(|| Some(self.p.start()));
            self.p.bump();
        }
        if let Some(start) = skipped {
            self.p.finish(start, Error);
        }
        self.hush();
    }

    /// Runs `rule` one level deeper, or skips what it would have read if that is too deep.
    pub(super) fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        if self.depth < MAX_NESTING {
            self.depth += 1;
            rule(self);
            self.depth -= 1;
            return;
        }
        if !std::mem::replace(&mut self.is_too_deep, true) {
            self.errors.push(SyntaxError::too_deep(self.p.range()));
        }
        self.skip_expression();
    }

    /// Makes one error node of all that is left of the current expression.
    pub(super) fn skip_expression(&mut self) {
        let start = self.p.start();
        self.skip_balanced(AtLet::Skip);
        self.p.finish(start, Error);
    }

    /// How far the current token is indented, if it is the first of its line.
    pub(super) fn indentation(&self) -> Option<usize> {
        let before = &self.p.text()[TextRange::new(TextSize::new(0), self.p.range().start())];
        let trimmed = before.trim_end_matches([' ', '\t']);
        (trimmed.is_empty() || trimmed.ends_with(['\n', '\r'])).then(|| before.len() - trimmed.len())
    }

    pub(super) fn at_margin(&self) -> bool {
        self.trusts_layout && self.p.at(LetKw) && self.indentation() == Some(0)
    }
}
