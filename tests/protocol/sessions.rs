//! After any run of openings, edits, closings and changes on disk, an editor shows what a fresh server finds.

use std::{collections::BTreeMap, fs};

use serde_json::{Value, json};

use crate::{
    editor::{Editor, PUBLISH},
    sweep::setting,
};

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
    let tell = |editor: &mut Editor, kind: u8| {
        let changes = json!([{"uri": editor.uri(&file), "type": kind}]);
        editor.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    };
    match random.u8(..7) {
        0 => {
            let existed = editor.path(&file).exists();
            editor.save(&file, text);
            tell(editor, if existed { 2 } else { 1 });
        }
        1 if fs::remove_file(editor.path(&file)).is_ok() => tell(editor, 3),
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
    let first_seed = setting("HOP_SEED", 1);
    let (mut editor, mut open) = (Editor::with("", json!({"capabilities": {}})), BTreeMap::new());
    for seed in first_seed..first_seed + setting("HOP_CASES", 10) {
        let mut random = fastrand::Rng::with_seed(seed);
        (0..random.usize(1..30)).for_each(|_| act(&mut editor, &mut random, &mut open));

        let mut fresh = Editor::with("", json!({"capabilities": {}, "rootUri": editor.uri("")}));
        open.iter().for_each(|(file, text)| fresh.open(&editor.uri(file), text));
        for uri in NAMES.map(|name| editor.uri(&format!("{name}.hop"))) {
            let expected =
                fresh.request("textDocument/diagnostic", json!({"textDocument": {"uri": uri}}))["items"]
                    .take();
            println!("seed {seed}, with {open:?} open: {uri} should have {expected}");
            editor.wait(|log| {
                let last = log
                    .iter()
                    .rfind(|message| message["method"] == PUBLISH && message["params"]["uri"] == uri);
                (last.map_or(&json!([]), |last| &last["params"]["diagnostics"]) == &expected).then_some(())
            });
        }
        assert_eq!(editor.log.iter().find_map(|message| message.get("error")), None::<&Value>);
    }
}
