//! Asks for every feature at the tokens of the examples, whole and cut short there.
//!
//! By default it takes a sample of each file's tokens. `HOP_CASES=100000` takes them all.

use std::{fs, panic};

use hop_harness::{in_repository, setting};
use serde_json::{Value, json};

use crate::{
    editor::{Editor, rich},
    process::REFUSED,
    text::{self, Lines},
};

const ABOUT_A_PLACE: [&str; 13] = [
    "hover",
    "completion",
    "signatureHelp",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "codeAction",
    "inlayHint",
    "semanticTokens/range",
    "selectionRange",
    "prepareCallHierarchy",
];
const ABOUT_THE_FILE: [&str; 7] = [
    "diagnostic",
    "documentSymbol",
    "foldingRange",
    "documentLink",
    "codeLens",
    "formatting",
    "semanticTokens/full",
];
const VIEWS: [&str; 4] =
    ["hop.typeOfSelection", "hop.showTranslation", "hop.showExactType", "hop.showCoreType"];

/// The starts of words, and of each other character but a space.
fn token_starts(text: &str) -> Vec<usize> {
    let is_inside_word =
        |at: usize, c: char| c.is_alphanumeric() && text[..at].ends_with(char::is_alphanumeric);
    text.char_indices()
        .filter(|&(at, c)| !c.is_whitespace() && !is_inside_word(at, c))
        .map(|(at, _)| at)
        .collect()
}

/// Panics at a range, in an answer about `text`, that does not lie in it.
fn check_ranges(answer: &Value, uri: &str, lines: &Lines<'_>) {
    let is_elsewhere = |other: &Value| other.is_string() && other != uri;
    match answer {
        Value::Array(items) => items.iter().for_each(|item| check_ranges(item, uri, lines)),
        Value::Object(_) if is_elsewhere(&answer["uri"]) || is_elsewhere(&answer["textDocument"]["uri"]) => {}
        Value::Object(_) if answer["start"].is_object() => {
            assert!(lines.offset(&answer["start"]) <= lines.offset(&answer["end"]))
        }
        Value::Object(fields) => fields.values().for_each(|field| check_ranges(field, uri, lines)),
        _ => {}
    }
}

/// Asks all that concerns the place at `offset`, and the `others` too.
fn ask_at(editor: &mut Editor, name: &str, offset: usize, others: &[&str]) {
    let (uri, text) = (editor.uri(name), editor.text(name));
    let position = text::position(&text, offset);
    editor.cursor = json!({"uri": uri, "range": {"start": position, "end": position}});
    let params = editor.at_cursor(json!({
        "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false},
        "options": {"tabSize": 2, "insertSpaces": true},
        "positions": [position],
        "newName": "swept",
    }));
    let features =
        ABOUT_A_PLACE.iter().chain(others).map(|method| (format!("textDocument/{method}"), params.clone()));
    let views = VIEWS.map(|view| {
        ("workspace/executeCommand".into(), json!({"command": view, "arguments": [editor.cursor]}))
    });
    // All at once, as an editor asks.
    let requests: Vec<_> =
        features.chain(views).map(|(method, params)| (editor.begin(&method, params), method)).collect();
    let lines = Lines::new(&text);
    for (id, method) in requests {
        let reply = editor.reply(id);
        let place =
            format!("{method} in {name} at {position}, with {} bytes left after it", text.len() - offset);
        assert!(reply["error"].is_null() || reply["error"]["code"] == REFUSED, "{place}: {reply}");
        assert!(
            panic::catch_unwind(|| check_ranges(&reply["result"], &uri, &lines)).is_ok(),
            "{place}: {reply}"
        );
    }
    editor.log.clear();
}

/// An editor on a copy of the examples, and their names.
fn examples() -> (Editor, Vec<String>) {
    let (mut editor, mut names) = (Editor::uninitialized(""), Vec::new());
    for entry in fs::read_dir(in_repository("examples")).unwrap().flatten() {
        if let (Ok(name), Ok(text)) = (entry.file_name().into_string(), fs::read_to_string(entry.path())) {
            editor.save(&name, text);
            names.push(name);
        }
    }
    names.sort();
    let options = json!({"inlayHints.parameters": true, "diagnostics.workspace": false});
    editor.initialize(json!({"capabilities": rich(), "initializationOptions": options}));
    (editor, names)
}

#[test]
fn every_feature_answers_at_every_token() {
    let mut random = fastrand::Rng::with_seed(setting("HOP_SEED", 1));
    let (mut editor, names) = examples();
    assert!(!names.is_empty());
    for name in names {
        let whole = editor.text(&name);
        let mut starts = token_starts(&whole);
        random.shuffle(&mut starts);
        starts.truncate(setting("HOP_CASES", 4) as usize);
        editor.open(&name, &whole);
        ask_at(&mut editor, &name, 0, &ABOUT_THE_FILE);
        for &start in &starts {
            ask_at(&mut editor, &name, start, &[]);
        }
        for &start in &starts {
            editor.replace(&name, &whole[..start]);
            ask_at(&mut editor, &name, start, &ABOUT_THE_FILE);
        }
        editor.close(&name);
    }
}
