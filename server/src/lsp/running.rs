//! "Run": evaluates a term under the user's limits, while its lens shows how that goes.

use std::{sync::OnceLock, thread, time::Duration};

use hop_base::{
    STACK_SIZE,
    language::{Interrupt, Job, Supported},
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
