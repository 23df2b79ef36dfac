//! Checks programs one after another, and refuses those that a command cannot go on with.

use hop_base::{Diagnostic, Severity, Span};
use rustc_hash::FxHashSet;

use super::{
    outcome::{Outcome, Status},
    progress::Progress,
};
use crate::{
    project::{Program, Project},
    report::Report,
};

/// Checks each program, and hands its diagnostics to `report`.
pub(super) fn check_each(project: &Project, programs: &[Program], mut report: impl FnMut(Vec<Diagnostic>)) {
    let progress = Progress::new(programs.len());
    let mut mirrors = Mirrors::default();
    for (index, &Program { file, language }) in programs.iter().enumerate() {
        let name = project.name(file);
        progress.show(index, &name, 0, 1);
        if project.is_usable(file) {
            language.warm_up(&project.db, file, &|done, total| progress.show(index, &name, done, total));
        }
        let mut diagnostics = hop_ide::diagnostics(&project.db, language, file);
        diagnostics.retain(|diagnostic| !mirrors.is_repeat(diagnostic));
        if !diagnostics.is_empty() {
            progress.hiding(|| report(diagnostics));
        }
    }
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
fn refuse(project: &Project, mut diagnostics: Vec<Diagnostic>) -> Outcome {
    diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
    if !diagnostics.is_empty() {
        Report::on_stderr(project, &diagnostics);
    }
    status_of(project, &diagnostics).outcome()
}

/// Fails if the programs or their imports have any error.
pub(super) fn require_checked(project: &Project, programs: &[Program]) -> Outcome {
    let mut status = Status::Fine;
    check_each(project, &project.with_imports(programs), |diagnostics| {
        status.include(refuse(project, diagnostics))
    });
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

/// Some faults, such as an import cycle, are reported in each file that they involve, every report pointing at
/// the others. An editor needs them all, and a list needs one.
#[derive(Default)]
struct Mirrors(FxHashSet<(&'static str, Span, Span)>);

impl Mirrors {
    fn is_repeat(&mut self, Diagnostic { code, span, related, .. }: &Diagnostic) -> bool {
        let others = || related.iter().map(|related| related.span).filter(|other| other.file != span.file);
        let is_repeat = others().any(|other| self.0.contains(&(code, other, *span)));
        if !is_repeat {
            self.0.extend(others().map(|other| (*code, *span, other)));
        }
        is_repeat
    }
}
