//! The grammar of types.

use super::{Parser, at_word, bracketed, comma_list, expect, expected, fail, label, missing, nested};
use crate::{
    SyntaxKind::{self, *},
    is_type_name,
};

/// What an atom stands as, which decides whether it may be a list of parameters or take arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// The first thing after an arrow, or in a type.
    First,
    Operand,
    Argument,
    Payload,
}

pub(super) fn whole_type(p: &mut Parser) {
    nested(p, |p| {
        let marker = p.start();
        arrows(p);
        if at_word(p, "where") {
            p.bump_as(Where);
            clause(p);
            // In a record, a comma may instead start the next field.
            while p.at(Comma) && is_relation(p.nth(2)) {
                p.bump();
                clause(p);
            }
            p.finish(marker, WhereType);
        }
    });
}

fn is_relation(kind: SyntaxKind) -> bool {
    matches!(kind, Equals | Below | Above)
}

fn clause(p: &mut Parser) {
    if !p.at(Name) {
        return expected(p, "`A = …`, `a <: …` or `a :> …`");
    }
    let marker = p.start();
    let is_recursion = is_type_name(p.current_text());
    p.bump();
    match (is_recursion, p.current()) {
        (true, Equals) | (false, Below | Above) => {}
        (true, _) => expected(p, "`=` after a name with a capital"),
        (false, _) => expected(p, "`<:` or `:>` after a variable"),
    }
    if is_relation(p.current()) {
        p.bump();
    }
    arrows(p);
    p.finish(marker, WhereClause);
}

fn arrows(p: &mut Parser) {
    let marker = p.start();
    let mut has_arrow = false;
    loop {
        let is_parameters = binary(p, 1, Place::First);
        if p.at(FatArrow) && !is_parameters {
            fail(
                p,
                p.range(),
                "`=>` follows named parameters, as in `(x: A) => B`\nA function is written `A -> B`.",
            );
        }
        if !p.eat(Arrow) && !p.eat(FatArrow) {
            break;
        }
        has_arrow = true;
    }
    if has_arrow {
        p.finish(marker, ArrowType);
    }
}

fn precedence(kind: SyntaxKind) -> Option<u8> {
    match kind {
        Bar => Some(1),
        Ampersand => Some(2),
        LessLess | GreaterGreater => Some(3),
        _ => None,
    }
}

/// Returns whether it starts with a list of parameters.
fn binary(p: &mut Parser, loosest: u8, place: Place) -> bool {
    let marker = p.start();
    let is_parameters = atom(p, place);
    while let Some(level) = precedence(p.current()).filter(|level| *level >= loosest) {
        while precedence(p.current()) == Some(level) {
            p.bump();
            binary(p, level + 1, Place::Operand);
        }
        p.finish(marker, BinaryType);
    }
    is_parameters
}

fn at_atom(p: &Parser) -> bool {
    matches!(p.current(), Name | LParen | LBrace | LBracePlus | LBracket) && !at_word(p, "where")
}

/// Returns whether it is a list of parameters.
fn atom(p: &mut Parser, place: Place) -> bool {
    if !at_atom(p) {
        expected(p, "a type");
        missing(p);
        return false;
    }
    let marker = p.start();
    let kind = match p.current() {
        LParen => parentheses(p, place),
        LBrace => {
            comma_list(p, |p| {
                if let Some(mark) = field(p) {
                    fail(p, mark, ONLY_SOME_ARE_OPTIONAL);
                }
            });
            RecordType
        }
        LBracePlus => {
            comma_list(p, |p| _ = field(p));
            ExtensionType
        }
        LBracket => {
            bracketed(p, |p| nested(p, variant));
            VariantType
        }
        _ if p.nth(1) == Dot || is_type_name(p.current_text()) => named(p, place),
        _ => {
            p.bump();
            return false;
        }
    };
    p.finish(marker, kind);
    kind == ParameterTypes
}

fn named(p: &mut Parser, place: Place) -> SyntaxKind {
    if p.nth(1) == Dot {
        p.bump_as(Qualifier);
        p.bump();
        if !p.at(Name) || !is_type_name(p.current_text()) {
            expected(p, "the name of a type");
        }
    }
    p.eat(Name);
    while matches!(place, Place::First | Place::Operand) && at_atom(p) {
        atom(p, Place::Argument);
    }
    NamedType
}

fn variant(p: &mut Parser) {
    if label(p, "the label of a variant") {
        while at_atom(p) {
            atom(p, Place::Payload);
        }
    }
}

const ONLY_SOME_ARE_OPTIONAL: &str = "only a field of `{+ …}`, or a name before `=>`, can be optional";

fn parentheses(p: &mut Parser, place: Place) -> SyntaxKind {
    let opener = p.range();
    let (mut has_positional, mut has_named, mut optional) = (false, false, None);
    comma_list(p, |p| {
        let is_named = p.current().can_be_label() && matches!(p.nth(1), Colon | Hole);
        if is_named || has_positional || has_named {
            if !is_named {
                expected(p, "a named parameter such as `x: Int`");
            }
            optional = optional.or(field(p));
            has_named = true;
        } else {
            whole_type(p);
            has_positional = true;
        }
    });
    if has_positional && !has_named {
        return ParenthesizedType;
    }
    let range = opener.cover(p.previous_range());
    match (place, p.current()) {
        (Place::First, FatArrow) if has_positional => {
            fail(p, range, "only named parameters stand before `=>`")
        }
        (Place::First, FatArrow) => {}
        (Place::First, Arrow) | (Place::Payload, _) => {
            if let Some(mark) = optional {
                fail(p, mark, ONLY_SOME_ARE_OPTIONAL);
            }
        }
        (Place::First, _) => {
            fail(p, range, "parameters need `->` and a result\nA record is written `{x: A}`.")
        }
        _ => fail(p, range, "a function type needs parentheses around it here"),
    }
    ParameterTypes
}

/// Returns where its `?` is.
fn field(p: &mut Parser) -> Option<hop_syntax_core::TextRange> {
    let marker = p.start();
    if !label(p, "the name of a field") {
        return None;
    }
    let optional = (p.current_text() == "?").then(|| p.range());
    if optional.is_some() {
        p.bump();
    }
    expect(p, Colon, "`:`");
    whole_type(p);
    p.finish(marker, FieldType);
    optional
}
