//! How an evaluation ends without a value.

use std::io;

use hop_terms::{ExprId, GlobalId};

#[derive(Debug)]
pub enum Halt {
    Failed(Failure),
    Interrupted,
    Output(io::Error),
}

#[derive(Debug)]
pub struct Failure {
    pub problem: Problem,
    pub message: String,
    /// Where it went wrong, then a few of the places that were waiting for that value, and last the whole term.
    /// None is in the library.
    pub trace: Vec<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub global: GlobalId,
    pub expr: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The calculus's ε, which no checked program reaches.
    Stuck,
    /// The program called `error`.
    Raised,
    Hole,
    Overflow,
    DivisionByZero,
    /// A built-in has no result for this argument.
    InvalidArgument,
    Circular,
    NoJsonForm,
    Endless,
}

impl Problem {
    /// The code of its diagnostic.
    pub fn code(self) -> &'static str {
        match self {
            Self::Stuck => "stuck",
            Self::Raised => "error-called",
            Self::Hole => "hole-evaluated",
            Self::Overflow => "overflow",
            Self::DivisionByZero => "division-by-zero",
            Self::InvalidArgument => "invalid-argument",
            Self::Circular => "circular-value",
            Self::NoJsonForm => "no-json-form",
            Self::Endless => "endless-value",
        }
    }

    /// A failure whose trace is still to be filled in.
    #[cold]
    pub(crate) fn because(self, message: impl Into<String>) -> Box<Halt> {
        Box::new(Halt::Failed(Failure { problem: self, message: message.into(), trace: Vec::new() }))
    }
}

impl Halt {
    /// Adds to the trace of a failure.
    #[cold]
    pub(crate) fn at(mut self: Box<Self>, location: Option<Location>) -> Box<Self> {
        if let Self::Failed(failure) = &mut *self {
            failure.trace.extend(location.filter(|location| !failure.trace.contains(location)));
        }
        self
    }
}

/// The error is boxed so that a result fits in registers.
pub(crate) type Result<T> = std::result::Result<T, Box<Halt>>;
