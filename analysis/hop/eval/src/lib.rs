//! HOP's lazy evaluator.
//!
//! Internal to `hop`: this crate offers no stable API.
//! `compile` turns a program into `code`, which the `machine` runs over a collected `heap`. The meaning is that
//! of the translation to λN, and a property test holds the two equal.

mod builtins;
mod code;
mod compile;
mod failure;
mod heap;
mod machine;
mod output;
mod value;

use std::io::Write;

pub use failure::{Failure, Halt, Location, Problem};
use hop_base::language::Interrupt;
use hop_terms::{GlobalId, Program};
use machine::Machine;

pub struct Evaluator<'a> {
    pub program: &'a Program,
    /// Whether a definition is the prelude's. An error inside one is located where the user's code called it.
    pub is_library: &'a dyn Fn(GlobalId) -> bool,
    pub interrupt: &'a Interrupt,
    /// Collect garbage at every call, and evaluate any thunk early, so that a test finds what either gets wrong.
    pub is_stressed: bool,
}

impl Evaluator<'_> {
    /// Prints each term on a line, as HOP text, and stops at the first that fails.
    pub fn print(&self, terms: &[GlobalId], out: &mut dyn Write) -> Result<(), Halt> {
        self.each(terms, |machine, value| output::print_line(machine, value, out))
    }

    /// A term as indented JSON, with a last newline.
    pub fn export(&self, term: GlobalId) -> Result<String, Halt> {
        let mut json = String::new();
        self.each(&[term], |machine, value| output::export(machine, value, &mut json))?;
        Ok(json)
    }

    fn each(
        &self,
        terms: &[GlobalId],
        mut consume: impl FnMut(&mut Machine, value::Value) -> failure::Result<()>,
    ) -> Result<(), Halt> {
        let (code, image) = compile::compile(self.program, terms, self.is_library);
        let mut machine = Machine::new(&code, image, self.interrupt, self.is_stressed);
        for &global in terms {
            let value = machine.unpin();
            consume(&mut machine, value).map_err(|halt| {
                let whole = self.program.globals[global]
                    .body
                    .as_ref()
                    .map(|body| Location { global, expr: body.root });
                *machine.trace(halt).at(whole)
            })?;
        }
        Ok(())
    }
}
