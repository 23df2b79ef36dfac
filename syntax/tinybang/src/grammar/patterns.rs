//! The grammar of patterns, and the look-ahead that tells one from an expression.

use hop_syntax_core::{Kind, Token};

use super::Grammar;
use crate::SyntaxKind::{self, *};

/// Marks each token from which balanced pattern tokens lead up to a `->`.
///
/// Looking back from each arrow reads a token once, where looking ahead would read it once per `(`.
pub(super) fn function_starts(tokens: &[Token<SyntaxKind>]) -> Vec<bool> {
    let mut starts = vec![false; tokens.len()];
    let mut depth: Option<usize> = None;
    let mut has_conjunction = false;
    for (index, token) in tokens.iter().enumerate().rev().filter(|(_, token)| !token.kind.is_trivia()) {
        depth = match token.kind {
            Arrow => Some(0),
            Close => depth.map(|depth| depth + 1),
            Open => depth.and_then(|depth| depth.checked_sub(1)),
            Name | Label | RefKw | IntKw | Ampersand => depth,
            // Digits are no pattern, but whoever writes them there should be told so. In `'a 1 & x -> x`
            // the likelier slip is a function without parentheses.
            Digits if !has_conjunction => depth,
            _ => None,
        };
        has_conjunction =
            token.kind != Arrow && (has_conjunction || (token.kind == Ampersand && depth == Some(0)));
        starts[index] = depth == Some(0);
    }
    starts
}

impl Grammar<'_> {
    pub(super) fn pattern(&mut self) {
        self.chain(Onion, &[Ampersand], Self::part);
    }

    fn part(&mut self) -> SyntaxKind {
        match self.p.current() {
            Label => self.prefixed(Self::part),
            RefKw => self.prefixed(|g| {
                if !g.p.at(Name) {
                    g.error("expected a name: a pattern cannot test what a cell holds");
                }
                g.part()
            }),
            Name | IntKw => self.leaf(),
            Open => self.parens(|g| g.nested(Self::pattern)),
            Digits => {
                self.error(
                    "a pattern cannot test for one integer\nmatch `n & int`, then compare `n` with `==`",
                );
                self.skip_token();
                Error
            }
            _ => {
                self.missing("a pattern");
                Error
            }
        }
    }
}
