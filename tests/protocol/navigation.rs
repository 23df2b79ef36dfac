//! Definitions, references, highlights, links and the call hierarchy.

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::{
    editor::Editor,
    text::{self, list, string},
};

fn definitions(fixture: &str) -> Vec<String> {
    let mut editor = Editor::new(fixture);
    let locations = editor.ask("definition", json!({}));
    editor.marked(&locations)
}

#[test]
fn a_name_leads_to_where_it_is_bound() {
    assert_eq!(definitions("f x = \\x -> ^$0x + x;;"), ["f «x» = \\x -> ^x + x;;"]);
    assert_eq!(definitions("import \"a.hop\" as a;; a.$0one\n== a.hop\none = 1;;"), ["«one» = 1;;"]);
    assert_eq!(definitions("import \"a.$0hop\";;\n== a.hop\none = 1;;"), ["«»one = 1;;"]);
}

#[test]
fn a_label_leads_to_what_supplies_it() {
    assert_eq!(
        definitions("get r = r.$0size;; get {size = 1};; {size = 2};;"),
        ["get r = r.size;; get {«size» = 1};; {size = 2};;"]
    );
    assert_eq!(definitions("'($0n + 1) {n = 1};;"), ["'(n + 1) {«n» = 1};;"]);
    assert_eq!(
        definitions("import \"d.json\" as d;; d.$0port\n== d.json\n{\"port\": 1}"),
        ["{«\"port\"»: 1}"]
    );
}

#[test]
fn the_prelude_opens_as_a_read_only_copy_in_which_features_work() {
    let mut editor = Editor::new("$0reverse #[1]");
    let target = editor.ask("definition", json!({}))[0].take();
    let uri = string(&target["uri"]);
    let prelude = editor.text(uri);
    assert_eq!(&prelude[text::bytes(&prelude, &target["range"])], "reverse");
    assert!(Url::parse(uri).unwrap().to_file_path().unwrap().metadata().unwrap().permissions().readonly());

    editor.open(uri, &prelude);
    editor.expect_codes(uri, &[]);
    editor.cursor = target.clone();
    assert!(editor.hover().contains("reverse :: "));
    let uses = editor.ask("references", json!({"context": {"includeDeclaration": false}}));
    assert!(editor.marked(&uses).contains(&"«reverse» #[1]".into()));
}

#[test]
fn references_reach_unopened_importers() {
    let mut editor = Editor::new("$0one = 1;; two = one + 1;;\n== user.hop\nimport \"main.hop\";; one");
    let all = editor.ask("references", json!({"context": {"includeDeclaration": true}}));
    assert_eq!(editor.marked(&all), ["«one» = 1;; two = «one» + 1;;", "import \"main.hop\";; «one»"]);
    let uses = editor.ask("references", json!({"context": {"includeDeclaration": false}}));
    assert_eq!(editor.marked(&uses)[0], "one = 1;; two = «one» + 1;;");
    let highlights = editor.ask("documentHighlight", json!({}));
    assert_eq!(list(&highlights).map(|highlight| &highlight["kind"]).collect::<Vec<_>>(), [3, 2]);
}

#[test]
fn imports_that_exist_are_links() {
    let mut editor = Editor::new("$0import \"a.hop\";; import \"absent.hop\";;\n== a.hop\na = 1;;");
    let links = editor.ask("documentLink", json!({}));
    assert_eq!(links, json!([{"range": text::range((0, 8), (0, 13)), "target": editor.uri("a.hop")}]));
}

#[test]
fn the_call_hierarchy_crosses_files() {
    let mut editor = Editor::new(
        "leaf n = n;;\n$0branch n = leaf (leaf n);;\n== user.hop\nimport \"main.hop\";;\ntree = branch 1;;\nbranch 2;;",
    );
    let item = editor.ask("prepareCallHierarchy", json!({}))[0].take();
    let mut calls = |method, end: &str| -> Vec<(String, usize)> {
        let calls = editor.request(method, json!({"item": item}));
        list(&calls)
            .map(|call: &Value| (string(&call[end]["name"]).into(), list(&call["fromRanges"]).len()))
            .collect()
    };
    assert_eq!(calls("callHierarchy/outgoingCalls", "to"), [("leaf".into(), 2)]);
    assert_eq!(calls("callHierarchy/incomingCalls", "from"), [("tree".into(), 1), ("user.hop".into(), 1)]);
}
