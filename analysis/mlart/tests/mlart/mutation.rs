//! Random slips in a text.

use fastrand::Rng;
use hop_base::{TextRange, TextSize};
use hop_syntax_mlart::tokens;

/// `text` with a few tokens dropped, doubled, or swapped for others.
pub(crate) fn mutated(text: &str, rng: &mut Rng) -> String {
    const STRAYS: [&str; 16] = [
        ";;",
        "(*",
        "*)",
        "\"",
        "\nlet ",
        " in ",
        "'",
        "é",
        "\u{a0}",
        "\r\n",
        "{",
        "rec 'a in ",
        "99999999999999999999",
        "'r",
        " Exist ",
        "#!",
    ];
    let mut pieces: Vec<&str> = tokens(text, TextSize::new(0)).map(|token| &text[token.range]).collect();
    for _ in 0..rng.usize(1..4).min(pieces.len()) {
        let (at, other) = (rng.usize(..pieces.len()), pieces[rng.usize(..pieces.len())]);
        match rng.u8(..8) {
            0 | 1 => pieces[at] = "",
            2 => pieces.insert(at, other),
            3 => pieces.insert(at, STRAYS[rng.usize(..STRAYS.len())]),
            _ => {
                let is_alike = |it: &&&str| {
                    it.chars().next().map(char::is_alphabetic)
                        == pieces[at].chars().next().map(char::is_alphabetic)
                };
                pieces[at] =
                    pieces[at.saturating_sub(rng.usize(..40))..].iter().find(is_alike).unwrap_or(&other);
            }
        }
    }
    pieces.concat()
}

/// The range of each token.
pub(crate) fn token_ranges(text: &str) -> Vec<TextRange> {
    tokens(text, TextSize::new(0)).map(|token| token.range).collect()
}
