//! The grammar of a phrase, and what its parts share.
//!
//! A rule never consumes a token that it does not expect. It reports the token and leaves it to the rules
//! around it, so that a half-written phrase keeps as much of its tree as it can.

mod complaint;
mod expression;
mod pattern;
mod types;

use hop_syntax_core::{Marker, Parser};

use crate::Kind;

struct Grammar<'p, 'a> {
    p: &'p mut Parser<'a, Kind>,
    limit: Limit,
    semicolon: Semicolon,
    /// The phrase is nested too deep, so every rule sees the end.
    gave_up: bool,
    /// The first error is that the tokens stop.
    ran_out: bool,
}

/// Where the tokens of a phrase stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limit {
    /// After a `;;`, or at the end of the file.
    Natural,
    /// Short of what seems to be another phrase.
    NextPhrase,
}

/// What `;` does here.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Semicolon {
    Sequences,
    /// Directly inside `{ }` or `[ ]`.
    Separates,
}

/// Returns whether the phrase is right as far as it goes, but stops too soon.
pub(crate) fn phrase(p: &mut Parser<'_, Kind>, limit: Limit) -> bool {
    let mut grammar = Grammar { p, limit, semicolon: Semicolon::Sequences, gave_up: false, ran_out: false };
    match grammar.current() {
        Kind::Terminator | Kind::Eof => {}
        Kind::Exception => grammar.node(Kind::ExceptionDeclaration, |g| {
            g.p.bump();
            g.variant();
        }),
        Kind::Type => {
            grammar.type_group();
            if grammar.eat(Kind::In) {
                grammar.top();
            }
        }
        _ => grammar.top(),
    }
    // The last phrase of a file may do without its `;;`.
    if !grammar.eat(Kind::Terminator) && (limit == Limit::NextPhrase || !grammar.at(Kind::Eof)) {
        grammar.unterminated();
    }
    grammar.ran_out
}

impl Grammar<'_, '_> {
    fn top(&mut self) {
        if !self.at(Kind::Let) {
            return self.expression();
        }
        let start = self.p.start();
        self.let_group(|g| g.recover_at(&[Kind::And]));
        if self.eat(Kind::In) {
            self.steps();
            self.p.finish(start, Kind::Block);
        }
    }

    fn let_group(&mut self, after_binding: impl Fn(&mut Self)) {
        self.node(Kind::LetGroup, |g| {
            g.p.bump();
            g.eat(Kind::Rec);
            loop {
                g.node(Kind::Binding, |g| {
                    g.pattern();
                    g.expect(Kind::Equal, "`=`");
                    g.delimited_expression();
                });
                after_binding(g);
                if !g.eat(Kind::And) {
                    break;
                }
            }
        });
    }

    /// After an error, skips to the next of `kinds` nearby, so that what it goes on to define stays known.
    fn recover_at(&mut self, kinds: &[Kind]) {
        const REACH: usize = 500;
        if self.p.errors().is_empty() || self.gave_up || self.at(Kind::In) {
            return;
        }
        if self.p.ahead().take(REACH).any(|token| kinds.contains(&token.kind)) {
            self.p.skip_until(|p| kinds.contains(&p.current()));
        }
    }

    fn current(&self) -> Kind {
        if self.gave_up { Kind::Eof } else { self.p.current() }
    }

    fn at(&self, kind: Kind) -> bool {
        self.current() == kind
    }

    fn at_word(&self, words: [&str; 2]) -> bool {
        self.at(Kind::Name) && words.contains(&self.p.current_text())
    }

    fn eat(&mut self, kind: Kind) -> bool {
        !self.gave_up && self.p.eat(kind)
    }

    fn expect(&mut self, kind: Kind, wanted: &str) {
        if !self.eat(kind) {
            self.expected(wanted);
        }
    }

    /// Consumes a name as a token of `kind`.
    fn expect_name(&mut self, kind: Kind, wanted: &str) {
        if self.at(Kind::Name) { self.p.bump_as(kind) } else { self.expected(wanted) }
    }

