//! Renaming names and labels.

use serde_json::json;

use crate::{
    editor::Editor,
    process::REFUSED,
    text::{self, string},
};

#[test]
fn a_field_is_renamed_wherever_it_flows_and_nowhere_else() {
    let mut editor = Editor::new(
        "import \"lib.hop\";;\nbill {$0rate = 2};;\n{rate = \"other\"};;\n== lib.hop\nbill :: {rate: Int} -> Int;;\nbill job = job.rate;;",
    );
    assert_eq!(
        editor.ask("prepareRename", json!({})),
        json!({"range": text::range((1, 6), (1, 10)), "placeholder": "rate"})
    );
    let edit = editor.ask("rename", json!({"newName": "fee"}));
    assert_eq!(
        editor.edited(&edit),
        [
            "bill :: {fee: Int} -> Int;;\nbill job = job.fee;;",
            "import \"lib.hop\";;\nbill {fee = 2};;\n{rate = \"other\"};;"
        ]
    );
}

#[test]
fn a_rename_is_refused_with_its_reason() {
    for (fixture, name, reason) in [
        ("f $0x = \\y -> x + y;;", "y", "`y`"),
        ("{$0a = 1, b = 2};;", "b", "`b`"),
        ("$0reverse #[1];;", "flipped", "prelude"),
        ("$0a = 1;;", "1 +", "`1 +`"),
    ] {
        let mut editor = Editor::new(fixture);
        let params = editor.at_cursor(json!({"newName": name}));
        let id = editor.begin("textDocument/rename", params);
        let error = editor.reply(id)["error"].take();
        assert!(error["code"] == REFUSED && string(&error["message"]).contains(reason), "{fixture}: {error}");
    }
}

#[test]
fn edits_are_made_to_what_unopened_files_hold_now() {
    let mut editor = Editor::plain("$0one = 1;;\n== a.hop\nimport \"main.hop\";; one");
    editor.request("workspace/symbol", json!({"query": ""}));
    editor.save("a.hop", "import \"main.hop\";;\n\none");
    editor.save("b.hop", "import \"main.hop\";; one");
    let changes = editor.ask("rename", json!({"newName": "unit"}))["changes"].take();
    let edited = |name| text::apply(&editor.text(name), &changes[editor.uri(name)]);
    assert_eq!(
        [edited("a.hop"), edited("b.hop")],
        ["import \"main.hop\";;\n\nunit", "import \"main.hop\";; unit"]
    );
}
