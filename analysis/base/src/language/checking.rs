//! Diagnostics, types, translations and formatting.

use text_size::TextRange;

use crate::{Db, Diagnostic, File};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeView {
    Readable,
    Exact,
    Core,
}

/// Something that a file defines at its top level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: String,
    /// All of it, from its first token to its last.
    pub range: TextRange,
}

/// The result of a call that a language may have no meaning for. `Err` holds a sentence for the user.
pub type Supported<T> = Result<T, String>;

/// A public definition of the old file that the new one cannot stand in for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breakage {
    pub name: String,
    /// What its users would lose, a sentence each.
    pub losses: Vec<String>,
}

/// A step count for a progress bar: how many are done, out of how many.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

pub trait Checking {
    /// What is wrong with this file alone. The caller adds the file's own [`Fault`](crate::Fault), and
    /// follows [`Self::imports`] to learn what is wrong with a whole program.
    fn diagnostics(&self, db: &dyn Db, file: File) -> Vec<Diagnostic>;

    /// What leaves this file without a meaning, even for a run that checks no types.
    fn syntax_errors(&self, db: &dyn Db, file: File) -> Vec<Diagnostic> {
        self.format(db, file).err().map(|error| *error).into_iter().collect()
    }

    /// Does ahead of time, on every core, the work that [`Self::diagnostics`] would do on one.
    fn warm_up(&self, _db: &dyn Db, _file: File, _progress: Progress<'_>) {}

    /// In source order, whether or not their targets exist.
    fn imports(&self, _db: &dyn Db, _file: File) -> Vec<Import> {
        Vec::new()
    }

    /// In source order. Other calls name a definition by its index here.
    fn definitions(&self, db: &dyn Db, file: File) -> Vec<Definition>;

    /// The text after `name :: `. Lines after the first are indented.
    fn type_of(&self, db: &dyn Db, file: File, definition: usize, view: TypeView) -> Supported<String>;

    /// The translation of one definition, or of the whole file.
    fn translate(&self, _db: &dyn Db, _file: File, _definition: Option<usize>) -> Supported<String> {
        Err("this language has no translation".into())
    }

    fn breakages(&self, _db: &dyn Db, _old: File, _new: File) -> Supported<Vec<Breakage>> {
        Err("only HOP files can be compared".into())
    }

    /// The file in the one style, with lines that end in LF, or the syntax error that prevents it.
    fn format(&self, db: &dyn Db, file: File) -> Result<String, Box<Diagnostic>>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The path as it is written, without its quotes.
    pub range: TextRange,
    pub target: File,
}
