//! Files, diagnostics, budgets, and the traits that a language implements.
//!
//! Internal to `hop`: this crate offers no stable API.

mod budget;
mod components;
mod database;
mod diagnostic;
mod file;
mod fit;
pub mod language;
mod name;
mod stack;
mod suggest;
mod unchanged;
mod wording;

pub use budget::{Budget, Exhausted};
pub use components::components;
pub use database::{Database, Db, Disk, MemoryDisk};
pub use diagnostic::{Diagnostic, Edit, Fix, Related, Severity};
pub use file::{Contents, Fault, File, Position, Span};
pub use fit::Fit;
pub use language::Language;
pub use name::Name;
pub use salsa::Cancelled;
pub use stack::{STACK_SIZE, with_stack};
pub use suggest::nearest;
pub use text_size::{TextRange, TextSize};
pub use unchanged::unchanged_ends;
pub use wording::{counted, joined};
