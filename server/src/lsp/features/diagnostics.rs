//! Diagnostics, for pushing and for pulling.

use std::hash::BuildHasher;

use hop_base::{Db, File, Language, Severity};
use rustc_hash::{FxBuildHasher, FxHashMap};
use tower_lsp::lsp_types::*;

use crate::{
    explanations::explanation,
    languages::LANGUAGES,
    lsp::{copies, edits, snapshot::Snapshot},
};

/// One file's diagnostics.
#[derive(Default)]
pub(in crate::lsp) struct Report {
    pub(in crate::lsp) items: Vec<Diagnostic>,
    /// Equal for equal items.
    pub(in crate::lsp) id: String,
}

/// The files whose diagnostics the client should hold.
pub(in crate::lsp) fn checked_files(snapshot: &Snapshot) -> Vec<File> {
    let files = LANGUAGES.iter().flat_map(|&language| {
        let analysis = snapshot.analysis(language);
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
    if snapshot.buffers_of(file).any(|buffer| !buffer.is_edited) {
        language.warm_up(db, file, &|_, _| {});
    }
    let mut converter = Converter::new(snapshot, language);
    let items: Vec<_> =
        hop_ide::diagnostics(db, language, file).iter().map(|found| converter.convert(found)).collect();
    let hash = || FxBuildHasher.hash_one(serde_json::to_vec(&items).unwrap_or_default());
    Report { id: if items.is_empty() { String::new() } else { format!("{:x}", hash()) }, items }
}

impl Report {
    fn unless_known(
        self,
        previous: Option<&str>,
    ) -> Result<FullDocumentDiagnosticReport, UnchangedDocumentDiagnosticReport> {
        // Some clients take an empty id for none.
        let result_id = format!("#{}", self.id);
        if previous == Some(&result_id) {
            return Err(UnchangedDocumentDiagnosticReport { result_id });
        }
        Ok(FullDocumentDiagnosticReport { result_id: Some(result_id), items: self.items })
    }

    pub(in crate::lsp) fn for_document(self, previous: Option<&str>) -> DocumentDiagnosticReport {
        match self.unless_known(previous) {
            Ok(full_document_diagnostic_report) => RelatedFullDocumentDiagnosticReport {
                related_documents: None,
                full_document_diagnostic_report,
            }
            .into(),
            Err(unchanged_document_diagnostic_report) => RelatedUnchangedDocumentDiagnosticReport {
                related_documents: None,
                unchanged_document_diagnostic_report,
            }
            .into(),
        }
    }

    fn for_workspace(
        self,
        uri: Url,
        version: Option<i32>,
        previous: Option<&str>,
    ) -> WorkspaceDocumentDiagnosticReport {
        let version = version.map(i64::from);
        match self.unless_known(previous) {
            Ok(full_document_diagnostic_report) => {
                WorkspaceFullDocumentDiagnosticReport { uri, version, full_document_diagnostic_report }.into()
            }
            Err(unchanged_document_diagnostic_report) => WorkspaceUnchangedDocumentDiagnosticReport {
                uri,
                version,
                unchanged_document_diagnostic_report,
            }
            .into(),
        }
    }
}

/// A report on each file, after an empty one on each that the client knows of and that is gone.
pub(in crate::lsp) fn workspace(
    snapshot: &Snapshot,
    previous: &[PreviousResultId],
) -> WorkspaceDiagnosticReport {
    let key = crate::lsp::uris::document_key;
    let mut known: FxHashMap<_, _> = previous.iter().map(|known| (key(&known.uri), known)).collect();
    let mut present = Vec::new();
    for file in checked_files(snapshot) {
        snapshot.db.check_cancelled();
        if let Some((uri, version)) = edits::document(snapshot, file) {
            let previous = known.remove(&key(&uri)).map(|known| known.value.as_str());
            present.push(report(snapshot, file).for_workspace(uri, version, previous));
        }
    }
    let gone = known
        .values()
        .map(|known| Report::default().for_workspace(known.uri.clone(), None, Some(&known.value)));
    WorkspaceDiagnosticReport { items: gone.chain(present).collect() }
}

/// Remembers the links that many diagnostics share.
pub(super) struct Converter<'a> {
    snapshot: &'a Snapshot,
    language: &'a dyn Language,
    explanations: FxHashMap<&'static str, Option<Url>>,
    uris: FxHashMap<File, Option<Url>>,
}

impl<'a> Converter<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, language: &'a dyn Language) -> Self {
        Self { snapshot, language, explanations: FxHashMap::default(), uris: FxHashMap::default() }
    }

    pub(super) fn convert(&mut self, diagnostic: &hop_base::Diagnostic) -> Diagnostic {
        let (snapshot, code) = (self.snapshot, diagnostic.code);
        let takes = |feature| {
            let declares =
                |section| snapshot.abilities.at(section).get(feature).is_some_and(|value| *value != false);
            declares("textDocument/publishDiagnostics") || declares("textDocument/diagnostic")
        };
        let (mut message, mut related) = (diagnostic.message.clone(), Vec::new());
        for hop_base::Related { span, message: step } in &diagnostic.related {
            let range = snapshot.range(*span);
            if takes("relatedInformation") {
                let uri = self.uris.entry(span.file).or_insert_with(|| snapshot.uri(span.file)).clone();
                let location = uri.map(|uri| Location::new(uri, range));
                related.extend(
                    location.map(|location| DiagnosticRelatedInformation { location, message: step.clone() }),
                );
            } else {
                let name = span.file.path(&snapshot.db).file_name().unwrap_or_default().display();
                message +=
                    &format!("\n{name}:{}:{}: {step}", range.start.line + 1, range.start.character + 1);
            }
        }
        let page = || {
            let text = format!("# {code}\n\n{}\n", explanation(self.language, code)?);
            copies::readable_copy(&format!("{code}.md"), &text)
        };
        let href = takes("codeDescriptionSupport")
            .then(|| self.explanations.entry(code).or_insert_with(page).clone());
        Diagnostic {
            range: snapshot.range(diagnostic.span),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(code.into())),
            code_description: href.flatten().map(|href| CodeDescription { href }),
            source: Some("hop".into()),
            message,
            related_information: Some(related).filter(|related| !related.is_empty()),
            tags: (code.starts_with("unused") && takes("tagSupport"))
                .then(|| vec![DiagnosticTag::UNNECESSARY]),
            data: None,
        }
    }
}
