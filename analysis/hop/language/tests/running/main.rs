//! Running HOP with its prelude: programs, the REPL, the prelude's own examples, and `examples/`.

mod examples;
mod prelude;
mod programs;
mod repl;

use std::path::Path;

use hop_base::{
    Database, Db, Diagnostic, File, MemoryDisk, Severity,
    language::{Checking, Interrupt, Running, Stop, Task},
};
use hop_language::HOP;

/// A database of these files, and the first of them.
fn project(files: &[(&str, &str)]) -> (Database, File) {
    let db = Database::new(MemoryDisk::new(files.iter().copied()));
    let file = db.file(Path::new(files[0].0));
    (db, file)
}

fn failure(stop: Stop) -> Diagnostic {
    let Stop::Failed(mut diagnostics) = stop else { panic!("it did not fail: {stop:?}") };
    diagnostics.remove(0)
}

fn perform(db: &Database, file: File, task: Task) -> Result<String, Box<Diagnostic>> {
    let mut out = Vec::new();
    HOP.prepare(db, file, task).unwrap()(&mut out, &Interrupt::default()).map_err(failure)?;
    Ok(String::from_utf8(out).unwrap())
}

/// The errors and warnings of a file, each with the text that it is at.
fn complaints(db: &Database, file: File) -> Vec<String> {
    let diagnostics = HOP.diagnostics(db, file).into_iter().filter(|found| found.severity != Severity::Hint);
    diagnostics.map(|found| format!("{}: {}", &file.text(db)[found.span.range], found.message)).collect()
}

/// A path from the root of the repository.
fn in_repository(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..").join(path)
}
