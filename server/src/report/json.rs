//! A diagnostic as one line of JSON.

use hop_base::{Diagnostic, Severity};
use serde::Serialize;

use crate::{project::Project, terminal::harmless};

#[derive(Serialize)]
struct Line<'a> {
    file: String,
    severity: &'a str,
    code: &'a str,
    message: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    related: Vec<Step<'a>>,
}

#[derive(Serialize)]
struct Step<'a> {
    file: String,
    line: usize,
    column: usize,
    message: &'a str,
}

pub(super) fn render(project: &Project, diagnostic: &Diagnostic) -> serde_json::Result<String> {
    let span = diagnostic.span;
    let (line, column) = project.line_and_column(span.file, span.range.start());
    let (end_line, end_column) = project.line_and_column(span.file, span.range.end());
    let related = diagnostic.related.iter().map(|related| {
        let (line, column) = project.line_and_column(related.span.file, related.span.range.start());
        Step { file: project.name(related.span.file), line, column, message: &related.message }
    });
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Hint => "hint",
    };
    let json = serde_json::to_string(&Line {
        file: project.name(span.file),
        severity,
        code: diagnostic.code,
        message: &diagnostic.message,
        line,
        column,
        end_line,
        end_column,
        related: related.collect(),
    })?;
    Ok(harmless(&json).into_owned())
}
