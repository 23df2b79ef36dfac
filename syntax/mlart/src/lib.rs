//! ML-ART's lexer, grammar, tree views and formatter.
//!
//! Internal to `hop`: this crate offers no stable API.
