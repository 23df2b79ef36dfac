//! An editor on a folder of files, made from one fixture string.
//!
//! The string is that of [`Fixture::new`], and its first file is `main.hop`. The file with the cursor is opened.

use std::{
    collections::BTreeMap,
    fs,
    ops::{Deref, DerefMut},
    path::PathBuf,
};

use hop_base::File;
use hop_harness::Fixture;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{FileChangeType, Url};

use crate::{
    process::Process,
    text::{self, each, list, string},
};

pub(crate) const PUBLISH: &str = "textDocument/publishDiagnostics";

pub(crate) struct Editor {
    process: Process,
    home: tempfile::TempDir,
    /// The text and version of each open document, by its URI.
    buffers: BTreeMap<String, (String, u64)>,
    /// The URI and range of the cursor.
    pub(crate) cursor: Value,
    /// The server's capabilities.
    pub(crate) offers: Value,
}

impl Deref for Editor {
    type Target = Process;

    fn deref(&self) -> &Process {
        &self.process
    }
}

impl DerefMut for Editor {
    fn deref_mut(&mut self) -> &mut Process {
        &mut self.process
    }
}

/// Those of an editor that takes everything, and has its diagnostics pushed.
pub(crate) fn rich() -> Value {
    let (markdown, refresh) = (json!(["markdown", "plaintext"]), json!({"refreshSupport": true}));
    json!({
        "window": {"workDoneProgress": true},
        "workspace": {
            "workspaceEdit": {"documentChanges": true}, "didChangeWatchedFiles": {"dynamicRegistration": true},
            "codeLens": refresh, "inlayHint": refresh, "diagnostics": refresh,
        },
        "textDocument": {
            "publishDiagnostics": {"relatedInformation": true, "codeDescriptionSupport": true, "tagSupport": {"valueSet": [1]}},
            "hover": {"contentFormat": markdown},
            "completion": {"completionItem": {"snippetSupport": true, "documentationFormat": markdown}},
            "signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "isPreferredSupport": true},
            "rename": {"prepareSupport": true},
        },
    })
}

/// The parameters with which the diagnostics of a URI were last pushed.
pub(crate) fn last_push<'a>(log: &'a [Value], uri: &str) -> Option<&'a Value> {
    let is_push = |message: &&Value| message["method"] == PUBLISH && message["params"]["uri"] == uri;
    log.iter().rfind(is_push).map(|message| &message["params"])
}

/// In a client that is not ours, and so shows no results itself, the command's text must open as a document.
#[track_caller]
pub(crate) fn assert_opens_as_document(fixture: &str, command: &str) {
    let params = json!({"capabilities": {"window": {"showDocument": {"support": true}}}});
    let mut editor = Editor::with(fixture, params);
    let result = editor.execute(command);
    let shown = editor.take("window/showDocument");
    assert_eq!(editor.text(string(&shown["uri"])), result["text"]);
}

impl Editor {
    pub(crate) fn new(fixture: &str) -> Self {
        Self::with(fixture, json!({"capabilities": rich()}))
    }

    /// One that declares no capability.
    pub(crate) fn plain(fixture: &str) -> Self {
        Self::with(fixture, json!({"capabilities": {}}))
    }

    pub(crate) fn pulling(fixture: &str) -> Self {
        let mut capabilities = rich();
        capabilities["textDocument"]["diagnostic"] = json!({});
        Self::with(fixture, json!({"capabilities": capabilities}))
    }

    /// `params` are those of `initialize`. The root is the fixture's folder, unless they name one.
    pub(crate) fn with(fixture: &str, params: Value) -> Self {
        let mut editor = Self::uninitialized(fixture);
        editor.initialize(params);
        if let Some(uri) = editor.cursor["uri"].as_str().map(str::to_owned) {
            let text = editor.text(&uri);
            editor.open(&uri, &text);
        }
        editor
    }

    pub(crate) fn uninitialized(fixture: &str) -> Self {
        let home = tempfile::Builder::new().prefix("hop-").tempdir().unwrap();
        let (process, buffers) = (Process::spawn(home.path()), BTreeMap::new());
        let mut editor = Self { process, home, buffers, cursor: Value::Null, offers: Value::Null };
        let parsed = Fixture::new(&hop_language::HOP, fixture);
        let name = |file: File| file.path(&parsed.db).to_str().unwrap().trim_start_matches('/');
        fs::create_dir(editor.path("")).unwrap();
        // A fixture that starts with `==` has no `main.hop`.
        for &file in parsed.files.iter().filter(|file| !file.text(&parsed.db).is_empty()) {
            editor.save(name(file), file.text(&parsed.db));
        }
        if fixture.contains("$0") {
            let range = text::range_of(parsed.text(), parsed.selection().range.into());
            editor.cursor = json!({"uri": editor.uri(name(parsed.file)), "range": range});
        }
        editor
    }

