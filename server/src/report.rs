//! Prints diagnostics, for people or for programs.

mod excerpt;
mod human;
mod json;

use std::io::{self, Write};

use hop_base::Diagnostic;

use crate::{arguments::Format, project::Project, terminal::Styled};

pub(crate) struct Report {
    stream: Styled,
    format: Format,
}

impl Report {
    pub(crate) fn new(stream: Styled, format: Format) -> Self {
        Self { stream, format }
    }

    /// For commands whose standard output is taken by their result.
    pub(crate) fn on_stderr(project: &Project, diagnostics: &[Diagnostic]) {
        // If standard error is closed, there is nowhere left to say so.
        _ = Self::new(Styled::stderr(), Format::Human).print(project, diagnostics);
    }

    pub(crate) fn print(&mut self, project: &Project, diagnostics: &[Diagnostic]) -> io::Result<()> {
        for diagnostic in diagnostics {
            let text = match self.format {
                Format::Human => human::render(project, diagnostic, self.stream.has_colour) + "\n",
                Format::Json => json::render(project, diagnostic)?,
            };
            writeln!(self.stream.out, "{text}")?;
        }
        self.stream.out.flush()
    }
}
