//! The commands that a client can execute, and how their outcomes reach the user.

use hop_base::language::TypeView;
use hop_ide::{
    run::Outcome,
    views::{self, View},
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{
        ApplyWorkspaceEditParams, Command, ExecuteCommandParams, Location, MessageType, ShowDocumentParams,
        request::{ApplyWorkspaceEdit, ShowDocument},
    },
};

use super::{answering::Scope, copies, server::Server};

pub(super) const RUN: &str = "hop.run";
pub(super) const STOP: &str = "hop.stop";
pub(super) const SHOW_EXACT_TYPE: &str = "hop.showExactType";
/// Stands in for a code action, in a client that knows only commands.
pub(super) const APPLY_EDIT: &str = "hop.applyEdit";

/// Each view's command and title.
pub(super) const VIEWS: [(&str, &str, View); 4] = [
    ("hop.typeOfSelection", "Show the type of the selection", View::TypeOfSelection),
    ("hop.showTranslation", "Show the translation", View::Translation),
    (SHOW_EXACT_TYPE, "Show the exact type", View::Type(TypeView::Exact)),
    ("hop.showCoreType", "Show the core type", View::Type(TypeView::Core)),
];

pub(super) const UNAVAILABLE: &str = "the document has changed, or is no program";

pub(super) fn names() -> Vec<&'static str> {
    [RUN, STOP, APPLY_EDIT].into_iter().chain(VIEWS.map(|(name, ..)| name)).collect()
}

pub(super) fn command(title: impl Into<String>, name: &str, argument: impl serde::Serialize) -> Command {
    Command::new(title.into(), name.into(), Some(vec![json!(argument)]))
}

fn argument<T: DeserializeOwned>(params: &ExecuteCommandParams) -> Result<T> {
    T::deserialize(params.arguments.first().unwrap_or(&Value::Null))
        .map_err(|error| Error::invalid_params(format!("bad argument for `{}`: {error}", params.command)))
}

fn view_of(command: &str) -> Result<View> {
    let view = VIEWS.into_iter().find_map(|(name, _, view)| (name == command).then_some(view));
    view.ok_or_else(|| Error::invalid_params(format!("no command is called `{command}`")))
}

impl Server {
    pub(super) async fn execute(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let (outcome, language) = match params.command.as_str() {
            STOP => {
                self.stop_runs();
                return Ok(None);
            }
            APPLY_EDIT => {
                self.tell::<ApplyWorkspaceEdit>(ApplyWorkspaceEditParams {
                    label: None,
                    edit: argument(&params)?,
                });
                return Ok(None);
            }
            RUN => {
                let token = params.work_done_progress_params.work_done_token.clone();
                (self.run(argument(&params)?, token).await?, None)
            }
            name => self.view(view_of(name)?, argument(&params)?).await?,
        };
        self.show_outcome(&outcome);
        Ok(Some(json!({"text": outcome.full_text(), "failed": outcome.failed, "language": language})))
    }

    /// With the id of the language that it is written in.
    async fn view(
        &self,
        view: View,
        Location { uri, range }: Location,
    ) -> Result<(Outcome, Option<&'static str>)> {
        let answer = self.ask(uri, Scope::Version, move |subject| {
            let id = subject.analysis.language.info().id;
            Some((views::view(subject.analysis, subject.span(range), view), Some(id)))
        });
        let (text, language) = answer.await?.unwrap_or((Err(UNAVAILABLE.into()), None));
        Ok((text.into(), language))
    }

    /// For a client that does nothing with what a command returns.
    fn show_outcome(&self, outcome: &Outcome) {
        let abilities = self.abilities();
        if abilities.shows_results {
            return;
        }
        let text = outcome.full_text();
        // A reason fits in a message, even with its place on a second line.
        let is_long = if outcome.failed { &outcome.printed } else { &text }.trim().contains('\n');
        let is_page = is_long && abilities.has("window/showDocument/support");
        match is_page.then(|| copies::readable_copy("result.txt", &text)).flatten() {
            Some(uri) => {
                self.tell::<ShowDocument>(ShowDocumentParams {
                    uri,
                    external: None,
                    take_focus: Some(true),
                    selection: None,
                });
            }
            None => self.show(if outcome.failed { MessageType::WARNING } else { MessageType::INFO }, text),
        }
    }
}
