//! On random programs in random layouts, formatting keeps the translation and the comments, and is idempotent.

use fastrand::Rng;
use hop_calculus::translate;
use hop_harness::for_cases;
use hop_syntax::{SyntaxKind, format, parse, tokens};
use hop_terms::{ItemKind, lower_text};
use hop_testing::{any_program, random_edit, written_type};

#[test]
fn formatting_changes_only_the_layout() {
    for_cases(300, |case| {
        let rng = &mut case.rng;
        let types = format!("type T a b = {};;\ns :: {};;\n", written_type(rng, 3), written_type(rng, 4));
        let plain = format!("import \"m.hop\" as m;;\n{types}{}", any_program(rng));
        let mut text = scattered(rng, &plain);
        // Edits that happen to parse give forms that the generator never writes.
        for _ in 0..6 {
            let (range, new) = random_edit(rng, &text);
            let edited = [&text[..range.start], &new, &text[range.end..]].concat();
            if parse(&edited).errors.is_empty() {
                text = edited;
            }
        }
        case.trying(&text);
        let once = format(&text).unwrap();
        assert_eq!(meaning(&once), meaning(&text), "it became:\n{once}");
        assert_eq!(comments(&once), comments(&text), "it became:\n{once}");
        let twice = format(&once).unwrap();
        let changed = once.lines().zip(twice.lines()).find(|(first, second)| first != second);
        assert!(twice == once, "a second run changes {changed:?} in:\n{once}");
    });
}

#[test]
fn the_layout_that_was_there_does_not_matter() {
    for_cases(100, |case| {
        let text = any_program(&mut case.rng);
        let spread = Vec::from_iter(significant(&text)).join("\n");
        case.trying(&text);
        assert_eq!(format(&spread), format(&text));
    });
}

fn significant(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).filter(|token| token.kind != SyntaxKind::Whitespace).map(|token| &text[token.range])
}

/// The same tokens, with comments, line ends, optional commas and other spellings strewn among them.
fn scattered(rng: &mut Rng, text: &str) -> String {
    let odds = rng.choice([3, 15, 100]).unwrap();
    let mut out = String::new();
    let mut previous = "";
    for (index, token) in significant(text).enumerate() {
        if token == "}" && !previous.starts_with('{') && rng.bool() {
            out += ",";
        }
        while rng.u32(..odds) == 0 {
            let pieces = [" -- #\n", " {- # -}", " {- #\r\n {- é -}\n-}", "\n", "\n\n", "\r\n", "\r", "\t"];
            out += &rng.choice(pieces).unwrap().replace('#', &index.to_string());
        }
        out.push(' ');
        out += match token {
            "\\" if rng.bool() => "λ",
            "->" if rng.bool() => "→",
            _ => token,
        };
        previous = token;
    }
    out
}

fn meaning(text: &str) -> Vec<String> {
    let meaning = |kind| match kind {
        ItemKind::Value { name, body, .. } => Some(format!("{name:?} = {}", translate(&body, &|_| None))),
        ItemKind::Signature { name, written, .. } => Some(format!("{name} :: {written:?}")),
        ItemKind::Alias { name, alias, .. } => Some(format!("type {name} = {alias:?}")),
        ItemKind::Import { path, name, .. } => Some(format!("import {path} as {name:?}")),
        ItemKind::Nothing => None,
    };
    lower_text(text).into_iter().filter_map(|(_, item)| meaning(item.kind)).collect()
}

/// The words of each.
fn comments(text: &str) -> Vec<Vec<&str>> {
    let comments = significant(text).filter(|token| token.starts_with("--") || token.starts_with("{-"));
    comments.map(|comment| comment.split_whitespace().collect()).collect()
}
