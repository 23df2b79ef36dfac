//! Evaluation: whole programs and the REPL.

mod machine;
mod matcher;
mod repl;
mod show;
mod value;

use std::io::Write;

use hop_base::{
    Db, File, TextRange,
    language::{Interrupt, Job, Repl, Running, Stop, Supported, Task},
};

use self::machine::Machine;
use crate::{
    TinyBang,
    program::{Program, TOP},
    queries,
};

impl Running for TinyBang {
    /// The expression that ends the outermost chain.
    fn runnables(&self, db: &dyn Db, file: File) -> Vec<TextRange> {
        let last = queries::program(db, file).statements.last();
        last.filter(|last| !last.is_damaged && !last.range.is_empty())
            .map(|last| last.range)
            .into_iter()
            .collect()
    }

    fn prepare(&self, db: &dyn Db, file: File, task: Task) -> Supported<Job> {
        match task {
            Task::Export => return Err("TinyBang values have no JSON form".into()),
            Task::Reduce { .. } => return Err("only HOP can be reduced step by step".into()),
            Task::Run | Task::RunAt(_) => {}
        }
        let program = queries::program(db, file).clone();
        Ok(Box::new(move |out, interrupt| {
            let mut machine = Machine::default();
            machine.run(&program, file, interrupt)?;
            print_result(&machine, &program, out, interrupt)
        }))
    }

    fn repl(&self) -> Box<dyn Repl> {
        Box::<repl::Session>::default()
    }
}

/// An empty file has no value, and prints nothing.
fn print_result(
    machine: &Machine,
    program: &Program,
    out: &mut dyn Write,
    interrupt: &Interrupt,
) -> Result<(), Stop> {
    if let Some(result) = program.functions[TOP].result() {
        show::write(program, machine.global(program.slot(result)), out, interrupt)?;
        writeln!(out)?;
    }
    Ok(())
}
