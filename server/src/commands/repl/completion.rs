//! What Tab offers in the REPL: commands, files after `:load`, and the names in scope.

use rustyline::{
    Context, Helper,
    completion::{Completer, FilenameCompleter, Pair},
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
