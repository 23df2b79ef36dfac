//! Formatting.

use serde_json::{Value, json};

use crate::{
    editor::Editor,
    text::{self, string},
};

pub(crate) fn format(editor: &mut Editor) -> Value {
    editor.ask("formatting", json!({"options": {"tabSize": 4, "insertSpaces": true}}))
}

#[test]
fn formatting_keeps_comments_and_line_ends_and_is_done_at_once() {
    for end in ["\n", "\r\n", "\r"] {
        let mut editor = Editor::new(&"$0-- é😀\nf   x=x+1;;\n\n\n\ng=2".replace('\n', end));
        let formatted = text::apply(&editor.text("main.hop"), &format(&mut editor));
        assert_eq!(formatted, "-- é😀\nf x = x + 1;;\n\ng = 2;;\n".replace('\n', end));
        editor.replace("main.hop", &formatted);
        assert_eq!(format(&mut editor), json!([]));
    }
}

#[test]
fn a_file_that_does_not_parse_is_left_alone_with_a_message() {
    let mut editor = Editor::new("$0a=1;;\nb = (;;");
    assert_eq!(format(&mut editor), Value::Null);
    assert!(
        string(&editor.take("window/showMessage")["message"])
            .starts_with("Not formatted, because of line 2: ")
    );
}
