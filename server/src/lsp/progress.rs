//! Shows the client that long work is under way.

use std::sync::atomic::{AtomicU64, Ordering};

use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
    request::WorkDoneProgressCreate,
};

use super::server::Server;

/// Ends when it is dropped. The work never waits for the client to agree to show it.
pub(super) struct Progress {
    pub(super) token: ProgressToken,
    reports: UnboundedSender<WorkDoneProgressReport>,
}

impl Progress {
    /// `given` is the token that came with a request, if one did.
    pub(super) fn begin(server: &Server, begin: WorkDoneProgressBegin, given: Option<ProgressToken>) -> Self {
        static TOKENS: AtomicU64 = AtomicU64::new(0);
        let (is_given, can_create) = (given.is_some(), server.abilities().has("window/workDoneProgress"));
        let token = given.unwrap_or_else(|| {
            ProgressToken::String(format!("hop/{}", TOKENS.fetch_add(1, Ordering::Relaxed)))
        });
        let (reports, mut pending) = unbounded_channel();
        let (client, progress) = (server.client.clone(), Self { token: token.clone(), reports });
        tokio::spawn(async move {
            let create = WorkDoneProgressCreateParams { token: token.clone() };
            let is_shown =
                is_given || can_create && client.send_request::<WorkDoneProgressCreate>(create).await.is_ok();
            if !is_shown {
                return;
            }
            let send = |value| {
                let params =
                    ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(value) };
                client.send_notification::<notification::Progress>(params)
            };
            send(WorkDoneProgress::Begin(begin)).await;
            while let Some(report) = pending.recv().await {
                send(WorkDoneProgress::Report(report)).await;
            }
            // At an end without a message Helix clears its status line, where a quick run's value stands by then.
            send(WorkDoneProgress::End(WorkDoneProgressEnd { message: Some("done".into()) })).await;
        });
        progress
    }

    /// Says that one more of `total` files is done, if that changes the percentage.
    pub(super) fn report(&self, done: usize, total: usize) {
        let percentage = |done| (done * 100 / total) as u32;
        if percentage(done) != percentage(done - 1) {
            let (message, percentage) = (Some(format!("{done}/{total} files")), Some(percentage(done)));
            _ = self.reports.send(WorkDoneProgressReport { cancellable: None, message, percentage });
        }
    }
}
