//! Asks for every feature at the tokens of the examples, whole and cut short there.
//!
//! By default it takes a sample of each file's tokens. `HOP_CASES=100000` takes them all.

use std::{fs, path::Path};

use serde_json::{Value, json};

use crate::{editor::Editor, text};

const METHODS: [&str; 19] = [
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
    "diagnostic",
    "documentSymbol",
    "foldingRange",
    "documentLink",
    "codeLens",
    "formatting",
];
const VIEWS: [&str; 4] =
    ["hop.typeOfSelection", "hop.showTranslation", "hop.showExactType", "hop.showCoreType"];

pub(crate) fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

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
fn check_ranges(answer: &Value, uri: &str, text: &str) {
    match answer {
        Value::Array(items) => items.iter().for_each(|item| check_ranges(item, uri, text)),
        Value::Object(_)
            if [&answer["uri"], &answer["textDocument"]["uri"]]
                .iter()
                .any(|other| other.is_string() && *other != uri) => {}
        Value::Object(_) if answer["start"].is_object() => _ = &text[text::bytes(text, answer)],
        Value::Object(fields) => fields.values().for_each(|field| check_ranges(field, uri, text)),
        _ => {}
    }
}

fn ask_everything(editor: &mut Editor, name: &str, offset: usize) {
    let (uri, text) = (editor.uri(name), editor.text(name));
    let position = text::position(&text, offset);
    editor.cursor = json!({"uri": uri, "range": {"start": position, "end": position}});
    let params = editor.at_cursor(json!({
        "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false},
        "options": {"tabSize": 2, "insertSpaces": true},
        "positions": [position],
        "newName": "swept",
    }));
    let features = METHODS.map(|method| (format!("textDocument/{method}"), params.clone()));
    let views = VIEWS.map(|view| {
        ("workspace/executeCommand".into(), json!({"command": view, "arguments": [editor.cursor]}))
    });
    for (method, params) in features.into_iter().chain(views) {
        let id = editor.begin(&method, params);
        let reply = editor.reply(id);
        let place =
            format!("{method} in {name} at {position}, with {} bytes left after it", text.len() - offset);
        assert!(reply["error"].is_null() || reply["error"]["code"] == -32803, "{place}: {reply}");
        assert!(
            std::panic::catch_unwind(|| check_ranges(&reply["result"], &uri, &text)).is_ok(),
            "{place}: {reply}"
        );
    }
    editor.log.clear();
}

#[test]
fn every_feature_answers_at_every_token() {
    let mut random = fastrand::Rng::with_seed(setting("HOP_SEED", 1));
    let mut editor = Editor::uninitialized("");
    let mut names = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).unwrap().flatten() {
        if let (Ok(name), Ok(text)) = (entry.file_name().into_string(), fs::read_to_string(entry.path())) {
            editor.save(&name, text);
            names.push(name);
        }
    }
    names.sort();
    assert!(!names.is_empty());
    let options = json!({"inlayHints.parameters": true, "diagnostics.workspace": false});
    editor.initialize(json!({"capabilities": crate::editor::rich(), "initializationOptions": options}));
    for name in names {
        let whole = editor.text(&name);
        let mut starts = token_starts(&whole);
        random.shuffle(&mut starts);
        starts.truncate(setting("HOP_CASES", 2) as usize);
        editor.open(&name, &whole);
        for &start in &starts {
            ask_everything(&mut editor, &name, start);
        }
        for &start in &starts {
            editor.replace(&name, &whole[..start]);
            ask_everything(&mut editor, &name, start);
        }
        editor.close(&name);
    }
}
