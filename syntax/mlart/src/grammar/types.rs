//! The grammar of types and of their declarations.

use super::Grammar;
use crate::{Kind, is_constructor_name};

impl Grammar<'_, '_> {
    pub(super) fn type_group(&mut self) {
        self.node(Kind::TypeGroup, |g| {
            g.p.bump();
            loop {
                g.node(Kind::TypeDeclaration, Self::type_declaration);
                if !g.eat(Kind::And) {
                    break;
                }
            }
        });
    }

    fn type_declaration(&mut self) {
        if self.at(Kind::OpenParen) {
            self.type_arguments();
        } else {
            self.eat(Kind::TypeVariable);
        }
        self.expect_name(Kind::TypeName, "the name of the type");
        self.expect(Kind::Equal, "`=`");
        loop {
            self.variant();
            self.recover_at(&[Kind::Bar, Kind::And]);
            if !self.at(Kind::Bar) {
                break;
            }
        }
    }

    pub(super) fn variant(&mut self) {
        self.node(Kind::Variant, |g| {
            g.eat(Kind::Bar);
            if !(g.at(Kind::Name) && is_constructor_name(g.p.current_text())) {
                let advice = "A constructor starts with a capital. Types have no abbreviations, and records \
                              need no declaration.";
                return g.expected_with_advice("a constructor", Some(advice));
            }
            g.p.bump();
            if g.eat(Kind::Of) {
                if g.at_word(["Exist", "All"]) && g.p.nth(1) == Kind::OpenParen {
                    g.node(Kind::Hidden, Self::hidden_variables);
                }
                g.type_();
            }
        });
    }

    fn hidden_variables(&mut self) {
        self.p.bump_as(Kind::Special);
        self.enclosed(Kind::Group, |g, close| {
            if !g.at(close) {
                g.chain(Kind::Comma, |g| g.expect(Kind::TypeVariable, "a type variable"));
            }
        });
    }

    pub(super) fn type_(&mut self) {
        self.nested(|g| {
            g.chain(Kind::Arrow, |g| {
                if g.at(Kind::Rec) {
                    g.node(Kind::RecType, |g| {
                        g.p.bump();
                        g.expect(Kind::TypeVariable, "a type variable");
                        g.expect(Kind::In, "`in`");
                        g.type_();
                    });
                } else {
                    g.chain(Kind::Star, |g| g.applied_type());
                }
            });
        });
    }

    /// `(t)` or `(t, u)`. Returns whether there are several.
    fn type_arguments(&mut self) -> bool {
        let mut are_several = false;
        self.enclosed(Kind::Group, |g, _| {
            let start = g.p.start();
            g.type_();
            are_several = g.at(Kind::Comma);
            g.repeat(
                start,
                Kind::Chain,
                |g| g.at(Kind::Comma),
                |g| {
                    g.p.bump();
                    g.type_();
                },
            );
        });
        are_several
    }

    fn applied_type(&mut self) {
        let start = self.p.start();
        match self.current() {
            Kind::TypeVariable => self.p.bump(),
            Kind::Name => self.p.bump_as(Kind::TypeName),
            Kind::OpenParen => {
                if self.type_arguments() && !self.at(Kind::Name) {
                    self.expected_with_advice(
                        "the name of a type",
                        Some("A pair's type is written `a * b`."),
                    );
                }
            }
            Kind::OpenBracket => self.enclosed(Kind::List, |g, _| g.type_()),
            Kind::OpenBrace => self.enclosed(Kind::Record, |g, _| g.record_type()),
            _ => self.missing("a type"),
        }
        self.repeat(start, Kind::TypeApply, |g| g.at(Kind::Name), |g| g.p.bump_as(Kind::TypeName));
    }

    fn record_type(&mut self) {
        let advice = Some("A record type ends in a template for all other labels: `'r` or `abs.'a`.");
        while self.at(Kind::Name) && self.p.nth(1) == Kind::Colon {
            self.node(Kind::Field, |g| {
                g.p.bump_as(Kind::Label);
                g.p.bump();
                g.field_type(Some("A field says whether it is present: `x : pre.int`."));
            });
            if !self.eat(Kind::Semicolon) {
                self.expected_with_advice("`;`", advice);
            }
        }
        self.field_type(advice);
    }

    fn field_type(&mut self, advice: Option<&str>) {
        let start = self.p.start();
        if self.at_word(["pre", "abs"]) {
            self.p.bump_as(Kind::Special);
        } else if !self.eat(Kind::TypeVariable) {
            self.expected_with_advice("`pre`, `abs` or a type variable", advice);
            return self.p.finish(start, Kind::Missing);
        } else if !self.at(Kind::Dot) {
            return;
        }
        self.expect(Kind::Dot, "`.`");
        self.type_();
        self.p.finish(start, Kind::Presence);
    }
}
