//! Document and workspace symbols.

use hop_base::language::{NameKind, Symbol};
use hop_ide::symbols::{Found, outline, search};
use tower_lsp::lsp_types::{DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind};

use crate::lsp::{snapshot::Snapshot, subject::Subject};

/// The best matches. An editor asks again as the query grows.
const MAX_WORKSPACE_SYMBOLS: usize = 1000;

pub(super) const DOCUMENT_KINDS: &str = "textDocument/documentSymbol/symbolKind/valueSet";
const WORKSPACE_KINDS: &str = "workspace/symbol/symbolKind/valueSet";

pub(in crate::lsp) fn document(subject: &Subject<'_>) -> Option<DocumentSymbolResponse> {
    let Subject { snapshot, analysis, file, .. } = *subject;
    if snapshot.abilities.has("textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        return Some(DocumentSymbolResponse::Nested(nested(subject, outline(analysis, file))));
    }
    let inform =
        |found: Found| Some(information(snapshot, DOCUMENT_KINDS, subject.location(found.span)?, found));
    Some(DocumentSymbolResponse::Flat(search(analysis, file, "").into_iter().filter_map(inform).collect()))
}

pub(in crate::lsp) fn workspace(snapshot: &Snapshot, query: &str) -> Vec<SymbolInformation> {
    let mut matches = Vec::new();
    for analysis in snapshot.analyses() {
        matches.extend(snapshot.files(analysis).into_iter().flat_map(|file| search(analysis, file, query)));
    }
    matches.sort_by_key(|found| (found.fit, found.container.is_some()));
    let inform =
        |found: Found| Some(information(snapshot, WORKSPACE_KINDS, snapshot.location(found.span)?, found));
    matches.into_iter().filter_map(inform).take(MAX_WORKSPACE_SYMBOLS).collect()
}

#[expect(deprecated, reason = "the struct cannot be built without its deprecated field")]
fn nested(subject: &Subject<'_>, symbols: Vec<Symbol>) -> Vec<DocumentSymbol> {
    let convert = |symbol: Symbol| DocumentSymbol {
        name: symbol.name,
        kind: kind(subject.snapshot, DOCUMENT_KINDS, symbol.kind),
        range: subject.range(symbol.range),
        selection_range: subject.range(symbol.name_range),
        children: Some(nested(subject, symbol.children)).filter(|children| !children.is_empty()),
        detail: None,
        tags: None,
        deprecated: None,
    };
    symbols.into_iter().map(convert).collect()
}

#[expect(deprecated, reason = "the struct cannot be built without its deprecated field")]
fn information(snapshot: &Snapshot, kinds: &str, location: Location, found: Found) -> SymbolInformation {
    let (name, kind) = (found.name, kind(snapshot, kinds, found.kind));
    SymbolInformation { name, kind, location, container_name: found.container, tags: None, deprecated: None }
}

/// `kinds` is the capability that lists the kinds which the client knows.
pub(super) fn kind(snapshot: &Snapshot, kinds: &str, kind: NameKind) -> SymbolKind {
    match kind {
        NameKind::Function => SymbolKind::FUNCTION,
        NameKind::Value | NameKind::Parameter | NameKind::Dynamic | NameKind::Keyword => SymbolKind::VARIABLE,
        NameKind::Field => SymbolKind::FIELD,
        NameKind::Case => snapshot.abilities.kind(kinds, SymbolKind::ENUM_MEMBER, SymbolKind::CONSTRUCTOR),
        NameKind::Type | NameKind::TypeVariable => SymbolKind::CLASS,
        NameKind::Module => SymbolKind::MODULE,
        NameKind::File | NameKind::Folder => SymbolKind::FILE,
    }
}
