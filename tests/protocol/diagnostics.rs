//! Diagnostics, pushed and pulled.

use serde_json::{Value, json};
use tower_lsp::lsp_types::FileChangeType;

use crate::{
    editor::{Editor, PUBLISH},
    text::{each, list, string},
};

#[test]
fn a_type_error_is_traced_into_the_file_that_causes_it() {
    let mut editor = Editor::new("$0import \"box.hop\";; box.depth\n== box.hop\nbox = {width = 1};;");
    let error = &editor.expect_codes("main.hop", &["missing-field"])[0];
    assert_eq!((&error["severity"], &error["source"]), (&json!(1), &json!("hop")));
    assert_eq!(error["relatedInformation"][0]["location"]["uri"], editor.uri("box.hop"));
}

#[test]
fn a_code_links_to_its_explanation_and_unused_code_fades() {
    let mut editor = Editor::new("$0f = let spare = 1 in 2;;");
    let warning = &editor.expect_codes("main.hop", &["unused-local"])[0];
    assert_eq!(warning["tags"], json!([1]));
    let page = editor.text(string(&warning["codeDescription"]["href"]));
    assert!(page.starts_with("# unused-local\n") && page.contains("```hop"), "{page}");
}

#[test]
fn a_plain_client_gets_related_places_in_the_message() {
    let mut editor = Editor::plain("$0a = 1;;\na = 2;;\nf = let spare = 1 in 2;;");
    let found = editor.expect_codes("main.hop", &["duplicate-name", "unused-local"]);
    assert!(string(&found[0]["message"]).contains("\nmain.hop:1:1: "), "{found}");
    for field in ["relatedInformation", "codeDescription", "tags"] {
        assert!(list(&found).all(|diagnostic| diagnostic[field].is_null()), "{found}");
    }
    assert_eq!(editor.offers["diagnosticProvider"], Value::Null);
    assert!(editor.log.iter().all(|message| message["method"] == PUBLISH), "{:?}", editor.log);
}

#[test]
fn an_unopened_file_in_a_legacy_encoding_says_so() {
    let mut editor = Editor::uninitialized("");
    editor.save("old.hop", b"s = \"caf\xe9\";;");
    editor.initialize(json!({"capabilities": {}}));
    assert_eq!(editor.expect_codes("old.hop", &["encoding"])[0]["range"]["start"]["character"], 8);
}

#[test]
fn a_client_that_pulls_is_not_pushed_to() {
    let mut editor = Editor::pulling("$0oops");
    assert_eq!(editor.offers["diagnosticProvider"]["interFileDependencies"], true);
    let first = editor.ask("diagnostic", json!({}));
    assert_eq!(each(&first["items"], "code"), ["unknown-name"]);
    let known = json!({"previousResultId": first["resultId"]});
    assert_eq!(editor.ask("diagnostic", known.clone())["kind"], "unchanged");
    editor.replace("main.hop", "1");
    assert_eq!(editor.ask("diagnostic", known)["items"], json!([]));
    assert!(editor.received(PUBLISH).is_empty());
}

#[test]
fn a_client_that_pulls_is_told_when_an_import_changes() {
    let mut editor = Editor::pulling("$0import \"a.hop\";; a\n== a.hop\na = 1;;");
    editor.take("workspace/diagnostic/refresh");
    editor.open("a.hop", "");
    editor.take("workspace/diagnostic/refresh");
    assert!(each(&editor.ask("diagnostic", json!({}))["items"], "code").contains(&"unknown-name"));
}

#[test]
fn the_workspace_can_be_pulled() {
    let mut editor = Editor::pulling("\n== a.hop\noops");
    let first = editor.request("workspace/diagnostic", json!({"previousResultIds": []}))["items"].take();
    assert_eq!(each(&first, "uri"), [editor.uri("a.hop")]);
    assert_eq!(each(&first[0]["items"], "code"), ["unknown-name"]);
    let known = json!({"previousResultIds": [{"uri": first[0]["uri"], "value": first[0]["resultId"]}]});
    assert_eq!(each(&editor.request("workspace/diagnostic", known.clone())["items"], "kind"), ["unchanged"]);
    std::fs::remove_file(editor.path("a.hop")).unwrap();
    editor.report("a.hop", FileChangeType::DELETED);
    assert_eq!(editor.request("workspace/diagnostic", known)["items"][0]["items"], json!([]));
}

#[test]
fn errors_in_unopened_files_can_be_turned_off() {
    let mut editor = Editor::with("oops", json!({"capabilities": {"workspace": {"configuration": true}}}));
    editor.expect_codes("main.hop", &["unknown-name"]);
    editor.settings = json!({"diagnostics": {"workspace": false}, "run": {"timeoutSeconds": "long"}});
    editor.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    editor.expect_codes("main.hop", &[]);
    assert!(string(&editor.take("window/showMessage")["message"]).contains("hop.run.timeoutSeconds"));
}
