//! The lambda-N calculus: HOP's translation, reduction and core types.
//!
//! Internal to `hop`: this crate offers no stable API.

mod core_types;
mod operate;
mod print;
mod reduce;
mod term;
mod trace;
mod translate;

pub use core_types::{BuiltIns, CoreType, core_types};
pub use operate::{Computed, operate};
pub use reduce::{End, Rule, step};
pub use term::{Constant, Label, Node, NodeId, Origin, Term, Variable, truth_label};
pub use trace::trace;
pub use translate::{translate, translate_global};
