//! Symbols, semantic tokens, folding and selection ranges.

use serde_json::{Value, json};

use crate::{
    editor::Editor,
    text::{self, each, list, string},
};

#[test]
fn symbols_nest_only_for_a_client_that_takes_it() {
    let fixture = "$0door = {width = 80};;\ntype Id = Int;;";
    let nested = Editor::new(fixture).ask("documentSymbol", json!({}));
    assert_eq!(
        (each(&nested, "name"), each(&nested[0]["children"], "name")),
        (vec!["door", "Id"], vec!["width"])
    );
    let flat = Editor::plain(fixture).ask("documentSymbol", json!({}));
    assert_eq!(each(&flat, "name"), ["door", "width", "Id"]);
    assert_eq!(
        (&flat[1]["containerName"], &flat[1]["location"]["range"]),
        (&json!("door"), &text::range((0, 8), (0, 13)))
    );
}

#[test]
fn workspace_symbols_come_best_first() {
    let mut editor =
        Editor::new("parseAll = 1;; pair = 2;; other = 3;;\n== in/b.hop\nsparse = 4;; par = 5;;");
    let found = editor.request("workspace/symbol", json!({"query": "PAR"}));
    assert_eq!(each(&found, "name"), ["par", "parseAll", "sparse", "pair"]);
}

/// Each token's text, type and modifiers.
fn decoded(editor: &Editor, data: &Value) -> Vec<String> {
    let (text, legend) = (editor.text("main.hop"), &editor.offers["semanticTokensProvider"]["legend"]);
    let numbers: Vec<_> = list(data).map(|number| number.as_u64().unwrap()).collect();
    let (mut line, mut column) = (0, 0);
    let decode = |token: &[u64]| {
        (line, column) = (line + token[0], if token[0] == 0 { column + token[1] } else { token[1] });
        let name = &text[text::bytes(&text, &text::range((line, column), (line, column + token[2])))];
        let modifiers =
            list(&legend["tokenModifiers"]).enumerate().filter(|(bit, _)| token[4] >> bit & 1 == 1);
        let kind = string(&legend["tokenTypes"][token[3] as usize]);
        modifiers.fold(format!("{name} {kind}"), |all, (_, modifier)| format!("{all}.{}", string(modifier)))
    };
    numbers.chunks(5).map(decode).collect()
}

#[test]
fn dynamically_bound_names_stand_out() {
    let mut editor = Editor::new("$0f é𝑥 = not é𝑥.on;;\nq = '(n + 1);;");
    let full = editor.ask("semanticTokens/full", json!({}));
    let tokens = decoded(&editor, &full["data"]);
    assert_eq!(
        tokens[..5],
        [
            "f function.declaration",
            "é𝑥 parameter.declaration",
            "not function.defaultLibrary",
            "é𝑥 parameter",
            "on property"
        ]
    );
    assert_eq!(tokens[6], "n variable.dynamic");
    let part = editor.ask("semanticTokens/range", json!({"range": text::range((1, 0), (2, 0))}));
    assert_eq!(decoded(&editor, &part["data"]), tokens[5..]);
}

#[test]
fn a_delta_turns_the_old_tokens_into_the_new() {
    let mut editor = Editor::new("$0a = 1;;\nb = a;;\nc = b;;");
    let old = editor.ask("semanticTokens/full", json!({}));
    editor.replace("main.hop", "a = 1;;\nb x = a + x;;\nc = a;;");
    let edit = editor.ask("semanticTokens/full/delta", json!({"previousResultId": old["resultId"]}))["edits"]
        [0]
    .take();
    let (start, count) =
        (edit["start"].as_u64().unwrap() as usize, edit["deleteCount"].as_u64().unwrap() as usize);
    let mut data: Vec<_> = list(&old["data"]).collect();
    data.splice(start..start + count, list(&edit["data"]));
    let new = editor.ask("semanticTokens/full/delta", json!({"previousResultId": "unknown"}));
    assert!(start > 0 && json!(data) == new["data"], "{edit}");
}

#[test]
fn comments_and_definitions_fold() {
    let folds = Editor::new("$0-- One.\n-- Two.\nr = {\n  a = 1,\n  b = 2};;\nshort = 1;;\n")
        .ask("foldingRange", json!({}));
    assert_eq!(
        folds,
        json!([{"startLine": 0, "endLine": 1, "kind": "comment"}, {"startLine": 2, "endLine": 4}])
    );
}

#[test]
fn a_selection_grows_from_the_token_outwards() {
    let mut editor = Editor::new("f n = 2 * (n$0 + 1);;");
    let position = editor.cursor["range"]["start"].clone();
    let (first, text) =
        (editor.ask("selectionRange", json!({"positions": [position]}))[0].take(), editor.text("main.hop"));
    let steps = std::iter::successors(Some(&first), |step| step.get("parent"));
    let selected: Vec<_> = steps.map(|step| &text[text::bytes(&text, &step["range"])]).take(4).collect();
    assert_eq!(selected, ["n", "n + 1", "(n + 1)", "2 * (n + 1)"]);
}
