//! "Run": evaluates a term under the user's limits, while its lens shows how that goes.

use std::{
    sync::{Arc, OnceLock},
    thread,
    time::Duration,
};

use hop_base::{
    Diagnostic, STACK_SIZE,
    language::{Interrupt, Job},
};
use hop_ide::{
    code_lenses::RunState,
    run::{self, Outcome},
};
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{
        Location, ProgressToken, WorkDoneProgressBegin, WorkDoneProgressCancelParams,
        request::CodeLensRefresh,
    },
};

use super::{
    answering::Scope,
    commands::UNAVAILABLE,
    guards::{OnDrop, lock},
    progress::Progress,
    server::Server,
    session::RunStates,
    settings::Settings,
};
use crate::limits::Limits;

impl Server {
    pub(super) fn stop_runs(&self) {
        lock(&self.runs).iter().for_each(|(_, interrupt)| interrupt.raise());
    }

    pub(super) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        if let Some((_, interrupt)) = lock(&self.runs).iter().find(|(token, _)| *token == params.token) {
            interrupt.raise();
        }
    }

    pub(super) async fn run(
        &self,
        Location { uri, range }: Location,
        token: Option<ProgressToken>,
    ) -> Result<Outcome> {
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
        let show = |state: RunState| {
            let has_error = state.error().is_some();
            let old = lock(&states).insert(term, state);
            self.refresh::<CodeLensRefresh>("codeLens");
            if has_error || old.is_some_and(|old| old.error().is_some()) {
                self.refresh_diagnostics();
            }
        };
        show(RunState::Running);
        let last = OnceLock::new();
        let _end = OnDrop(|| show(last.get().cloned().map_or(RunState::Idle, RunState::Done)));
        let mut outcome = evaluate(job, self.settings(), interrupt.clone()).await;
        if let Some(error) = &outcome.error
            && let Some(located) = self.locate(error.clone(), states.clone()).await?
        {
            outcome.text = located;
        }
        Ok(last.get_or_init(|| outcome).clone())
    }

    /// An error's message with its place, unless an edit since the start of the run may have moved that.
    async fn locate(&self, error: Diagnostic, states: RunStates) -> Result<Option<String>> {
        self.compute(move |snapshot| {
            Arc::ptr_eq(&states, &snapshot.run_states).then(|| run::located(&snapshot.db, &error))
        })
        .await
    }
}

/// On a thread of its own, so that no number of runs can keep a question waiting for one.
async fn evaluate(job: Job, settings: Settings, interrupt: Interrupt) -> Outcome {
    let time = Duration::try_from_secs_f64(settings.run_seconds.max(0.0)).ok();
    let limits = Limits { time, megabytes: settings.run_megabytes };
    let (sender, result) = tokio::sync::oneshot::channel();
    let evaluation = move || {
        _ = sender.send(match limits.enforce(&interrupt, || run::run(job, &interrupt)) {
            (stopped @ Outcome { failed: true, error: None, .. }, Some(exceeded)) => {
                Outcome { text: exceeded.to_string(), ..stopped }
            }
            (outcome, _) => outcome,
        });
    };
    if let Err(error) = thread::Builder::new().stack_size(STACK_SIZE).spawn(evaluation) {
        return Err(error.to_string()).into();
    }
    result
        .await
        .unwrap_or_else(|_| Err("hop failed while running this: its log has the details".into()).into())
}