    fn node(&mut self, kind: Kind, rule: impl FnOnce(&mut Self)) {
        let start = self.p.start();
        rule(self);
        self.p.finish(start, kind);
    }

    fn missing(&mut self, wanted: &str) {
        self.expected(wanted);
        self.node(Kind::Missing, |_| {});
    }

    fn nested(&mut self, rule: impl FnOnce(&mut Grammar<'_, '_>)) {
        let Self { limit, semicolon, gave_up, ran_out, .. } = *self;
        let outcome = self.p.nested(|p| {
            let mut inner = Grammar { p, limit, semicolon, gave_up, ran_out };
            rule(&mut inner);
            (inner.gave_up, inner.ran_out)
        });
        (self.gave_up, self.ran_out) = outcome.unwrap_or((true, ran_out));
        if outcome.is_none() {
            self.node(Kind::Missing, |_| {});
        }
    }

    fn where_semicolon(&mut self, semicolon: Semicolon, rule: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.semicolon, semicolon);
        rule(self);
        self.semicolon = outer;
    }

    /// `operand (operator operand)*`, as one flat node if there is an operator.
    fn chain(&mut self, operator: Kind, operand: impl Fn(&mut Self)) {
        let start = self.p.start();
        operand(self);
        self.repeat(
            start,
            Kind::Chain,
            |g| g.at(operator),
            |g| {
                g.p.bump();
                operand(g);
            },
        );
    }

    /// Runs `step` while `goes_on`. If it ran, everything since `start` becomes a node.
    fn repeat(
        &mut self,
        start: Marker,
        kind: Kind,
        goes_on: impl Fn(&Self) -> bool,
        step: impl Fn(&mut Self),
    ) {
        if goes_on(self) {
            while goes_on(self) {
                step(self);
            }
            self.p.finish(start, kind);
        }
    }

    /// The current token, `inside`, and the token that closes the first.
    fn enclosed(&mut self, kind: Kind, inside: impl FnOnce(&mut Self, Kind)) {
        let (close, spelling) = match self.current() {
            Kind::OpenBracket => (Kind::CloseBracket, "]"),
            Kind::OpenBrace => (Kind::CloseBrace, "}"),
            Kind::Begin => (Kind::End, "end"),
            _ => (Kind::CloseParen, ")"),
        };
        let open = self.p.range();
        self.node(kind, |g| {
            g.p.bump();
            inside(g, close);
            if !g.eat(close) {
                g.unclosed(open, spelling);
            }
        });
    }

    /// Items between brackets or braces, with `;` between them and perhaps after the last.
    fn list(&mut self, kind: Kind, item: impl Fn(&mut Self)) {
        self.enclosed(kind, |g, close| {
            g.where_semicolon(Semicolon::Separates, |g| {
                while !g.at(close) {
                    item(g);
                    if !g.eat(Kind::Semicolon) {
                        break;
                    }
                }
            });
        });
    }

    fn record(&mut self, value: impl Fn(&mut Self)) {
        self.list(Kind::Record, |g| {
            g.node(Kind::Field, |g| {
                g.expect_name(Kind::Label, "a label");
                if g.eat(Kind::Equal) {
                    value(g);
                }
            });
        });
    }

    /// `()`, `(inside)` or `(inside : type)`.
    fn group(&mut self, inside: impl FnOnce(&mut Self)) {
        self.enclosed(Kind::Group, |g, close| {
            if !g.at(close) {
                inside(g);
                if close == Kind::CloseParen && g.eat(Kind::Colon) {
                    g.type_();
                }
            }
        });
    }

    /// Consumes a name or a constant, if one is here.
    fn leaf(&mut self) -> bool {
        let is_leaf =
            matches!(self.current(), Kind::Name | Kind::Integer | Kind::String | Kind::True | Kind::False);
        if self.at(Kind::String) {
            self.check_escapes();
        }
        if is_leaf {
            self.p.bump();
        }
        is_leaf
    }
}
