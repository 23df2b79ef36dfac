//! Runs a fixture as the binary would, but without checking it first.

use std::{panic, sync::mpsc, thread, time::Duration};

use hop_base::{
    Diagnostic, STACK_SIZE,
    language::{Interrupt, Stop, Task},
};

use crate::Fixture;

/// What a run or an input of a REPL printed, and how it ended.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    pub printed: String,
    /// The first, if it failed.
    pub error: Option<Diagnostic>,
    pub was_interrupted: bool,
}

impl Outcome {
    /// Gives `work` something to print to.
    pub fn of(work: impl FnOnce(&mut Vec<u8>) -> Result<(), Stop>) -> Self {
        let mut out = Vec::new();
        let result = work(&mut out);
        let printed = String::from_utf8(out).unwrap();
        match result {
            Ok(()) => Self { printed, ..Self::default() },
            Err(Stop::Failed(mut errors)) => {
                Self { printed, error: Some(errors.remove(0)), ..Self::default() }
            }
            Err(Stop::Interrupted) => Self { printed, was_interrupted: true, ..Self::default() },
            Err(Stop::Output(error)) => panic!("{error}"),
        }
    }

    /// What was printed by a run that must have ended well.
    #[track_caller]
    pub fn success(self) -> String {
        assert!(self.error.is_none() && !self.was_interrupted, "{self:#?}");
        self.printed
    }
}

impl Fixture {
    pub fn run(&self, task: Task) -> Outcome {
        self.run_with(task, &Interrupt::default())
    }

    pub fn run_with(&self, task: Task, interrupt: &Interrupt) -> Outcome {
        Outcome::of(|out| self.language.prepare(&self.db, self.file, task).unwrap()(out, interrupt))
    }

    /// For a random program, which may not end.
    pub fn run_within(&self, patience: Duration) -> Outcome {
        let (interrupt, (done, is_done)) = (Interrupt::default(), mpsc::channel::<()>());
        let alarm = interrupt.clone();
        thread::spawn(move || {
            _ = is_done.recv_timeout(patience);
            alarm.raise();
        });
        let outcome = self.run_with(Task::Run, &interrupt);
        drop(done);
        outcome
    }
}

/// Runs `test` on the stack that the binary gives to analysis.
pub fn on_large_stack(test: impl FnOnce() + Send + 'static) {
    let thread = thread::Builder::new().stack_size(STACK_SIZE).spawn(test).unwrap();
    thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
}
