//! Which files have diagnostics, and what those are, whether the client pulls them or they are pushed.

mod converter;

use std::hash::BuildHasher;

use hop_base::File;
use hop_ide::code_lenses::RunState;
use rustc_hash::FxBuildHasher;
use tower_lsp::lsp_types::Diagnostic;

pub(super) use self::converter::Converter;
use crate::lsp::{copies, guards::lock, snapshot::Snapshot};

/// One file's diagnostics.
#[derive(Default)]
pub(in crate::lsp) struct Report {
    pub(in crate::lsp) items: Vec<Diagnostic>,
    /// Equal for equal items.
    pub(in crate::lsp) id: String,
}

/// The files whose diagnostics the client should hold.
pub(in crate::lsp) fn checked_files(snapshot: &Snapshot) -> Vec<File> {
    let files = snapshot.analyses().flat_map(|analysis| {
        let mut files = snapshot.files(analysis);
        if !snapshot.settings.checks_workspace {
            files.retain(|&file| snapshot.buffers_of(file).next().is_some());
        }
        files
    });
    files.collect()
}

pub(in crate::lsp) fn report(snapshot: &Snapshot, file: File) -> Report {
    let db = &snapshot.db;
    let is_the_users = snapshot.exists(file) && !file.is_embedded(db) && !copies::is_copy(file.path(db));
    let Some(language) = snapshot.language_of(file).filter(|_| is_the_users) else {
        return Report::default();
    };
    // Every core pays off for the first check of a buffer. After an edit, little is left to do.
    if snapshot.buffers_of(file).any(|buffer| !buffer.is_edited) {
        language.warm_up(db, file, &|_, _| {});
    }
    let mut converter = Converter::new(snapshot, language);
    let mut items: Vec<_> =
        hop_ide::diagnostics(db, language, file).iter().map(|found| converter.convert(found)).collect();
    for error in run_errors(snapshot, file) {
        items.push(Diagnostic { source: Some("hop run".into()), ..converter.convert(&error) });
    }
    let hash = || FxBuildHasher.hash_one(serde_json::to_vec(&items).unwrap_or_default());
    Report { id: if items.is_empty() { String::new() } else { format!("{:x}", hash()) }, items }
}

/// Where runs have failed in this file since the last edit.
fn run_errors(snapshot: &Snapshot, file: File) -> Vec<hop_base::Diagnostic> {
    let states = lock(&snapshot.run_states);
    states.values().filter_map(RunState::error).filter(|error| error.span.file == file).cloned().collect()
}
