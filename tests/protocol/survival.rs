//! The server keeps serving whatever it is sent, and ends when it should.

use serde_json::{Value, json};

use crate::{
    editor::Editor,
    process::{CANCELLED, INVALID_PARAMS, INVALID_REQUEST, METHOD_NOT_FOUND, NOT_INITIALIZED, PARSE_ERROR},
    text::each,
};

fn assert_serving(editor: &mut Editor) {
    editor.open("untitled:alive", "alive = nowhere;;");
    editor.expect_codes("untitled:alive", &["unknown-name"]);
}

#[test]
fn a_malformed_frame_gets_an_error_and_the_next_is_served() {
    let frames: [(&[u8], i64); 8] = [
        (b"Content-Length: 5\r\n\r\n{oops", PARSE_ERROR),
        (b"Content-Length: many\r\n\r\n{}", PARSE_ERROR),
        (b"Content-Type: text\r\n\r\n", PARSE_ERROR),
        (b"Content-Length: 99999999999999\r\n\r\n{}", PARSE_ERROR),
        (b"Content-Length: 4\r\n\r\n{\"longer\": \"than it says\"}", PARSE_ERROR),
        (b"Content-Length: 12\r\n\r\n{\"short\"", PARSE_ERROR),
        (b"Content-Length: 2\r\n\r\n[]", INVALID_REQUEST),
        (b"content-length:2\n\n{}", INVALID_REQUEST),
    ];
    let mut editor = Editor::new("");
    for (frame, code) in frames {
        editor.log.clear();
        editor.write(frame);
        assert_eq!(editor.request("workspace/symbol", json!({"query": "x"})), json!([]));
        let errors: Vec<_> =
            editor.log.iter().filter_map(|message| message["error"]["code"].as_i64()).collect();
        assert_eq!(errors, [code], "{}", String::from_utf8_lossy(frame));
    }
}

#[test]
fn text_that_is_not_unicode_still_opens() {
    let mut editor = Editor::new("");
    let start = br#"{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument":
        {"uri": "untitled:odd", "languageId": "hop", "version": 1, "text": "s = \"\ud83d \ud83d\ude00 "#;
    editor.write_frame(&[&start[..], b"\xff", br#"\" ++ nowhere;;"}}}"#].concat());
    let published = editor.take(crate::editor::PUBLISH);
    assert_eq!(published["diagnostics"][0]["range"]["start"]["character"], 16);
}

#[test]
fn unknown_methods_and_bad_parameters_are_refused() {
    let mut editor = Editor::new("");
    editor.notify("made/up", json!({}));
    editor.notify("textDocument/didChange", json!({"textDocument": 1}));
    editor.write_frame(br#"{"jsonrpc": "2.0", "id": 999, "result": null}"#);
    for (method, params, code) in [
        ("made/up", json!({}), METHOD_NOT_FOUND),
        ("$/madeUp", json!({}), METHOD_NOT_FOUND),
        ("textDocument/hover", json!({"position": "here"}), INVALID_PARAMS),
        ("workspace/executeCommand", json!({"command": "hop.madeUp"}), INVALID_PARAMS),
        ("workspace/executeCommand", json!({"command": "hop.run"}), INVALID_PARAMS),
    ] {
        let id = editor.begin(method, params);
        assert_eq!(editor.reply(id)["error"]["code"], code, "{method}");
    }
    editor.move_to("absent.hop", 3, 3);
    assert_eq!(editor.ask("hover", json!({})), Value::Null);
    assert_serving(&mut editor);
}

#[test]
fn a_request_before_initialize_is_refused() {
    let mut editor = Editor::uninitialized("");
    let id = editor.begin("workspace/symbol", json!({"query": ""}));
    assert_eq!(editor.reply(id)["error"]["code"], NOT_INITIALIZED);
    editor.initialize(json!({"capabilities": []}));
    assert_serving(&mut editor);
}

#[test]
fn two_hundred_thousand_open_parentheses_are_an_error() {
    let mut editor = Editor::new(&format!("deep = {}$0", "(".repeat(200_000)));
    editor.expect_codes("main.hop", &["too-deep"]);
    for method in ["hover", "completion", "foldingRange", "documentSymbol", "semanticTokens/full"] {
        editor.ask(method, json!({}));
    }
    editor.ask("selectionRange", json!({"positions": [{"line": 0, "character": 900}]}));
    assert_serving(&mut editor);
}

#[test]
fn cancelled_and_overtaken_requests_show_no_error() {
    let program: String = (0..400).map(|n| format!("f{n} x = f{} x;;\n", n + 1)).collect();
    let mut editor = Editor::new(&format!("f4$000 x = x;;\n{program}"));
    let methods = ["hover", "completion", "documentSymbol", "definition", "semanticTokens/full"];
    let mut requests = Vec::new();
    for round in 0..30 {
        let params = editor.at_cursor(json!({}));
        let id = editor.begin(&format!("textDocument/{}", methods[round % methods.len()]), params);
        let is_cancelled = round % 3 == 0;
        if is_cancelled {
            editor.notify("$/cancelRequest", json!({"id": id}));
        }
        editor.replace("main.hop", &format!("f400 x = x + {round};;\n{program}"));
        requests.push((id, is_cancelled));
    }
    for (id, is_cancelled) in requests {
        let error = &editor.reply(id)["error"];
        assert!(error.is_null() || is_cancelled && error["code"] == CANCELLED, "{error}");
    }
    assert_eq!(editor.ask("documentSymbol", json!({})).as_array().map(Vec::len), Some(401));
    assert!(editor.received("window/showMessage").is_empty());
}

#[test]
fn a_slow_file_does_not_hold_up_another() {
    let slow: String = (0..200_000).map(|n| format!("f{n} x = {{a = f{} x}};;\n", n / 2)).collect();
    let mut editor = Editor::new("quick$0 = 1;;");
    editor.open("untitled:slow", &slow);
    let slow_request =
        editor.begin("textDocument/diagnostic", json!({"textDocument": {"uri": "untitled:slow"}}));
    assert_eq!(each(&editor.ask("documentSymbol", json!({})), "name"), ["quick"]);
    editor.expect_codes("main.hop", &[]);
    assert!(!editor.log.iter().any(|message| message["id"] == slow_request && message["method"].is_null()));
}

#[test]
fn exit_ends_the_server_with_its_input_still_open() {
    for (is_shut_down, code) in [(true, 0), (false, 1)] {
        let mut editor = Editor::new("");
        if is_shut_down {
            assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
        }
        editor.notify("exit", Value::Null);
        assert_eq!(editor.exit_code(), Some(code));
    }
}

#[test]
fn the_end_of_the_input_ends_the_server() {
    let mut editor = Editor::new("");
    editor.write(b"Content-Length: 100\r\n\r\n{");
    editor.close_input();
    assert_eq!(editor.exit_code(), Some(1));
}
