//! ML-ART's types and evaluator, with dynamics.
//!
//! Internal to `hop`: this crate offers no stable API.
