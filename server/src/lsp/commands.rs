//! The commands that a client can execute: "Run", and the views.

use std::{sync::OnceLock, thread, time::Duration};

use hop_base::{
    STACK_SIZE,
    language::{Interrupt, Job, Supported, TypeView},
};
use hop_ide::{
    code_lenses::RunState,
    run::{self, Outcome},
    views::{self, View},
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{
        ApplyWorkspaceEditParams, Command, ExecuteCommandParams, Location, MessageType, ProgressToken,
        ShowDocumentParams, WorkDoneProgressBegin, WorkDoneProgressCancelParams,
        request::{ApplyWorkspaceEdit, CodeLensRefresh, ShowDocument},
    },
};

use super::{
    answering::{OnDrop, Scope},
    copies,
    progress::Progress,
    server::{Server, lock},
    settings::Settings,
};
use crate::limits::Limits;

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

const UNAVAILABLE: &str = "the document has changed, or is no program";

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
                (self.run(argument(&params)?, params.work_done_progress_params.work_done_token).await?, None)
            }
            name => {
                let view = VIEWS.iter().find(|(known, ..)| *known == name);
                let &(.., view) =
                    view.ok_or_else(|| Error::invalid_params(format!("no command is called `{name}`")))?;
                let Location { uri, range } = argument(&params)?;
                let answer = self.ask(uri, Scope::Version, move |subject| {
                    let id = subject.analysis.language.info().id;
                    Some((views::view(subject.analysis, subject.span(range), view), Some(id)))
                });
                let (text, language) = answer.await?.unwrap_or((Err(UNAVAILABLE.into()), None));
                (text.into(), language)
            }
        };
        self.show_outcome(&outcome);
        Ok(Some(json!({"text": outcome.text, "failed": outcome.failed, "language": language})))
    }

    pub(super) fn stop_runs(&self) {
        lock(&self.runs).iter().for_each(|(_, interrupt)| interrupt.raise());
    }

    pub(super) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        if let Some((_, interrupt)) = lock(&self.runs).iter().find(|(token, _)| *token == params.token) {
            interrupt.raise();
        }
    }

    async fn run(&self, Location { uri, range }: Location, token: Option<ProgressToken>) -> Result<Outcome> {
        let begin =
            WorkDoneProgressBegin { title: "Running".into(), cancellable: Some(true), ..Default::default() };
        let (progress, interrupt) = (Progress::begin(self, begin, token), Interrupt::default());
        lock(&self.runs).push((progress.token.clone(), interrupt.clone()));
        let _stop = OnDrop(|| {
            interrupt.raise();
            lock(&self.runs).retain(|(token, _)| *token != progress.token);
        });
        let prepared = self.ask(uri, Scope::Version, move |subject| {
            let prepared = run::prepare(subject.analysis, subject.at(range.start));
            let states = &subject.snapshot.run_states;
            Some(prepared.map(|(term, job)| (states.clone(), (subject.file, term.start()), job)))
        });
        let (states, term, job) = match prepared.await?.unwrap_or(Err(UNAVAILABLE.into())) {
            Ok(prepared) => prepared,
            Err(reason) => return Ok(Err(reason).into()),
        };
        let show = |state| {
            lock(&states).insert(term, state);
            self.refresh::<CodeLensRefresh>("codeLens");
        };
        show(RunState::Running);
        let last = OnceLock::new();
        let _end = OnDrop(|| show(last.get().cloned().map_or(RunState::Idle, RunState::Done)));
        let outcome = evaluate(job, self.settings(), interrupt.clone()).await.into();
        Ok(last.get_or_init(|| outcome).clone())
    }

    /// For a client that does nothing with what a command returns.
    fn show_outcome(&self, Outcome { text, failed }: &Outcome) {
        let abilities = self.abilities();
        if abilities.shows_results {
            return;
        }
        let is_page = !failed && text.trim().contains('\n') && abilities.has("window/showDocument/support");
        match is_page.then(|| copies::readable_copy("result.txt", text)).flatten() {
            Some(uri) => {
                self.tell::<ShowDocument>(ShowDocumentParams {
                    uri,
                    external: None,
                    take_focus: Some(true),
                    selection: None,
                });
            }
            None => self.show(if *failed { MessageType::WARNING } else { MessageType::INFO }, text.clone()),
        }
    }
}

/// On a thread of its own, so that no number of runs can keep a question waiting for one.
async fn evaluate(job: Job, settings: Settings, interrupt: Interrupt) -> Supported<String> {
    let time = Duration::try_from_secs_f64(settings.run_seconds.max(0.0)).ok();
    let limits = Limits { time, megabytes: settings.run_megabytes };
    let (sender, result) = tokio::sync::oneshot::channel();
    let evaluation = move || {
        sender.send(match limits.enforce(&interrupt, || run::run(job, &interrupt)) {
            (Err(_), Some(exceeded)) => Err(exceeded.to_string()),
            (result, _) => result,
        })
    };
    thread::Builder::new().stack_size(STACK_SIZE).spawn(evaluation).map_err(|error| error.to_string())?;
    result.await.unwrap_or_else(|_| Err("hop failed while running this: its log has the details".into()))
}
