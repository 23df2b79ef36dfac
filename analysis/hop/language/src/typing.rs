//! Type diagnostics, the types of definitions, and whether one file can replace another.

use hop_base::{
    Db, Diagnostic, File,
    language::{Breakage, Progress, Supported, TypeView},
};
use hop_queries::Def;

pub(crate) fn diagnostics(_db: &dyn Db, _file: File) -> Vec<Diagnostic> {
    Vec::new()
}

pub(crate) fn warm_up(_db: &dyn Db, _file: File, _progress: Progress<'_>) {}

pub(crate) fn type_of<'db>(_db: &'db dyn Db, _def: Def<'db>, _view: TypeView) -> Supported<String> {
    Err("types are not built yet".into())
}

pub(crate) fn breakages(_db: &dyn Db, _old: File, _new: File) -> Supported<Vec<Breakage>> {
    Err("types are not built yet".into())
}
