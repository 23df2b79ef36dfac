//! Edits in the protocol's forms, with each file's own line ends.

use hop_base::{Edit, File};
use hop_ide::line_index;
use tower_lsp::lsp_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit, Url,
    WorkspaceEdit,
};

use super::snapshot::Snapshot;

pub(super) fn text_edit(snapshot: &Snapshot, edit: &Edit) -> TextEdit {
    let line_end = line_index(&snapshot.db, edit.span.file).line_end();
    TextEdit::new(snapshot.range(edit.span), edit.text.replace("\r\n", "\n").replace('\n', line_end))
}

/// With versions, if the client takes them, so that it refuses an edit to a buffer that has moved on.
pub(super) fn workspace_edit(snapshot: &Snapshot, edits: &[Edit]) -> WorkspaceEdit {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span.file.path(&snapshot.db));
    let files = edits.chunk_by(|a, b| a.span.file == b.span.file).filter_map(|edits| {
        let (uri, version) = document(snapshot, edits[0].span.file)?;
        Some((uri, version, edits.iter().map(|edit| text_edit(snapshot, edit))))
    });
    if !snapshot.abilities.has("workspace/workspaceEdit/documentChanges") {
        return WorkspaceEdit::new(files.map(|(uri, _, edits)| (uri, edits.collect())).collect());
    }
    let changes = files.map(|(uri, version, edits)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.map(OneOf::Left).collect(),
    });
    WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(changes.collect())), ..Default::default() }
}

/// The buffer whose text the edits were made for, or else the file.
pub(super) fn document(snapshot: &Snapshot, file: File) -> Option<(Url, Option<i32>)> {
    match snapshot.buffers_of(file).max_by_key(|buffer| buffer.touched) {
        Some(buffer) => Some((buffer.uri.clone(), Some(buffer.version))),
        None => Some((snapshot.uri(file)?, None)),
    }
}
