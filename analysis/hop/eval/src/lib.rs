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
mod store;
mod value;

use std::{io::Write, mem};

pub use builtins::builtin_arity;
pub use failure::{Failure, Halt, Location, Problem};
use hop_base::language::Interrupt;
use hop_terms::{GlobalId, Program};
use machine::Machine;
pub use store::Store;
use value::Value;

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
        self.once(terms, |machine, value| output::print_line(machine, value, out))
    }

    /// Likewise, with the values of definitions that earlier calls left in `store`. It leaves its own there,
    /// unless they are too large or it fails.
    pub fn print_with(&self, store: &mut Store, terms: &[GlobalId], out: &mut dyn Write) -> Result<(), Halt> {
        let values = compile::compile(self.program, terms, self.is_library, store);
        for term in terms {
            store.data.definitions.remove(term);
        }
        // A failure leaves thunks half evaluated, with their captures gone.
        let before = store.data.snapshot();
        let mut machine =
            Machine::new(&store.code, mem::take(&mut store.data), self.interrupt, self.is_stressed);
        let outcome =
            self.each(&mut machine, terms, values, |machine, value| output::print_line(machine, value, out));
        let is_kept = outcome.is_ok() && machine.settle();
        store.data = machine.into_data();
        if !is_kept {
            store.data.restore(before);
        }
        outcome
    }

    /// A term as indented JSON, with a last newline.
    pub fn export(&self, term: GlobalId) -> Result<String, Halt> {
        let mut json = String::new();
        self.once(&[term], |machine, value| output::export(machine, value, &mut json))?;
        Ok(json)
    }

    /// Keeps a definition only while code that can still run needs it.
    fn once(
        &self,
        terms: &[GlobalId],
        consume: impl FnMut(&mut Machine, Value) -> failure::Result<()>,
    ) -> Result<(), Halt> {
        let mut store = Store::default();
        let values = compile::compile(self.program, terms, self.is_library, &mut store);
        store.data.definitions = Default::default();
        let mut machine = Machine::new(&store.code, store.data, self.interrupt, self.is_stressed);
        self.each(&mut machine, terms, values, consume)
    }

    fn each(
        &self,
        machine: &mut Machine,
        terms: &[GlobalId],
        values: Vec<Value>,
        mut consume: impl FnMut(&mut Machine, Value) -> failure::Result<()>,
    ) -> Result<(), Halt> {
        machine.pinned.extend(values.into_iter().rev());
        for &global in terms {
            let value = machine.unpin();
            let body = self.program.globals[global].body.as_ref();
            let whole = body.map(|body| Location { global, expr: body.root });
            consume(machine, value).map_err(|halt| *machine.trace(halt).at(whole))?;
        }
        Ok(())
    }
}
