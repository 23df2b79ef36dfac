//! The parser core and tree helpers that every language shares.
//!
//! Internal to `hop`: this crate offers no stable API.

mod element;
mod kind;
mod lines;
mod names;
mod outline;
mod parser;

pub use element::Element;
pub use kind::{Kind, Lang, SyntaxElement, SyntaxNode, SyntaxToken};
pub use lines::{line_ends, with_lf};
pub use names::normalized;
pub use outline::{Fold, FoldKind, enclosing_ranges, folds};
pub use parser::{MAX_NESTING, Marker, Parse, Parser, SyntaxError, Token};
pub use rowan::{GreenNode, TextRange, TextSize};
