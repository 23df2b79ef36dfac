//! TinyBang's lexer, grammar, tree views and formatter.
//!
//! Internal to `hop`: this crate offers no stable API.

pub mod ast;
mod format;
mod grammar;
mod kind;
mod lexer;

pub use format::format;
pub use grammar::parse;
pub use kind::{KEYWORDS, SyntaxKind, SyntaxNode, SyntaxToken};
pub use lexer::{lex, word, word_range};
