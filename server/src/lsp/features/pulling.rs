//! Diagnostics for a client that pulls them. It names the report that it holds, and is told if that still stands.

use hop_base::Db;
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{
    DocumentDiagnosticReport, FullDocumentDiagnosticReport, PreviousResultId,
    RelatedFullDocumentDiagnosticReport, RelatedUnchangedDocumentDiagnosticReport,
    UnchangedDocumentDiagnosticReport, Url, WorkspaceDiagnosticReport, WorkspaceDocumentDiagnosticReport,
    WorkspaceFullDocumentDiagnosticReport, WorkspaceUnchangedDocumentDiagnosticReport,
};

use super::diagnostics::{Report, checked_files, report};
use crate::lsp::{edits, snapshot::Snapshot, subject::Subject, uris::document_key};

pub(in crate::lsp) fn document(subject: &Subject<'_>, previous: Option<&str>) -> DocumentDiagnosticReport {
    Answer::new(report(subject.snapshot, subject.file), previous).for_document()
}

/// For a document that is not ours.
pub(in crate::lsp) fn nothing() -> DocumentDiagnosticReport {
    Answer::new(Report::default(), None).for_document()
}

/// A report on each file, after an empty one on each that the client knows of and that is gone.
pub(in crate::lsp) fn workspace(
    snapshot: &Snapshot,
    previous: &[PreviousResultId],
) -> WorkspaceDiagnosticReport {
    let mut known: FxHashMap<_, _> = previous.iter().map(|known| (document_key(&known.uri), known)).collect();
    let mut present = Vec::new();
    for file in checked_files(snapshot) {
        snapshot.db.check_cancelled();
        if let Some((uri, version)) = edits::document(snapshot, file) {
            let previous = known.remove(&document_key(&uri)).map(|known| known.value.as_str());
            present.push(Answer::new(report(snapshot, file), previous).for_workspace(uri, version));
        }
    }
    let gone = known.values().map(|known| {
        Answer::new(Report::default(), Some(&known.value)).for_workspace(known.uri.clone(), None)
    });
    WorkspaceDiagnosticReport { items: gone.chain(present).collect() }
}

enum Answer {
    Full(FullDocumentDiagnosticReport),
    Unchanged(UnchangedDocumentDiagnosticReport),
}

impl Answer {
    fn new(report: Report, previous: Option<&str>) -> Self {
        // Some clients take an empty id for none.
        let result_id = format!("#{}", report.id);
        if previous == Some(&result_id) {
            Self::Unchanged(UnchangedDocumentDiagnosticReport { result_id })
        } else {
            Self::Full(FullDocumentDiagnosticReport { result_id: Some(result_id), items: report.items })
        }
    }

    fn for_document(self) -> DocumentDiagnosticReport {
        match self {
            Self::Full(full) => RelatedFullDocumentDiagnosticReport {
                related_documents: None,
                full_document_diagnostic_report: full,
            }
            .into(),
            Self::Unchanged(unchanged) => RelatedUnchangedDocumentDiagnosticReport {
                related_documents: None,
                unchanged_document_diagnostic_report: unchanged,
            }
            .into(),
        }
    }

    fn for_workspace(self, uri: Url, version: Option<i32>) -> WorkspaceDocumentDiagnosticReport {
        let version = version.map(i64::from);
        match self {
            Self::Full(full) => {
                WorkspaceFullDocumentDiagnosticReport { uri, version, full_document_diagnostic_report: full }
                    .into()
            }
            Self::Unchanged(unchanged) => WorkspaceUnchangedDocumentDiagnosticReport {
                uri,
                version,
                unchanged_document_diagnostic_report: unchanged,
            }
            .into(),
        }
    }
}
