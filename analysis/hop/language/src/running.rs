//! Links terms, hands them to the evaluator, and locates its failures.

mod repl;

use std::io::Write;

use hop_base::{
    Db, Diagnostic, File, TextRange,
    language::{Interrupt, Job, Repl, Running, Stop, Supported, Task},
};
use hop_eval::{Evaluator, Failure, Halt, Location};
use hop_queries::{Def, Linked, is_json, link, outline, prelude};

impl Running for crate::Hop {
    fn runnables(&self, db: &dyn Db, file: File) -> Vec<TextRange> {
        let terms = outline(db, file).bare_terms(db).filter(|term| !is_json(db, file) && !term.is_broken(db));
        terms.map(|term| range_of(db, term)).collect()
    }

    fn prepare(&self, db: &dyn Db, file: File, task: Task) -> Supported<Job> {
        let mut terms = outline(db, file).bare_terms(db);
        let runner = match task {
            Task::Run => Runner::new(db, terms),
            Task::RunAt(start) => {
                let term = terms.find(|&term| range_of(db, term).start() == start);
                Runner::new(db, [term.ok_or("there is no term to run here")?])
            }
            Task::Export => {
                let term = terms.last().ok_or("there is nothing to export: end the file with a term")?;
                let runner = Runner::new(db, [term]);
                return Ok(Box::new(move |out, interrupt| runner.export(out, interrupt)));
            }
            Task::Reduce { steps } => return Ok(crate::calculus::reduction(db, file, steps)),
        };
        Ok(Box::new(move |out, interrupt| runner.print(out, interrupt)))
    }

    fn repl(&self) -> Box<dyn Repl> {
        Box::<repl::Session>::default()
    }
}

fn range_of<'db>(db: &'db dyn Db, term: Def<'db>) -> TextRange {
    term.source(db).item_span().range
}

/// Terms that can be evaluated without the database.
struct Runner {
    linked: Linked,
    prelude: File,
}

impl Runner {
    fn new<'db>(db: &'db dyn Db, terms: impl IntoIterator<Item = Def<'db>>) -> Self {
        Self { linked: link(db, terms), prelude: prelude(db) }
    }

    fn print(&self, out: &mut dyn Write, interrupt: &Interrupt) -> Result<(), Stop> {
        self.evaluate(interrupt, |evaluator| evaluator.print(&self.linked.roots, out))
    }

    fn export(&self, out: &mut dyn Write, interrupt: &Interrupt) -> Result<(), Stop> {
        let json = self.evaluate(interrupt, |evaluator| evaluator.export(self.linked.roots[0]))?;
        Ok(out.write_all(json.as_bytes())?)
    }

    fn evaluate<T>(
        &self,
        interrupt: &Interrupt,
        work: impl FnOnce(Evaluator) -> Result<T, Halt>,
    ) -> Result<T, Stop> {
        let is_library = &|global| self.linked.name_span(global).file == self.prelude;
        let evaluator =
            Evaluator { program: &self.linked.program, is_library, interrupt, is_stressed: false };
        work(evaluator).map_err(|halt| match halt {
            Halt::Failed(failure) => Stop::Failed(vec![self.diagnose(failure)]),
            Halt::Interrupted => Stop::Interrupted,
            Halt::Output(error) => Stop::Output(error),
        })
    }

    fn diagnose(&self, Failure { problem, message, trace }: Failure) -> Diagnostic {
        let span = |location: &Location| self.linked.expr_span(location.global, location.expr);
        let mut diagnostic = Diagnostic::error(problem.code(), span(&trace[0]), message);
        // The terms around a place are waiting for it too, but that goes without saying.
        for pair in trace.windows(2) {
            let (inner, outer) = (span(&pair[0]), span(&pair[1]));
            if inner.file != outer.file || !outer.range.contains_range(inner.range) {
                diagnostic = diagnostic.with_related(outer, "while evaluating this");
            }
        }
        diagnostic
    }
}
