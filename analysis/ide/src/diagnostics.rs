//! What is wrong with one file, its encoding included.

use hop_base::{Db, Diagnostic, Fault, File, Language, Span, TextRange};

/// In source order. A file that could not be read has that one diagnostic, since its text is not the user's.
pub fn diagnostics(db: &dyn Db, language: &dyn Language, file: File) -> Vec<Diagnostic> {
    if let Some(fault) = fault_diagnostic(db, file) {
        return vec![fault];
    }
    let mut diagnostics = language.diagnostics(db, file);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.range.start());
    diagnostics
}

pub(crate) fn fault_diagnostic(db: &dyn Db, file: File) -> Option<Diagnostic> {
    let unreadable = |reason: &str| {
        let span = Span { file, range: TextRange::default() };
        Diagnostic::error("unreadable-file", span, format!("cannot read this file: {reason}"))
    };
    Some(match file.contents(db).fault.as_ref()? {
        Fault::Missing => unreadable("it does not exist"),
        Fault::Unreadable(reason) => unreadable(reason),
        Fault::Encoding { range, message } => {
            Diagnostic::error("encoding", Span { file, range: *range }, message)
        }
    })
}
