//! The grammar of patterns.

use super::Grammar;
use crate::Kind;

impl Grammar<'_, '_> {
    pub(super) fn pattern(&mut self) {
        self.nested(|g| g.chain(Kind::Comma, |g| g.chain(Kind::Cons, |g| g.applied_pattern())));
    }

    /// Only scope tells `K p` from the `f x y` of a binding, so both are a name applied to atoms.
    fn applied_pattern(&mut self) {
        let start = self.p.start();
        if self.eat(Kind::Minus) {
            self.expect(Kind::Integer, "an integer");
            self.p.finish(start, Kind::Negate);
        } else if self.eat(Kind::Name) {
            self.repeat(start, Kind::Apply, Self::at_pattern_atom, Self::pattern_atom);
        } else {
            self.pattern_atom();
        }
    }

    pub(super) fn at_pattern_atom(&self) -> bool {
        matches!(self.current(), Kind::Underscore | Kind::DynamicKeyword) || self.at_shared_atom()
    }

    pub(super) fn pattern_atom(&mut self) {
        match self.current() {
            Kind::Underscore => self.p.bump(),
            Kind::OpenParen => self.group(Self::pattern),
            Kind::OpenBracket => self.list(Kind::List, Self::pattern),
            Kind::OpenBrace => self.record(Self::pattern),
            Kind::DynamicKeyword => self.node(Kind::Dynamic, Self::dynamic_pattern),
            _ if self.leaf() => {}
            _ => self.missing("a pattern"),
        }
    }

    fn dynamic_pattern(&mut self) {
        let advice = Some("A dynamic pattern is written `dynamic (pattern : type)`.");
        self.p.bump();
        if !self.at(Kind::OpenParen) {
            return self.expected_with_advice("`(`", advice);
        }
        self.enclosed(Kind::Group, |g, _| {
            g.pattern();
            if g.eat(Kind::Colon) { g.type_() } else { g.expected_with_advice("`:`", advice) }
        });
    }
}
