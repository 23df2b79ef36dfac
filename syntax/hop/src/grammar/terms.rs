//! The grammar of terms and parameters.

use super::{Parser, bracketed, comma_list, expect, expected, fail, label, missing, name, nested, skip_to};
use crate::SyntaxKind::{self, *};

/// How many tokens past a slip among the parameters an `=` is looked for.
const LONGEST_BROKEN_HEAD: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Apply,
    Bind,
    Close,
}

/// The cursor is at the name.
pub(super) fn definition(p: &mut Parser) -> SyntaxKind {
    p.bump_as(Binder);
    parameters(p);
    if !p.at(Equals) {
        expected(p, "a parameter or `=`");
        let mut head = p.ahead().take(LONGEST_BROKEN_HEAD).take_while(|token| token.kind != In);
        if head.any(|token| token.kind == Equals) {
            skip_to(p, Equals);
        }
    }
    p.eat(Equals);
    term(p);
    Definition
}

fn parameters(p: &mut Parser) {
    while matches!(p.current(), Name | LParen) {
        if p.at(Name) && p.nth(1) != At {
            p.bump_as(Binder);
            continue;
        }
        let marker = p.start();
        if p.at(Name) {
            p.bump_as(Qualifier);
            p.bump();
        }
        let kind = if p.at(LParen) {
            bracketed(p, parameter_names)
        } else {
            expected(p, "`(` and the names of this level");
            NamedParameters
        };
        p.finish(marker, kind);
    }
}

fn parameter_names(p: &mut Parser) -> SyntaxKind {
    if p.eat(Star) {
        return OpenParameters;
    }
    if !p.at(Name) {
        expected(p, "the name of a parameter, or `*`");
    }
    while p.at(Name) {
        p.bump_as(Binder);
        p.eat(Comma);
    }
    NamedParameters
}

pub(super) fn term(p: &mut Parser) {
    nested(p, |p| binary(p, 1));
}

fn binary(p: &mut Parser, loosest: u8) {
    let marker = p.start();
    operand(p);
    while let Some(level) = p.current().precedence().filter(|level| *level >= loosest) {
        let mut is_chain = false;
        while p.current().precedence() == Some(level) {
            if is_chain && Some(level) == Less.precedence() {
                fail(p, p.range(), "comparisons do not chain\nJoin them with `&&`, or use parentheses.");
            }
            p.bump();
            binary(p, level + 1);
            is_chain = true;
        }
        p.finish(marker, Binary);
    }
}

fn operand(p: &mut Parser) {
    let marker = p.start();
    let kind = match p.current() {
        Backslash => {
            p.bump();
            if !matches!(p.current(), Name | LParen) {
                expected(p, "a parameter");
            }
            parameters(p);
            expect(p, Arrow, "`->`");
            term(p);
            Lambda
        }
        Let | If => {
            while matches!(p.current(), Let | If) {
                clause(p);
            }
            term(p);
            Block
        }
        Minus => {
            p.bump();
            if is_least_integer(p) {
                p.bump()
            } else {
                nested(p, operand)
            }
            Negation
        }
        kind if starts_atom(kind) => {
            atom(p);
            if steps(p).is_none() {
                return;
            }
            Steps
        }
        _ => {
            expected(p, "a term");
            return missing(p);
        }
    };
    p.finish(marker, kind);
}

/// The least integer is the one whose digits alone are out of range.
fn is_least_integer(p: &Parser) -> bool {
    p.at(Int)
        && p.current_text().parse() == Ok(i64::MIN.unsigned_abs())
        && !starts_atom(p.nth(1))
        && !matches!(p.nth(1), Dot | Bang)
}

fn clause(p: &mut Parser) {
    let marker = p.start();
    if p.eat(If) {
        term(p);
        expect(p, Then, "`then`");
        term(p);
        expect(p, Else, "`else`");
        return p.finish(marker, IfClause);
    }
    p.bump();
    loop {
        if p.at(Name) {
            let marker = p.start();
            let kind = definition(p);
            p.finish(marker, kind);
        } else {
            expected(p, "a name to define");
        }
        if !p.eat(Comma) {
            break;
        }
    }
    expect(p, In, "`,` or `in`");
    p.finish(marker, LetClause);
}

