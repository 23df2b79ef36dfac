//! Which terms a task runs, and where its errors are located.

use hop_base::language::{Running, Task};
use hop_language::HOP;

use crate::fixture;

/// The text at a failure, then at its related places.
fn places(files: &str, task: Task) -> Vec<String> {
    let fixture = fixture(files);
    let failure = fixture.run(task).error.unwrap();
    let spans = [failure.span].into_iter().chain(failure.related.iter().map(|related| related.span));
    spans.map(|span| fixture.text_at(span).into()).collect()
}

fn run(files: &str) -> Vec<String> {
    places(files, Task::Run)
}

#[test]
fn each_bare_term_can_be_run_alone() {
    let fixture = fixture("n = 4;;\n-- Twice.\nn * 2;;\n1 / 0;;\n#[n];;\n(1 +;;");
    let ranges = HOP.runnables(&fixture.db, fixture.file);
    assert_eq!(
        Vec::from_iter(ranges.iter().map(|&range| &fixture.text()[range])),
        ["n * 2", "1 / 0", "#[n]"]
    );
    assert_eq!(fixture.run(Task::RunAt(ranges[2].start())).success(), "#[4]\n");
    assert!(HOP.prepare(&fixture.db, fixture.file, Task::RunAt(0.into())).is_err());
}

#[test]
fn export_evaluates_only_the_last_term() {
    assert_eq!(fixture("1 / 0;; \"last\";; after = 1;;").run(Task::Export).success(), "\"last\"\n");
    let termless = fixture("only = 1;;");
    assert!(HOP.prepare(&termless.db, termless.file, Task::Export).is_err());
}

#[test]
fn a_failure_is_located_with_what_waited_for_it() {
    assert_eq!(run("half n = 100 / n;; more n = 1 + half n;; more 0"), ["100 / n", "half n", "more 0"]);
    assert_eq!(run("a = 1;; b = b + a;; b"), ["b + a", "b"]);
}

#[test]
fn a_failure_in_the_prelude_is_located_at_its_call() {
    assert_eq!(run("first l = head l;; first #[]")[0], "head l");
    assert_eq!(run("f l = 1 + maximum l;; f #[]")[0], "maximum l");
    assert_eq!(run("{a = 1, b = div 1 0}")[0], "div 1 0");
    assert_eq!(
        run("check n = if n > 0 then n else error \"negative\";; map check #[1, -1]")[0],
        "error \"negative\""
    );
}

#[test]
fn a_failure_in_an_import_is_located_there() {
    let files = "import \"lib.hop\" as lib;; lib.invert 0 + 1\n== lib.hop\ninvert n = 1 / n;;";
    assert_eq!(run(files), ["1 / n", "lib.invert 0"]);
}

#[test]
fn a_function_that_cannot_be_exported_is_located_where_it_was_written() {
    assert_eq!(places(r"hook = {run = \x -> x};; #[hook]", Task::Export)[0], r"\x -> x");
}