    pub(crate) fn initialize(&mut self, mut params: Value) {
        params.as_object_mut().unwrap().entry("rootUri").or_insert(self.uri("").into());
        self.offers = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.home.path().join("project").join(name)
    }

    /// Of a file's name. A URI stands for itself, here and wherever a name is taken.
    pub(crate) fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.into() } else { Url::from_file_path(self.path(name)).unwrap().into() }
    }

    /// Writes a file behind the editor's back.
    pub(crate) fn save(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    /// Passes on what the editor's file watcher saw.
    pub(crate) fn report(&mut self, name: &str, change: FileChangeType) {
        let changes = json!([{"uri": self.uri(name), "type": change}]);
        self.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    }

    /// The buffer's, or else the file's.
    pub(crate) fn text(&self, name: &str) -> String {
        let uri = self.uri(name);
        let saved = || fs::read_to_string(Url::parse(&uri).unwrap().to_file_path().unwrap()).unwrap();
        self.buffers.get(&uri).map_or_else(saved, |(text, _)| text.clone())
    }

    pub(crate) fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, if name.ends_with(".json") { "json" } else { "hop" }, text);
    }

    pub(crate) fn open_as(&mut self, name: &str, language: &str, text: &str) {
        let document = json!({"uri": self.uri(name), "languageId": language, "version": 1, "text": text});
        self.buffers.insert(self.uri(name), (text.into(), 1));
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Sends changes, and returns the new version. [`Self::text`] does not follow them.
    pub(crate) fn change(&mut self, name: &str, changes: Value) -> u64 {
        let uri = self.uri(name);
        let (_, version) = self.buffers.get_mut(&uri).unwrap();
        *version += 1;
        let version = *version;
        let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
        version
    }

    pub(crate) fn replace(&mut self, name: &str, text: &str) -> u64 {
        let uri = self.uri(name);
        self.buffers.get_mut(&uri).unwrap().0 = text.into();
        self.change(name, json!([{"text": text}]))
    }

    pub(crate) fn close(&mut self, name: &str) {
        let uri = self.uri(name);
        self.buffers.remove(&uri);
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }

    /// The parameters of a request at the cursor, with `extra` laid over them.
    pub(crate) fn at_cursor(&self, extra: Value) -> Value {
        let (uri, range) = (&self.cursor["uri"], &self.cursor["range"]);
        let mut params = json!({"textDocument": {"uri": uri}, "position": range["start"], "range": range});
        params.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
        params
    }

    /// Asks `textDocument/{method}` at the cursor.
    pub(crate) fn ask(&mut self, method: &str, extra: Value) -> Value {
        let params = self.at_cursor(extra);
        self.request(&format!("textDocument/{method}"), params)
    }

    pub(crate) fn move_to(&mut self, name: &str, line: u64, column: u64) {
        self.cursor = json!({"uri": self.uri(name), "range": text::range((line, column), (line, column))});
    }

    pub(crate) fn hover(&mut self) -> String {
        string(&self.ask("hover", json!({}))["contents"]["value"]).into()
    }

    pub(crate) fn execute(&mut self, command: &str) -> Value {
        let params = json!({"command": command, "arguments": [self.cursor]});
        self.request("workspace/executeCommand", params)
    }

    /// Waits until the last diagnostics pushed for a file's present version have these codes, and returns them.
    pub(crate) fn expect_codes(&mut self, name: &str, codes: &[&str]) -> Value {
        let uri = self.uri(name);
        let version = json!(self.buffers.get(&uri).map(|(_, version)| version));
        self.wait(|log| {
            let last = last_push(log, &uri)?;
            (last["version"] == version && each(&last["diagnostics"], "code") == codes)
                .then(|| last["diagnostics"].clone())
        })
    }

    /// Each file that has one of the locations, with those marked.
    pub(crate) fn marked(&self, locations: &Value) -> Vec<String> {
        let mut files = BTreeMap::<_, Vec<_>>::new();
        for location in list(locations) {
            files.entry(string(&location["uri"])).or_default().push(&location["range"]);
        }
        files.into_iter().map(|(uri, ranges)| text::mark(&self.text(uri), ranges)).collect()
    }

    /// Each file that a workspace edit changes, as it would become.
    pub(crate) fn edited(&self, edit: &Value) -> Vec<String> {
        let apply = |change: &Value| {
            let uri = string(&change["textDocument"]["uri"]);
            assert_eq!(
                change["textDocument"]["version"],
                json!(self.buffers.get(uri).map(|(_, version)| version))
            );
            text::apply(&self.text(uri), &change["edits"])
        };
        list(&edit["documentChanges"]).map(apply).collect()
    }
}
