//! The grammar of one item, and the recovery that its rules share.
//!
//! A rule that fails reports, leaves a `Missing` node and goes on, so a broken item keeps what parsed.

mod terms;
mod types;

use hop_syntax_core::TextRange;

use crate::{
    MISSING_END,
    SyntaxKind::{self, *},
    is_type_name,
};

pub(crate) type Parser<'a> = hop_syntax_core::Parser<'a, SyntaxKind>;

/// A message cuts a longer token short.
const CHARACTERS_SHOWN: usize = 40;

/// `is_last` says that the tokens end with `;;` or with the file, and not where the next item was found.
pub(crate) fn item(p: &mut Parser, is_last: bool) {
    if p.at(Eof) {
        return;
    }
    let marker = p.start();
    let second = p.ahead().nth(1).map_or((Eof, ""), |token| (token.kind, &p.text()[token.range]));
    let kind = match (p.current(), p.current_text(), second) {
        (Name, "import", (String, _)) => import(p),
        (Name, "type", (Name, name)) if is_type_name(name) => alias(p),
        (Name, _, (ColonColon | Colon, _)) => signature(p),
        (Name, ..) if has_own_equals(p) => terms::definition(p),
        (kind, keyword, (Equals | ColonColon, _)) if kind.is_reserved() => {
            fail(p, p.range(), format!("`{keyword}` is a keyword, so it cannot be defined"));
            skip_rest(p);
            p.eat(End);
            return;
        }
        _ => {
            terms::term(p);
            BareTerm
        }
    };
    p.finish(marker, kind);
    if !at_end(p) {
        match p.current().is_closer() {
            true => fail(p, p.range(), format!("this `{}` closes nothing", p.current_text())),
            false => expected(p, "`;;`"),
        }
        skip_rest(p);
    }
    if !p.eat(End) && !is_last {
        fail(p, p.previous_range(), MISSING_END);
    }
}

/// Whether an `=` lies ahead that belongs to no bracket and no `let`.
fn has_own_equals(p: &Parser) -> bool {
    let mut depth = 0;
    for token in p.ahead() {
        match token.kind {
            Equals if depth == 0 => return true,
            Let if depth == 0 => break,
            kind => depth = kind.depth_after(depth),
        }
    }
    false
}

fn import(p: &mut Parser) -> SyntaxKind {
    p.bump_as(ImportKeyword);
    p.bump();
    if at_word(p, "as") {
        p.bump_as(As);
        name(p, Binder, "a name for the import");
    }
    Import
}

fn alias(p: &mut Parser) -> SyntaxKind {
    p.bump_as(TypeKeyword);
    p.bump_as(Binder);
    while p.at(Name) {
        if is_type_name(p.current_text()) {
            expected(p, "a type variable, which starts with a small letter");
        }
        p.bump_as(Binder);
    }
    expect(p, Equals, "`=`");
    types::whole_type(p);
    Alias
}

fn signature(p: &mut Parser) -> SyntaxKind {
    p.bump_as(Binder);
    if p.at(Colon) {
        expected(p, "`::` before a type");
    }
    p.bump();
    types::whole_type(p);
    Signature
}

fn at_end(p: &Parser) -> bool {
    matches!(p.current(), End | Eof)
}

fn at_word(p: &Parser, word: &str) -> bool {
    p.at(Name) && p.current_text() == word
}

/// Reports an error, unless the item has one: later ones may only follow from the first.
fn fail(p: &mut Parser, range: TextRange, message: impl Into<std::string::String>) {
    if p.errors().is_empty() {
        p.error_at(range, message);
    }
}

