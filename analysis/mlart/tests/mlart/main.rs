//! ML-ART through the `Language` trait, as the command line and the editor use it.

mod editing;
mod errors;
mod fuzz;
mod generator;
mod incremental;
mod limits;
mod running;
mod soundness;
mod support;
mod types;
