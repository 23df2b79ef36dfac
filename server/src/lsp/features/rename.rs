//! Renaming a name, a label or a file.

use std::path::PathBuf;

use hop_base::{Db, Position};
use hop_ide::file_rename::{Move, update_imports};
use tower_lsp::lsp_types::{FileRename, PrepareRenameResponse, Url, WorkspaceEdit};

use crate::lsp::{edits::workspace_edit, snapshot::Snapshot, subject::Subject, uris};

pub(in crate::lsp) fn prepare(subject: &Subject<'_>, at: Position) -> Result<PrepareRenameResponse, String> {
    let entity = hop_ide::rename::prepare(subject.analysis, at, &subject.workspace())?;
    Ok(PrepareRenameResponse::RangeWithPlaceholder {
        range: subject.range(entity.range),
        placeholder: entity.name,
    })
}

pub(in crate::lsp) fn rename(
    subject: &Subject<'_>,
    at: Position,
    name: &str,
) -> Result<WorkspaceEdit, String> {
    let edits = hop_ide::rename::rename(subject.analysis, at, name, &subject.workspace())?;
    Ok(workspace_edit(subject.snapshot, &edits))
}

pub(in crate::lsp) fn move_files(snapshot: &Snapshot, renames: &[FileRename]) -> Option<WorkspaceEdit> {
    // To rename a link does not move what it leads to, so the last part of the path is not followed.
    let path = |uri: &str| -> Option<PathBuf> {
        let path = uris::file_path(&Url::parse(uri).ok()?)?;
        Some(snapshot.db.disk().canonical(path.parent()?).join(path.file_name()?))
    };
    let as_move =
        |rename: &FileRename| Some(Move { from: path(&rename.old_uri)?, to: path(&rename.new_uri)? });
    let moves: Vec<_> = renames.iter().filter_map(as_move).collect();
    let edits: Vec<_> = snapshot
        .analyses()
        .flat_map(|analysis| update_imports(analysis, &moves, &snapshot.files(analysis)))
        .collect();
    (!edits.is_empty()).then(|| workspace_edit(snapshot, &edits))
}
