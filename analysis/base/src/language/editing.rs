//! The facts about a text from which `analysis/ide` builds the editor's features.
//!
//! Every call must answer, without a panic, at any offset of any text. Strings are plain text.

pub use hop_syntax_core::{Fold, FoldKind};
use text_size::{TextRange, TextSize};

use crate::{Db, Edit, File, Fix, Position, Span};

/// `workspace`, where it is a parameter, holds every file of the language that the editor knows.
pub trait Editing {
    /// Describes the name or the smallest expression around `span`, which is empty for a cursor.
    fn describe(&self, db: &dyn Db, span: Span) -> Option<Description>;

    /// Where a name is bound, or the places that supply a label.
    fn origins(&self, db: &dyn Db, at: Position, workspace: &[File]) -> Vec<Span>;

    /// The name or label at the cursor, with every place that means the same.
    fn entity(&self, db: &dyn Db, at: Position, workspace: &[File]) -> Option<Entity>;

    /// Refuses, with the reason, a name that is not valid or that would capture or collide.
    /// The caller refuses edits to embedded files.
    fn rename(&self, db: &dyn Db, at: Position, name: &str, workspace: &[File]) -> Result<Vec<Edit>, String>;

    fn completions(&self, db: &dyn Db, at: Position) -> Option<Completions>;

    fn call_at(&self, _db: &dyn Db, _at: Position) -> Option<CallHelp> {
        None
    }

    /// Read off the syntax alone, since it is asked of every file in the workspace.
    fn symbols(&self, db: &dyn Db, file: File) -> Vec<Symbol>;

    /// The mentions in this file of top-level definitions, for the call hierarchy.
    fn calls(&self, _db: &dyn Db, _file: File) -> Vec<Call> {
        Vec::new()
    }

    /// The names and labels that touch `span`, in order.
    fn highlights(&self, db: &dyn Db, span: Span) -> Vec<Highlight>;

    /// The inferred types to show within `span`, in order and in full. The caller shortens them.
    fn hints(&self, db: &dyn Db, span: Span) -> Vec<Hint>;

    /// What can be done at `span`, besides the fixes that diagnostics carry.
    fn actions(&self, _db: &dyn Db, _span: Span) -> Vec<Action> {
        Vec::new()
    }

    fn folds(&self, db: &dyn Db, file: File) -> Vec<Fold>;

    /// Innermost first.
    fn enclosing_ranges(&self, db: &dyn Db, at: Position) -> Vec<TextRange>;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Description {
    pub range: TextRange,
    /// Source text: `name :: type`, or just the type of an expression.
    pub headline: String,
    pub doc: Option<String>,
    /// Sentences, such as that a clause is never called.
    pub notes: Vec<String>,
    pub details: Vec<Detail>,
}

/// Source text under a caption, such as the exact type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Detail {
    pub caption: String,
    pub code: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NameKind {
    Function,
    Value,
    Parameter,
    /// A name that whoever runs the code supplies, as in a quote.
    Dynamic,
    Field,
    /// A variant's label, or a constructor.
    Case,
    Type,
    TypeVariable,
    Module,
    Keyword,
    File,
    Folder,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entity {
    pub name: String,
    pub kind: NameKind,
    /// The occurrence at the cursor.
    pub range: TextRange,
    pub occurrences: Vec<Occurrence>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Occurrence {
    pub span: Span,
    /// It binds the name or supplies the label.
    pub is_definition: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completions {
    /// The half-written word that an item replaces.
    pub range: TextRange,
    /// Best first.
    pub items: Vec<Completion>,
    /// The list was cut, so the editor should ask again as the word grows.
    pub is_partial: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: NameKind,
    /// What to write, if not the label.
    pub insert: Option<Vec<Piece>>,
    pub type_text: Option<String>,
    pub doc: Option<String>,
}

impl Completion {
    /// One that writes its label, and shows nothing beside it.
    pub fn new(label: impl ToString, kind: NameKind) -> Self {
        Self { label: label.to_string(), kind, insert: None, type_text: None, doc: None }
    }

    pub fn typed(self, type_text: impl Into<Option<String>>) -> Self {
        Self { type_text: type_text.into(), ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(String),
    /// Text for the user to type over, in a client that has snippets.
    Placeholder(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallHelp {
    pub label: String,
    /// Byte ranges of `label`.
    pub parameters: Vec<TextRange>,
    pub active: Option<usize>,
    pub doc: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: NameKind,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    pub site: TextRange,
    /// The `name_range` of the callee's symbol.
    pub callee: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub range: TextRange,
    pub kind: NameKind,
    pub is_definition: bool,
    /// From the prelude, or built in.
    pub is_builtin: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    Definition,
    Local,
    Parameter,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    /// The end of the name that has this type, or of a function's first line.
    pub offset: TextSize,
    pub kind: HintKind,
    pub type_text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Rewrite,
    Extract,
    Inline,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub kind: ActionKind,
    pub fix: Fix,
}
