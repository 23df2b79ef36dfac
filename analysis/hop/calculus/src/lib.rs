//! The lambda-N calculus: HOP's translation, reduction and core types.
//!
//! Internal to `hop`: this crate offers no stable API.
