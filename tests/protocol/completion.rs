//! Completion and signature help.

use serde_json::{Value, json};

use crate::{
    editor::Editor,
    text::{self, each, list, string},
};

fn labels(fixture: &str) -> Vec<String> {
    let found = Editor::new(fixture).ask("completion", json!({}));
    let mut labels: Vec<_> = each(&found["items"], "label").into_iter().map(String::from).collect();
    labels.sort();
    labels
}

fn item(editor: &mut Editor, label: &str) -> Value {
    let found = editor.ask("completion", json!({}));
    list(&found["items"]).find(|item| item["label"] == label).unwrap_or_else(|| panic!("{found}")).clone()
}

#[test]
fn after_a_dot_come_exactly_the_fields() {
    assert_eq!(
        labels("door n = {width = n, open = [true]};; other = {x = 1};;\nd = ((door 1).$0"),
        ["open", "width"]
    );
}

#[test]
fn names_come_with_their_types_and_replace_the_word_so_far() {
    let mut editor = Editor::new("-- Twice *n*.\ndouble n = n * 2;;\nfour = dou$0 2;;");
    let item = item(&mut editor, "double");
    assert_eq!(item["detail"], "Int -> Int");
    assert_eq!(item["documentation"], json!({"kind": "markdown", "value": r"Twice \*n\*."}));
    assert!(text::apply(&editor.text("main.hop"), &json!([item["textEdit"]])).ends_with("four = double 2;;"));
}

#[test]
fn inside_a_word_a_client_that_can_choose_may_keep_the_rest() {
    let capabilities =
        json!({"textDocument": {"completion": {"completionItem": {"insertReplaceSupport": true}}}});
    let mut editor = Editor::with("double = 2;;\ndo$0zen", json!({"capabilities": capabilities}));
    let edit = item(&mut editor, "double")["textEdit"].take();
    assert_eq!(
        [&edit["insert"], &edit["replace"]],
        [&text::range((1, 0), (1, 2)), &text::range((1, 0), (1, 5))]
    );
}

#[test]
fn parameters_cases_needed_fields_and_paths_are_offered() {
    let has = |fixture, wanted: &str, unwanted: &str| {
        let labels = labels(fixture);
        assert!(labels.iter().any(|label| label == wanted), "{fixture}: {labels:?}");
        assert!(labels.iter().all(|label| label != unwanted), "{fixture}: {labels:?}");
    };
    has("fare (miles rate) = miles * rate;;\nfare (miles = 2) ($0", "rate", "miles");
    has("light n = if n < 1 then [red] else [green];;\n{red = 0, $0} (light 1);;", "green", "red");
    has("fare trip = trip.miles * trip.rate;;\nfare {miles = 2, $0};;", "rate", "miles");
    has("import \"lib/$0\n== lib/a.hop\na = 1;;\n== lib/notes.txt\nx", "a.hop", "notes.txt");
}

#[test]
fn snippets_go_only_to_a_client_that_has_them() {
    let fixture = "light n = if n < 1 then [red n] else [green];;\n{$0} (light 1);;";
    let plain = item(&mut Editor::plain(fixture), "red");
    assert!(
        plain["insertTextFormat"].is_null() && !string(&plain["textEdit"]["newText"]).contains('$'),
        "{plain}"
    );
    let rich = item(&mut Editor::new(fixture), "red");
    assert!(rich["insertTextFormat"] == 2 && string(&rich["textEdit"]["newText"]).contains("${1:"), "{rich}");
}

#[test]
fn a_slash_that_divides_opens_no_list() {
    let context = json!({"context": {"triggerKind": 2, "triggerCharacter": "/"}});
    assert_eq!(Editor::new("half n = n /$0").ask("completion", context)["items"], json!([]));
}

#[test]
fn signature_help_marks_the_active_parameter() {
    let active = |fixture| {
        let help = Editor::new(fixture).ask("signatureHelp", json!({}));
        let signature = &help["signatures"][0];
        let place = &signature["parameters"][help["activeParameter"].as_u64().unwrap() as usize]["label"];
        let label: Vec<_> = string(&signature["label"]).encode_utf16().collect();
        String::from_utf16(&label[place[0].as_u64().unwrap() as usize..place[1].as_u64().unwrap() as usize])
            .unwrap()
    };
    assert!(active("é𝑥 n s = show (n + 1) ++ s;;\né𝑥 1 $0").ends_with("String"));
    assert_eq!(active("fare (miles rate) = miles * rate;;\nfare (miles = 2) (rate = $0"), "rate: Int");
}
