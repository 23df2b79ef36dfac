//! Pushes diagnostics to a client that does not pull them.
//!
//! Each change starts a sweep over the files, the one last edited first, and drops the sweep before it. Only a
//! result for the present generation is published, so an old one never follows a newer one.

use std::{
    cmp::Reverse,
    sync::{Arc, Mutex},
    time::Duration,
};

use hop_base::File;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use tokio::task::JoinSet;
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::{
    features::diagnostics,
    guards::lock,
    outgoing::{Json, Outgoing},
    server::Server,
};

/// How long a file has the sweep to itself, before the next is checked beside it.
const HEAD_START: Duration = Duration::from_millis(40);
const MAX_CHECKS_AT_ONCE: usize = 16;

/// What the client holds for one file.
#[derive(Default, PartialEq)]
struct Shown {
    places: Vec<Place>,
    id: String,
}

/// A URI under which a file is shown. Only an open buffer has the rest.
#[derive(PartialEq)]
struct Place {
    uri: Url,
    version: Option<i32>,
    /// Tells a buffer that was opened again from the old one of the same version.
    touched: Option<u64>,
}

#[derive(Clone)]
struct Sweep {
    server: Server,
    generation: u64,
    shown: Arc<Mutex<FxHashMap<File, Shown>>>,
}

impl Server {
    pub(super) async fn keep_publishing(self) {
        let (mut generations, shown) = (self.workspace().generation.subscribe(), Arc::default());
        loop {
            let generation = *generations.borrow_and_update();
            let sweep =
                tokio::spawn(Sweep { server: self.clone(), generation, shown: Arc::clone(&shown) }.run());
            _ = generations.changed().await;
            sweep.abort();
        }
    }
}

impl Sweep {
    async fn run(self) {
        let mut open: Vec<_> = self.server.workspace().session.buffers.values().cloned().collect();
        open.sort_by_key(|buffer| Reverse(buffer.touched));
        let (mut checks, mut seen) = (JoinSet::new(), FxHashSet::default());
        for file in open.into_iter().map(|buffer| buffer.file).filter(|&file| seen.insert(file)) {
            self.start(&mut checks, file).await;
        }
        let files = self.server.compute(diagnostics::checked_files).await.unwrap_or_default();
        let unopened: Vec<_> = files.into_iter().filter(|&file| seen.insert(file)).collect();
        let gone: Vec<_> = lock(&self.shown).keys().copied().filter(|file| !seen.contains(file)).collect();
        for file in gone {
            self.publish(file, Shown::default(), Vec::new());
        }
        for file in unopened {
            self.start(&mut checks, file).await;
        }
        while checks.join_next().await.is_some() {}
    }

    async fn start(&self, checks: &mut JoinSet<()>, file: File) {
        let started = checks.spawn(self.clone().check(file));
        let finished = async { while !started.is_finished() && checks.join_next().await.is_some() {} };
        _ = tokio::time::timeout(HEAD_START, finished).await;
        while checks.len() >= MAX_CHECKS_AT_ONCE {
            checks.join_next().await;
        }
    }

    async fn check(self, file: File) {
        let checked = self.server.compute(move |snapshot| {
            let report = diagnostics::report(snapshot, file);
            let mut places: Vec<_> = snapshot
                .buffers_of(file)
                .map(|buffer| Place {
                    uri: buffer.uri.clone(),
                    version: Some(buffer.version),
                    touched: Some(buffer.touched),
                })
                .collect();
            // Silence about a file that is not open, or not ours, means that all is well.
            if report.items.is_empty() && snapshot.language_of(file).is_none() {
                places.clear();
            } else if places.is_empty() && !report.items.is_empty() {
                places.extend(snapshot.uri(file).map(|uri| Place { uri, version: None, touched: None }));
            }
            let message = |place: &Place| publication(&place.uri, &report.items, place.version);
            let messages = places.iter().filter_map(message).collect();
            (Shown { places, id: report.id }, messages)
        });
        if let Ok((shown, messages)) = checked.await {
            self.publish(file, shown, messages);
        }
    }

    fn publish(&self, file: File, new: Shown, messages: Vec<Outgoing>) {
        let mut shown = lock(&self.shown);
        if self.server.workspace().generation() != self.generation || shown.get(&file) == Some(&new) {
            return;
        }
        let mut left = shown.remove(&file).unwrap_or_default().places;
        left.retain(|old| new.places.iter().all(|place| place.uri != old.uri));
        // These are cleared first, since a client may take two spellings for one document.
        for message in left.iter().filter_map(|old| publication(&old.uri, &[], None)).chain(messages) {
            _ = self.server.outbox.send(message);
        }
        if !new.places.is_empty() {
            shown.insert(file, new);
        }
    }
}

fn publication(uri: &Url, diagnostics: &[Diagnostic], version: Option<i32>) -> Option<Outgoing> {
    #[derive(Serialize)]
    struct Params<'a> {
        uri: &'a Url,
        diagnostics: &'a [Diagnostic],
        #[serde(skip_serializing_if = "Option::is_none")]
        version: Option<i32>,
    }
    let params = Json::of(&Params { uri, diagnostics, version })?;
    Some(Outgoing::Notification("textDocument/publishDiagnostics", params))
}
