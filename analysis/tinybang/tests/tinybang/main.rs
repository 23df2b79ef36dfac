//! TinyBang through the `Language` trait, as the command line and the editor see it.

mod completion;
mod errors;
mod fixture;
mod generator;
mod hover;
mod limits;
mod navigation;
mod outline;
mod properties;
mod rename;
mod repl;
mod running;
mod sweep;
mod types;