fn expected(p: &mut Parser, wanted: &str) {
    if !p.errors().is_empty() {
        return;
    }
    let previous = p.previous_range();
    let before = &p.text()[previous];
    let is_adjacent = previous.end() == p.range().start();
    let found = match p.current() {
        Eof => return p.error_at(previous, format!("expected {wanted} after {}", shown(before))),
        Equals if before == "!" && is_adjacent => {
            return p.error_at(previous.cover(p.range()), "HOP has no `!=`\nWrite `/=`.");
        }
        Slash | Star if before == "/" && is_adjacent => {
            return p.error_at(previous.cover(p.range()), "comments start with `--`, or stand in `{- -}`");
        }
        kind if kind.is_reserved() => format!("the keyword `{}`", p.current_text()),
        _ => shown(p.current_text()),
    };
    let advice = match p.current() {
        Equals if !wanted.contains("`:`") => {
            "\nTo compare, write `==`. If a definition starts here, end the one before with `;;`."
        }
        Minus | Dot | Slash if wanted == "`=`" && is_adjacent => {
            "\nA label that is no name needs quotes, as in `{\"max-age\" = 1}`."
        }
        Comma if wanted == "`)`" => {
            "\nCommas part no arguments: write `f a b`, or by name `f (x = a) (y = b) !`."
        }
        Bang if wanted == "a term" => "\nTo negate a condition, write `not`.",
        Dot if before == "!" => "\nTo select from the result of a call, put the call in parentheses.",
        _ => "",
    };
    p.error(format!("expected {wanted}, found {found}{advice}"));
}

fn shown(token: &str) -> std::string::String {
    match token.char_indices().nth(CHARACTERS_SHOWN) {
        _ if token.starts_with('"') => "a string".into(),
        Some((end, _)) => format!("`{}…`", &token[..end]),
        None => format!("`{token}`"),
    }
}

fn expect(p: &mut Parser, kind: SyntaxKind, wanted: &str) -> bool {
    let found = p.eat(kind);
    if !found {
        expected(p, wanted);
    }
    found
}

fn name(p: &mut Parser, kind: SyntaxKind, wanted: &str) {
    if p.at(Name) { p.bump_as(kind) } else { expected(p, wanted) }
}

fn label(p: &mut Parser, wanted: &str) -> bool {
    let found = p.current().can_be_label();
    if found {
        p.bump_as(Label)
    } else {
        expected(p, wanted)
    }
    found
}

fn missing(p: &mut Parser) {
    let marker = p.start();
    p.finish(marker, Missing);
}

/// Runs a rule that gives one term or type, a level deeper.
fn nested(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    if p.nested(rule).is_none() {
        missing(p);
        skip_rest(p);
    }
}

fn skip_rest(p: &mut Parser) {
    p.skip_until(at_end);
}

/// Skips to a closing bracket or to `stop`, but past those in brackets that open on the way.
fn skip_to(p: &mut Parser, stop: SyntaxKind) {
    let mut depth = 0;
    p.skip_until(|p| {
        let kind = p.current();
        let has_arrived = kind == End || depth == 0 && (kind == stop || kind.is_closer());
        depth = kind.depth_after(depth);
        has_arrived
    });
}

/// Parses the bracket at the cursor, what `inside` takes, and the closing bracket.
fn bracketed<T>(p: &mut Parser, inside: impl FnOnce(&mut Parser) -> T) -> T {
    let (opener, closer) = (p.range(), p.current().closer().unwrap_or(RParen));
    p.bump();
    let result = inside(p);
    if !p.eat(closer) {
        match at_end(p) {
            true => fail(p, opener, format!("this `{}` is never closed", &p.text()[opener])),
            false => expected(p, closer_text(closer)),
        }
        skip_to(p, closer);
        p.eat(closer);
    }
    result
}

fn closer_text(closer: SyntaxKind) -> &'static str {
    match closer {
        RBrace => "`}`",
        RBracket => "`]`",
        _ => "`)`",
    }
}

/// Brackets around elements that commas part, with one more allowed at the end.
fn comma_list(p: &mut Parser, mut element: impl FnMut(&mut Parser)) {
    let closer = p.current().closer().unwrap_or(RParen);
    let is_over = |p: &Parser| at_end(p) || p.current().is_closer();
    bracketed(p, |p| {
        while !is_over(p) {
            element(p);
            if !is_over(p) && !p.at(Comma) {
                match p.at(Equals) && closer == RBrace && p.errors().is_empty() {
                    true => p.error(
                        "unexpected `=`\nIf a field starts here, put `,` before it. To compare, write `==`.",
                    ),
                    false => expected(p, &format!("`,` or {}", closer_text(closer))),
                }
                skip_to(p, Comma);
            }
            p.eat(Comma);
        }
    });
}
