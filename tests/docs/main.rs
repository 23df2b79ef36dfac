//! Keeps the manual true: its code blocks run, and its diagnostics pages match the languages.

mod blocks;
mod diagnostics;
mod examples;
mod links;
#[path = "../support/mod.rs"]
mod support;

use std::{fs, path::Path};

use hop_base::Language;
use hop_harness::in_repository;

static LANGUAGES: [&dyn Language; 3] = [&hop_language::HOP, &hop_tinybang::TINYBANG, &hop_mlart::MLART];

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(in_repository(&path))
        .unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// The files with this extension under a folder, as paths from the repository's root.
fn files(folder: &str, extension: &str) -> Vec<String> {
    let paths = ignore::Walk::new(in_repository(folder)).flatten().map(ignore::DirEntry::into_path);
    let paths = paths.filter(|path| path.extension().is_some_and(|found| found == extension));
    paths.filter_map(|path| Some(path.strip_prefix(in_repository("")).ok()?.to_str()?.to_owned())).collect()
}

/// The README and every page of `docs`.
fn pages() -> Vec<String> {
    [files("README.md", "md"), files("docs", "md")].concat()
}

#[track_caller]
fn assert_none(problems: &[String]) {
    assert!(problems.is_empty(), "\n{}\n", problems.join("\n\n"));
}
