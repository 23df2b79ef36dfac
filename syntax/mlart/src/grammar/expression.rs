//! The grammar of expressions. Chains of operators, of `let`s and of `else if`s are flat, and do not nest.

use super::{Grammar, Semicolon};
use crate::Kind;

/// Below the [precedence](Kind::precedence) of every operator.
const ANY_OPERATOR: u8 = 0;

impl Grammar<'_, '_> {
    pub(super) fn expression(&mut self) {
        self.nested(|g| {
            let start = g.p.start();
            if g.steps() > 0 {
                g.p.finish(start, Kind::Block);
            }
        });
    }

    /// An expression that a keyword or a parenthesis will end, so that `;` is a sequence even in a list.
    pub(super) fn delimited_expression(&mut self) {
        self.where_semicolon(Semicolon::Sequences, Self::expression);
    }

    /// Any `let … in` and `e;`, which it counts, and the expression after them.
    pub(super) fn steps(&mut self) -> usize {
        let mut steps = 0;
        loop {
            if self.at(Kind::Let) {
                self.let_group(|_| {});
                self.expect(Kind::In, "`in`");
            } else {
                self.binary(ANY_OPERATOR);
                if self.semicolon == Semicolon::Separates || !self.eat(Kind::Semicolon) {
                    return steps;
                }
            }
            steps += 1;
        }
    }

    fn binary(&mut self, loosest: u8) {
        let start = self.p.start();
        self.operand();
        while let Some(level) = self.current().precedence().filter(|level| *level >= loosest) {
            while self.current().precedence() == Some(level) {
                self.p.bump();
                self.binary(level + 1);
            }
            self.p.finish(start, Kind::Chain);
        }
    }

    fn operand(&mut self) {
        match self.current() {
            Kind::Let => self.expression(),
            Kind::FunKeyword => self.node(Kind::Fun, |g| {
                g.p.bump();
                g.pattern_atom();
                while g.at_pattern_atom() {
                    g.pattern_atom();
                }
                g.expect(Kind::Arrow, "`->`");
                g.expression();
            }),
            Kind::FunctionKeyword => self.node(Kind::Function, |g| {
                g.p.bump();
                g.cases();
            }),
            Kind::MatchKeyword => self.with_cases(Kind::Match),
            Kind::TryKeyword => self.with_cases(Kind::Try),
            Kind::IfKeyword => self.node(Kind::If, Self::branches),
            Kind::WhileKeyword => self.node(Kind::While, |g| {
                g.p.bump();
                g.delimited_expression();
                g.expect(Kind::Do, "`do`");
                g.delimited_expression();
                g.expect(Kind::Done, "`done`");
            }),
            Kind::Minus => self.node(Kind::Negate, |g| {
                g.p.bump();
                g.nested(|g| g.operand());
            }),
            _ => self.extension(),
        }
    }

    fn branches(&mut self) {
        while self.eat(Kind::IfKeyword) {
            self.delimited_expression();
            self.expect(Kind::Then, "`then`");
            self.nested(|g| g.binary(ANY_OPERATOR));
            if !self.eat(Kind::Else) {
                return;
            }
        }
        self.nested(|g| g.binary(ANY_OPERATOR));
    }

    fn with_cases(&mut self, kind: Kind) {
        self.node(kind, |g| {
            g.p.bump();
            g.delimited_expression();
            g.expect(Kind::With, "`with`");
            g.cases();
        });
    }

    fn cases(&mut self) {
        loop {
            self.node(Kind::Case, |g| {
                g.eat(Kind::Bar);
                while matches!(g.current(), Kind::Exists | Kind::Forall) {
                    g.node(Kind::Quantifier, |g| {
                        g.p.bump();
                        g.expect(Kind::TypeVariable, "a type variable");
                        while g.eat(Kind::TypeVariable) {}
                        g.expect(Kind::Dot, "`.`");
                    });
                }
                let start = g.p.range().start();
                g.pattern();
                g.expect_arrow(start);
                g.expression();
            });
            if !self.at(Kind::Bar) {
                break;
            }
        }
    }

    fn extension(&mut self) {
        let start = self.p.start();
        if self.eat(Kind::DynamicKeyword) {
            self.argument();
            self.p.finish(start, Kind::Dynamic);
        } else {
            self.argument();
        }
        self.repeat(start, Kind::Apply, Self::at_argument, Self::argument);
        self.repeat(
            start,
            Kind::Extend,
            |g| g.at(Kind::Bars),
            |g| {
                g.p.bump();
                if g.at(Kind::OpenBrace) {
                    g.record(Self::expression);
                } else {
                    g.expected_with_advice(
                        "`{`",
                        Some("`||` adds fields to a record. Disjunction is written `or`."),
                    );
                }
            },
        );
    }

    fn at_argument(&self) -> bool {
        matches!(self.current(), Kind::Bang | Kind::Begin) || self.at_shared_atom()
    }

    /// Whether an atom that both expressions and patterns have starts here.
    pub(super) fn at_shared_atom(&self) -> bool {
        use Kind::{False, Integer, Name, OpenBrace, OpenBracket, OpenParen, String, True};
        matches!(self.current(), Name | Integer | String | True | False | OpenParen | OpenBracket | OpenBrace)
    }

    fn argument(&mut self) {
        let start = self.p.start();
        match self.current() {
            Kind::Bang => {
                self.p.bump();
                self.nested(|g| g.argument());
                return self.p.finish(start, Kind::Deref);
            }
            Kind::OpenParen | Kind::Begin => self.group(Self::delimited_expression),
            Kind::OpenBracket => self.list(Kind::List, Self::expression),
            Kind::OpenBrace => self.record(Self::expression),
            _ if self.leaf() => {}
            _ => self.missing("an expression"),
        }
        self.repeat(
            start,
            Kind::Access,
            |g| g.at(Kind::Dot),
            |g| {
                g.p.bump();
                g.expect_name(Kind::Label, "a label");
            },
        );
    }
}
