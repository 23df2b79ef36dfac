//! The state that the client's notifications change: open documents, folders, and the database under them.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, mpsc},
    time::Duration,
};

use hop_base::{Contents, Database, Db, Disk, Fault, File};
use rustc_hash::FxHashMap;
use tokio::sync::watch;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use super::{
    guards::lock,
    session::{Buffer, Session},
    snapshot::Snapshot,
    stamps::StampedDisk,
    text_sync, uris,
};
use crate::languages;

/// How long an edit lets the questions about its document's last version finish, before it cancels them.
const PATIENCE: Duration = Duration::from_millis(50);

/// While it lives, the next edit of a buffer waits for it, for at most [`PATIENCE`].
pub(super) type Hold = mpsc::Sender<()>;

pub(super) struct Workspace {
    db: Database,
    pub(super) disk: Arc<StampedDisk>,
    pub(super) session: Arc<Session>,
    /// Grows whenever an answer may have changed.
    pub(super) generation: watch::Sender<u64>,
    /// For each buffer, a channel on which nothing is sent: it closes when the last hold is dropped.
    holds: FxHashMap<PathBuf, (Hold, mpsc::Receiver<()>)>,
}

impl Workspace {
    pub(super) fn new() -> Self {
        let disk = Arc::new(StampedDisk::default());
        let (db, generation) = (Database::new(disk.clone()), watch::Sender::new(0));
        Self { db, disk, session: Arc::default(), generation, holds: FxHashMap::default() }
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        Snapshot::new(self.session.clone(), self.db.clone())
    }

    pub(super) fn generation(&self) -> u64 {
        *self.generation.borrow()
    }

    pub(super) fn start_generation(&self) {
        self.generation.send_modify(|generation| *generation += 1);
    }

    /// The session, for a change that may alter answers.
    pub(super) fn change_session(&mut self) -> &mut Session {
        self.start_generation();
        Arc::make_mut(&mut self.session)
    }

    pub(super) fn add_root(&mut self, root: PathBuf) {
        self.remember_link(&root);
        self.change_session().roots.push(root);
    }

    pub(super) fn open(&mut self, document: TextDocumentItem) {
        let key = uris::document_key(&document.uri);
        // A buffer with no file imports as if it lay in the first folder.
        let file = self.db.file(&self.session.roots.first().map_or(key.clone(), |root| root.join(&key)));
        if let Some(folder) = key.parent().filter(|folder| folder.is_absolute()) {
            self.remember_link(folder);
        }
        let text = text_sync::whole_text(document.text, self.session.abilities.unit());
        Arc::make_mut(&mut self.change_session().uris).insert(file, document.uri.clone());
        let language = languages::for_id(&document.language_id);
        let (uri, version) = (document.uri, document.version);
        self.store(key, Buffer { uri, file, language, version, text, touched: 0, is_edited: false });
    }

    pub(super) fn edit(&mut self, params: DidChangeTextDocumentParams) {
        let key = uris::document_key(&params.text_document.uri);
        let Some(buffer) = self.session.buffers.get(&key).cloned() else { return };
        let text =
            text_sync::apply(buffer.text.clone(), params.content_changes, self.session.abilities.unit());
        self.store(key, Buffer { version: params.text_document.version, text, is_edited: true, ..buffer });
    }

    pub(super) fn close(&mut self, uri: &Url) {
        let key = uris::document_key(uri);
        self.wait_for_holds(&key);
        let session = self.change_session();
        let Some(Buffer { file, .. }) = session.buffers.remove(&key) else { return };
        lock(&session.sent_tokens).remove(&file);
        // Without folders, the workspace is the files that have been opened.
        if session.roots.is_empty() && !session.members.contains(&file) {
            Arc::make_mut(&mut session.members).push(file);
        }
        let contents = match session.buffers.values().find(|other| other.file == file) {
            Some(other) => {
                Arc::make_mut(&mut session.uris).insert(file, other.uri.clone());
                Contents::text(other.text.clone())
            }
            None if key.is_absolute() => self.disk.read(file.path(&self.db)),
            None => Contents::fault(Fault::Missing),
        };
        self.set_contents(file, contents);
    }

    /// Makes this buffer's text its file's, in case another buffer stands for the same file.
    pub(super) fn focus(&mut self, key: &Path) {
        let Some(buffer) = self.session.buffers.get(key) else { return };
        if !Arc::ptr_eq(&buffer.text, &buffer.file.contents(&self.db).text) {
            self.set_contents(buffer.file, Contents::text(buffer.text.clone()));
        }
    }

    /// Nothing, if no such buffer is open.
    pub(super) fn hold(&mut self, key: &Path) -> Option<Hold> {
        let is_open = self.session.buffers.contains_key(key);
        is_open.then(|| self.holds.entry(key.into()).or_insert_with(mpsc::channel).0.clone())
    }

    /// Reads a canonical path again, unless a buffer stands for it. Says whether it had changed.
    pub(super) fn reload(&mut self, path: &Path) -> bool {
        let contents = self.disk.read(path);
        // By its path as we know it, since a link may have taken its place.
        let Some(file) = self.db.known_file(path) else { return false };
        !self.session.buffers.values().any(|buffer| buffer.file == file) && self.set_contents(file, contents)
    }

    fn store(&mut self, key: PathBuf, mut buffer: Buffer) {
        self.wait_for_holds(&key);
        self.set_contents(buffer.file, Contents::text(buffer.text));
        // If the file held the same text already, keep one copy.
        buffer.text = buffer.file.contents(&self.db).text.clone();
        buffer.touched = self.generation() + 1;
        self.change_session().buffers.insert(key, buffer);
    }

    fn set_contents(&mut self, file: File, contents: Contents) -> bool {
        let is_new = *file.contents(&self.db) != contents;
        if is_new {
            self.db.set_contents(file, contents);
            self.change_session().run_states = Arc::default();
        }
        is_new
    }

    fn wait_for_holds(&mut self, key: &Path) {
        if let Some((ours, released)) = self.holds.remove(key) {
            drop(ours);
            _ = released.recv_timeout(PATIENCE);
        }
    }

    fn remember_link(&mut self, folder: &Path) {
        let link = (self.disk.canonical(folder), folder.to_path_buf());
        if link.0 != link.1 && !self.session.links.contains(&link) {
            self.change_session().links.push(link);
        }
    }
}
