//! Applies the client's changes to a document's text.

use std::{mem, sync::Arc};

use hop_base::TextRange;
use hop_ide::{LineIndex, Unit};
use tower_lsp::lsp_types::TextDocumentContentChangeEvent;

use super::positions::{position, text_range};

/// A byte-order mark in a buffer becomes spaces of its width, so that the columns after it stay the client's.
pub(super) fn whole_text(text: String, unit: Unit) -> Arc<str> {
    const MARK: &str = "\u{feff}";
    match text.strip_prefix(MARK) {
        Some(rest) => (" ".repeat(unit.count(MARK) as usize) + rest).into(),
        None => text.into(),
    }
}

/// Each change applies to the text that the one before it left.
pub(super) fn apply(text: Arc<str>, changes: Vec<TextDocumentContentChangeEvent>, unit: Unit) -> Arc<str> {
    let mut lines = LineIndex::new(text);
    // Editors send a formatter's thousands of edits from the last to the first. Those do not move each other,
    // so the text is rebuilt once for each such run.
    let mut run: Vec<(TextRange, String)> = Vec::new();
    for change in changes {
        let Some(range) = change.range else {
            run.clear();
            lines = LineIndex::new(whole_text(change.text, unit));
            continue;
        };
        if run
            .last()
            .is_some_and(|(last, _)| range.start.max(range.end) >= position(&lines, last.start(), unit))
        {
            lines = LineIndex::new(splice(lines.text(), mem::take(&mut run)));
        }
        run.push((text_range(&lines, range, unit), change.text));
    }
    splice(lines.text(), run)
}

fn splice(text: &str, last_to_first: Vec<(TextRange, String)>) -> Arc<str> {
    let (mut pieces, mut copied) = (Vec::new(), 0);
    for (range, new) in last_to_first.iter().rev() {
        pieces.extend([&text[copied..range.start().into()], new]);
        copied = range.end().into();
    }
    pieces.push(&text[copied..]);
    pieces.concat().into()
}
