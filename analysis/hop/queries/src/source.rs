//! An item where it lies in its file.

use std::sync::Arc;

use hop_base::{Db, Diagnostic, File, Span, TextRange};
use hop_syntax::{doc_at_end, tokens};
use hop_terms::{Item, Problem};

#[derive(Clone, Copy, Debug)]
pub struct Source<'db> {
    pub file: File,
    /// All its text, from the comments above it to the line after its `;;`. The item's ranges count from here.
    pub extent: TextRange,
    pub item: &'db Arc<Item>,
}

impl Source<'_> {
    /// Places one of the item's own ranges.
    pub fn span(self, range: TextRange) -> Span {
        Span { file: self.file, range: range + self.extent.start() }
    }

    pub fn name_span(self) -> Span {
        self.span(self.item.name_range)
    }

    /// From the item's first token to its last before `;;`.
    pub fn item_span(self) -> Span {
        self.span(self.item.range)
    }

    pub fn locate(self, problem: &Problem) -> Diagnostic {
        problem.locate(self.file, self.extent.start())
    }

    /// The text that the item's own ranges index.
    pub fn text(self, db: &dyn Db) -> &str {
        &self.file.text(db)[self.extent]
    }

    /// The comment above the item.
    pub fn doc(self, db: &dyn Db) -> Option<String> {
        self.doc_at(db, self.item.range)
    }

    /// The comment above what starts at `range`, be it the item, a local definition or a field.
    pub fn doc_at(self, db: &dyn Db, range: TextRange) -> Option<String> {
        let doc = doc_at_end(&self.text(db)[..range.start().into()])?;
        Some(doc.text).filter(|text| !text.is_empty())
    }

    /// Of the variable written at `range`, the name without its `^` or `level@`.
    pub fn last_token(self, db: &dyn Db, range: TextRange) -> TextRange {
        tokens(&self.text(db)[range]).last().map_or(range, |token| token.range + range.start())
    }

    /// What to delete so that the item and its doc comment are gone.
    pub fn removal(self, db: &dyn Db) -> Span {
        let (text, start) = (self.text(db), self.item.range.start());
        let start = doc_at_end(&text[..start.into()]).map_or(start, |doc| doc.start);
        self.span(TextRange::new(start, self.extent.len()))
    }
}
