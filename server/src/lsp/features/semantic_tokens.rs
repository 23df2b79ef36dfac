//! Semantic tokens: whole, in a range, or as the difference from those last sent.

use std::sync::atomic::{AtomicU64, Ordering};

use hop_base::{
    Span,
    language::{Highlight, NameKind},
};
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokens, SemanticTokensDelta, SemanticTokensEdit,
    SemanticTokensFullDeltaResult, SemanticTokensResult,
};

use crate::lsp::{guards::lock, subject::Subject};

pub(in crate::lsp) const TYPES: [&str; 9] = [
    "function",
    "variable",
    "parameter",
    "property",
    "enumMember",
    "type",
    "typeParameter",
    "namespace",
    "keyword",
];
pub(in crate::lsp) const MODIFIERS: [&str; 3] = ["declaration", "defaultLibrary", "dynamic"];

/// An edit counts the numbers that the tokens are sent as.
const NUMBERS_PER_TOKEN: usize = 5;

/// An index into [`TYPES`].
fn token_type(kind: NameKind) -> u32 {
    match kind {
        NameKind::Function => 0,
        NameKind::Value | NameKind::Dynamic => 1,
        NameKind::Parameter => 2,
        NameKind::Field => 3,
        NameKind::Case => 4,
        NameKind::Type => 5,
        NameKind::TypeVariable => 6,
        NameKind::Module | NameKind::File | NameKind::Folder => 7,
        NameKind::Keyword => 8,
    }
}

/// A bit for each of [`MODIFIERS`].
fn modifiers(token: Highlight) -> u32 {
    u32::from(token.is_definition)
        | u32::from(token.is_builtin) << 1
        | u32::from(token.kind == NameKind::Dynamic) << 2
}

pub(in crate::lsp) fn within(subject: &Subject<'_>, span: Span) -> SemanticTokens {
    let mut last = Position::default();
    let data = hop_ide::semantic_tokens::semantic_tokens(subject.analysis, span).into_iter().map(|token| {
        let Range { start, end } = subject.range(token.range);
        let previous = std::mem::replace(&mut last, start);
        SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - if start.line == previous.line { previous.character } else { 0 },
            length: end.character - start.character,
            token_type: token_type(token.kind),
            token_modifiers_bitset: modifiers(token),
        }
    });
    SemanticTokens { result_id: None, data: data.collect() }
}

pub(in crate::lsp) fn full(subject: &Subject<'_>) -> Option<SemanticTokensResult> {
    let (tokens, _) = renew(subject);
    Some(tokens.into())
}

/// The file's tokens, and those that were sent before them.
fn renew(subject: &Subject<'_>) -> (SemanticTokens, Option<SemanticTokens>) {
    static RESULTS: AtomicU64 = AtomicU64::new(0);
    let result_id = Some(RESULTS.fetch_add(1, Ordering::Relaxed).to_string());
    let tokens = SemanticTokens { result_id, ..within(subject, subject.whole()) };
    let previous = lock(&subject.snapshot.sent_tokens).insert(subject.file, tokens.clone());
    (tokens, previous)
}

pub(in crate::lsp) fn delta(subject: &Subject<'_>, previous_id: &str) -> SemanticTokensFullDeltaResult {
    let (new, old) = renew(subject);
    let Some(old) = old.filter(|old| old.result_id.as_deref() == Some(previous_id)) else {
        return new.into();
    };
    let start = old.data.iter().zip(&new.data).take_while(|(old, new)| old == new).count();
    let (old_rest, new_rest) = (&old.data[start..], &new.data[start..]);
    let kept = old_rest.iter().rev().zip(new_rest.iter().rev()).take_while(|(old, new)| old == new).count();
    let edit = (old_rest != new_rest).then(|| SemanticTokensEdit {
        start: (start * NUMBERS_PER_TOKEN) as u32,
        delete_count: ((old_rest.len() - kept) * NUMBERS_PER_TOKEN) as u32,
        data: Some(new_rest[..new_rest.len() - kept].to_vec()),
    });
    SemanticTokensDelta { result_id: new.result_id, edits: edit.into_iter().collect() }.into()
}
