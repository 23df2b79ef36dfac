//! Code lenses.

use hop_base::TextRange;
use hop_ide::code_lenses::{RunState, run_title, type_title};
use tower_lsp::lsp_types::{CodeLens, Command, Location, Range};

use crate::lsp::{
    commands::{self, command},
    guards::lock,
    subject::Subject,
};

pub(in crate::lsp) fn code_lenses(subject: &Subject<'_>) -> Option<Vec<CodeLens>> {
    let Subject { snapshot, analysis, file, uri } = subject;
    // A lens must lie within one line.
    let start = |range: TextRange| subject.range(TextRange::empty(range.start()));
    let mut lenses = Vec::new();
    if snapshot.settings.run_lenses {
        lenses.extend(analysis.language.runnables(analysis.db, *file).into_iter().map(|term| {
            let state =
                lock(&snapshot.run_states).get(&(*file, term.start())).cloned().unwrap_or(RunState::Idle);
            let name = if state == RunState::Running { commands::STOP } else { commands::RUN };
            let run = command(run_title(&state), name, Location::new(uri.clone(), start(term)));
            CodeLens { range: start(term), command: Some(run), data: None }
        }));
    }
    if snapshot.settings.type_lenses {
        lenses.extend(analysis.language.definitions(analysis.db, *file).into_iter().map(|definition| {
            CodeLens { range: start(definition.range), command: None, data: Some(uri.as_str().into()) }
        }));
    }
    Some(lenses)
}

/// The type above a definition. A click on it shows the exact type.
pub(in crate::lsp) fn type_command(subject: &Subject<'_>, range: Range) -> Option<Command> {
    let title = type_title(subject.analysis, subject.file, subject.at(range.start).offset)?;
    Some(command(title, commands::SHOW_EXACT_TYPE, Location::new(subject.uri.clone(), range)))
}
