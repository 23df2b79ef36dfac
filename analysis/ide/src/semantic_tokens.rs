//! Semantic tokens: what each name and label stands for.

use hop_base::{Span, TextSize, language::Highlight};

use crate::{Analysis, line_index};

/// In order, none empty, none overlapping another and none longer than its line, as every editor requires.
pub fn semantic_tokens(analysis: Analysis<'_>, span: Span) -> Vec<Highlight> {
    let lines = line_index(analysis.db, span.file);
    let mut tokens = analysis.language.highlights(analysis.db, span);
    let mut covered = TextSize::new(0);
    tokens.retain(|Highlight { range, .. }| {
        let is_kept =
            range.start() >= covered && !range.is_empty() && !lines.text()[*range].contains(['\n', '\r']);
        if is_kept {
            covered = range.end();
        }
        is_kept
    });
    tokens
}
