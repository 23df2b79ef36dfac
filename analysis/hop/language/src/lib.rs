//! HOP as the editor and the command line see it.
//!
//! Internal to `hop`: this crate offers no stable API.
