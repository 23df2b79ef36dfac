//! HOP's side of the editor's features, one file each.
//!
//! `site` finds the item at a place, `mentions` says which of the `things` each name in it means, and
//! `inferred` asks the checker.

mod actions;
mod completion;
mod flow;
mod highlights;
mod hints;
mod holes;
mod hover;
mod inferred;
mod label_docs;
mod mentions;
mod occurrences;
mod open_call;
mod ranges;
mod rename;
mod signature_help;
mod site;
mod symbols;
mod things;

use hop_base::{
    Db, Edit, File, Position, Span, TextRange,
    language::{
        Action, Call, CallHelp, Completions, Description, Editing, Entity, Fold, Highlight, Hint, Symbol,
    },
};

pub(crate) use self::holes::explain_holes;

impl Editing for crate::Hop {
    fn describe(&self, db: &dyn Db, span: Span) -> Option<Description> {
        hover::describe(db, span)
    }

    fn origins(&self, db: &dyn Db, at: Position, workspace: &[File]) -> Vec<Span> {
        occurrences::origins(db, at, workspace)
    }

    fn entity(&self, db: &dyn Db, at: Position, workspace: &[File]) -> Option<Entity> {
        occurrences::entity(db, at, workspace)
    }

    fn rename(&self, db: &dyn Db, at: Position, name: &str, workspace: &[File]) -> Result<Vec<Edit>, String> {
        rename::rename(db, at, name, workspace)
    }

    fn completions(&self, db: &dyn Db, at: Position) -> Option<Completions> {
        completion::completions(db, at)
    }

    fn call_at(&self, db: &dyn Db, at: Position) -> Option<CallHelp> {
        signature_help::help(db, at)
    }

    fn symbols(&self, db: &dyn Db, file: File) -> Vec<Symbol> {
        symbols::symbols(db, file)
    }

    fn calls(&self, db: &dyn Db, file: File) -> Vec<Call> {
        symbols::calls(db, file)
    }

    fn highlights(&self, db: &dyn Db, span: Span) -> Vec<Highlight> {
        highlights::highlights(db, span)
    }

    fn hints(&self, db: &dyn Db, span: Span) -> Vec<Hint> {
        hints::hints(db, span)
    }

    fn actions(&self, db: &dyn Db, span: Span) -> Vec<Action> {
        actions::actions(db, span)
    }

    fn folds(&self, db: &dyn Db, file: File) -> Vec<Fold> {
        ranges::folds(db, file)
    }

    fn enclosing_ranges(&self, db: &dyn Db, at: Position) -> Vec<TextRange> {
        ranges::enclosing(db, at)
    }
}
