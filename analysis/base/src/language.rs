//! What a language implements, so that one command line and one set of editor features serve it.

mod checking;
mod editing;
mod running;

pub use checking::*;
pub use editing::*;
pub use running::*;

pub trait Language: Checking + Running + Editing + Send + Sync {
    fn info(&self) -> &'static LanguageInfo;
}

pub struct LanguageInfo {
    /// The editors' language id, and the tag of Markdown code blocks.
    pub id: &'static str,
    /// As people write it: `TinyBang`.
    pub name: &'static str,
    /// In small letters, without the dot.
    pub extension: &'static str,
    /// The extensions of data files that it imports. [`Checking::diagnostics`] and [`Editing`] may be
    /// asked about a file of this kind that some program imports.
    pub data_extensions: &'static [&'static str],
    /// Markdown with a `## code` section per diagnostic: what it means, then a code block tagged
    /// `ID error=CODE` or `ID warning=CODE` that raises it, and one tagged `ID` that does not. A block
    /// tagged `file=NAME` is saved for those after it.
    pub explanations: &'static str,
}
