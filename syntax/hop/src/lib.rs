//! HOP's lexer, grammar, tree views and formatter.
//!
//! Internal to `hop`: this crate offers no stable API.

mod docs;
mod format;
mod grammar;
mod items;
mod kind;
mod lexer;
mod spelling;
mod token_errors;
pub mod view;

pub use docs::{Doc, doc_at_end};
pub use format::format;
pub use hop_syntax_core::normalized;
pub use items::{LOOKAHEAD, MISSING_END, ParsedItem, parse, parse_items};
pub use kind::SyntaxKind;
pub use lexer::{string_length, tokens};
pub use spelling::{is_name, is_type_name, label_text, quote_label, quote_string, string_value};
pub use token_errors::token_error;

pub type Token = hop_syntax_core::Token<SyntaxKind>;
