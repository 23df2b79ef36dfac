//! The server's handle, which every task clones, and its ways to speak to the client unasked.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, mpsc};

use hop_base::language::Interrupt;
use serde_json::Value;
use tokio::sync::{Notify, watch};
use tower_lsp::{
    Client,
    lsp_types::{
        MessageType, ProgressToken, Registration, RegistrationParams,
        request::{RegisterCapability, Request},
    },
};

use super::{
    abilities::Abilities, guards::lock, loading::Scans, outgoing::Outgoing, settings::Settings,
    workspace::Workspace,
};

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
        // Helix drops line ends, which would join two words.
        let (client, message) = (self.client.clone(), message.replace('\n', " \n"));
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
}
