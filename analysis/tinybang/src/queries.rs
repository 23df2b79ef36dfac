//! The salsa queries. A TinyBang file imports nothing and is checked whole, so each is keyed by the file.

use std::sync::Arc;

use hop_base::{Db, Diagnostic, File};
use hop_syntax_core::Parse;

use crate::{closure::Solution, program::Program};

#[salsa::tracked(no_eq)]
pub(crate) fn parse(db: &dyn Db, file: File) -> Parse {
    hop_syntax_tinybang::parse(file.text(db))
}

#[salsa::tracked(no_eq)]
pub(crate) fn program(db: &dyn Db, file: File) -> Arc<Program> {
    Arc::new(crate::lower::lower(parse(db, file), &|| db.check_cancelled()))
}

#[salsa::tracked(no_eq)]
pub(crate) fn solution(db: &dyn Db, file: File) -> Solution {
    crate::closure::solve(program(db, file), &|| db.check_cancelled())
}

#[salsa::tracked(no_eq)]
pub(crate) fn diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    crate::diagnostics::diagnose(db, file)
}

/// What the translation calls each variable.
#[salsa::tracked(no_eq)]
pub(crate) fn names(db: &dyn Db, file: File) -> crate::translation::Names {
    crate::translation::Names::of(program(db, file))
}
