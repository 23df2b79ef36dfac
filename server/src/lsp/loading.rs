//! Finds the programs in the workspace's folders, at the start and whenever they may have changed.

use std::{path::PathBuf, sync::Arc, time::Instant};

use hop_base::{Db, File};
use tower_lsp::lsp_types::WorkDoneProgressBegin;

use super::{progress::Progress, server::Server};
use crate::sources;

/// Files are read a few at a time, so that an edit never waits long for the disk.
const BATCH: usize = 16;

/// The number of the last scan that was asked for, and of the last that is done.
#[derive(Clone, Copy, Default)]
pub(super) struct Scans {
    wanted: u64,
    done: u64,
}

impl Server {
    pub(super) fn rescan(&self) {
        self.scans.send_modify(|scans| scans.wanted += 1);
    }

    /// Waits for the scans that have been asked for so far. If there is none, it does not yield.
    pub(super) async fn files_are_known(&self) {
        let Scans { wanted, done } = *self.scans.borrow();
        if done < wanted {
            _ = self.scans.subscribe().wait_for(|scans| scans.done >= wanted).await;
        }
    }

    pub(super) async fn keep_scanning(self) {
        let (mut scans, mut loaded_roots, mut known) = (self.scans.subscribe(), Vec::new(), Vec::new());
        loop {
            let (wanted, began) = (scans.borrow_and_update().wanted, Instant::now());
            let roots = self.workspace().session.roots.clone();
            let progress = (roots != loaded_roots).then(|| self.begin_loading());
            loaded_roots.clone_from(&roots);
            let walk =
                move || roots.iter().flat_map(|root| sources::walk(root)).flatten().collect::<Vec<_>>();
            let paths = tokio::task::spawn_blocking(walk).await.unwrap_or_default();
            let pause = self.pause_after(began.elapsed());
            if paths != known {
                let members = Arc::new(self.read(&paths).await);
                self.workspace().change_session().members = members;
                self.stale.notify_one();
                known = paths;
            }
            self.scans.send_modify(|scans| scans.done = wanted);
            if let Some(progress) = progress {
                tokio::spawn(self.clone().check_members(progress));
            }
            _ = tokio::time::timeout(pause, scans.wait_for(|scans| scans.wanted > wanted)).await;
        }
    }

    fn begin_loading(&self) -> Progress {
        let title = "Loading the workspace".into();
        Progress::begin(
            self,
            WorkDoneProgressBegin { title, percentage: Some(0), ..Default::default() },
            None,
        )
    }

    async fn read(&self, paths: &[PathBuf]) -> Vec<File> {
        let mut files = Vec::new();
        for batch in paths.chunks(BATCH).map(<[_]>::to_vec) {
            let read = self
                .compute(move |snapshot| batch.iter().map(|path| snapshot.db.file(path)).collect::<Vec<_>>());
            files.extend(read.await.unwrap_or_default());
        }
        files
    }

    /// Does the first check of each program, which is what a user waits for while a workspace loads.
    async fn check_members(self, progress: Progress) {
        let members = self.workspace().session.members.clone();
        for (index, &file) in members.iter().enumerate().take_while(|_| self.settings().checks_workspace) {
            let check = self.compute(move |snapshot| {
                if let Some(language) = snapshot.language_of(file) {
                    hop_ide::diagnostics(&snapshot.db, language, file);
                }
            });
            _ = check.await;
            progress.report(index + 1, members.len());
        }
    }
}
