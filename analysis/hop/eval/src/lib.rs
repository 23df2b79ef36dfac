//! HOP's lazy evaluator.
//!
//! Internal to `hop`: this crate offers no stable API.
