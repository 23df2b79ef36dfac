//! What Tab offers in the REPL: commands, files after `:load`, and the names in scope.

use std::{
    env,
    path::{Path, PathBuf},
};

use rustyline::{
    Context, Helper,
    completion::{Completer, FilenameCompleter, Pair, unescape},
    highlight::Highlighter,
    hint::Hinter,
    validate::Validator,
};

use super::{COMMANDS, command};

pub(super) struct Completion {
    pub(super) names: Vec<String>,
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        if before.starts_with(':') && !before.contains(' ') {
            return Ok((0, starting_with(before, COMMANDS)));
        }
        if matches!(command(before), Some((":load", _))) {
            return FilenameCompleter::new().complete_path(line, cursor);
        }
        let start = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        Ok((start, starting_with(&before[start..], self.names.iter().map(String::as_str))))
    }
}

/// The file that the argument of `:load` means. Tab writes `\ ` for a space, and takes `~` for the home folder.
pub(super) fn typed_path(typed: &str) -> PathBuf {
    let typed = typed.trim_matches('"');
    if Path::new(typed).exists() {
        return typed.into();
    }
    let path = unescape(typed, cfg!(unix).then_some('\\'));
    let at_home = path.strip_prefix("~/").and_then(|rest| Some(env::home_dir()?.join(rest)));
    at_home.unwrap_or_else(|| path.as_ref().into())
}

fn starting_with<'a>(prefix: &str, words: impl IntoIterator<Item = &'a str>) -> Vec<Pair> {
    let mut words: Vec<_> = words.into_iter().filter(|word| word.starts_with(prefix)).collect();
    words.sort_unstable();
    words.dedup();
    words.into_iter().map(|word| Pair { display: word.into(), replacement: word.into() }).collect()
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
