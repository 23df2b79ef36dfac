//! Notices files that change outside the editor.
//!
//! A client that can watch files tells us at once. We also look for ourselves now and then, since some clients
//! cannot, and none watches the imports that lie outside the workspace.

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use hop_base::Disk;
use serde_json::json;
use tower_lsp::lsp_types::{FileChangeType, FileEvent};

use super::{server::Server, uris};
use crate::languages::LANGUAGES;

const PAUSE_WITHOUT_WATCHER: Duration = Duration::from_millis(500);
const PAUSE_WITH_WATCHER: Duration = Duration::from_secs(2);
/// Looking takes at most one part in this many of the time, however large the workspace is.
const IDLE_RATIO: u32 = 50;

impl Server {
    pub(super) async fn keep_watching(self) {
        if self.abilities().watches_files() {
            self.register_watchers();
        }
        loop {
            let (disk, began) = (self.workspace().disk.clone(), Instant::now());
            let changed = tokio::task::spawn_blocking(move || disk.changed()).await.unwrap_or_default();
            let pause = self.pause_after(began.elapsed());
            self.reload(changed);
            tokio::time::sleep(pause).await;
        }
    }

    /// How long to wait before the next look at the disk.
    pub(super) fn pause_after(&self, took: Duration) -> Duration {
        let least = if self.abilities().watches_files() { PAUSE_WITH_WATCHER } else { PAUSE_WITHOUT_WATCHER };
        least.max(took * IDLE_RATIO)
    }

    /// Looks now. Edits to files that are not open must be made to what those hold now.
    pub(super) fn catch_up_with_disk(&self) {
        let changed = self.workspace().disk.changed();
        self.reload(changed);
        self.rescan();
    }

    pub(super) fn files_changed(&self, events: &[FileEvent]) {
        let disk = self.workspace().disk.clone();
        let paths = events.iter().filter_map(|event| Some(disk.canonical(&uris::file_path(&event.uri)?)));
        self.reload(paths.filter(|path| disk.has_read(path)).collect());
        // What came or went may be a folder.
        if events.iter().any(|event| event.typ != FileChangeType::CHANGED) {
            self.catch_up_with_disk();
        }
    }

    fn reload(&self, paths: Vec<PathBuf>) {
        for path in paths {
            if self.workspace().reload(&path) {
                self.stale.notify_one();
            }
        }
    }

    fn register_watchers(&self) {
        let extensions = LANGUAGES.iter().flat_map(|language| {
            std::iter::once(&language.info().extension).chain(language.info().data_extensions)
        });
        let watchers: Vec<_> =
            extensions.map(|extension| json!({"globPattern": format!("**/*.{extension}")})).collect();
        self.register("workspace/didChangeWatchedFiles", json!({ "watchers": watchers }));
    }
}
