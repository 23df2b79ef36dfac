//! `hop run`, "Run" in the editor, and the REPL.

mod lines;
mod repl;

use std::io::{self, Write};

use hop_base::{
    Db, File, TextRange, TextSize,
    language::{Interrupt, Job, Repl, Running, Stop, Supported, Task},
};
use hop_syntax_mlart::{Kind, Terms};

use crate::{
    MlArt,
    analysis::{Analysis, analysis},
    eval::{Runtime, Value},
};
use lines::Lines;
use repl::Session;

/// The range of a phrase's expression, if it is one and defines nothing.
fn bare_term(analysis: &Analysis, phrase: usize) -> Option<TextRange> {
    let syntax = &analysis.phrases[phrase].syntax;
    let term = syntax.root().terms().last().filter(|_| syntax.error.is_none())?;
    let defines = matches!(term.kind(), Kind::LetGroup | Kind::TypeGroup | Kind::ExceptionDeclaration);
    (!defines).then(|| analysis.span(phrase, term.range()).range)
}

impl Running for MlArt {
    fn runnables(&self, db: &dyn Db, file: File) -> Vec<TextRange> {
        let analysis = analysis(db, file);
        (0..analysis.phrases.len()).filter_map(|phrase| bare_term(analysis, phrase)).collect()
    }

    fn prepare(&self, db: &dyn Db, file: File, task: Task) -> Supported<Job> {
        let analysis = analysis(db, file).clone();
        match task {
            Task::Run => Ok(Box::new(move |out, interrupt| {
                let mut runtime = Runtime::new();
                (0..analysis.phrases.len())
                    .try_for_each(|phrase| runtime.run(&analysis, phrase, out, interrupt).map(drop))
            })),
            Task::RunAt(offset) => {
                let phrase = term_at(&analysis, offset).ok_or("there is no expression to run here")?;
                Ok(Box::new(move |out, interrupt| run_term(&analysis, phrase, out, interrupt)))
            }
            Task::Export => Err("only a HOP program can be exported".into()),
            Task::Reduce { .. } => Err("only a HOP program can be reduced".into()),
        }
    }

    fn repl(&self) -> Box<dyn Repl> {
        Box::new(Session::new())
    }
}

fn term_at(analysis: &Analysis, offset: TextSize) -> Option<usize> {
    analysis.phrase_at(offset).filter(|phrase| bare_term(analysis, *phrase).is_some())
}

/// Earlier phrases may set cells that the term reads, so they all run, in silence.
fn run_term(
    analysis: &Analysis,
    phrase: usize,
    out: &mut dyn Write,
    interrupt: &Interrupt,
) -> Result<(), Stop> {
    let mut runtime = Runtime::new();
    for earlier in 0..phrase {
        match runtime.run(analysis, earlier, &mut io::sink(), interrupt) {
            Err(Stop::Failed(_)) if bare_term(analysis, earlier).is_some() => {}
            outcome => _ = outcome?,
        }
    }
    let mut out = Lines::new(out);
    let value = runtime.run(analysis, phrase, &mut out, interrupt)?;
    let is_worth_showing = !(matches!(value, Value::Unit) && out.has_printed());
    out.end_line()?;
    if is_worth_showing {
        writeln!(out, "{}", runtime.show(&value))?;
    }
    Ok(())
}
