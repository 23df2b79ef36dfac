//! The views of a file through the λN calculus.

use hop_base::{Db, File, language::Supported};
use hop_queries::Def;

pub(crate) fn core_type<'db>(_db: &'db dyn Db, _def: Def<'db>) -> Supported<String> {
    Err("the core view is not built yet".into())
}

pub(crate) fn translate<'db>(_db: &'db dyn Db, _file: File, _def: Option<Def<'db>>) -> Supported<String> {
    Err("the translation is not built yet".into())
}
