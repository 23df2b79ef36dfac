//! The ways in which an instruction can fail, and their wording.

use hop_base::{
    Diagnostic, Name, Span,
    language::{Interrupt, Stop},
};

use super::{Value, code::Program, show::show, value::Block};
use crate::builtins::BuiltinException;

/// How many calls may wait for their results.
pub(super) const MAX_CALLS: usize = 2_000_000;

/// Why an instruction did not finish.
pub(super) enum Fault {
    Raised(Value),
    /// Only a program that does not check can come to this. It says what was needed.
    Stuck(String),
    TooDeep,
    TypeTooLarge,
    Stopped(Stop),
}

impl Fault {
    pub(super) fn raise(exception: BuiltinException, message: Option<&str>) -> Self {
        Self::Raised(match message {
            Some(message) => Value::Tagged(exception as u32, Block::of([Value::string(message)])),
            None => Value::Tag(exception as u32),
        })
    }

    pub(super) fn needs(what: &str) -> Self {
        Self::Stuck(format!("{what} is needed here"))
    }

    pub(super) fn lacks(label: Name) -> Self {
        Self::needs(&format!("a record with the field `{label}`"))
    }

    /// How a run ends that meets this at `place`, inside `callers`, of which the innermost is first.
    pub(super) fn into_stop(self, program: &Program, place: Span, callers: &[Span]) -> Stop {
        let (code, message) = match self {
            Self::Stopped(stop) => return stop,
            Self::Raised(exception) => {
                ("uncaught-exception", format!("uncaught exception `{}`", show(program, &exception)))
            }
            Self::Stuck(message) => ("stuck", message),
            Self::TypeTooLarge => ("type-too-large", "the type of a dynamic has grown too large".into()),
            Self::TooDeep => {
                let advice = "Does this recursion end? A call in tail position does not count.";
                (
                    "recursion-too-deep",
                    format!("more than {MAX_CALLS} calls wait for their results\n{advice}"),
                )
            }
        };
        let within = |diagnostic: Diagnostic, call: &Span| diagnostic.with_related(*call, "in this call");
        Stop::Failed(vec![callers.iter().rev().fold(Diagnostic::error(code, place, message), within)])
    }
}

pub(super) fn poll(interrupt: &Interrupt) -> Result<(), Fault> {
    if interrupt.is_raised() { Err(Fault::Stopped(Stop::Interrupted)) } else { Ok(()) }
}
