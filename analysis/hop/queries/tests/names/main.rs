//! From text to items, names and imports, through the queries.

mod diagnostics;
mod incremental;
mod json;
mod limits;
mod recovery;

use hop_base::{Db, Diagnostic};
use hop_harness::project;
use hop_queries::name_diagnostics;

/// The code, the text underlined, and the message.
fn summary(db: &dyn Db, diagnostic: &Diagnostic) -> String {
    let Diagnostic { code, span, message, .. } = diagnostic;
    format!("{code} <{}> {message}", &span.file.text(db)[span.range])
}

/// Each diagnostic of the first file must start, in order, with its line of `expected`.
#[track_caller]
fn reports(files: &[(&str, &str)], expected: &[&str]) {
    let (db, file) = project(files);
    let mut diagnostics = name_diagnostics(&db, file);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.range.start());
    let found: Vec<_> = diagnostics.iter().map(|diagnostic| summary(&db, diagnostic)).collect();
    let agrees = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| a.starts_with(b));
    assert!(agrees, "found {found:#?}\nexpected {expected:#?}");
}

#[track_caller]
fn says(text: &str, expected: &[&str]) {
    reports(&[("main.hop", text)], expected);
}
