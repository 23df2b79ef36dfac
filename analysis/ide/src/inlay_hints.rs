//! Inlay hints: inferred types, short enough to stand in a line.

use hop_base::{Span, TextSize, language::HintKind};

use crate::{Analysis, markup::shorten};

pub struct InlayHint {
    pub offset: TextSize,
    pub label: String,
    /// The whole type, if the label had to be cut.
    pub full_type: Option<String>,
}

pub fn inlay_hints(
    analysis: Analysis<'_>,
    span: Span,
    is_wanted: impl Fn(HintKind) -> bool,
    max_length: usize,
) -> Vec<InlayHint> {
    if ![HintKind::Definition, HintKind::Local, HintKind::Parameter].into_iter().any(&is_wanted) {
        return Vec::new();
    }
    let hints = analysis.language.hints(analysis.db, span).into_iter();
    hints
        .filter(|hint| is_wanted(hint.kind) && span.range.contains_inclusive(hint.offset))
        .map(|hint| {
            let short = shorten(&hint.type_text, max_length);
            let full_type = short.ends_with('…').then_some(hint.type_text);
            InlayHint { offset: hint.offset, label: format!(":: {short}"), full_type }
        })
        .collect()
}
