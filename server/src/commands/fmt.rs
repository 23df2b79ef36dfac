//! `hop fmt`.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use rustc_hash::FxHashSet;

use super::{
    outcome::{Failure, Outcome, Status},
    steps,
};
use crate::{
    disk,
    encoding::Encoding,
    project::{Program, Project, is_stdin},
    terminal,
};

pub(super) fn format(project: &mut Project, paths: &[PathBuf], only_check: bool) -> Outcome {
    let mut status = Status::Fine;
    let mut seen = FxHashSet::default();
    for path in steps::expand(paths, &mut status) {
        match project.open(&path) {
            Ok(program) if seen.insert(program.file) => {
                status.include(format_one(project, program, &path, only_check))
            }
            Ok(_) => {}
            Err(problem) => status.include(Err(problem.into())),
        }
    }
    status.outcome()
}

fn format_one(project: &Project, program: Program, path: &Path, only_check: bool) -> Outcome {
    steps::require_readable(project, program)?;
    let name = project.name(program.file);
    let formatted = match program.language.format(&project.db, program.file) {
        Ok(formatted) => formatted,
        Err(error) => {
            let refusal = steps::refuse(project, vec![*error]);
            terminal::remark(format!("left {name} as it was"));
            return refusal;
        }
    };
    let lines = hop_ide::line_index(&project.db, program.file);
    let formatted = formatted.replace('\n', lines.line_end());
    let is_changed = formatted != **lines.text();

    let mut out = terminal::results();
    if only_check && is_changed {
        // The verdict stands even if nobody reads it.
        _ = writeln!(out, "{name} is not formatted");
        return Err(Failure::Reported(Status::Wrong));
    } else if !only_check && is_stdin(path) {
        out.write_all(formatted.as_bytes())?;
    } else if is_changed {
        let saved = disk::read_bytes(path)
            .ok()
            .filter(|bytes| Encoding::detect(bytes).encode(lines.text()) == *bytes);
        let saved = saved.ok_or_else(|| format!("`{name}` changed while it was being formatted"))?;
        disk::write_atomically(path, &Encoding::detect(&saved).encode(&formatted))?;
        writeln!(out, "formatted {name}")?;
    }
    Ok(out.flush()?)
}
