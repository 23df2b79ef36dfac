//! What the server knows of the editor: its abilities, settings, folders and open buffers.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex},
};

use hop_base::{File, Language, TextSize};
use hop_ide::code_lenses::RunState;
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{SemanticTokens, Url};

use super::{abilities::Abilities, settings::Settings};

/// By where each term starts.
pub(super) type RunStates = Arc<Mutex<FxHashMap<(File, TextSize), RunState>>>;

/// An open buffer. Two may stand for one file, and then the file holds the text of the one last used.
#[derive(Clone)]
pub(super) struct Buffer {
    pub(super) uri: Url,
    pub(super) file: File,
    /// The one that the client named, which counts if the extension says nothing.
    pub(super) language: Option<&'static dyn Language>,
    pub(super) version: i32,
    pub(super) text: Arc<str>,
    /// The workspace's generation when it was opened or last changed.
    pub(super) touched: u64,
    /// Since it was opened.
    pub(super) is_edited: bool,
}

/// All that an answer may depend on, besides the database.
#[derive(Clone, Default)]
pub(super) struct Session {
    pub(super) abilities: Arc<Abilities>,
    pub(super) settings: Settings,
    /// The workspace's folders, as the client spells them.
    pub(super) roots: Vec<PathBuf>,
    /// The programs in them.
    pub(super) members: Arc<Vec<File>>,
    /// By [`document_key`](super::uris::document_key).
    pub(super) buffers: FxHashMap<PathBuf, Buffer>,
    /// The URI under which each file was last opened.
    pub(super) uris: Arc<FxHashMap<File, Url>>,
    /// Canonical folders, with the links through which the client reaches them.
    pub(super) links: Vec<(PathBuf, PathBuf)>,
    /// A change to any text replaces the table, so a late result goes unseen.
    pub(super) run_states: RunStates,
    /// The last that were sent for each file, which the next are told apart from.
    pub(super) sent_tokens: Arc<Mutex<FxHashMap<File, SemanticTokens>>>,
}
