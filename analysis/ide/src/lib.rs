//! Editor features for any language, in offsets and plain structs.
//!
//! Internal to `hop`: this crate offers no stable API.
