//! Imports, paths and their spellings, and files that change behind the editor's back.

use std::fs;

use serde_json::json;
use tower_lsp::lsp_types::FileChangeType;

use crate::{
    editor::{Editor, rich},
    text::{each, string},
};

const CHAIN: &str = "$0import \"middle.hop\";; top = middle;;
== middle.hop
import \"base.hop\";; middle = base;;
== base.hop
base = 1;;";

#[test]
fn an_unsaved_buffer_wins_and_reaches_importers_of_importers() {
    let mut editor = Editor::new(CHAIN);
    editor.replace("main.hop", "import \"middle.hop\";; top = middle + 1;;");
    editor.expect_codes("main.hop", &[]);
    editor.open("base.hop", "base = \"text\";;");
    editor.expect_codes("main.hop", &["mismatch"]);
    editor.close("base.hop");
    editor.expect_codes("main.hop", &[]);
}

#[test]
fn an_unsaved_json_buffer_counts_only_if_it_is_imported() {
    let mut editor =
        Editor::new("import \"data.json\" as data;; $0port = data.port;;\n== data.json\n{\"port\": 1}");
    editor.open("other.json", "{oops");
    editor.open("data.json", "{\"port\": \"http\"}");
    assert!(editor.hover().contains("port :: String"));
    editor.replace("data.json", "{oops");
    editor.expect_codes("data.json", &["invalid-json"]);
    assert!(!json!(editor.log).to_string().contains("other.json"));
}

#[test]
fn a_watchers_events_take_effect_at_once() {
    let mut editor = Editor::new("import \"lib/a.hop\";; $0b = a;;");
    let watchers = editor.take("client/registerCapability");
    assert!(
        each(&watchers["registrations"][0]["registerOptions"]["watchers"], "globPattern")
            .contains(&"**/*.hop")
    );
    editor.expect_codes("main.hop", &["missing-import"]);
    for (kind, text, hover) in [
        (FileChangeType::CREATED, "a = 111;;", "b :: Int"),
        (FileChangeType::CHANGED, "a = \"x\";;", "b :: String"),
    ] {
        editor.save("lib/a.hop", text);
        editor.report("lib/a.hop", kind);
        assert!(editor.hover().contains(hover));
    }
    fs::remove_dir_all(editor.path("lib")).unwrap();
    editor.report("lib", FileChangeType::DELETED);
    assert_eq!(each(&editor.ask("diagnostic", json!({}))["items"], "code"), ["missing-import"]);
}

#[test]
fn changes_are_noticed_for_a_client_that_cannot_watch() {
    let mut editor = Editor::plain("$0import \"a.hop\";; b = a;;");
    editor.expect_codes("main.hop", &["missing-import"]);
    editor.save("a.hop", "a = 1;;");
    editor.save("new.hop", "oops");
    editor.expect_codes("main.hop", &[]);
    editor.expect_codes("new.hop", &["unknown-name"]);
    editor.save("a.hop", "a = oops;;");
    fs::remove_file(editor.path("new.hop")).unwrap();
    editor.expect_codes("a.hop", &["unknown-name"]);
    editor.expect_codes("new.hop", &[]);
    assert!(editor.received("client/registerCapability").is_empty());
}

#[test]
fn a_change_on_disk_leaves_an_open_buffer_alone() {
    let mut editor = Editor::new("$0a = 1;;");
    editor.save("main.hop", "a = \"saved elsewhere\";;");
    editor.report("main.hop", FileChangeType::CHANGED);
    assert!(editor.hover().contains("a :: Int"));
}

#[test]
fn answers_keep_the_clients_spelling_of_a_path() {
    for spelling in ["my café+/a b.hop", "my%20caf%C3%A9%2B/a%20b.hop", "my%20caf%c3%a9+/a%20b.hop"] {
        let mut editor =
            Editor::new("import \"my café+/a b.hop\";; $0b = unsaved;;\n== my café+/a b.hop\nsaved = 1;;");
        let uri = format!("{}/{spelling}", editor.uri(""));
        editor.open(&uri, "unsaved = 1;; oops");
        editor.expect_codes(&uri, &["unknown-name"]);
        editor.expect_codes("main.hop", &[]);
        editor.move_to("main.hop", 0, 34);
        assert_eq!(editor.ask("definition", json!({}))[0]["uri"], uri);
    }
}

