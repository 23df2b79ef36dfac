//! How a command ends, and what it says when its call is wrong.

use std::io;

use crate::{disk, terminal};

/// An exit status. Of two, the greater is the worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Fine = 0,
    Wrong = 1,
    Unusable = 2,
    /// What a shell gives to a process that Ctrl-C ends.
    Interrupted = 130,
}

pub(super) enum Failure {
    /// The user has been told why.
    Reported(Status),
    /// What is wrong with the call.
    Call(String),
    Output(io::Error),
}

pub(super) type Outcome<T = ()> = Result<T, Failure>;

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<String> for Failure {
    fn from(problem: String) -> Self {
        Self::Call(problem)
    }
}

impl Status {
    /// Tells the user of a failure, unless that has been done.
    pub(super) fn of(outcome: Outcome) -> Self {
        let problem = match outcome {
            Ok(()) => return Self::Fine,
            Err(Failure::Reported(status)) => return status,
            // The reader has all that it wants, as in `hop run stream.hop | head`.
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return Self::Fine,
            Err(Failure::Output(error)) => format!("cannot write the output: {}", disk::reason(&error)),
            Err(Failure::Call(problem)) => problem,
        };
        terminal::complain(problem);
        Self::Unusable
    }

    /// Takes in the outcome of one part of a command that goes on after a failure.
    pub(super) fn include(&mut self, outcome: Outcome) {
        *self = Self::of(outcome).max(*self);
    }

    pub(super) fn outcome(self) -> Outcome {
        if self == Self::Fine { Ok(()) } else { Err(Failure::Reported(self)) }
    }
}

/// The end of a sentence that says that `name` is unknown. Empty if no candidate is close.
pub(super) fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    hop_base::nearest(name, candidates)
        .map(|nearest| format!("; did you mean `{nearest}`?"))
        .unwrap_or_default()
}
