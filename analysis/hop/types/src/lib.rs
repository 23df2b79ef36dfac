//! HOP's type checker and the display of its types.
//!
//! Internal to `hop`: this crate offers no stable API.
