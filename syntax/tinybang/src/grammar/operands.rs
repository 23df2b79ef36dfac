//! The grammar of operators, applications and atoms. Each rule answers the kind of the node that it made.

use super::{Grammar, LOOKAHEAD};
use crate::{
    SyntaxKind::{self, *},
    lexer::complaint,
    word,
};

impl Grammar<'_> {
    pub(super) fn operators(&mut self) -> SyntaxKind {
        self.chain(Conjunction, &[AndKw], Self::comparison)
    }

    pub(super) fn chain(
        &mut self,
        kind: SyntaxKind,
        operators: &[SyntaxKind],
        operand: fn(&mut Self) -> SyntaxKind,
    ) -> SyntaxKind {
        let start = self.p.start();
        let first = operand(self);
        if !operators.contains(&self.p.current()) {
            return first;
        }
        while operators.contains(&self.p.current()) {
            self.p.bump();
            operand(self);
        }
        self.p.finish(start, kind);
        kind
    }

    fn comparison(&mut self) -> SyntaxKind {
        let start = self.p.start();
        let mut kind = self.sum();
        let mut is_first = true;
        while self.p.at(Comparator) || (self.p.at(Equals) && (kind != Field || self.is_in_condition())) {
            if self.p.at(Equals) {
                self.error("unexpected `=`\nto compare write `==`, and to store in a cell `:=`");
            } else if !is_first {
                self.error("comparisons do not chain\njoin them with `and`");
            }
            self.p.bump_as(Comparator);
            self.sum();
            (kind, is_first) = (Operation, false);
        }
        if !is_first {
            self.p.finish(start, Operation);
        }
        kind
    }

    /// Whether a `then` comes soon, before the `in` that an assignment would have.
    fn is_in_condition(&self) -> bool {
        let mut kinds = self.p.ahead().take(LOOKAHEAD).map(|token| token.kind);
        kinds.find(|kind| matches!(kind, ThenKw | IfKw | InKw)) == Some(ThenKw)
    }

    fn sum(&mut self) -> SyntaxKind {
        self.chain(Operation, &[Plus, Minus], |g| g.chain(Onion, &[Ampersand], Self::application))
    }

    fn application(&mut self) -> SyntaxKind {
        if self.at_function() || (matches!(self.p.current(), IfKw | LetKw) && !self.at_margin()) {
            let what =
                if self.at_function() { "a function".into() } else { format!("`{}`", self.p.current_text()) };
            self.error(format!("{what} needs parentheses when it is an operand"));
            self.expression();
            return Error;
        }
        let start = self.p.start();
        let first = self.prefix();
        if !self.at_operand() {
            return first;
        }
        while self.at_operand() {
            self.prefix();
        }
        self.p.finish(start, Apply);
        Apply
    }

    fn at_operand(&self) -> bool {
        matches!(self.p.current(), Label | RefKw | Bang | Name | Digits | Open | Unknown)
    }

    fn prefix(&mut self) -> SyntaxKind {
        if matches!(self.p.current(), Label | RefKw | Bang) {
            return self.prefixed(Self::prefix);
        }
        let start = self.p.start();
        let atom = self.atom();
        if !self.p.at(Dot) {
            return atom;
        }
        while self.p.eat(Dot) {
            if !self.p.eat(Name) {
                self.error_at(self.p.previous_range(), "expected the name of a field after `.`");
            }
        }
        self.p.finish(start, Field);
        Field
    }

    /// The current token, and the `operand` that it applies to.
    pub(super) fn prefixed(&mut self, operand: fn(&mut Self) -> SyntaxKind) -> SyntaxKind {
        let start = self.p.start();
        let (is_label, text) = (self.p.at(Label), self.p.current_text());
        if is_label && word(text).is_empty() {
            self.error("expected the name of a label after this quote");
        }
        self.p.bump();
        if is_label && !self.at_operand() && !matches!(self.p.current(), IntKw | Minus | IfKw) {
            let message = format!("`{text}` needs a payload\nwrite `{text} ()` if it carries nothing");
            self.error_at(self.p.previous_range(), message);
        }
        if self.p.at(Open) {
            // The parentheses count as the level.
            operand(self);
        } else {
            self.nested(|g| _ = operand(g));
        }
        self.p.finish(start, Prefix);
        Prefix
    }

    fn atom(&mut self) -> SyntaxKind {
        match self.p.current() {
            Open => return self.parens(Self::expression),
            Name => return self.leaf(),
            Digits => {
                if self.p.current_text().parse::<i64>().is_err() {
                    self.error(format!("this integer is too large: the largest is {}", i64::MAX));
                }
                return self.leaf();
            }
            Unknown => {
                self.error(complaint(self.p.current_text()));
                self.skip_expression();
            }
            IntKw => {
                self.error("`int` is a pattern, and cannot stand in an expression");
                self.skip_token();
            }
            Minus => {
                self.error("expected an expression, found `-`\na negative number is written `(0 - 1)`");
                self.missing("an expression");
            }
            _ => self.missing("an expression"),
        }
        Error
    }

    pub(super) fn leaf(&mut self) -> SyntaxKind {
        let start = self.p.start();
        self.p.bump();
        self.p.finish(start, Leaf);
        Leaf
    }

    pub(super) fn parens(&mut self, inside: fn(&mut Self)) -> SyntaxKind {
        let (start, opener) = (self.p.start(), self.p.range());
        self.p.bump();
        let kind = if self.p.eat(Close) { Leaf } else { Parens };
        if kind == Parens {
            self.open_parens += 1;
            let outer = std::mem::replace(&mut self.awaits_in, false);
            inside(self);
            self.awaits_in = outer;
            self.close(Close, ")", opener);
            self.open_parens -= 1;
        }
        self.p.finish(start, kind);
        kind
    }
}
