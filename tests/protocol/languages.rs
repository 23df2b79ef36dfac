//! TinyBang and ML-ART get their features through the same server.

use serde_json::json;

use crate::{
    editor::Editor,
    formatting::format,
    text::{self, each, list, string},
};

/// A program whose last term reads the field `width`, with the cursor on that, and is worth 81.
struct Sample {
    id: &'static str,
    file: &'static str,
    program: &'static str,
}

const SAMPLES: [Sample; 2] = [
    Sample {
        id: "tinybang",
        file: "a.tb",
        program: "let door   = 'width 80 & 'open 1 in\ndoor.$0width + 1\n",
    },
    Sample {
        id: "mlart",
        file: "a.art",
        program: "let door   = {width = 80; open = 1};;\ndoor.$0width + 1;;\n",
    },
];

fn each_language(test: impl Fn(&mut Editor, &Sample)) {
    for sample in &SAMPLES {
        test(&mut Editor::new(&format!("\n== {}\n{}", sample.file, sample.program)), sample);
    }
}

#[test]
fn hover_hints_and_the_outline() {
    each_language(|editor, sample| {
        let hover = editor.hover();
        assert!(hover.starts_with(&format!("```{}\n", sample.id)) && hover.contains("int"), "{hover}");
        assert_eq!(each(&editor.ask("documentSymbol", json!({})), "name")[0], "door");
        let hints = editor.ask("inlayHint", json!({"range": text::range((0, 0), (1, 0))}));
        assert!(string(&hints[0]["label"]).contains("width"), "{hints}");
        assert!(list(&editor.ask("semanticTokens/full", json!({}))["data"]).len() >= 5 * 4);
    });
}

#[test]
fn labels_complete_and_rename_by_flow() {
    each_language(|editor, sample| {
        let completions = editor.ask("completion", json!({}));
        let mut labels = each(&completions["items"], "label");
        labels.sort_unstable();
        assert_eq!(labels, ["open", "width"]);
        assert_eq!(editor.ask("definition", json!({}))[0]["range"]["start"]["line"], 0);
        let edit = editor.ask("rename", json!({"newName": "span"}));
        assert_eq!(editor.edited(&edit), [editor.text(sample.file).replace("width", "span")]);
    });
}

#[test]
fn a_misspelt_label_has_a_fix() {
    each_language(|editor, sample| {
        let right = editor.text(sample.file);
        editor.replace(sample.file, &right.replace(".width", ".widht"));
        let fixes = editor.ask("codeAction", json!({"context": {"diagnostics": [], "only": ["quickfix"]}}));
        assert_eq!(editor.edited(&fixes[0]["edit"]), [right]);
    });
}

#[test]
fn programs_run_and_format() {
    each_language(|editor, sample| {
        let run = list(&editor.ask("codeLens", json!({}))).next_back().unwrap()["command"].clone();
        assert!(string(&editor.request("workspace/executeCommand", run)["text"]).contains("81"));
        let text = editor.text(sample.file);
        assert_eq!(text::apply(&text, &format(editor)), text.replace("   ", " "));
    });
}

#[test]
fn an_untitled_buffer_is_in_the_language_that_the_editor_names() {
    let mut editor = Editor::new("");
    for Sample { id, program, .. } in SAMPLES {
        let uri = format!("untitled:{id}");
        editor.open_as(&uri, id, &program.replace("$0", ""));
        editor.expect_codes(&uri, &[]);
    }
}
