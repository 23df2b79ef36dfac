//! Code lenses: "Run" above each term, and the type above each definition.

use hop_base::{Diagnostic, File, TextSize, language::TypeView};

use crate::{Analysis, markup::shorten, run::Outcome, views::definition_at};

const MAX_TITLE_LENGTH: usize = 120;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RunState {
    Idle,
    Running,
    Done(Outcome),
}

impl RunState {
    pub fn error(&self) -> Option<&Diagnostic> {
        match self {
            Self::Done(outcome) => outcome.error.as_ref(),
            Self::Idle | Self::Running => None,
        }
    }
}

/// A lens that has been clicked shows what came of it.
pub fn run_title(state: &RunState) -> String {
    match state {
        RunState::Idle => "▶ Run".into(),
        RunState::Running => "■ Stop".into(),
        RunState::Done(Outcome { text, failed: false, .. }) => title(&format!("▶ Run = {text}")),
        RunState::Done(Outcome { text, failed: true, .. }) => title(&format!("▶ Run ✗ {text}")),
    }
}

/// Editors ask only for the titles that are on screen, so a long file's other types are never printed.
pub fn type_title(analysis: Analysis<'_>, file: File, offset: TextSize) -> Option<String> {
    let (index, definition) = definition_at(analysis, file, offset)?;
    let type_text = analysis.language.type_of(analysis.db, file, index, TypeView::Readable).ok()?;
    Some(title(&format!("{} :: {type_text}", definition.name)))
}

/// In a title, VS Code draws `$(name)` as an icon unless a backslash stands before it, which others would show.
fn title(text: &str) -> String {
    shorten(text, MAX_TITLE_LENGTH).replace("$(", "$\u{200b}(")
}