/// Returns the last step, if there is any.
fn steps(p: &mut Parser) -> Option<Step> {
    let mut last = None;
    loop {
        last = Some(match p.current() {
            Bang => {
                p.bump();
                Step::Close
            }
            LParen if at_bind(p) => {
                let marker = p.start();
                bracketed(p, |p| {
                    p.bump_as(Label);
                    p.bump();
                    term(p);
                });
                p.finish(marker, Bind);
                Step::Bind
            }
            Backslash | If | Let if p.errors().is_empty() => {
                let message = format!(
                    "as an argument, a term that starts with `{}` needs parentheses",
                    p.current_text()
                );
                fail(p, p.range(), message);
                term(p);
                Step::Apply
            }
            kind if starts_atom(kind) => {
                atom(p);
                Step::Apply
            }
            _ => return last,
        });
    }
}

fn at_bind(p: &Parser) -> bool {
    let mut ahead = p.ahead().skip(1).map(|token| token.kind);
    ahead.next().is_some_and(SyntaxKind::can_be_label) && ahead.next() == Some(Equals)
}

fn starts_atom(kind: SyntaxKind) -> bool {
    matches!(kind, Name | Int | Float | String | Hole | Caret | Unknown) || kind.is_opener()
}

fn atom(p: &mut Parser) {
    let marker = p.start();
    if let Some(kind) = primary(p) {
        p.finish(marker, kind);
    }
    if p.at(Dot) {
        while p.eat(Dot) {
            if !label(p, "the name of a field") {
                missing(p);
            }
        }
        p.finish(marker, Selection);
    }
}

/// Returns the kind of the node to make, unless the term is one token.
fn primary(p: &mut Parser) -> Option<SyntaxKind> {
    Some(match p.current() {
        Name if p.nth(1) == At => {
            p.bump_as(Qualifier);
            p.bump();
            name(p, Name, "a name of that level");
            Scoped
        }
        Caret => {
            while p.eat(Caret) {}
            name(p, Name, "a name");
            Escape
        }
        LParen => {
            if at_bind(p) {
                fail(
                    p,
                    p.range(),
                    "a bind needs a function before it, as in `f (x = 1)`\nTo compare, write `==`.",
                );
            }
            bracketed(p, term);
            Parenthesized
        }
        QuoteParen => {
            bracketed(p, term);
            Quote
        }
        opener @ (LBrace | LBracePlus) => {
            comma_list(p, field);
            if opener == LBrace { Record } else { Extension }
        }
        HashBracket => {
            comma_list(p, term);
            List
        }
        LBracket => {
            bracketed(p, |p| nested(p, variant));
            Variant
        }
        kind => {
            if kind == Unknown {
                expected(p, "a term");
            } else if kind == Int && p.current_text().parse::<i64>().is_err() {
                let message = format!("this integer does not fit in 64 bits\nThe largest is {}.", i64::MAX);
                fail(p, p.range(), message);
            }
            p.bump();
            return None;
        }
    })
}

fn field(p: &mut Parser) {
    let marker = p.start();
    if !label(p, "the name of a field") {
        return;
    }
    parameters(p);
    if p.at(Colon) {
        fail(p, p.range(), "a field is defined with `=`, as in `{x = 1}`");
        p.bump();
    } else {
        expect(p, Equals, "`=`");
    }
    term(p);
    p.finish(marker, Field);
}

fn variant(p: &mut Parser) {
    const LIST_ADVICE: &str = "\nA list is written `#[a, b]`.";
    if !p.current().can_be_label() {
        return fail(p, p.range(), format!("a variant starts with its label, as in `[some 1]`{LIST_ADVICE}"));
    }
    p.bump_as(Label);
    if steps(p) == Some(Step::Bind) && p.at(RBracket) {
        fail(p, p.range(), "a variant's binds must be closed\nWrite `!` before the `]`.");
    } else if p.at(Comma) {
        fail(p, p.range(), format!("expected `]`, found `,`{LIST_ADVICE}"));
    }
}
