//! Running HOP with its prelude: programs, the REPL, the calculus, the prelude's own examples, and `examples/`.

mod calculus;
mod examples;
mod prelude;
mod programs;
mod repl;

use hop_base::Severity;
use hop_harness::Fixture;
use hop_language::HOP;

fn fixture(files: &str) -> Fixture {
    Fixture::new(&HOP, files)
}

/// The file has no error and no warning.
#[track_caller]
fn assert_clean(fixture: &Fixture) {
    let complaints = fixture.diagnostics().into_iter().filter(|found| found.severity != Severity::Hint);
    let complaints: Vec<_> = complaints.map(|found| fixture.summary(&found)).collect();
    assert_eq!(complaints, [""; 0], "in:\n{}", fixture.text());
}
