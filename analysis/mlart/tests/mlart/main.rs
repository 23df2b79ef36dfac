//! ML-ART through the `Language` trait, as the command line and the editor use it.

mod actions;
mod completion;
mod errors;
mod formatting;
mod fuzz;
mod generator;
mod hover;
mod incremental;
mod limits;
mod mutation;
mod names;
mod outline;
mod running;
mod soundness;
mod support;
mod types;
