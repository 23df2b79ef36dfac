//! A diagnostic in the protocol's form.

use hop_base::{File, Language, Related, Severity};
use hop_ide::place_name;
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{
    CodeDescription, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location,
    NumberOrString, Url,
};

use crate::{
    explanations::explanation,
    lsp::{copies, snapshot::Snapshot},
};

/// Remembers the links that many diagnostics share.
pub(in crate::lsp) struct Converter<'a> {
    snapshot: &'a Snapshot,
    language: &'a dyn Language,
    explanations: FxHashMap<&'static str, Option<Url>>,
    uris: FxHashMap<File, Option<Url>>,
}

impl<'a> Converter<'a> {
    pub(in crate::lsp) fn new(snapshot: &'a Snapshot, language: &'a dyn Language) -> Self {
        Self { snapshot, language, explanations: FxHashMap::default(), uris: FxHashMap::default() }
    }

    pub(in crate::lsp) fn convert(&mut self, diagnostic: &hop_base::Diagnostic) -> Diagnostic {
        let code = diagnostic.code;
        let (mut message, mut related) = (diagnostic.message.clone(), Vec::new());
        for step in &diagnostic.related {
            if self.takes("relatedInformation") {
                related.extend(self.information(step));
            } else {
                message += &format!("\n{}: {}", place_name(&self.snapshot.db, step.span), step.message);
            }
        }
        let href = if self.takes("codeDescriptionSupport") { self.explanation(code) } else { None };
        let fades = code.starts_with("unused") && self.takes("tagSupport");
        Diagnostic {
            range: self.snapshot.range(diagnostic.span),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(code.into())),
            code_description: href.map(|href| CodeDescription { href }),
            source: Some("hop".into()),
            message,
            related_information: Some(related).filter(|related| !related.is_empty()),
            tags: fades.then(|| vec![DiagnosticTag::UNNECESSARY]),
            data: None,
        }
    }

    /// Clients declare a part of a diagnostic for pushing or for pulling, and mean it for both.
    fn takes(&self, part: &str) -> bool {
        let declares =
            |section| self.snapshot.abilities.at(section).get(part).is_some_and(|value| *value != false);
        declares("textDocument/publishDiagnostics") || declares("textDocument/diagnostic")
    }

    fn information(&mut self, Related { span, message }: &Related) -> Option<DiagnosticRelatedInformation> {
        let uri = self.uris.entry(span.file).or_insert_with(|| self.snapshot.uri(span.file)).clone()?;
        let location = Location::new(uri, self.snapshot.range(*span));
        Some(DiagnosticRelatedInformation { location, message: message.clone() })
    }

    fn explanation(&mut self, code: &'static str) -> Option<Url> {
        let page = || {
            let text = format!("# {code}\n\n{}\n", explanation(self.language, code)?);
            copies::readable_copy(&format!("{code}.md"), &text)
        };
        self.explanations.entry(code).or_insert_with(page).clone()
    }
}
