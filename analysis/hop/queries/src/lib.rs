//! HOP's salsa queries, from a file's text to its types and diagnostics.
//!
//! Internal to `hop`: this crate offers no stable API.
