//! TinyBang's translation, types and evaluator.
//!
//! Internal to `hop`: this crate offers no stable API.
