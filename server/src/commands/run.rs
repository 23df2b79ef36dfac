//! `hop run`, `hop reduce` and `hop export`.

use std::{io::Write, path::Path, process};

use hop_base::language::{Interrupt, Stop, Task};

use super::{
    outcome::{Failure, Outcome, Status},
    steps,
};
use crate::{
    disk,
    limits::{Exceeded, Limits},
    project::{Project, is_stdin},
    report::Report,
    terminal,
};

pub(super) fn print(
    project: &mut Project,
    path: &Path,
    task: Task,
    is_checked: bool,
    limits: Limits,
) -> Outcome {
    perform(project, path, task, is_checked, limits, &mut terminal::results())
}

/// The JSON is gathered first, so that a failure never leaves half of it anywhere.
pub(super) fn export(project: &mut Project, path: &Path, output: Option<&Path>, limits: Limits) -> Outcome {
    let mut json = Vec::new();
    perform(project, path, Task::Export, true, limits, &mut json)?;
    if let Some(output) = output.filter(|output| !is_stdin(output)) {
        return Ok(disk::write_atomically(output, &json)?);
    }
    let mut out = terminal::results();
    out.write_all(&json)?;
    Ok(out.flush()?)
}

fn perform(
    project: &mut Project,
    path: &Path,
    task: Task,
    is_checked: bool,
    limits: Limits,
    out: &mut dyn Write,
) -> Outcome {
    let program = project.open(path)?;
    if is_checked {
        steps::require_checked(project, &[program])
    } else {
        steps::require_parsed(project, program)
    }?;
    let job = program.language.prepare(&project.db, program.file, task)?;
    let interrupt = interrupt_on_ctrl_c();
    let (result, exceeded) = limits.enforce(&interrupt, || job(out, &interrupt));
    // What the program printed comes before its error.
    let flushed = out.flush();
    result.map_err(|stop| explain_stop(project, stop, exceeded))?;
    Ok(flushed?)
}

/// Ctrl-C stops an evaluation in good order. A second one ends a process that is stuck, as on a full pipe.
pub(super) fn interrupt_on_ctrl_c() -> Interrupt {
    let interrupt = Interrupt::default();
    let raised = interrupt.clone();
    // Without a handler Ctrl-C still ends the process, so a failure to set one loses little.
    _ = ctrlc::set_handler(move || {
        if raised.is_raised() {
            process::exit(Status::Interrupted as i32);
        }
        raised.raise();
    });
    interrupt
}

/// Tells the user why an evaluation did not finish.
pub(super) fn explain_stop(project: &Project, stop: Stop, exceeded: Option<Exceeded>) -> Failure {
    Failure::Reported(match (stop, exceeded) {
        (Stop::Output(error), _) => return Failure::Output(error),
        (Stop::Failed(diagnostics), _) => {
            Report::on_stderr(project, &diagnostics);
            Status::Wrong
        }
        (Stop::Interrupted, Some(exceeded)) => {
            let flag = match exceeded {
                Exceeded::Time(_) => "--time-limit SECONDS",
                Exceeded::Memory { .. } => "--memory-limit MB",
            };
            terminal::complain(format!(
                "{exceeded}; if the program is not a runaway, raise it with `{flag}`"
            ));
            Status::Wrong
        }
        (Stop::Interrupted, None) => {
            terminal::remark("interrupted");
            Status::Interrupted
        }
    })
}
