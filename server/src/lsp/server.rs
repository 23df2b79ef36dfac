//! The server's handle, and what it says to the client unasked.

use std::{
    sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, mpsc},
    time::Duration,
};

use hop_base::language::Interrupt;
use serde_json::Value;
use tokio::sync::{Notify, watch};
use tower_lsp::{
    Client,
    lsp_types::{
        ConfigurationItem, MessageType, ProgressToken, Registration, RegistrationParams,
        request::{
            CodeLensRefresh, InlayHintRefreshRequest, RegisterCapability, Request, SemanticTokensRefresh,
            WorkspaceDiagnosticRefresh,
        },
    },
};

use super::{
    abilities::Abilities, loading::Scans, outgoing::Outgoing, settings::Settings, workspace::Workspace,
};

/// Other documents' decorations are refreshed once the changes have paused for this long.
const QUIET: Duration = Duration::from_millis(150);

#[derive(Clone)]
pub(super) struct Server {
    pub(super) client: Client,
    /// The way to the client for messages that are long, or whose order matters.
    pub(super) outbox: mpsc::Sender<Outgoing>,
    workspace: Arc<Mutex<Workspace>>,
    /// Those given at the start, which the client's configuration is laid over.
    pub(super) initial_settings: Arc<OnceLock<Settings>>,
    pub(super) scans: watch::Sender<Scans>,
    /// The evaluations under way.
    pub(super) runs: Arc<Mutex<Vec<(ProgressToken, Interrupt)>>>,
    /// Told when what the client shows may have gone stale without its knowing.
    pub(super) stale: Arc<Notify>,
}

/// A request that panicked must not take the others with it.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Server {
    pub(super) fn new(client: Client, outbox: mpsc::Sender<Outgoing>) -> Self {
        Self {
            client,
            outbox,
            workspace: Arc::new(Mutex::new(Workspace::new())),
            initial_settings: Arc::default(),
            scans: watch::Sender::default(),
            runs: Arc::default(),
            stale: Arc::default(),
        }
    }

    pub(super) fn workspace(&self) -> MutexGuard<'_, Workspace> {
        lock(&self.workspace)
    }

    pub(super) fn abilities(&self) -> Arc<Abilities> {
        self.workspace().session.abilities.clone()
    }

    pub(super) fn settings(&self) -> Settings {
        self.workspace().session.settings
    }

    pub(super) fn show(&self, kind: MessageType, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(kind, message).await });
    }

    /// Sends a request whose answer does not matter. It has a task of its own, since tower-lsp panics at the
    /// answer to a request that was dropped.
    pub(super) fn tell<R: Request<Params: Send, Result: Send + 'static> + 'static>(&self, params: R::Params) {
        let client = self.client.clone();
        tokio::spawn(async move { client.send_request::<R>(params).await });
    }

    pub(super) fn register(&self, method: &str, options: Value) {
        let registration =
            Registration { id: method.into(), method: method.into(), register_options: Some(options) };
        self.tell::<RegisterCapability>(RegistrationParams { registrations: vec![registration] });
    }

    /// The client asks again about the document that changed, but not about those that import it.
    pub(super) fn change_buffer(&self, change: impl FnOnce(&mut Workspace)) {
        let mut workspace = self.workspace();
        change(&mut workspace);
        if workspace.session.buffers.len() > 1 {
            self.stale.notify_one();
        }
    }

    /// Asks the client to fetch something again, if it declares that it can under `workspace/{section}`.
    pub(super) fn refresh<R: Request<Params = (), Result = ()> + 'static>(&self, section: &str) {
        if self.abilities().has(&format!("workspace/{section}/refreshSupport")) {
            self.tell::<R>(());
        }
    }

    pub(super) async fn keep_refreshing(self) {
        loop {
            self.stale.notified().await;
            while tokio::time::timeout(QUIET, self.stale.notified()).await.is_ok() {}
            if self.abilities().pulls_diagnostics() {
                self.refresh::<WorkspaceDiagnosticRefresh>("diagnostics");
            }
            self.refresh::<InlayHintRefreshRequest>("inlayHint");
            self.refresh::<SemanticTokensRefresh>("semanticTokens");
            self.refresh::<CodeLensRefresh>("codeLens");
        }
    }

    pub(super) async fn fetch_settings(self) {
        let section = ConfigurationItem { scope_uri: None, section: Some("hop".into()) };
        if let Some(values) = self.client.configuration(vec![section]).await.iter().flatten().next() {
            self.configure(values);
        }
    }

    pub(super) fn configure(&self, values: &Value) {
        let mut settings = self.initial_settings.get().copied().unwrap_or_default();
        for complaint in settings.update(values) {
            self.show(MessageType::WARNING, complaint);
        }
        if settings != self.settings() {
            self.workspace().change_session().settings = settings;
            self.stale.notify_one();
        }
    }
}
