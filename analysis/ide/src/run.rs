//! "Run": evaluates one term, and keeps as much of its value as an editor can show.

use std::io::{self, Write};

use hop_base::{
    Db, Diagnostic, Position, Severity, TextRange,
    language::{Interrupt, Job, Stop, Supported, Task},
};

use crate::{
    Analysis, diagnostics, diagnostics::fault_diagnostic, imports::with_imports, line_index, place_name,
};

/// An endless value stops here.
const MAX_OUTPUT_BYTES: usize = 64 << 10;

/// A value, a type or a view, or else the reason why there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub text: String,
    pub failed: bool,
    /// Where a run went wrong, if the program is to blame.
    pub error: Option<Diagnostic>,
    /// What a run had printed when it failed or was stopped.
    pub printed: String,
}

impl Outcome {
    /// For where there is more room than in a lens.
    pub fn full_text(&self) -> String {
        let Self { text, printed, .. } = self;
        if printed.is_empty() { text.clone() } else { format!("{text}\nprinted before that:\n{printed}") }
    }
}

impl From<Supported<String>> for Outcome {
    fn from(result: Supported<String>) -> Self {
        let failed = result.is_err();
        Self { text: result.unwrap_or_else(|reason| reason), failed, error: None, printed: String::new() }
    }
}

/// The term around the cursor, or else the nearest on its line: a term ends before its `;;`, and a line after it.
pub fn term_at(analysis: Analysis<'_>, at: Position) -> Option<TextRange> {
    let lines = line_index(analysis.db, at.file);
    let line = lines.line_range(lines.line_of(at.offset));
    let mut terms = analysis.language.runnables(analysis.db, at.file);
    terms.retain(|term| term.intersect(line).is_some());
    let around = terms.iter().rfind(|term| term.contains_inclusive(at.offset));
    let before = || terms.iter().rfind(|term| term.start() <= at.offset);
    around.or_else(before).or(terms.first()).copied()
}

/// The term at the cursor, or else the file's last, ready to run. Errors elsewhere in the file do not stop it.
pub fn prepare(analysis: Analysis<'_>, at: Position) -> Supported<(TextRange, Job)> {
    let Analysis { db, language } = analysis;
    let term = term_at(analysis, at).or_else(|| language.runnables(db, at.file).pop());
    let term = term.ok_or("this file has no term to run")?;
    // A file that was not decoded properly would give wrong values, and no error.
    let misread = with_imports(analysis, [at.file]).into_iter().find_map(|file| fault_diagnostic(db, file));
    let is_in_term =
        |found: &Diagnostic| found.severity == Severity::Error && term.contains_range(found.span.range);
    if let Some(error) = misread.or_else(|| diagnostics(db, language, at.file).into_iter().find(is_in_term)) {
        return Err(format!("not run: {}", located(db, &error)));
    }
    Ok((term, language.prepare(db, at.file, Task::RunAt(term.start()))?))
}

/// What the job prints. It needs no database, so edits go on meanwhile.
pub fn run(job: Job, interrupt: &Interrupt) -> Outcome {
    let mut output = Bounded(Vec::new());
    let result = job(&mut output, interrupt);
    let printed = String::from_utf8_lossy(&output.0);
    let error = match result {
        Ok(()) => return Ok(printed.trim_end().into()).into(),
        Err(Stop::Output(_)) => return Ok(format!("{printed} …")).into(),
        Err(Stop::Interrupted) => None,
        Err(Stop::Failed(errors)) => errors.into_iter().next(),
    };
    let text = error.as_ref().map_or("stopped", |error| &error.message).into();
    Outcome { text, failed: true, error, printed: printed.trim_end().into() }
}

/// An error's message, and then its place.
pub fn located(db: &dyn Db, error: &Diagnostic) -> String {
    format!("{}\nat {}", error.message, place_name(db, error.span))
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
