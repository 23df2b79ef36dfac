//! Sends each command to its code, and turns its outcome into an exit status.

mod check;
mod checking;
mod compat;
mod evaluation;
mod explain;
mod fmt;
mod inspect;
mod outcome;
mod paths;
mod progress;
mod repl;
mod run;

use std::{mem::ManuallyDrop, process::ExitCode};

use clap::CommandFactory;
use hop_base::language::TypeView;

use self::outcome::{Outcome, Status};
use crate::{
    arguments::{Arguments, Command},
    languages,
    project::Project,
    terminal,
};

pub(crate) fn run() -> ExitCode {
    let Arguments { command, language, color } = Arguments::read();
    terminal::choose_colour(color);
    // The system takes the memory back at once, where freeing a large database would take long.
    let project = &mut ManuallyDrop::new(Project::new(language.as_deref().and_then(languages::for_id)));
    let outcome = match command {
        Command::Lsp { stdio: _ } => return crate::lsp::serve(),
        Command::Check { paths, format } => check::check(project, &paths, format),
        Command::Type { source, name, exact, core } => {
            let view = match (exact, core) {
                (true, _) => TypeView::Exact,
                (_, true) => TypeView::Core,
                _ => TypeView::Readable,
            };
            inspect::types(project, &source.file, name.as_deref(), view)
        }
        Command::Translate { source, name } => inspect::translate(project, &source.file, name.as_deref()),
        Command::Run { source, unchecked: false, limits } => run::run(project, &source.file, limits.into()),
        Command::Run { source, unchecked: true, limits } => {
            run::run_unchecked(project, &source.file, limits.into())
        }
        Command::Reduce { source, steps, limits } => run::reduce(project, &source.file, steps, limits.into()),
        Command::Export { source, output, limits } => {
            run::export(project, &source.file, output.as_deref(), limits.into())
        }
        Command::Repl { file, limits } => repl::repl(project, file, limits.into()),
        Command::Fmt { paths, check: false } => fmt::format(project, &paths),
        Command::Fmt { paths, check: true } => fmt::check(project, &paths),
        Command::Explain { code } => explain::explain(project.chosen_language, code.as_deref()),
        Command::Compat { old, new } => compat::compare(project, &old, &new),
        Command::Completions { shell } => completions(shell),
    };
    ExitCode::from(Status::of(outcome) as u8)
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "hop", &mut script);
    Ok(terminal::print(&script)?)
}
