//! HOP's type checker: inference with recursive subtyping constraints, signatures, views and traced errors.
//!
//! Internal to `hop`: this crate offers no stable API.
//!
//! `generate` turns bodies into constraints, `solver` closes them, `settle` takes the cases that wait, and
//! `scheme` reduces the result to a small automaton. `shape` is a type as people write it, `view` makes one
//! from a scheme, and `explain` makes problems from clashes. Nothing here holds a source position.

mod abbreviation;
mod allowance;
mod compat;
mod explain;
mod generate;
mod graph;
mod head;
mod infer;
mod links;
mod members;
mod minimise;
mod probe;
mod scheme;
mod settle;
mod shape;
mod signature;
mod solver;
mod survey;
mod tree;
mod view;
mod world;

pub use abbreviation::{Abbreviation, Abbreviations};
pub use compat::losses;
pub use infer::{Inferred, infer, problems};
pub use links::{Linked, Linker};
pub use members::Members;
pub use probe::{Candidate, Probe};
pub use scheme::{Layers, Scheme};
pub use signature::Signature;
pub use view::{Context, Layout};
pub use world::{Id, Part, Place, Problem, Remedy, Source, Target, World};
