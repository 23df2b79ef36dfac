//! Editor features for any language, in offsets and plain structs.
//!
//! Internal to `hop`: this crate offers no stable API.

mod diagnostics;
mod lines;

pub use diagnostics::diagnostics;
pub use lines::{LineColumn, LineIndex, Unit, line_index};
