//! What the tests of every language share. It knows a language only through the `Language` trait.

mod cases;
mod fixture;
mod repository;
mod running;
mod shrink;
mod sweep;

pub use cases::{Case, for_cases, setting};
pub use fixture::{Fixture, project};
pub use repository::{assert_generated, in_repository};
pub use running::{Outcome, on_large_stack};
pub use shrink::shrink;
