//! Small random changes to text: those of someone typing, and those that leave a term or a type nearly right.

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
                range.end += length_to(rest, &[',', '|', '&']);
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

/// Makes one slip in a generated program, outside its signatures. The result often parses.
pub fn mutate_term(rng: &mut Rng, program: &str) -> String {
    let pieces = pieces(program);
    for _ in 0..50 {
        let Some(mut range) = rng.choice(&pieces).cloned() else { break };
        let (before, piece, rest) = (&program[..range.start], &program[range.clone()], &program[range.end..]);
        if before.rsplit('\n').next().is_some_and(|line| line.contains("::")) {
            continue;
        }
        let (length, new) = match piece {
            "{" | "(" | "[" if rng.u8(..3) == 0 => {
                (length_to(rest, &[]) + 1, pick(rng, &["1", "\"s\"", "[a]", "{}", "{+}", "(\\x -> x)", ""]))
            }
            "{" if rest.starts_with('+') => (1, "{"),
            "{" => (0, "{+ "),
            "," => (length_to(rest, &[',']), ""),
            "!" | "^" => (0, ""),
            "]" => (0, pick(rng, &[" 1]", " !]"])),
            "\"" if rest.starts_with("s\"") => (2, "1"),
            "true" => (0, "false"),
            "false" => (0, "true"),
            _ if piece.parse::<u64>().is_ok() => (0, "\"s\""),
            _ if LABELS.contains(&piece) => (0, pick(rng, &LABELS)),
            "y" | "z" | "f" | "h" | "t" => (0, pick(rng, &["x", "y", "z", "f"])),
            _ => continue,
        };
        range.end = program.len().min(range.end + length);
        return [before, new, &program[range.end..]].concat();
    }
    program.to_owned()
}

/// How far it is to one of `stops` or to a closing bracket, past the brackets that open on the way.
fn length_to(text: &str, stops: &[char]) -> usize {
    let mut depth = 0;
    let is_end = |character: char| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        depth < 0 || depth == 0 && stops.contains(&character)
    };
    text.find(is_end).unwrap_or(text.len())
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
