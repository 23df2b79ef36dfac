//! The prelude's doc comments: their examples are its tests, and its page of the manual is made of them.

use std::{collections::HashMap, fmt::Write};

use hop_base::language::{Task, TypeView};
use hop_harness::{Fixture, assert_generated};
use hop_queries::{Def, is_private, outline, prelude};

use crate::{assert_clean, fixture};

fn the_prelude() -> Fixture {
    let mut fixture = fixture("");
    fixture.file = prelude(&fixture.db);
    fixture
}

enum Claim<'a> {
    Gives(&'a str),
    FailsWith(&'a str),
}

/// A line such as "`id 3` gives `3`."
fn example(line: &str) -> Option<(&str, Claim<'_>)> {
    let line = line.strip_prefix('`')?.strip_suffix("`.")?;
    let gives = line.split_once("` gives `").map(|(term, value)| (term, Claim::Gives(value)));
    gives.or_else(|| line.split_once("` fails with `").map(|(term, words)| (term, Claim::FailsWith(words))))
}

#[test]
fn the_prelude_checks() {
    assert_clean(&the_prelude());
}

#[test]
fn every_function_has_a_signature_and_examples_that_hold() {
    let mut fixture = fixture("");
    let db = &fixture.db;
    let describe = |def: &Def| (def.name(db).unwrap(), def.doc(db), def.signature(db).is_some());
    let functions: Vec<_> = outline(db, prelude(db)).definitions.iter().map(describe).collect();
    for (name, doc, has_signature) in functions {
        let doc = doc.unwrap_or_else(|| panic!("`{name}` has no doc comment"));
        let examples: Vec<_> = doc.lines().filter_map(example).collect();
        assert!(has_signature, "`{name}` has no signature");
        assert!(is_private(name) || examples.iter().any(|(term, _)| term.contains(name.as_str())), "{name}");
        for (term, claim) in examples {
            fixture.set(term);
            assert_clean(&fixture);
            let outcome = fixture.run(Task::Run);
            match (&outcome.error, claim) {
                (None, Claim::Gives(value)) => assert_eq!(outcome.printed.trim_end(), value, "{term}"),
                (Some(error), Claim::FailsWith(words)) if error.message.contains(words) => {}
                _ => panic!("{term}: {outcome:?}"),
            }
        }
    }
}

#[test]
fn each_built_in_reduces_to_the_translation_of_its_value() {
    let (prelude, mut fixture) = (the_prelude(), fixture(""));
    let mut normal_form = |term: &str| {
        fixture.set(term);
        let trace = fixture.run(Task::Reduce { steps: 1000 }).success();
        let [.., last, ending] = Vec::from_iter(trace.lines())[..] else { panic!("{trace}") };
        assert!(ending.starts_with("-- normal form"), "{trace}");
        String::from_iter(last.chars().skip("→ lambda-close  ".chars().count()))
    };
    let db = &prelude.db;
    let built_ins = outline(db, prelude.file).definitions.iter().filter(|def| def.body(db).is_none());
    let docs = Vec::from_iter(built_ins.filter_map(|def| def.doc(db)));
    assert!(docs.len() > 30);
    for (term, claim) in docs.iter().flat_map(|doc| doc.lines()).filter_map(example) {
        if let Claim::Gives(value) = claim
            && !term.starts_with("show {")
        {
            assert_eq!(normal_form(term), normal_form(value), "{term}");
        }
    }
}

#[test]
fn without_their_signatures_the_functions_have_the_same_types() {
    let prelude = the_prelude();
    let signatures: HashMap<_, _> =
        prelude.text().lines().filter_map(|line| line.strip_suffix(";;")?.split_once(" :: ")).collect();
    let bare = prelude.text().lines().filter(|line| !line.contains(" :: ") && !line.starts_with("type "));
    let bare = fixture(&Vec::from_iter(bare).join("\n"));
    assert_clean(&bare);
    let types = bare.types(TypeView::Readable);
    assert!(types.len() > signatures.len() / 2);
    for (name, inferred) in types {
        assert_eq!(inferred, signatures[&*name], "{name}");
    }
}

const INTRODUCTION: &str = "\
# The prelude

Every HOP file can use these without an import, and its own definitions hide them. Names and the order of
arguments are Haskell's where Haskell has one, with three differences:

- A string is no list. `++` and `intercalate` join strings, and `append` and `concat` join lists.
- A pair is the record `{fst = …, snd = …}`.
- `Float` has no operators, only functions such as `addFloat`.

This page is generated from the comments in [`prelude.hop`](../analysis/hop/queries/prelude.hop), and a test
runs each example. `HOP_BLESS=1 cargo test -p hop-language prelude` writes it again.
";

/// A heading for each `-- # Title`, and a row for each commented signature or type.
fn page(prelude: &str) -> String {
    let mut page = INTRODUCTION.to_owned();
    for paragraph in prelude.split("\n\n").skip(1) {
        if let Some(title) = paragraph.strip_prefix("-- # ") {
            _ = write!(page, "\n## {title}\n\n| Name and type | Meaning |\n|---|---|\n");
            continue;
        }
        let comment: Vec<_> = paragraph.lines().map_while(|line| line.strip_prefix("-- ")).collect();
        let declaration = paragraph.lines().nth(comment.len()).unwrap().trim_end_matches(";;");
        if !declaration.starts_with('_') {
            let cells =
                [format!("`{declaration}`"), comment.join("<br>")].map(|cell| cell.replace('|', "\\|"));
            _ = writeln!(page, "| {} |", cells.join(" | "));
        }
    }
    page
}

#[test]
fn the_page_of_the_manual_is_current() {
    assert_generated("docs/prelude.md", &page(the_prelude().text()));
}
