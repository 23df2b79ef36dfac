//! ML-ART's lexer, grammar, tree views and formatter.
//!
//! Internal to `hop`: this crate offers no stable API.

mod format;
mod grammar;
mod kind;
mod lexer;
mod phrases;
mod view;

pub use format::format;
pub use kind::{KEYWORDS, Kind};
pub use lexer::{is_constructor_name, is_name, string_value, tokens};
pub use phrases::{Phrase, PhraseReader, is_unfinished, parse};
pub use view::{Part, Terms};
