//! The steps that several commands share: finding programs, and refusing those that are wrong.

use std::path::PathBuf;

use hop_base::{Diagnostic, Severity};

use super::outcome::{Outcome, Status};
use crate::{
    project::{Program, Project, is_stdin},
    report::Report,
    sources,
};

/// The files among `paths` and the programs in its folders. What cannot be searched goes into `status`.
pub(super) fn expand(paths: &[PathBuf], status: &mut Status) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in paths {
        if is_stdin(path) || !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        for found in sources::walk(path) {
            status.include(found.map(|file| files.push(file)).map_err(|error| error.to_string().into()));
        }
    }
    files
}

pub(super) fn status_of(project: &Project, diagnostics: &[Diagnostic]) -> Status {
    let status = |diagnostic: &Diagnostic| match diagnostic.severity {
        Severity::Error if project.is_usable(diagnostic.span.file) => Status::Wrong,
        Severity::Error => Status::Unusable,
        Severity::Warning | Severity::Hint => Status::Fine,
    };
    diagnostics.iter().map(status).max().unwrap_or(Status::Fine)
}

/// Prints the errors among `diagnostics`, and fails if there are any. Warnings are left to `hop check`.
pub(super) fn refuse(project: &Project, mut diagnostics: Vec<Diagnostic>) -> Outcome {
    diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
    if !diagnostics.is_empty() {
        Report::on_stderr(project, &diagnostics);
    }
    status_of(project, &diagnostics).outcome()
}

/// Fails if the programs or their imports have any error.
pub(super) fn require_checked(project: &Project, programs: &[Program]) -> Outcome {
    let mut status = Status::Fine;
    project
        .check(&project.with_imports(programs), |diagnostics| status.include(refuse(project, diagnostics)));
    status.outcome()
}

pub(super) fn require_readable(project: &Project, Program { file, language }: Program) -> Outcome {
    if project.is_usable(file) {
        Ok(())
    } else {
        refuse(project, hop_ide::diagnostics(&project.db, language, file))
    }
}

/// Fails if a program or one of its imports has no meaning at all. They may still be ill-typed.
pub(super) fn require_parsed(project: &Project, program: Program) -> Outcome {
    project.with_imports(&[program]).into_iter().try_for_each(|program| {
        require_readable(project, program)?;
        refuse(project, program.language.syntax_errors(&project.db, program.file))
    })
}

/// The end of a sentence that says that `name` is unknown. Empty if no candidate is close.
pub(super) fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    hop_base::nearest(name, candidates)
        .map(|nearest| format!("; did you mean `{nearest}`?"))
        .unwrap_or_default()
}
