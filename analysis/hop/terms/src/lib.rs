//! HOP's items and terms with their local names resolved, and the lowering from syntax.
//!
//! Internal to `hop`: this crate offers no stable API.
//! Nothing here but a source map holds a position, so salsa stops at an edit that only moves text.

mod body;
mod builder;
mod item;
mod json;
mod lower;
mod program;
mod repeats;
mod source_map;
mod standalone;
mod written_type;

pub use body::*;
pub use builder::BodyBuilder;
pub use hop_base::Name;
pub use item::*;
pub use json::lower_json;
pub use lower::{Lowering, local_removal, name_of};
pub use program::*;
pub use source_map::*;
pub use standalone::{link_texts, lower_text};
pub use written_type::*;
