//! `hop repl`: the loop, and the commands that start with a colon.

mod completion;
mod input;

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use hop_base::{
    Database, Language,
    language::{Interrupt, Repl, Stop},
};

use self::{
    completion::typed_path,
    input::{Input, Line, Prompt},
};
use super::{
    checking,
    evaluation::Supervisor,
    outcome::{Failure, Outcome, Status, did_you_mean},
};
use crate::{
    languages,
    limits::Limits,
    project::{Project, is_stdin},
    terminal,
};

const COMMANDS: [&str; 5] = [":type", ":load", ":reload", ":help", ":quit"];
const HELP: &str = "\
Type a term to see its value, or a definition to keep it.
An unfinished input goes on in the next line, and an empty line ends it.

:type TERM   show the type of a term without running it
:load FILE   bring a file's definitions into scope
:reload      start afresh, and load the files again
:help        show this text
:quit        leave, as Ctrl-D does

A command's first letter is enough. Tab completes, and Ctrl-C stops an evaluation.
";

struct Session<'a> {
    project: &'a mut Project,
    language: &'static dyn Language,
    repl: Box<dyn Repl>,
    /// What `:reload` loads: every file that was asked for and found, even if it had errors.
    files: Vec<PathBuf>,
    supervisor: &'a Supervisor,
}

/// On a terminal the status is 0. With piped input it tells whether every input succeeded.
pub(super) fn repl(project: &mut Project, file: Option<PathBuf>, limits: Limits) -> Outcome {
    let language = file.as_deref().and_then(languages::for_path).unwrap_or(project.default_language());
    let mut input = Input::new(language)?;
    let supervisor = &Supervisor::new(limits);
    let mut session = Session { project, language, repl: language.repl(), files: Vec::new(), supervisor };
    if input.is_terminal() {
        let (name, version) = (language.info().name, env!("CARGO_PKG_VERSION"));
        terminal::remark(format!("{name} (hop {version}). Type :help for help."));
    }
    let mut status = file.map_or(Status::Fine, |file| Status::of(session.load(&file)));
    if status == Status::Unusable {
        return status.outcome();
    }
    while let Some(entry) = session.read(&mut input)? {
        let outcome = match command(&entry) {
            Some((":quit", _)) => break,
            Some((name, argument)) => session.obey(name, argument),
            None => session.evaluate(|repl, db, out, interrupt| repl.submit(db, &entry, out, interrupt)),
        };
        let is_output_lost = matches!(outcome, Err(Failure::Output(_)));
        if outcome.is_err() && matches!(entry.trim_end_matches([';', '(', ')']), "exit" | "quit" | "help") {
            terminal::remark("the REPL's commands start with a colon, as `:quit` and `:help` do");
        }
        status.include(outcome);
        if is_output_lost || (status == Status::Interrupted && !input.is_terminal()) {
            break;
        }
    }
    if input.is_terminal() { Ok(()) } else { status.outcome() }
}

/// The command that an entry starts with, spelled in full if it is known, and its argument.
fn command(entry: &str) -> Option<(&str, &str)> {
    let entry = Some(entry.trim()).filter(|entry| entry.starts_with(':'))?;
    let (word, argument) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
    let word = if matches!(word, ":" | ":?") { ":help" } else { word };
    Some((COMMANDS.into_iter().find(|name| name.starts_with(word)).unwrap_or(word), argument.trim()))
}

impl Session<'_> {
    /// Reads lines until they make a whole entry. `None` is the end of the input.
    fn read(&self, input: &mut Input) -> Outcome<Option<String>> {
        input.offer_names(|| self.repl.names(&self.project.db));
        let mut entry = String::new();
        loop {
            let prompt = if entry.is_empty() { Prompt::First } else { Prompt::Continuation };
            match input.read_line(prompt)? {
                Line::Cancelled => entry.clear(),
                Line::End if entry.is_empty() => return Ok(None),
                Line::End => break,
                Line::Text(line) if line.trim().is_empty() && entry.is_empty() => {}
                Line::Text(line) if line.trim().is_empty() && input.is_terminal() => break,
                Line::Text(line) => {
                    entry += &line;
                    entry.push('\n');
                    if !self.is_unfinished(&entry) {
                        break;
                    }
                }
            }
        }
        entry.truncate(entry.trim_end().len());
        input.remember(&entry);
        Ok(Some(entry))
    }

    fn is_unfinished(&self, entry: &str) -> bool {
        match command(entry) {
            None => self.repl.wants_more(entry),
            Some((":type", term)) if !term.is_empty() => self.repl.wants_more(&format!("{term}\n")),
            Some(_) => false,
        }
    }

    fn obey(&mut self, name: &str, argument: &str) -> Outcome {
        match (name, argument) {
            (":help", _) => Ok(terminal::print(HELP)?),
            (":type", "") => Err(Failure::Call("`:type` needs a term".into())),
            (":type", term) => {
                self.evaluate(|repl, db, out, _| Ok(writeln!(out, "{term} :: {}", repl.type_of(db, term)?)?))
            }
            (":load", "") => Err(Failure::Call("`:load` needs the name of a file".into())),
            (":load", path) => self.load(&typed_path(path)),
            (":reload", _) => self.reload(),
            _ => Err(format!("there is no command `{name}`{}", did_you_mean(name, COMMANDS)).into()),
        }
    }

    fn load(&mut self, path: &Path) -> Outcome {
        if is_stdin(path) {
            return Err(Failure::Call("the REPL reads standard input itself, so it cannot load it".into()));
        }
        self.project.read_again();
        let program = self.project.open(path)?;
        let (theirs, ours) = (program.language.info(), self.language.info());
        if theirs.id != ours.id {
            let (path, theirs, ours) = (path.display(), theirs.name, ours.name);
            return Err(format!("`{path}` is in {theirs}, and this REPL is for {ours}").into());
        }
        checking::require_readable(self.project, program)?;
        // A deleted file keeps its text, for the sake of the inputs that use it.
        if !path.exists() {
            return Err(format!("`{}` no longer exists", path.display()).into());
        }
        if !self.files.iter().any(|file| file == path) {
            self.files.push(path.into());
        }
        checking::require_checked(self.project, &[program])?;
        self.evaluate(|repl, db, out, interrupt| repl.load(db, program.file, out, interrupt))?;
        terminal::remark(format!("loaded {}", path.display()));
        Ok(())
    }

    /// If a file no longer loads, the session stays as it was.
    fn reload(&mut self) -> Outcome {
        let mut project = Project::new(self.project.chosen_language);
        let mut fresh =
            Session { project: &mut project, repl: self.language.repl(), files: Vec::new(), ..*self };
        self.files.iter().try_for_each(|file| fresh.load(file))?;
        self.repl = fresh.repl;
        *self.project = project;
        Ok(())
    }

    fn evaluate(
        &mut self,
        work: impl FnOnce(&mut dyn Repl, &mut Database, &mut dyn Write, &Interrupt) -> Result<(), Stop>,
    ) -> Outcome {
        let Self { project, repl, supervisor, .. } = self;
        supervisor.evaluate(project, &mut terminal::results(), |db, out, interrupt| {
            work(&mut **repl, db, out, interrupt)
        })
    }
}
