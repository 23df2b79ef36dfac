//! Evaluation: whole programs, single terms and the REPL.

use std::{
    io::{self, Write},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use text_size::{TextRange, TextSize};

use super::Supported;
use crate::{Database, Db, Diagnostic, File};

/// Asks an evaluation to stop. The binary raises it for Ctrl-C and for limits on time and memory, so an
/// evaluator must look at it every few milliseconds, and keep its stack on the heap.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Debug)]
pub enum Stop {
    /// The program is wrong. There is at least one diagnostic.
    Failed(Vec<Diagnostic>),
    Interrupted,
    Output(io::Error),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    /// `hop run`.
    Run,
    /// "Run" in the editor: prints the value of the one of [`Running::runnables`] that starts here.
    RunAt(TextSize),
    /// `hop export`.
    Export,
    /// `hop reduce`, with this many steps at most for each term.
    Reduce { steps: usize },
}

/// A task that no longer needs the database, so that edits go on while it runs.
pub type Job = Box<dyn FnOnce(&mut dyn Write, &Interrupt) -> Result<(), Stop> + Send>;

pub trait Running {
    /// The terms that get a "Run" lens.
    fn runnables(&self, db: &dyn Db, file: File) -> Vec<TextRange>;

    /// Checks nothing: the caller has, or was told not to. So an ill-typed program must fail cleanly.
    fn prepare(&self, db: &dyn Db, file: File, task: Task) -> Supported<Job>;

    fn repl(&self) -> Box<dyn Repl>;
}

/// What a REPL remembers between inputs. An input that fails leaves it as it was.
///
/// It keeps what was typed in files of its own making, so that diagnostics can show the source.
pub trait Repl {
    /// Whether `input` is unfinished, so that the REPL should read another line.
    fn wants_more(&self, input: &str) -> bool;

    /// Checks and evaluates an input, and prints its values and the types of what it defines.
    fn submit(
        &mut self,
        db: &mut Database,
        input: &str,
        out: &mut dyn Write,
        interrupt: &Interrupt,
    ) -> Result<(), Stop>;

    fn type_of(&mut self, db: &mut Database, term: &str) -> Result<String, Stop>;

    /// Brings a checked file's definitions into scope.
    fn load(
        &mut self,
        db: &mut Database,
        file: File,
        out: &mut dyn Write,
        interrupt: &Interrupt,
    ) -> Result<(), Stop>;

    /// The names in scope, for completion.
    fn names(&self, db: &dyn Db) -> Vec<String>;
}
