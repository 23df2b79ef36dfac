//! Evaluates under the user's limits and Ctrl-C, and says why an evaluation stopped.

use std::{io::Write, process};

use hop_base::{
    Database,
    language::{Interrupt, Stop},
};

use super::outcome::{Failure, Outcome, Status};
use crate::{
    limits::{Exceeded, Limits},
    project::Project,
    report::Report,
    terminal,
};

pub(super) struct Supervisor {
    limits: Limits,
    interrupt: Interrupt,
}

impl Supervisor {
    /// From now on Ctrl-C stops an evaluation in good order. A second one ends a process that is stuck, as on a
    /// full pipe.
    pub(super) fn new(limits: Limits) -> Self {
        let interrupt = Interrupt::default();
        let raised = interrupt.clone();
        // Without a handler Ctrl-C still ends the process, so a failure to set one loses little.
        _ = ctrlc::set_handler(move || {
            if raised.is_raised() {
                process::exit(Status::Interrupted as i32);
            }
            raised.raise();
        });
        Self { limits, interrupt }
    }

    pub(super) fn evaluate(
        &self,
        project: &mut Project,
        out: &mut dyn Write,
        work: impl FnOnce(&mut Database, &mut dyn Write, &Interrupt) -> Result<(), Stop>,
    ) -> Outcome {
        let Self { limits, interrupt } = self;
        // In the REPL, a Ctrl-C between two evaluations is meant for neither.
        interrupt.clear();
        let (result, exceeded) = limits.enforce(interrupt, || work(&mut project.db, out, interrupt));
        // What the program printed comes before its error.
        let flushed = out.flush();
        interrupt.clear();
        result.map_err(|stop| explain_stop(project, stop, exceeded))?;
        Ok(flushed?)
    }
}

/// Tells the user why an evaluation did not finish.
fn explain_stop(project: &Project, stop: Stop, exceeded: Option<Exceeded>) -> Failure {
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
