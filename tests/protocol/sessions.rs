//! After any run of openings, edits, closings and changes on disk, an editor shows what a fresh server finds.

use std::{collections::BTreeMap, fs};

use hop_harness::for_cases;
use serde_json::{Value, json};
use tower_lsp::lsp_types::FileChangeType;

use crate::editor::{Editor, last_push};

const NAMES: [&str; 4] = ["a", "b", "c", "d"];

/// A definition that is a number, a string, a slip, or whatever another file's is.
fn program(random: &mut fastrand::Rng, name: &str) -> String {
    let other = NAMES[random.usize(..NAMES.len())];
    match random.u8(..6) {
        0 => format!("{name} = 1;;"),
        1 => format!("{name} = \"one\";;"),
        2 => format!("{name} = (1 +"),
        3 => format!("import \"{other}.hop\";;\n{name} = {other} + 1;;"),
        _ => format!("import \"{other}.hop\";;\n{name} = {other};;"),
    }
}

/// Does one thing to one file, and waits for nothing.
fn act(editor: &mut Editor, random: &mut fastrand::Rng, open: &mut BTreeMap<String, String>) {
    let name = NAMES[random.usize(..NAMES.len())];
    let (file, text) = (format!("{name}.hop"), program(random, name));
    match random.u8(..7) {
        0 => {
            let existed = editor.path(&file).exists();
            editor.save(&file, text);
            editor.report(&file, if existed { FileChangeType::CHANGED } else { FileChangeType::CREATED });
        }
        1 if fs::remove_file(editor.path(&file)).is_ok() => editor.report(&file, FileChangeType::DELETED),
        2 if open.remove(&file).is_some() => editor.close(&file),
        3 => {
            editor.move_to(&file, 1, 0);
            let params = editor.at_cursor(json!({"context": {"includeDeclaration": true}}));
            editor.begin(["textDocument/hover", "textDocument/references"][random.usize(..2)], params);
        }
        _ => match open.insert(file.clone(), text.clone()) {
            Some(_) => _ = editor.replace(&file, &text),
            None => editor.open(&file, &text),
        },
    }
}

#[test]
fn pushed_diagnostics_settle_on_those_of_a_fresh_server() {
    for_cases(10, |case| {
        let (mut editor, mut open) = (Editor::plain(""), BTreeMap::new());
        for _ in 0..case.rng.usize(1..60) {
            act(&mut editor, &mut case.rng, &mut open);
        }

        let mut fresh = Editor::with("", json!({"capabilities": {}, "rootUri": editor.uri("")}));
        open.iter().for_each(|(file, text)| fresh.open(&editor.uri(file), text));
        for uri in NAMES.map(|name| editor.uri(&format!("{name}.hop"))) {
            let report = fresh.request("textDocument/diagnostic", json!({"textDocument": {"uri": uri}}));
            let expected = &report["items"];
            case.trying(&format!("with {open:?} open, {uri} should have {expected}"));
            editor.wait(|log| {
                let shown = last_push(log, &uri).map_or(json!([]), |push| push["diagnostics"].clone());
                (shown == *expected).then_some(())
            });
        }
        assert_eq!(editor.log.iter().find_map(|message| message.get("error")), None::<&Value>);
    });
}
