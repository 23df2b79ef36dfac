//! What HOP's property tests share: random programs, and the reference reducer.

mod damage;
mod generate;
mod machine;
mod observe;

pub use damage::{mutate_term, mutate_type, random_edit};
pub use generate::{Style, any_program, program, term_over, written_type};
pub use machine::Halt;
pub use observe::{Observed, Payload, observe};
