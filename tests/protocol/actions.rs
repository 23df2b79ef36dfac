//! Code actions and typed holes.

use serde_json::{Value, json};

use crate::{
    editor::Editor,
    text::{self, each, list, string},
};

fn actions(editor: &mut Editor, only: &str) -> Value {
    editor.ask("codeAction", json!({"context": {"diagnostics": [], "only": [only]}}))
}

/// The file after the first action of this kind.
fn applied(fixture: &str, kind: &str) -> String {
    let mut editor = Editor::new(fixture);
    let offered = actions(&mut editor, kind);
    assert!(!offered[0].is_null(), "no {kind} in {fixture}");
    editor.edited(&offered[0]["edit"]).remove(0)
}

#[test]
fn a_suggestion_is_a_preferred_fix_of_its_diagnostic() {
    let mut editor = Editor::new("colour = 1;; col$0or");
    let fix = actions(&mut editor, "quickfix")[0].take();
    assert_eq!(
        (&fix["isPreferred"], each(&fix["diagnostics"], "code")),
        (&json!(true), vec!["unknown-name"])
    );
    assert_eq!(editor.edited(&fix["edit"]), ["colour = 1;; colour"]);
}

#[test]
fn what_is_missing_is_added_and_what_is_unused_removed() {
    assert!(
        applied("fare trip = trip.miles * trip.rate;;\nfare $0{miles = 2}$1;;", "quickfix")
            .contains("rate = ")
    );
    assert!(applied("$0{red = 0} [green]$1;;", "quickfix").contains("green = "));
    assert!(
        applied("fare (miles rate) = miles * rate;;\n$0fare (miles = 2) !$1;;", "quickfix")
            .contains("(rate = ")
    );
    assert_eq!(applied("f = let $0spare = 1 in 2;;", "quickfix"), "f = 2;;");
}

#[test]
fn a_signature_is_added_with_the_files_own_line_ends() {
    assert_eq!(
        applied("$0next n = n + 1;;\r\n", "refactor.rewrite"),
        "next :: Int -> Int;;\r\nnext n = n + 1;;\r\n"
    );
}

#[test]
fn a_definition_is_extracted_and_inlined() {
    let extracted = applied("f n = ($0n * 2$1) + 1;;", "refactor.extract");
    assert!(extracted.contains("= n * 2") && !extracted.contains("(n * 2) + 1"), "{extracted}");
    assert!(applied("two = 1 + 1;;\nsix = $0two * 3;;", "refactor.inline").contains("six = (1 + 1) * 3;;"));
}

#[test]
fn a_client_that_knows_only_commands_gets_the_edit_through_one() {
    let mut editor =
        Editor::with("colour = 1;; col$0or", json!({"capabilities": {"workspace": {"applyEdit": true}}}));
    let command = actions(&mut editor, "quickfix")[0].take();
    editor.request("workspace/executeCommand", command);
    let edits = editor.take("workspace/applyEdit")["edit"]["changes"][editor.uri("main.hop")].take();
    assert_eq!(text::apply(&editor.text("main.hop"), &edits), "colour = 1;; colour");
}

#[test]
fn commands_are_among_the_actions_only_when_the_user_asks() {
    let mut editor = Editor::new("1 $0+ 2");
    assert_eq!(actions(&mut editor, "source"), json!([]));
    let asked = editor.ask("codeAction", json!({"context": {"diagnostics": [], "triggerKind": 1}}));
    let run = list(&asked).find(|action| action["title"] == "Run").unwrap();
    assert_eq!(editor.request("workspace/executeCommand", run["command"].clone())["text"], "3");
}

#[test]
fn only_views_that_have_an_answer_are_offered() {
    let context = json!({"context": {"diagnostics": [], "only": ["source"], "triggerKind": 1}});
    let offered = Editor::new("\n== a.art\nlet $0n = 1;;").ask("codeAction", context);
    assert_eq!(each(&offered, "title"), ["Show the type of the selection", "Show the exact type"]);
}

#[test]
fn a_hole_shows_the_type_wanted_and_the_names_that_fit() {
    let mut editor = Editor::new("count = 1;; title = \"a\";;\n2 * $0?;;");
    let message = editor.expect_codes("main.hop", &["hole"])[0]["message"].take();
    let message = string(&message);
    assert!(message.contains("Int") && message.contains("count") && !message.contains("title"), "{message}");
}
