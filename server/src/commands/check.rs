//! `hop check`.

use std::path::PathBuf;

use hop_base::{Severity, counted};

use super::{
    checking,
    outcome::{Failure, Outcome, Status},
    paths::expand,
};
use crate::{
    arguments::Format,
    project::Project,
    report::Report,
    terminal::{self, Styled},
};

pub(super) fn check(project: &mut Project, paths: &[PathBuf], format: Format) -> Outcome {
    let mut status = Status::Fine;
    let mut roots = Vec::new();
    for path in expand(paths, &mut status) {
        status.include(project.open(&path).map(|program| roots.push(program)).map_err(Failure::Call));
    }
    let programs = project.with_imports(&roots);

    let mut report = Report::new(Styled::stdout(), format);
    let mut printed = Ok(());
    let (mut errors, mut warnings) = (0, 0);
    checking::check_each(project, &programs, |diagnostics| {
        let count =
            |severity| diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count();
        errors += count(Severity::Error);
        warnings += count(Severity::Warning);
        status = status.max(checking::status_of(project, &diagnostics));
        // The check goes on when its reader has gone, since the exit status must still be true.
        if printed.is_ok() {
            printed = report.print(project, &diagnostics);
        }
    });
    // "Found no files" would mislead after a complaint about each file that was named.
    let were_all_refused = programs.is_empty() && status != Status::Fine;
    if printed.is_ok() && format == Format::Human && !were_all_refused {
        terminal::remark(summary(programs.len(), errors, warnings));
    }
    status.include(printed.map_err(Failure::Output));
    status.outcome()
}

fn summary(files: usize, errors: usize, warnings: usize) -> String {
    let found = match (errors, warnings) {
        _ if files == 0 => return "found no files to check".into(),
        (0, 0) => "no errors".into(),
        (_, 0) => counted(errors, "error"),
        (0, _) => counted(warnings, "warning"),
        _ => format!("{} and {}", counted(errors, "error"), counted(warnings, "warning")),
    };
    format!("checked {}: {found}", counted(files, "file"))
}
