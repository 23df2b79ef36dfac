//! "Run": evaluates one term, and keeps as much of its value as an editor can show.

use std::io::{self, Write};

use hop_base::{
    Position, Severity, TextRange,
    language::{Interrupt, Job, Stop, Supported, Task},
};

use crate::{Analysis, diagnostics};

/// An endless value stops here.
const MAX_OUTPUT_BYTES: usize = 64 << 10;

/// A value, a type or a view, or else the reason why there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub text: String,
    pub failed: bool,
}

impl From<Supported<String>> for Outcome {
    fn from(result: Supported<String>) -> Self {
        Self { failed: result.is_err(), text: result.unwrap_or_else(|reason| reason) }
    }
}

/// The term at the cursor, or else the file's last, ready to run. Errors elsewhere in the file do not stop it.
pub fn prepare(analysis: Analysis<'_>, at: Position) -> Supported<(TextRange, Job)> {
    let Analysis { db, language } = analysis;
    let terms = language.runnables(db, at.file);
    let term = terms.iter().rfind(|term| term.contains_inclusive(at.offset)).or(terms.last());
    let term = *term.ok_or("this file has no term to run")?;
    let error = diagnostics(db, language, at.file)
        .into_iter()
        .find(|found| found.severity == Severity::Error && term.contains_range(found.span.range));
    if let Some(error) = error {
        return Err(format!("not run: {}", error.message));
    }
    Ok((term, language.prepare(db, at.file, Task::RunAt(term.start()))?))
}

/// What the job prints. It needs no database, so edits go on meanwhile.
pub fn run(job: Job, interrupt: &Interrupt) -> Supported<String> {
    let mut output = Bounded(Vec::new());
    let result = job(&mut output, interrupt);
    let printed = String::from_utf8_lossy(&output.0);
    match result {
        Ok(()) => Ok(printed.trim_end().into()),
        Err(Stop::Output(_)) => Ok(format!("{printed} …")),
        Err(Stop::Interrupted) => Err("stopped".into()),
        Err(Stop::Failed(errors)) => {
            let messages: Vec<_> = errors.iter().map(|error| error.message.as_str()).collect();
            Err(messages.join("\n"))
        }
    }
}

struct Bounded(Vec<u8>);

impl Write for Bounded {
    /// Once full it takes nothing, which a writer reports as an error.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(&bytes[..bytes.len().min(MAX_OUTPUT_BYTES - self.0.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
