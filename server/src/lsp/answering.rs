//! Runs a question on its own thread, and decides what becomes of it when an edit overtakes it.

use std::{sync::Arc, time::Duration};

use hop_base::Cancelled;
use salsa::Database as _;
use serde::Serialize;
use tower_lsp::{
    jsonrpc::{Error, ErrorCode, Result},
    lsp_types::{TextDocumentPositionParams, Url},
};

use super::{
    guards::OnDrop,
    outgoing::{Json, RESULT},
    server::Server,
    snapshot::Snapshot,
    subject::Subject,
    uris,
    workspace::Hold,
};

/// How often to try again after the thread that we were waiting for has panicked.
const MAX_RETRIES: usize = 3;
const MAX_WAIT_FOR_SCAN: Duration = Duration::from_secs(2);

/// What a request's answer is tied to. An edit to another document only ever makes it start again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// The document as a whole: after an edit, the answer is for the new text.
    Document,
    /// One version of it, as a position is: after an edit the answer is empty, which no client reports.
    Version,
    /// One version of it, and every other file, so it waits until those are known.
    Workspace,
    /// As `Workspace`, but a part of the answer is of use, so it does not wait out the scan of a huge folder.
    Nearby,
}

/// An error whose message is meant for the user.
pub(super) fn refusal(reason: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: reason.into(), data: None }
}

impl Server {
    /// As [`Self::ask`], for a result that goes to the client as it is. The worker writes it out, and what
    /// this returns is only a stand-in.
    pub(super) async fn reply<T: Serialize>(
        &self,
        uri: Url,
        scope: Scope,
        answer: impl Fn(&Subject<'_>) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let result = self.ask(uri, scope, move |subject| Json::of(&answer(subject)?)).await?;
        RESULT.with(|slot| slot.set(result));
        Ok(None)
    }

    /// As [`Self::reply`], for a question about one position.
    pub(super) async fn reply_at<T: Serialize>(
        &self,
        place: TextDocumentPositionParams,
        scope: Scope,
        answer: impl Fn(&Subject<'_>, hop_base::Position) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.reply(place.text_document.uri, scope, move |subject| answer(subject, subject.at(place.position)))
            .await
    }

    /// Answers a question about one document.
    pub(super) async fn ask<T: Send + 'static>(
        &self,
        uri: Url,
        scope: Scope,
        answer: impl Fn(&Subject<'_>) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let key = uris::document_key(&uri);
        let touched = || self.workspace().session.buffers.get(&key).map(|buffer| buffer.touched);
        let asked_about = touched();
        match scope {
            Scope::Workspace => self.files_are_known().await,
            Scope::Nearby => _ = tokio::time::timeout(MAX_WAIT_FOR_SCAN, self.files_are_known()).await,
            Scope::Document | Scope::Version => {}
        }
        let answer = Arc::new(move |snapshot: &Snapshot| answer(&snapshot.subject(&uri)?));
        self.workspace().focus(&key);
        // An edit would leave a question about one version unanswered, so it gives that a moment to finish.
        let mut hold = if scope == Scope::Document { None } else { self.workspace().hold(&key) };
        while scope == Scope::Document || touched() == asked_about {
            if let Some(answer) = self.attempt(&answer, hold.take()).await? {
                return Ok(answer);
            }
        }
        Ok(None)
    }

    /// Does `work` on the latest snapshot, again after each edit that cancels it.
    pub(super) async fn compute<T: Send + 'static>(
        &self,
        work: impl Fn(&Snapshot) -> T + Send + Sync + 'static,
    ) -> Result<T> {
        let work = Arc::new(work);
        loop {
            if let Some(result) = self.attempt(&work, None).await? {
                return Ok(result);
            }
        }
    }

    /// Nothing, if an edit cancelled it. The worker drops `hold` when it is done.
    async fn attempt<T: Send + 'static>(
        &self,
        work: &Arc<impl Fn(&Snapshot) -> T + Send + Sync + 'static>,
        mut hold: Option<Hold>,
    ) -> Result<Option<T>> {
        let generation = self.workspace().generation();
        for _ in 0..MAX_RETRIES {
            let (snapshot, work, hold) = (self.workspace().snapshot(), work.clone(), hold.take());
            let token = snapshot.db.cancellation_token();
            let _cancel = OnDrop(|| token.cancel());
            let worker = tokio::task::spawn_blocking(move || {
                let _hold = hold;
                work(&snapshot)
            });
            match worker.await.map_err(tokio::task::JoinError::try_into_panic) {
                Ok(result) => return Ok(Some(result)),
                Err(_) if self.workspace().generation() != generation => return Ok(None),
                Err(Ok(payload)) if payload.is::<Cancelled>() => {}
                Err(_) => break,
            }
        }
        let message = "hop failed on this request: its log has the details".into();
        Err(Error { message, ..Error::internal_error() })
    }
}
