//! The checker, from source text to what a user reads.

mod accepted;
mod compat;
mod errors;
mod exact;
mod incremental;
mod limits;
mod prelude;
mod readable;
mod signatures;
mod slips;

use std::path::Path;

use hop_base::{
    Database, Db, Diagnostic, File, MemoryDisk,
    language::{Checking, TypeView},
};
use hop_language::HOP;

/// A database of these files, and the first of them.
fn project(files: &[(&str, &str)]) -> (Database, File) {
    let db = Database::new(MemoryDisk::new(files.iter().copied()));
    let file = db.file(Path::new(files[0].0));
    (db, file)
}

fn program(text: &str) -> (Database, File) {
    project(&[("main.hop", text)])
}

/// Everything but warnings of unused things.
fn findings(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    HOP.diagnostics(db, file).into_iter().filter(|it| !it.code.starts_with("unused")).collect()
}

/// Each definition's name and type, on one line.
fn types(db: &dyn Db, file: File, view: TypeView) -> Vec<(String, String)> {
    let one_line = |index| {
        let words: Vec<_> =
            HOP.type_of(db, file, index, view).unwrap().split_whitespace().map(String::from).collect();
        words.join(" ").replace("{ ", "{").replace(" }", "}")
    };
    HOP.definitions(db, file).into_iter().enumerate().map(|(index, it)| (it.name, one_line(index))).collect()
}

#[track_caller]
fn accepts(text: &str) {
    let (db, file) = program(text);
    assert_eq!(findings(&db, file), [], "{text}");
}

/// The program has just one finding, whose `code <underlined text> message` starts with `expected`.
#[track_caller]
fn rejects(text: &str, expected: &str) -> Diagnostic {
    let (db, file) = program(text);
    let found = findings(&db, file);
    let summaries: Vec<_> =
        found.iter().map(|it| format!("{} <{}> {}", it.code, &text[it.span.range], it.message)).collect();
    assert!(summaries.len() == 1 && summaries[0].starts_with(expected), "{text}\n{summaries:#?}");
    found[0].clone()
}

/// Each line of `source` that ends in `-- TYPE` defines something of that type, which passes as its signature.
#[track_caller]
fn shows(view: TypeView, source: &str) {
    let (db, file) = program(source);
    assert_eq!(findings(&db, file), []);
    let (mut wrong, types) = (Vec::new(), types(&db, file, view));
    for (code, expected) in source.lines().filter_map(|line| line.split_once(";; -- ")) {
        let name = code.split_whitespace().next().unwrap();
        let (_, found) = types.iter().find(|(own, _)| own == name).unwrap();
        if found == expected {
            accepts(&format!("{source}\n{name} :: {found};;"));
        } else {
            wrong.push(format!("{name} :: {found}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
