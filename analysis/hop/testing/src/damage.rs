//! Small random changes to text: those of someone typing, and those that make a type nearly right.

use std::ops::Range;

use fastrand::Rng;

use crate::generate::{LABELS, pick, written_type};

const SNIPPETS: &str = "( ) { } [ ] {+ #[ '( (*) \\ -> λ → = :: ;; ; , . ! ? ^ @ << >> ++ + - * == < && || | & => <: :> \
    if then else let in type import as where Int String Any Never A a x f d0 d1 0 1.5 \" \"s\" -- {- -} é 😀";

/// A change to `text` that heeds no syntax: the range to replace, and what to put there.
pub fn random_edit(rng: &mut Rng, text: &str) -> (Range<usize>, String) {
    let pieces = pieces(text);
    let run = |rng: &mut Rng| {
        let Some(first) = rng.choice(0..pieces.len()) else { return 0..0 };
        let last = (first + pick(rng, &[0, 0, 0, 1, 3, 12])).min(pieces.len() - 1);
        pieces[first].start..pieces[last].end
    };
    let (range, other) = (run(rng), run(rng));
    let snippet = pick(rng, &Vec::from_iter(SNIPPETS.split(' '))).to_owned();
    match rng.u8(..7) {
        0 => (range, String::new()),
        1 => (range, snippet),
        2 | 3 => (range.start..range.start, snippet),
        4 => (range.start..range.start, pick(rng, &["\n", "\r\n", "\r", " ", "\t"]).to_owned()),
        5 => (range, text[other].to_owned()),
        _ => (range.end..range.end, text[other].to_owned()),
    }
}

/// Changes one name, base type, operator or entry of a written type. The result often parses.
pub fn mutate_type(rng: &mut Rng, written: &str) -> String {
    let pieces = pieces(written);
    for _ in 0..20 {
        let Some(mut range) = rng.choice(&pieces).cloned() else { break };
        let (piece, rest) = (&written[range.clone()], &written[range.end..]);
        let is_label = rest.starts_with([':', '?']) || written[..range.start].ends_with('[');
        let new = match piece {
            "," | "|" | "&" => {
                range.end += rest.find([',', '|', '&', ')', '}']).unwrap_or(rest.len());
                String::new()
            }
            "{" if rest.starts_with('+') => {
                range.end += 1;
                "{".into()
            }
            "{" => pick(rng, &["{+ ", "{c: Int, "]).into(),
            "?" => String::new(),
            ":" => "?:".into(),
            "-" => "=".into(),
            "=" if rest.starts_with('>') => "-".into(),
            "where" => continue,
            _ if !piece.starts_with(char::is_alphabetic) => continue,
            _ if is_label => pick(rng, &LABELS).into(),
            _ if rng.u8(..4) == 0 => format!("({})", written_type(rng, 1)),
            _ => pick(rng, &["a", "a", "b", "c", "Int", "String", "Any", "Never"]).into(),
        };
        return [&written[..range.start], &new, &written[range.end..]].concat();
    }
    written.to_owned()
}

/// Each word, and each other character.
fn pieces(text: &str) -> Vec<Range<usize>> {
    let mut pieces: Vec<Range<usize>> = Vec::new();
    let mut in_word = false;
    for (at, character) in text.char_indices() {
        match pieces.last_mut() {
            Some(word) if in_word && character.is_alphanumeric() => word.end += character.len_utf8(),
            _ => pieces.push(at..at + character.len_utf8()),
        }
        in_word = character.is_alphanumeric();
    }
    pieces
}
