//! The REPL's memory.

use std::path::Path;

use hop_base::{
    Database, Db, MemoryDisk,
    language::{Interrupt, Running},
};
use hop_harness::Outcome;
use hop_tinybang::TINYBANG;

use crate::fixture::outcome_text;

/// Each answer starts with what is expected of it.
#[track_caller]
fn check(dialogue: &[(&str, &str)]) {
    let mut db =
        Database::new(MemoryDisk::new([("lib.tb", "let base = ref 40 in\nbase := 41 in\n(base := 0 in 1)")]));
    let (mut repl, interrupt) = (TINYBANG.repl(), Interrupt::default());
    for (input, expected) in dialogue {
        let answer = outcome_text(Outcome::of(|out| match input.split_once(' ') {
            Some((":type", term)) => repl.type_of(&mut db, term).map(|text| out.extend(text.bytes())),
            Some((":load", path)) => {
                let file = db.file(Path::new(path));
                repl.load(&mut db, file, out, &interrupt)
            }
            _ => repl.submit(&mut db, input, out, &interrupt),
        }));
        assert!(
            answer.starts_with(expected) && answer.is_empty() == expected.is_empty(),
            "{input}: {answer}"
        );
    }
}

#[test]
fn definitions_stay_and_terms_are_local() {
    check(&[
        ("let c = ref 1", "c :: ref int"),
        ("let bump = _ -> c := !c + 1 in !c in // kept", "bump :: _ -> ?"),
        ("bump () // once", "2"),
        ("let twice = bump () in twice + twice", "6"),
        ("twice", "unknown-name"),
        (":type bump ()", "int"),
        ("c := !c + 10", ""),
        ("'now !c", "'now 13"),
    ]);
}

#[test]
fn an_input_that_fails_leaves_no_trace() {
    check(&[
        ("let c = ref 1", "c :: ref int"),
        ("c := 2 in 9223372036854775807 + !c", "overflow"),
        ("c := () in !c + 1", "mismatch"),
        ("let c = 1 +", "syntax"),
        ("!c + 1", "2"),
    ]);
}

#[test]
fn loading_runs_the_statements_of_a_file() {
    check(&[("let n = 2", "n :: int"), (":load lib.tb", ""), ("!base + n", "43")]);
}

#[test]
fn an_unfinished_input_asks_for_more() {
    let repl = TINYBANG.repl();
    for input in
        ["let f = n ->\n", "(1 +\n 2\n", "if 1 < 2 then 1\n", "let f = n -> let m = n in\n", "'p 1 &\n"]
    {
        assert!(repl.wants_more(input), "{input}");
    }
    for input in ["let n = 1\n", "let n = 1 in\n", "1 + 2\n", "1 )\n", "o 'p\n"] {
        assert!(!repl.wants_more(input), "{input}");
    }
}
