//! Guesses where the later items of a broken chunk start.

use hop_syntax_core::Kind;

use super::has_line_end;
use crate::{
    SyntaxKind::{self, *},
    Token, is_type_name,
};

/// How many open brackets, from the innermost, a closing one may match. One slip leaves few open.
const BRACKETS_TRIED: usize = 4;

/// The indices of the tokens at which the later items of a broken chunk start.
pub(super) fn cuts(text: &str, tokens: &[Token]) -> Vec<usize> {
    // Each cut is held as the index of the last token before it that is not trivia.
    let mut cuts: Vec<usize> = Vec::new();
    let mut open: Vec<(SyntaxKind, usize)> = Vec::new();
    let mut previous: Option<usize> = None;
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| !token.kind.is_trivia()) {
        let starts_item = text[..token.range.start().into()].ends_with(['\n', '\r'])
            && starts_like_item(text, &tokens[index..]);
        if let Some(previous) = previous.filter(|_| starts_item || token.kind == End) {
            // A line that follows a comma or a brace, and ends in a comma, was a field after all.
            let follows_field =
                |cut: &mut usize| matches!(tokens[*cut].kind, Comma | LBrace | LBracePlus | Let);
            cuts.pop_if(|cut| tokens[previous].kind == Comma && follows_field(cut));
            cuts.extend(starts_item.then_some(previous));
        }
        if let Some(closer) = token.kind.closer().or((token.kind == Let).then_some(In)) {
            open.push((closer, index));
        } else if token.kind.is_closer() || token.kind == In {
            // So were the lines in a bracket that does close.
            let mut innermost = open.iter().rev().take(BRACKETS_TRIED);
            if let Some(skipped) = innermost.position(|(closer, _)| *closer == token.kind) {
                let depth = open.len() - 1 - skipped;
                cuts.truncate(cuts.partition_point(|cut| *cut < open[depth].1));
                open.truncate(depth);
            }
        }
        previous = Some(index);
    }
    let next_line = |last: usize| tokens[last..].iter().position(|token| has_line_end(text, *token));
    cuts.into_iter().filter_map(|last| Some(last + next_line(last)? + 1)).collect()
}

/// Whether the line that `tokens` start begins a definition, a signature, an alias or an import.
fn starts_like_item(text: &str, tokens: &[Token]) -> bool {
    let line = tokens.iter().take_while(|token| !has_line_end(text, **token));
    let mut line = line.filter(|token| !token.kind.is_trivia()).peekable();
    let Some(first) = line.next().filter(|token| token.kind == Name) else { return false };
    match (&text[first.range], line.peek().map(|token| (token.kind, &text[token.range]))) {
        (_, Some((ColonColon, _))) | ("import", Some((String, _))) => return true,
        ("type", Some((Name, name))) if is_type_name(name) => return true,
        _ => {}
    }
    let mut is_in_parentheses = false;
    for token in line {
        match (token.kind, is_in_parentheses) {
            (LParen, false) | (RParen, true) => is_in_parentheses = !is_in_parentheses,
            (Name, _) | (At, false) | (Comma | Star, true) => {}
            (kind, _) => return kind == Equals && !is_in_parentheses,
        }
    }
    false
}
