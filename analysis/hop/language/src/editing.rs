//! HOP's side of the editor's features.

use hop_base::{Db, Edit, File, Position, Span, TextRange, language::*};

impl Editing for crate::Hop {
    fn describe(&self, _: &dyn Db, _: Span) -> Option<Description> {
        None
    }
    fn origins(&self, _: &dyn Db, _: Position, _: &[File]) -> Vec<Span> {
        Vec::new()
    }
    fn entity(&self, _: &dyn Db, _: Position, _: &[File]) -> Option<Entity> {
        None
    }
    fn rename(&self, _: &dyn Db, _: Position, _: &str, _: &[File]) -> Result<Vec<Edit>, String> {
        Err("not built yet".into())
    }
    fn completions(&self, _: &dyn Db, _: Position) -> Option<Completions> {
        None
    }
    fn symbols(&self, _: &dyn Db, _: File) -> Vec<Symbol> {
        Vec::new()
    }
    fn highlights(&self, _: &dyn Db, _: Span) -> Vec<Highlight> {
        Vec::new()
    }
    fn hints(&self, _: &dyn Db, _: Span) -> Vec<Hint> {
        Vec::new()
    }
    fn folds(&self, _: &dyn Db, _: File) -> Vec<Fold> {
        Vec::new()
    }
    fn enclosing_ranges(&self, _: &dyn Db, _: Position) -> Vec<TextRange> {
        Vec::new()
    }
}
