//! Hover.

use hop_base::{Position, Span, TextRange};
use tower_lsp::lsp_types::{Hover, HoverContents};

use crate::lsp::{abilities::content, subject::Subject};

pub(in crate::lsp) fn hover(subject: &Subject<'_>, at: Position) -> Option<Hover> {
    let markup = subject.snapshot.abilities.markup("textDocument/hover/contentFormat");
    let cursor = Span { file: at.file, range: TextRange::empty(at.offset) };
    let hover = hop_ide::hover::hover(subject.analysis, cursor, markup)?;
    Some(Hover {
        contents: HoverContents::Markup(content(markup, hover.text)),
        range: Some(subject.range(hover.range)),
    })
}
