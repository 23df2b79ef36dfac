//! How much work a definition may take: a fixed part, and a part that grows with what was written.

use hop_base::Budget;

use crate::{Id, Part, Place, Problem, World};

/// The work that any one definition may take, before what its own size adds.
const STEPS: u64 = 2_000_000;
/// What each expression adds, so that a long definition is not refused for its length.
pub(crate) const PER_EXPRESSION: u64 = 300;
/// What each part of a scheme without variables adds. Such data is as large as someone wrote it.
pub(crate) const PER_DATUM: u64 = 30;
/// What each part of a type adds when it is checked, and when it is shown.
pub(crate) const PER_CHECKED_PART: u64 = 100;
pub(crate) const PER_SHOWN_PART: u64 = 50;
/// What each variable of a solved definition adds when the editor asks for the type of a part of it.
pub(crate) const PER_PROBED_VARIABLE: u64 = 30;

pub(crate) fn with_budget<T>(world: &dyn World, work: impl FnOnce(&mut Budget<'_>) -> T) -> T {
    work(&mut Budget::new(STEPS, &|| world.poll()))
}

pub(crate) fn too_complex(world: &dyn World, item: Id, advice: &str) -> Problem {
    let subject = world.name(item).map_or("this term".into(), |name| format!("`{name}`"));
    let message = format!("the type of {subject} takes too much work to check\n{advice}");
    Problem::error("too-complex", Place { item, part: Part::Name }, message)
}
