//! `hop fmt`.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use rustc_hash::FxHashSet;

use super::{
    checking,
    outcome::{Failure, Outcome, Status},
    paths::expand,
};
use crate::{
    disk,
    encoding::Encoding,
    project::{Program, Project, is_stdin},
    report::Report,
    terminal,
};

/// A program's text before and after formatting, both with its own line ends.
struct Formatted<'a> {
    path: &'a Path,
    name: String,
    old: &'a str,
    new: String,
}

pub(super) fn format(project: &mut Project, paths: &[PathBuf]) -> Outcome {
    for_each_formatted(project, paths, |project, Formatted { path, name, old, new }| {
        if is_stdin(path) {
            // A terminal shows only UTF-8.
            match project.stdin_encoding.filter(|_| !io::stdout().is_terminal()) {
                Some(encoding) => terminal::print(encoding.encode(&new))?,
                None => terminal::print(new)?,
            }
        } else if new != old {
            let encoding = saved_encoding(path, old);
            let encoding =
                encoding.ok_or_else(|| format!("`{name}` changed while it was being formatted"))?;
            disk::write_atomically(path, &encoding.encode(&new))?;
            terminal::print(format!("formatted {name}\n"))?;
        }
        Ok(())
    })
}

pub(super) fn check(project: &mut Project, paths: &[PathBuf]) -> Outcome {
    for_each_formatted(project, paths, |_, Formatted { name, old, new, .. }| {
        if new == old {
            return Ok(());
        }
        // The verdict stands even if nobody reads it.
        _ = terminal::print(format!("{name} is not formatted\n"));
        Err(Failure::Reported(Status::Wrong))
    })
}

/// Takes each program once, and goes on after one that fails.
fn for_each_formatted(
    project: &mut Project,
    paths: &[PathBuf],
    act: fn(&Project, Formatted<'_>) -> Outcome,
) -> Outcome {
    let mut status = Status::Fine;
    let mut seen = FxHashSet::default();
    for path in expand(paths, &mut status) {
        match project.open(&path) {
            Ok(program) if seen.insert(program.file) => status
                .include(formatted(project, program, &path).and_then(|formatted| act(project, formatted))),
            Ok(_) => {}
            Err(problem) => status.include(Err(problem.into())),
        }
    }
    status.outcome()
}

fn formatted<'a>(project: &'a Project, program: Program, path: &'a Path) -> Outcome<Formatted<'a>> {
    checking::require_readable(project, program)?;
    let name = project.name(program.file);
    let new = program.language.format(&project.db, program.file).map_err(|error| {
        Report::on_stderr(project, &[*error]);
        terminal::remark(format!("left {name} as it was"));
        Failure::Reported(Status::Wrong)
    })?;
    let lines = hop_ide::line_index(&project.db, program.file);
    Ok(Formatted { path, name, old: lines.text(), new: new.replace('\n', lines.line_end()) })
}

/// Nothing, if the file no longer holds `text`.
fn saved_encoding(path: &Path, text: &str) -> Option<Encoding> {
    let bytes = disk::read_bytes(path).ok()?;
    Some(Encoding::detect(&bytes)).filter(|encoding| encoding.encode(text) == bytes)
}
