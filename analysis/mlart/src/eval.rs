//! Runs phrases: each is compiled for a machine whose stacks are on the heap, so no recursion overflows.

mod code;
mod compile;
mod dynamics;
mod fault;
mod machine;
mod matching;
mod primitives;
mod show;
mod value;

use std::io::Write;

use hop_base::{
    Name,
    language::{Interrupt, Stop},
};

use crate::analysis::Analysis;
use code::Program;
pub(crate) use value::Value;

/// What the phrases so far have left behind.
pub(crate) struct Runtime {
    program: Program,
    globals: Vec<Value>,
    counters: dynamics::Counters,
}

impl Runtime {
    pub(crate) fn new() -> Self {
        Self { program: Program::new(), globals: Vec::new(), counters: dynamics::Counters::default() }
    }

    /// The value of a phrase that is an expression, and else `()`.
    pub(crate) fn run(
        &mut self,
        analysis: &Analysis,
        phrase: usize,
        out: &mut dyn Write,
        interrupt: &Interrupt,
    ) -> Result<Value, Stop> {
        let function = compile::phrase(&mut self.program, analysis, phrase);
        self.globals.resize(self.program.globals.len(), Value::Unit);
        machine::run(self, function, out, interrupt)
    }

    pub(crate) fn global(&self, phrase: usize, name: Name) -> Option<&Value> {
        self.globals.get(*self.program.globals.get(&(phrase, name))? as usize)
    }

    pub(crate) fn show(&self, value: &Value) -> String {
        show::show(&self.program, value)
    }
}
