//! Editor features for any language, in offsets and plain structs.
//!
//! Internal to `hop`: this crate offers no stable API.

pub mod call_hierarchy;
pub mod code_actions;
pub mod code_lenses;
pub mod completion;
pub mod definition;
mod diagnostics;
pub mod file_rename;
pub mod folding;
pub mod formatting;
pub mod hover;
pub mod imports;
pub mod inlay_hints;
mod lines;
pub mod markup;
pub mod references;
pub mod rename;
pub mod run;
pub mod selection;
pub mod semantic_tokens;
pub mod signature_help;
pub mod symbols;
pub mod views;

pub use diagnostics::diagnostics;
use hop_base::{Db, Language, Span};
pub use lines::{LineColumn, LineIndex, Unit, line_index, place_name};

/// What every feature asks its questions of.
#[derive(Clone, Copy)]
pub struct Analysis<'a> {
    pub db: &'a dyn Db,
    pub language: &'a dyn Language,
}

impl Analysis<'_> {
    /// Orders by path and then by place, so that answers do not depend on which file was read first.
    fn sort_by_place<T>(self, items: &mut [T], span: impl Fn(&T) -> Span) {
        let key =
            |item: &T| (span(item).file.path(self.db), span(item).range.start(), span(item).range.end());
        items.sort_by(|a, b| key(a).cmp(&key(b)));
    }
}
