//! What is wrong with a phrase, in its own positions, so that it stays true when the phrase moves.

use hop_base::{Name, Severity, TextRange};

use crate::{scope::Key, types::Origin};

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) severity: Severity,
    pub(crate) code: &'static str,
    pub(crate) range: TextRange,
    pub(crate) message: String,
    /// Each is followed back through earlier phrases when it is shown.
    pub(crate) causes: Vec<(Origin, String)>,
    pub(crate) repairs: Vec<Repair>,
    pub(crate) unknown: Option<Unknown>,
}

#[derive(Clone, Debug)]
pub(crate) struct Repair {
    pub(crate) title: String,
    /// What to replace, and with what.
    pub(crate) range: TextRange,
    pub(crate) text: String,
}

/// A name that may be misspelt. Which was meant depends on the whole scope, so it is found when it is shown.
#[derive(Clone, Debug)]
pub(crate) struct Unknown {
    pub(crate) name: Name,
    pub(crate) wanted: Wanted,
    /// It is a label too, as in `{x}`.
    pub(crate) is_pun: bool,
    /// The names that the phrase itself has in scope.
    pub(crate) nearby: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// A variable or a constructor.
    Name,
    Constructor,
    Type,
}

impl Wanted {
    pub(crate) fn admits(self, key: Key) -> bool {
        match key {
            Key::Value(_) => self == Self::Name,
            Key::Constructor(_) => self != Self::Type,
            Key::Type(_) => self == Self::Type,
            Key::Weak(_) => false,
        }
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Name => "name",
            Self::Constructor => "constructor",
            Self::Type => "type",
        }
    }
}

impl Problem {
    pub(crate) fn error(code: &'static str, range: TextRange, message: impl Into<String>) -> Self {
        let (causes, repairs) = (Vec::new(), Vec::new());
        Self {
            severity: Severity::Error,
            code,
            range,
            message: message.into(),
            causes,
            repairs,
            unknown: None,
        }
    }

    /// `name`, at `range`, is `how` (bound, declared, given) for the second time.
    pub(crate) fn duplicate(name: Name, how: &str, range: TextRange, first: TextRange) -> Self {
        Self::error("duplicate-name", range, format!("`{name}` is {how} twice"))
            .see(first, format!("it is first {how} here"))
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub(crate) fn because(mut self, origin: Origin, message: impl Into<String>) -> Self {
        self.causes.push((origin, message.into()));
        self
    }

    pub(crate) fn see(self, range: TextRange, message: impl Into<String>) -> Self {
        self.because(Origin::at(range), message)
    }

    pub(crate) fn advise(mut self, advice: impl AsRef<str>) -> Self {
        self.message.push('\n');
        self.message.push_str(advice.as_ref());
        self
    }

    pub(crate) fn repair(
        mut self,
        title: impl Into<String>,
        range: TextRange,
        text: impl Into<String>,
    ) -> Self {
        self.repairs.push(Repair { title: title.into(), range, text: text.into() });
        self
    }
}
