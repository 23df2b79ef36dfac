//! Code actions: the fixes that diagnostics suggest, and the language's own rewrites.

use hop_base::{
    Diagnostic, Fix, Span,
    language::{Action, ActionKind},
};
use rustc_hash::FxHashSet;

use crate::{Analysis, diagnostics, rename::refuse_read_only};

pub struct CodeAction {
    pub kind: ActionKind,
    pub fix: Fix,
    /// What it mends.
    pub diagnostic: Option<Diagnostic>,
    /// The first of a diagnostic's fixes.
    pub is_preferred: bool,
}

/// Fixes come first.
pub fn code_actions(analysis: Analysis<'_>, span: Span) -> Vec<CodeAction> {
    let mut actions = Vec::new();
    for diagnostic in diagnostics(analysis.db, analysis.language, span.file) {
        if diagnostic.span.file == span.file && diagnostic.span.range.intersect(span.range).is_some() {
            actions.extend(diagnostic.fixes.iter().enumerate().map(|(index, fix)| CodeAction {
                kind: ActionKind::QuickFix,
                fix: fix.clone(),
                diagnostic: Some(diagnostic.clone()),
                is_preferred: index == 0,
            }));
        }
    }
    let rewrite = |Action { kind, fix }| CodeAction { kind, fix, diagnostic: None, is_preferred: false };
    actions.extend(analysis.language.actions(analysis.db, span).into_iter().map(rewrite));
    // Two diagnostics may suggest the same edits, and a rewrite may equal a fix.
    let mut offered = FxHashSet::default();
    actions.retain(|action| {
        let edits = &action.fix.edits;
        refuse_read_only(analysis, edits.iter().map(|edit| edit.span.file)).is_ok()
            && offered.insert(edits.clone())
    });
    actions
}
