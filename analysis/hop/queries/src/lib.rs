//! HOP's salsa queries, from a file's text to its types and diagnostics.
//!
//! Internal to `hop`: this crate offers no stable API.
//! Only [`items`] and what returns a [`Source`] know positions. A query that avoids them survives edits that
//! only move text.

mod defs;
mod diagnostics;
mod entities;
mod exports;
mod file_items;
mod file_outline;
mod import_graph;
mod link;
mod module;
mod rows;
mod scope;
mod shards;
mod source;
mod type_names;
pub mod typing;

pub use defs::{AliasDef, Def};
pub use diagnostics::name_diagnostics;
pub use exports::{Exports, exports, is_private};
pub use file_items::{Items, items};
pub use file_outline::{Outline, outline};
pub use import_graph::{
    ImportFault, Imported, WrittenImport, imports, is_json, prelude, sound_imports, written_imports,
};
pub use link::{Linked, link};
pub use module::module_record;
pub use scope::{Meaning, Resolution, Scope, scope};
pub use source::Source;
pub use type_names::{BASE_TYPES, TypeName, TypeUse, type_uses};
