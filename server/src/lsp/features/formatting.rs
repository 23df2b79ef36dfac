//! Formatting.

use tower_lsp::lsp_types::TextEdit;

use crate::lsp::{edits::text_edit, subject::Subject};

/// The edits, or why the file is left alone.
pub(in crate::lsp) fn format(subject: &Subject<'_>) -> Result<Vec<TextEdit>, String> {
    // Imported data has its own formatters.
    if subject.snapshot.program_language(subject.file).is_none() {
        return Ok(Vec::new());
    }
    let edits = hop_ide::formatting::format(subject.analysis, subject.file).map_err(|error| {
        let line = subject.snapshot.range(error.span).start.line + 1;
        format!("Not formatted, because of line {line}: {}", error.message.lines().next().unwrap_or_default())
    })?;
    Ok(edits.iter().map(|edit| text_edit(subject.snapshot, edit)).collect())
}