#[cfg(unix)]
#[test]
fn a_root_behind_a_link_keeps_the_links_spelling() {
    let mut editor = Editor::uninitialized("\n== real/lib.hop\none = 1;; oops");
    std::os::unix::fs::symlink("real", editor.path("link")).unwrap();
    let root = editor.uri("link");
    editor.initialize(json!({"capabilities": rich(), "rootUri": root}));
    editor.expect_codes("link/lib.hop", &["unknown-name"]);
    editor.open("link/main.hop", "import \"lib.hop\";;\none");
    editor.move_to("link/main.hop", 1, 0);
    assert_eq!(editor.ask("definition", json!({}))[0]["uri"], editor.uri("link/lib.hop"));
}

#[cfg(unix)]
#[test]
fn one_file_under_two_spellings_is_one_file() {
    let mut editor = Editor::new("import \"in/../lib.hop\";; $0b = a;;\n== lib.hop\na = 1;;");
    std::os::unix::fs::symlink("lib.hop", editor.path("alias.hop")).unwrap();
    editor.open("lib.hop", "a = 1.5;;");
    editor.open("alias.hop", "a = \"text\";;");
    assert!(editor.hover().contains("b :: String"));
    editor.close("alias.hop");
    assert!(editor.hover().contains("b :: Float"));
}

#[test]
fn a_lone_file_works_without_a_root() {
    let mut editor = Editor::with(CHAIN, json!({"capabilities": {}, "rootUri": null}));
    editor.move_to("main.hop", 0, 23);
    assert_eq!(editor.hover(), "top :: Int");
}

#[test]
fn loading_reports_its_progress_and_the_errors_of_unopened_files() {
    let mut editor =
        Editor::new("\n== a.hop\na = 1;;\n== in/B.HOP\noops\n== .gitignore\nout\n== out/c.hop\noops");
    editor.expect_codes("in/B.HOP", &["unknown-name"]);
    let token = editor.take("window/workDoneProgress/create")["token"].take();
    for (kind, percentage) in [("begin", Some(0)), ("report", Some(50)), ("report", Some(100)), ("end", None)]
    {
        let progress = editor.take("$/progress");
        assert_eq!(progress["token"], token);
        assert_eq!(
            (string(&progress["value"]["kind"]), progress["value"]["percentage"].as_u64()),
            (kind, percentage)
        );
    }
}

#[test]
fn folders_come_and_go() {
    let mut editor = Editor::with("\n== in/a.hop\noops", json!({"capabilities": {}, "rootUri": null}));
    let folders = json!([{"uri": editor.uri("in"), "name": "in"}]);
    editor.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": folders, "removed": []}}));
    editor.expect_codes("in/a.hop", &["unknown-name"]);
    editor.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": [], "removed": folders}}));
    editor.expect_codes("in/a.hop", &[]);
}

#[test]
fn imports_follow_a_file_or_folder_that_moves() {
    let mut editor = Editor::new(
        "$0import \"./lib/a.hop\";; a\n== lib/a.hop\nimport \"b.hop\";; import \"../c.hop\";; a = b + c;;\n== lib/b.hop\nb = 1;;\n== c.hop\nc = 1;;",
    );
    let mut rename = |from, to| {
        let files = json!([{"oldUri": editor.uri(from), "newUri": editor.uri(to)}]);
        let edit = editor.request("workspace/willRenameFiles", json!({"files": files}));
        if edit.is_null() { Vec::new() } else { editor.edited(&edit) }
    };
    assert_eq!(
        rename("lib/a.hop", "first.hop"),
        ["import \"lib/b.hop\";; import \"c.hop\";; a = b + c;;", "import \"./first.hop\";; a"]
    );
    assert_eq!(
        rename("lib", "deep/er"),
        ["import \"b.hop\";; import \"../../c.hop\";; a = b + c;;", "import \"./deep/er/a.hop\";; a"]
    );
    assert!(rename("main.hop", "other.hop").is_empty());
}
