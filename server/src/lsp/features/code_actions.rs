//! Code actions.

use hop_base::language::ActionKind;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionContext, CodeActionKind, CodeActionOrCommand, CodeActionResponse,
    CodeActionTriggerKind, Location, Range,
};

use super::diagnostics::Converter;
use crate::lsp::{
    commands::{self, command},
    edits::workspace_edit,
    subject::Subject,
};

/// The capability of taking code actions, and not only commands.
pub(in crate::lsp) const LITERALS: &str = "textDocument/codeAction/codeActionLiteralSupport";

pub(in crate::lsp) const KINDS: [CodeActionKind; 5] = [
    CodeActionKind::QUICKFIX,
    CodeActionKind::REFACTOR_REWRITE,
    CodeActionKind::REFACTOR_EXTRACT,
    CodeActionKind::REFACTOR_INLINE,
    CodeActionKind::SOURCE,
];

pub(in crate::lsp) fn code_actions(
    subject: &Subject<'_>,
    range: Range,
    context: &CodeActionContext,
) -> Option<CodeActionResponse> {
    let abilities = &subject.snapshot.abilities;
    let mut actions = edits(subject, range);
    // A client that is not ours has no other way to the commands. Unasked, they would light its bulb everywhere.
    if !abilities.shows_results && context.trigger_kind == Some(CodeActionTriggerKind::INVOKED) {
        actions.extend(commands(subject, range));
    }
    if let Some(only) = context.only.as_ref().filter(|only| !only.is_empty()) {
        actions.retain(|action| only.iter().any(|wanted| is_of_kind(action, wanted)));
    }
    let offer = |action: CodeAction| match abilities.has(LITERALS) {
        true => Some(CodeActionOrCommand::CodeAction(action)),
        false => {
            let edit = action.edit.filter(|_| abilities.has("workspace/applyEdit"));
            let apply = edit.map(|edit| command(action.title, commands::APPLY_EDIT, edit));
            apply.or(action.command).map(CodeActionOrCommand::Command)
        }
    };
    Some(actions.into_iter().filter_map(offer).collect())
}

fn edits(subject: &Subject<'_>, range: Range) -> Vec<CodeAction> {
    let can_prefer = subject.snapshot.abilities.has("textDocument/codeAction/isPreferredSupport");
    let mut converter = Converter::new(subject.snapshot, subject.analysis.language);
    let actions = hop_ide::code_actions::code_actions(subject.analysis, subject.span(range)).into_iter();
    let actions = actions.map(|action| CodeAction {
        kind: Some(match action.kind {
            ActionKind::QuickFix => CodeActionKind::QUICKFIX,
            ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
            ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
            ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
        }),
        diagnostics: action.diagnostic.map(|diagnostic| vec![converter.convert(&diagnostic)]),
        edit: Some(workspace_edit(subject.snapshot, &action.fix.edits)),
        is_preferred: (can_prefer && action.is_preferred).then_some(true),
        title: action.fix.title,
        ..Default::default()
    });
    actions.collect()
}

fn commands(subject: &Subject<'_>, range: Range) -> impl Iterator<Item = CodeAction> {
    let run =
        hop_ide::run::term_at(subject.analysis, subject.at(range.start)).map(|_| (commands::RUN, "Run"));
    let has_answer = move |view| hop_ide::views::view(subject.analysis, subject.span(range), view).is_ok();
    let views = commands::VIEWS
        .into_iter()
        .filter_map(move |(name, title, view)| has_answer(view).then_some((name, title)));
    run.into_iter().chain(views).map(move |(name, title)| CodeAction {
        title: title.into(),
        kind: Some(CodeActionKind::SOURCE),
        command: Some(command(title, name, Location::new(subject.uri.clone(), range))),
        ..Default::default()
    })
}

/// Kinds nest: `refactor` takes in `refactor.inline`.
fn is_of_kind(action: &CodeAction, wanted: &CodeActionKind) -> bool {
    let rest = action.kind.as_ref().and_then(|kind| kind.as_str().strip_prefix(wanted.as_str()));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.') || wanted.as_str().is_empty())
}
