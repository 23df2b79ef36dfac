//! Definitions, references, highlights and document links.

use hop_base::{Position, language::Occurrence};
use tower_lsp::lsp_types::{
    DocumentHighlight, DocumentHighlightKind, DocumentLink, GotoDefinitionResponse, Location,
    ReferenceContext,
};

use crate::lsp::subject::Subject;

pub(in crate::lsp) fn definition(subject: &Subject<'_>, at: Position) -> Option<GotoDefinitionResponse> {
    let origins = hop_ide::definition::definitions(subject.analysis, at, &subject.workspace());
    Some(GotoDefinitionResponse::Array(
        origins.into_iter().filter_map(|span| subject.location(span)).collect(),
    ))
}

pub(in crate::lsp) fn references(
    subject: &Subject<'_>,
    at: Position,
    context: ReferenceContext,
) -> Option<Vec<Location>> {
    let mut occurrences = hop_ide::references::references(subject.analysis, at, &subject.workspace());
    occurrences.retain(|occurrence| context.include_declaration || !occurrence.is_definition);
    Some(occurrences.into_iter().filter_map(|occurrence| subject.location(occurrence.span)).collect())
}

pub(in crate::lsp) fn highlights(subject: &Subject<'_>, at: Position) -> Option<Vec<DocumentHighlight>> {
    let highlight = |Occurrence { span, is_definition }| DocumentHighlight {
        range: subject.range(span.range),
        kind: Some(if is_definition { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    Some(hop_ide::references::highlights(subject.analysis, at).into_iter().map(highlight).collect())
}

pub(in crate::lsp) fn links(subject: &Subject<'_>) -> Option<Vec<DocumentLink>> {
    let links =
        hop_ide::imports::links(subject.analysis, subject.file).into_iter().map(|link| DocumentLink {
            range: subject.range(link.range),
            target: subject.uri_of(link.target),
            tooltip: None,
            data: None,
        });
    Some(links.collect())
}
