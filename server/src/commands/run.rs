//! `hop run`, `hop reduce` and `hop export`.

use std::{io::Write, path::Path};

use hop_base::{Db, language::Task};

use super::{checking, evaluation::Supervisor, outcome::Outcome};
use crate::{
    disk,
    limits::Limits,
    project::{Program, Project, is_stdin},
    terminal,
};

pub(super) fn run(project: &mut Project, path: &Path, limits: Limits) -> Outcome {
    let program = project.open(path)?;
    checking::require_checked(project, &[program])?;
    perform(project, program, Task::Run, limits, &mut terminal::results())
}

pub(super) fn run_unchecked(project: &mut Project, path: &Path, limits: Limits) -> Outcome {
    let program = project.open(path)?;
    checking::require_parsed(project, program)?;
    perform(project, program, Task::Run, limits, &mut terminal::results())
}

pub(super) fn reduce(project: &mut Project, path: &Path, steps: usize, limits: Limits) -> Outcome {
    let program = project.open(path)?;
    checking::require_parsed(project, program)?;
    perform(project, program, Task::Reduce { steps }, limits, &mut terminal::results())
}

pub(super) fn export(project: &mut Project, path: &Path, output: Option<&Path>, limits: Limits) -> Outcome {
    let program = project.open(path)?;
    checking::require_checked(project, &[program])?;
    let output = output.filter(|output| !is_stdin(output));
    if let Some(output) =
        output.filter(|output| project.db.disk().canonical(output) == program.file.path(&project.db))
    {
        return Err(format!("`{}` is the program itself, and would be lost", output.display()).into());
    }
    // The JSON is gathered first, so that a failure never leaves half of it anywhere.
    let mut json = Vec::new();
    perform(project, program, Task::Export, limits, &mut json)?;
    match output {
        Some(output) => Ok(disk::write_atomically(output, &json)?),
        None => Ok(terminal::print(json)?),
    }
}

fn perform(
    project: &mut Project,
    program: Program,
    task: Task,
    limits: Limits,
    out: &mut dyn Write,
) -> Outcome {
    let job = program.language.prepare(&project.db, program.file, task)?;
    Supervisor::new(limits).evaluate(project, out, |_, out, interrupt| job(out, interrupt))
}
