//! Long chains, deep nesting, the budget, and the independence of files.

use std::{
    path::Path,
    sync::{Arc, Mutex},
};

use hop_base::{
    Contents, Database, Db, MemoryDisk,
    language::{Checking, TypeView},
};
use hop_harness::on_large_stack;
use hop_tinybang::TINYBANG;

use crate::fixture::{Shown, program};

fn repeat(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[track_caller]
fn check(source: &str, value: &str) {
    let fixture = program(source);
    assert_eq!((fixture.errors(), fixture.output().as_str()), (Vec::new(), value));
    assert!(TINYBANG.format(&fixture.db, fixture.file).is_ok() && !fixture.translation().is_empty());
}

#[test]
fn long_chains_are_not_nesting() {
    check(&format!("let n = 0 in {} n", "let n = n + 1 in\n".repeat(10_000)), "10000");
    check(&format!("0{}", " + 1".repeat(5_000)), "5000");
    check(&format!("({}()).f2999", repeat(3_000, |n| format!("'f{n} {n} & "))), "2999");
    check(&format!("(n -> {}0) 2999", repeat(3_000, |n| format!("if n == {n} then {n} else "))), "2999");
    check(&format!("1 < 2{}", " and 1 < 2".repeat(3_000)), "'True ()");
}

#[test]
fn nesting_works_up_to_a_limit_and_is_refused_once_past_it() {
    on_large_stack(|| {
        check(&format!("{}1{}", "(0 + ".repeat(2_000), ")".repeat(2_000)), "1");
        check(&format!("({0}n -> n) {0}1", "'p ".repeat(2_000)), "1");
        for deep in ["(", "'p ", "n -> ", "let n = ", "if "] {
            let errors = program(&format!("let a = {}1 in\nlet b = 2 in b", deep.repeat(20_000))).errors();
            assert_eq!(errors.iter().map(|error| error.code).collect::<Vec<_>>(), ["too-deep"], "{deep}");
        }
    });
}

/// Each function calls the one before twice, so there are 2^24 chains of calls.
fn doubling(argument: &str) -> String {
    format!("let f = n -> n + 1 in {} f {argument}", "let f = n -> f n + f n in\n".repeat(24))
}

#[test]
fn past_the_budget_the_check_is_coarse_but_still_sound() {
    assert_eq!(program(&doubling("1")).errors(), []);
    let errors = program(&doubling("()")).errors();
    assert!(!errors.is_empty() && errors.iter().all(|error| error.message.contains("may be spurious")));
}

#[test]
fn an_unfinished_closure_is_never_accepted() {
    let fields = repeat(24, |n| format!("(if 1 < 2 then 'f{n} 1 else ()) & "));
    let pattern = repeat(24, |n| format!("'f{n} _ & "));
    let fixture = program(&format!("let it = {fields}() in\n(({pattern}_ -> 1) & (_ -> 0)) it"));
    assert_eq!(fixture.errors().iter().map(|error| error.code).collect::<Vec<_>>(), ["too-complex"]);
    assert!(fixture.type_of("it", TypeView::Readable).contains("..."));
}

#[test]
fn values_and_types_that_double_stay_small() {
    check(&format!("let v = 'p 1 in {} v & 'q 2", "let v = v & v in ".repeat(80)), "'p 1 & 'q 2");
    let fixture = program(&format!("let v = 1 in {} 1", "let v = 'l v & 'r v in ".repeat(80)));
    let shown = fixture.type_of("v", TypeView::Readable);
    assert!(shown.contains("...") && shown.len() < 200_000);
}

#[test]
fn checking_one_file_is_not_repeated_for_an_edit_to_another() {
    let executed = Arc::new(Mutex::new(Vec::new()));
    let log = executed.clone();
    let disk = MemoryDisk::new([("one.tb", "1 + 1"), ("two.tb", "2")]);
    let mut db = Database::logging(disk, move |query| log.lock().unwrap().push(query));
    let [one, two] = ["one.tb", "two.tb"].map(|path| db.file(Path::new(path)));
    TINYBANG.diagnostics(&db, one);
    assert!(!std::mem::take(&mut *executed.lock().unwrap()).is_empty());
    db.set_contents(two, Contents::text("3"));
    TINYBANG.diagnostics(&db, one);
    assert!(executed.lock().unwrap().is_empty());
}
