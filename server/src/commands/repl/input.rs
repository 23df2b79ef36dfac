//! Where the REPL's lines come from: a line editor with a history, or a pipe.

use std::{
    collections::VecDeque,
    env, fs,
    io::{self, BufRead, Cursor, IsTerminal},
    path::PathBuf,
};

use hop_base::{Fault, Language};
use rustyline::{CompletionType, Config, Editor, error::ReadlineError, history::FileHistory};

use super::completion::Completion;
use crate::{
    disk,
    encoding::{self, Encoding},
};

const HISTORY_LENGTH: usize = 1000;

pub(super) enum Line {
    Text(String),
    /// Ctrl-C, which discards the entry so far.
    Cancelled,
    End,
}

pub(super) enum Prompt {
    First,
    Continuation,
}

pub(super) enum Input {
    Terminal { editor: Box<Editor<Completion, FileHistory>>, prompt: String, history: Option<PathBuf> },
    Piped { reader: Box<dyn BufRead>, ahead: VecDeque<String> },
}

impl Input {
    pub(super) fn new(language: &dyn Language) -> Result<Self, String> {
        if io::stdin().is_terminal() { Self::terminal(language).map_err(unreadable) } else { Self::piped() }
    }

    fn terminal(language: &dyn Language) -> rustyline::Result<Self> {
        let config =
            Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LENGTH)?;
        let mut editor = Box::new(Editor::with_config(config.build())?);
        let history = history_file(language);
        // There is none the first time, and the REPL works without one.
        _ = history.as_ref().map(|history| editor.load_history(history));
        Ok(Self::Terminal { editor, prompt: format!("{}> ", language.info().id), history })
    }

    /// UTF-8 is read a line at a time, so that another program can hold a conversation through two pipes.
    fn piped() -> Result<Self, String> {
        let mut stdin = io::stdin().lock();
        let reader: Box<dyn BufRead> = if Encoding::detect(stdin.fill_buf().map_err(unreadable)?).is_utf8() {
            Box::new(stdin)
        } else {
            Box::new(Cursor::new(decode(&disk::read_to_limit(stdin, 0).map_err(describe)?)?))
        };
        Ok(Self::Piped { reader, ahead: VecDeque::new() })
    }

    pub(super) fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal { .. })
    }

    pub(super) fn offer_names(&mut self, names: impl FnOnce() -> Vec<String>) {
        if let Self::Terminal { editor, .. } = self {
            editor.set_helper(Some(Completion { names: names() }));
        }
    }

    pub(super) fn read_line(&mut self, kind: Prompt) -> Result<Line, String> {
        match self {
            Self::Terminal { editor, prompt, .. } => {
                let prompt = match kind {
                    Prompt::First => prompt.clone(),
                    Prompt::Continuation => format!("{:>1$}", "| ", prompt.len()),
                };
                match editor.readline(&prompt) {
                    Ok(line) => Ok(Line::Text(line)),
                    Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
                    Err(ReadlineError::Eof) => Ok(Line::End),
                    Err(error) => Err(unreadable(error)),
                }
            }
            Self::Piped { reader, ahead } => {
                if ahead.is_empty() {
                    *ahead = read_to_line_feed(reader)?;
                }
                Ok(ahead.pop_front().map_or(Line::End, Line::Text))
            }
        }
    }

    /// Saves at once, so that the history outlives a terminal that is closed.
    pub(super) fn remember(&mut self, entry: &str) {
        if let Self::Terminal { editor, history, .. } = self {
            _ = editor.add_history_entry(entry);
            _ = history.as_ref().map(|history| editor.append_history(history));
        }
    }
}

/// Several lines if they end in a lone CR, and none at the end of the input.
fn read_to_line_feed(reader: &mut dyn BufRead) -> Result<VecDeque<String>, String> {
    let (mut bytes, mut bounded) = (Vec::new(), io::Read::take(reader, disk::MAX_FILE_BYTES));
    bounded.read_until(b'\n', &mut bytes).map_err(unreadable)?;
    if bounded.limit() == 0 {
        return Err(describe(disk::too_large()));
    }
    Ok(decode(&bytes)?.lines().flat_map(|line| line.split('\r')).map(String::from).collect())
}

fn history_file(language: &dyn Language) -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder = state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("hop");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("{}-history", language.info().id)))
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    let contents = encoding::decode(bytes);
    contents.fault.map_or_else(|| Ok(contents.text.to_string()), |fault| Err(describe(fault)))
}

fn describe(fault: Fault) -> String {
    match fault {
        Fault::Missing => unreadable("it is closed"),
        Fault::Unreadable(reason) | Fault::Encoding { message: reason, .. } => unreadable(reason),
    }
}

fn unreadable(reason: impl std::fmt::Display) -> String {
    format!("cannot read standard input: {reason}")
}
