//! Hover, inlay hints, type lenses and views.

use serde_json::{Value, json};

use crate::{
    editor::{Editor, assert_opens_as_document, rich},
    text::{self, list, string},
};

#[test]
fn hover_shows_a_recursive_type_and_the_doc_comment() {
    let hover =
        Editor::new("-- How many links.\n$0links c = {end = 0, link rest = 1 + links rest} c;;").hover();
    assert!(
        hover.starts_with("```hop\nlinks :: A -> Int where A = [end] | [link A]\n```\n\nHow many links."),
        "{hover}"
    );
}

#[test]
fn hover_at_a_use_shows_the_type_there_too() {
    let hover = Editor::new("same x = x;; n = $0same 1;;").hover();
    assert!(hover.contains("same :: a -> a") && hover.contains("Int -> Int"), "{hover}");
}

#[test]
fn hover_on_a_field_shows_its_type_and_doc_comment() {
    let hover = Editor::new("door = {\n  -- In centimetres.\n  width = 80,\n};;\ndoor.wi$0dth").hover();
    assert!(hover.contains("width :: Int") && hover.contains("In centimetres."), "{hover}");
}

#[test]
fn hover_outlives_errors_beside_and_inside_a_definition() {
    assert!(Editor::new("broken = (1 +\n$0fine x = x + 1;;").hover().contains("fine :: Int -> Int"));
    assert!(Editor::new("$0wrong x = x + \"one\";;").hover().contains("wrong :: Int -> Int"));
}

#[test]
fn a_users_text_is_not_markdown() {
    let fixture = "-- [Click](command:x) <b>now</b>\n$0r = {\"```\" = 1};;";
    let hover = Editor::new(fixture).hover();
    assert!(
        hover.starts_with("````hop\n") && hover.contains(r"\[Click\](command:x) \<b>now\</b>"),
        "{hover}"
    );
    let plain = Editor::plain(fixture).ask("hover", json!({}))["contents"].take();
    assert_eq!(plain["kind"], "plaintext");
    assert!(
        string(&plain["value"]).starts_with("r :: {\"```\": Int}\n\n[Click](command:x) <b>now</b>"),
        "{plain}"
    );
}

/// The text with its hints written in.
fn hinted(editor: &mut Editor) -> String {
    let hints = editor.ask("inlayHint", json!({"range": text::range((0, 0), (99, 0))}));
    let insert = |hint: &Value| {
        let range = json!({"start": hint["position"], "end": hint["position"]});
        json!({"range": range, "newText": format!("«{}»", string(&hint["label"]))})
    };
    text::apply(&editor.text("main.hop"), &list(&hints).map(insert).collect())
}

#[test]
fn each_kind_of_hint_has_a_setting() {
    let mut editor = Editor::new("$0next n = let m = n + 1 in m;;");
    assert_eq!(hinted(&mut editor), "next n = let m«:: Int» = n + 1 in m;;«:: Int -> Int»");
    let mut set = |hints| {
        editor
            .notify("workspace/didChangeConfiguration", json!({"settings": {"hop": {"inlayHints": hints}}}));
        editor.take("workspace/inlayHint/refresh");
        hinted(&mut editor)
    };
    assert_eq!(set(json!({"locals": false, "maxLength": 6})), "next n = let m = n + 1 in m;;«:: Int -…»");
    assert_eq!(
        set(json!({"definitions": false, "parameters": true})),
        "next n«:: Int» = let m«:: Int» = n + 1 in m;;"
    );
}

#[test]
fn lenses_show_types_when_asked_to() {
    let options = json!({"codeLens.types": true, "codeLens.run": false});
    let mut editor = Editor::with(
        "$0next n = n + 1;;\nnext 1",
        json!({"capabilities": rich(), "initializationOptions": options}),
    );
    let lenses = editor.ask("codeLens", json!({}));
    assert_eq!(list(&lenses).len(), 1);
    assert_eq!(
        editor.request("codeLens/resolve", lenses[0].clone())["command"]["title"],
        "next :: Int -> Int"
    );
}

#[test]
fn a_selection_has_a_type() {
    let mut editor = Editor::new("f n = show ($0 n + 1$1);;");
    assert_eq!(
        editor.execute("hop.typeOfSelection"),
        json!({"text": "Int", "failed": false, "language": "hop"})
    );
    assert_eq!(editor.take("window/showMessage")["message"], "Int");
}

#[test]
fn views_show_the_definition_under_the_cursor() {
    let params = json!({"capabilities": {}, "initializationOptions": {"showsResults": true}});
    let mut editor = Editor::with("other = 0;;\nnext n = $0n + 1;;\n\n", params);
    for (command, part) in
        [("hop.showTranslation", "λ"), ("hop.showExactType", "next :: "), ("hop.showCoreType", "next :: ")]
    {
        let view = editor.execute(command);
        let text = string(&view["text"]);
        assert!(view["failed"] == false && text.contains(part) && !text.contains("other"), "{view}");
    }
    editor.move_to("main.hop", 2, 0);
    assert_eq!(editor.execute("hop.showExactType")["failed"], true);
    assert!(editor.received("window/showMessage").is_empty());
}

#[test]
fn a_long_view_opens_as_a_document_in_a_client_that_is_not_ours() {
    assert_opens_as_document("a = 1;;\n$0\nb = 2;;", "hop.showTranslation");
}
