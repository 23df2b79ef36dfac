//! Inlay hints.

use hop_base::language::HintKind;
use tower_lsp::lsp_types::{InlayHint, InlayHintKind, InlayHintTooltip, Range};

use crate::lsp::subject::Subject;

pub(in crate::lsp) fn inlay_hints(subject: &Subject<'_>, range: Range) -> Option<Vec<InlayHint>> {
    let settings = subject.snapshot.settings;
    let is_wanted = |kind| match kind {
        HintKind::Definition => settings.definition_hints,
        HintKind::Local => settings.local_hints,
        HintKind::Parameter => settings.parameter_hints,
    };
    let hints = hop_ide::inlay_hints::inlay_hints(
        subject.analysis,
        subject.span(range),
        is_wanted,
        settings.max_hint_length,
    );
    let hints = hints.into_iter().map(|hint| InlayHint {
        position: subject.position(hint.offset),
        label: hint.label.into(),
        kind: Some(InlayHintKind::TYPE),
        tooltip: hint.full_type.map(InlayHintTooltip::String),
        padding_left: Some(true),
        padding_right: None,
        text_edits: None,
        data: None,
    });
    Some(hints.collect())
}
