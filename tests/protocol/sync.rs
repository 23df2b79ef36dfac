//! The server's text is the editor's, whatever the positions, line ends and order of edits.

use hop_harness::for_cases;
use serde_json::{Value, json};

use crate::{
    editor::{Editor, PUBLISH},
    text::{self, each, range},
};

fn symbols(editor: &mut Editor) -> Vec<String> {
    each(&editor.ask("documentSymbol", json!({})), "name").into_iter().map(String::from).collect()
}

#[test]
fn columns_count_in_the_unit_that_was_agreed() {
    let encodings = [
        (json!(null), "utf-16", 13),
        (json!(["utf-8", "utf-16"]), "utf-8", 16),
        (json!(["utf-32"]), "utf-32", 12),
    ];
    for (offered, agreed, column) in encodings {
        let params = json!({"capabilities": {"general": {"positionEncodings": offered}}});
        let mut editor = Editor::with("$0s = \"😀é\" ++ oops;;", params);
        assert_eq!(editor.offers["positionEncoding"], agreed);
        let place = range((0, column), (0, column + 4));
        assert_eq!(editor.expect_codes("main.hop", &["unknown-name"])[0]["range"], place);
        editor.change("main.hop", json!([{"range": place, "text": "s"}]));
        editor.expect_codes("main.hop", &[]);
        editor.move_to("main.hop", 0, column);
        assert_eq!(editor.ask("hover", json!({}))["range"], range((0, column), (0, column + 1)));
    }
}

#[test]
fn lines_end_in_lf_crlf_or_cr() {
    for end in ["\n", "\r\n", "\r"] {
        let mut editor = Editor::new(&["$0-- note", "a = 1;;", "b = oops;;", ""].join(end));
        let place = range((2, 4), (2, 8));
        assert_eq!(editor.expect_codes("main.hop", &["unknown-name"])[0]["range"], place);
        editor.change("main.hop", json!([{"range": place, "text": "a"}]));
        editor.expect_codes("main.hop", &[]);
    }
}

#[test]
fn a_byte_order_mark_in_a_buffer_moves_no_column() {
    let mut editor = Editor::new("\u{feff}a = oops;;$0");
    assert_eq!(editor.expect_codes("main.hop", &["unknown-name"])[0]["range"], range((0, 5), (0, 9)));
}

#[test]
fn ranges_past_the_end_are_clamped() {
    let mut editor = Editor::new("$0a = 1;; gone = 0;;\r\nb = 2;;");
    editor.change("main.hop", json!([{"range": range((0, 7), (0, 500)), "text": ""}]));
    editor.change("main.hop", json!([{"range": range((9, 9), (99, 0)), "text": "\nc = 3;; d = 4;;"}]));
    editor.change("main.hop", json!([{"range": range((2, 7), (1 << 53, 1 << 53)), "text": ""}]));
    editor.expect_codes("main.hop", &[]);
    assert_eq!(symbols(&mut editor), ["a", "b", "c"]);
}

#[test]
fn a_burst_of_edits_applies_in_order_and_no_old_result_follows_a_newer() {
    let mut editor = Editor::new("$0x = oops;;");
    let mut name = String::from("x");
    for n in 1..=300 {
        let letter = char::from(b'a' + (n % 26) as u8);
        editor.change("main.hop", json!([{"range": range((0, n), (0, n)), "text": letter}]));
        name.push(letter);
        if n % 40 == 0 {
            editor.expect_codes("main.hop", &["unknown-name"]);
        }
    }
    assert_eq!(symbols(&mut editor), [name]);
    editor.expect_codes("main.hop", &["unknown-name"]);
    let pushes = editor.received(PUBLISH).into_iter().filter(|push| !push["version"].is_null());
    let versions: Vec<_> = pushes
        .map(|push| {
            (push["version"].as_u64().unwrap(), &push["diagnostics"][0]["range"]["start"]["character"])
        })
        .inspect(|(version, column)| assert_eq!(**column, version + 3))
        .map(|(version, _)| version)
        .collect();
    assert!(versions.is_sorted(), "{versions:?}");
}

#[test]
fn the_changes_of_one_message_apply_one_after_another() {
    let mut editor = Editor::new("$0x = 1;;");
    for_cases(40, |case| {
        let random = &mut case.rng;
        // Each change is to the name, after its first letter.
        const AFTER_NAME: &str = " = 1;;";
        let mut text = format!("aébcd𝑥fgh{AFTER_NAME}");
        editor.replace("main.hop", &text);
        let mut change = || {
            let places: Vec<_> = text
                .char_indices()
                .map(|(at, _)| at)
                .filter(|&at| at > 0 && at <= text.len() - AFTER_NAME.len())
                .collect();
            let start = random.usize(..places.len());
            let (start, end) = (places[start], places[(start + random.usize(..3)).min(places.len() - 1)]);
            let new = ["", "y", "é𝑥"][random.usize(..3)];
            let range = text::range_of(&text, start..end);
            text.replace_range(start..end, new);
            json!({"range": range, "text": new})
        };
        let changes: Value = (0..6).map(|_| change()).collect();
        editor.change("main.hop", changes.clone());
        assert_eq!(symbols(&mut editor), [&text[..text.len() - AFTER_NAME.len()]], "{changes}");
    });
}

#[test]
fn an_untitled_buffer_works_and_its_diagnostics_go_with_it() {
    let mut editor = Editor::new("\n== lib.hop\none = 1;;");
    editor.open("untitled:Untitled-1", "import \"lib.hop\";;\ntwo = one + 1;;\noops");
    editor.expect_codes("untitled:Untitled-1", &["unknown-name"]);
    editor.move_to("untitled:Untitled-1", 1, 0);
    assert!(editor.hover().contains("two :: Int"));
    editor.close("untitled:Untitled-1");
    editor.expect_codes("untitled:Untitled-1", &[]);
}

#[test]
fn closing_discards_unsaved_text() {
    let mut editor = Editor::new("$0a = oops;;");
    editor.replace("main.hop", "a = 1;;");
    editor.expect_codes("main.hop", &[]);
    editor.close("main.hop");
    editor.expect_codes("main.hop", &["unknown-name"]);

    editor.open("never-saved.hop", "b = oops;;");
    editor.expect_codes("never-saved.hop", &["unknown-name"]);
    editor.close("never-saved.hop");
    editor.expect_codes("never-saved.hop", &[]);
}

#[test]
fn undoing_gives_the_saved_texts_results() {
    let mut editor = Editor::new("$0a = 1;; b = oops;;");
    let (diagnostics, hover) = (editor.expect_codes("main.hop", &["unknown-name"]), editor.hover());
    editor.replace("main.hop", "a = \"text\";;");
    editor.expect_codes("main.hop", &[]);
    assert_ne!(editor.hover(), hover);
    editor.replace("main.hop", "a = 1;; b = oops;;");
    assert_eq!((editor.expect_codes("main.hop", &["unknown-name"]), editor.hover()), (diagnostics, hover));
}
