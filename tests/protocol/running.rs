//! "Run".

use serde_json::{Value, json};

use crate::{
    editor::{Editor, assert_opens_as_document, rich},
    process::CANCELLED,
    text::{self, each, list, string},
};

const ENDLESS: &str = "loop n = if n < 0 then 0 else loop (1 - n);;\n$0loop 0;;";

fn limited(fixture: &str, run: Value) -> Editor {
    Editor::with(fixture, json!({"capabilities": rich(), "initializationOptions": {"run": run}}))
}

fn titles(editor: &mut Editor) -> Vec<String> {
    list(&editor.ask("codeLens", json!({}))).map(|lens| string(&lens["command"]["title"]).into()).collect()
}

#[test]
fn a_lens_runs_its_term_and_shows_the_value_until_the_next_edit() {
    let mut editor = Editor::new("$0n = 6;;\nn * 7;;\nerror \"not this one\";;\nbroken = oops;;");
    assert_eq!(titles(&mut editor), ["▶ Run", "▶ Run"]);
    let command = editor.ask("codeLens", json!({}))[0]["command"].take();
    assert_eq!(editor.request("workspace/executeCommand", command)["text"], "42");
    assert_eq!(editor.take("window/showMessage")["message"], "42");
    editor.take("workspace/codeLens/refresh");
    assert_eq!(titles(&mut editor), ["▶ Run = 42", "▶ Run"]);
    editor.replace("main.hop", "n = 7;;\nn * 7;;");
    assert_eq!(titles(&mut editor), ["▶ Run"]);
}

#[test]
fn the_term_on_the_cursors_line_is_run_and_else_the_last() {
    for (fixture, value) in [
        ("1;; 2;;$0\n3;;", "2"),
        ("1;$0; 2;;\n3;;", "1"),
        ("$0  1;; 2;;\n3;;", "1"),
        ("1;;\n$0\n2;;\n3;;", "3"),
    ] {
        assert_eq!(Editor::new(fixture).execute("hop.run")["text"], value, "{fixture}");
    }
}

#[test]
fn a_failure_is_a_result_and_no_protocol_error() {
    for (fixture, reason) in
        [("$0error \"oh no\"", "oh no"), ("$0oops + 1", "not run: "), ("$0a = 1;;", "no term")]
    {
        let result = Editor::new(fixture).execute("hop.run");
        assert!(result["failed"] == true && string(&result["text"]).contains(reason), "{result}");
    }
}

#[test]
fn a_failure_is_named_and_underlined_where_it_happens_until_the_next_edit() {
    let mut editor = Editor::new("import \"lib.hop\";;\n$0share 0;;\n== lib.hop\n\nshare é = 12 / é;;");
    let text = editor.execute("hop.run")["text"].take();
    assert!(string(&text).ends_with("\nat lib.hop:2:11"), "{text}");
    let error = editor.expect_codes("lib.hop", &["division-by-zero"])[0].take();
    assert_eq!((&error["source"], &error["range"]), (&json!("hop run"), &text::range((1, 10), (1, 16))));
    editor.replace("main.hop", "import \"lib.hop\";;\nshare 1;;");
    editor.expect_codes("lib.hop", &[]);
}

#[test]
fn what_was_printed_before_a_failure_or_a_limit_is_kept_but_not_in_the_lens() {
    for (rest, run, reason) in [
        ("1 / 0", json!({}), "at a.art:1:26"),
        ("let rec hoard l = hoard (1 :: l) in hoard []", json!({"memoryMegabytes": 16}), "limit of 16 MB"),
    ] {
        let mut editor = limited(&format!("\n== a.art\n$0print_string \"so far\"; {rest};;"), run);
        let text = editor.execute("hop.run")["text"].take();
        assert!(string(&text).ends_with(&format!("{reason}\nprinted before that:\nso far")), "{text}");
        let title = titles(&mut editor).remove(0);
        assert!(title.ends_with(reason), "{title}");
    }
}

#[test]
fn a_failure_after_many_lines_opens_as_a_document_in_a_client_that_is_not_ours() {
    assert_opens_as_document("\n== a.art\n$0print_string \"one\\ntwo\"; 1 / 0;;", "hop.run");
}

#[test]
fn a_status_line_keeps_a_result_and_its_words_apart() {
    let mut editor = Editor::new("$01 / 0;;");
    editor.execute("hop.run");
    let message = editor.take("window/showMessage")["message"].take();
    assert!(string(&message).ends_with(" \nat main.hop:1:1"), "{message}");
    let is_end = |message: &&Value| message["params"]["value"]["kind"] == "end";
    let end = editor.wait(|log| log.iter().find(is_end).cloned());
    assert_eq!(end["params"]["value"]["message"], "done");
}

#[test]
fn a_client_that_pulls_is_told_of_a_failure() {
    let mut editor = Editor::pulling("$01 / 0;;");
    editor.take("workspace/diagnostic/refresh");
    editor.execute("hop.run");
    editor.take("workspace/diagnostic/refresh");
    assert_eq!(each(&editor.ask("diagnostic", json!({}))["items"], "code"), ["division-by-zero"]);
}

#[test]
fn a_term_is_not_run_on_data_that_could_not_be_decoded() {
    let mut editor = Editor::uninitialized("import \"data.json\" as data;;\n$0data;;");
    editor.save("data.json", b"\"caf\xe9\"");
    editor.initialize(json!({"capabilities": {}}));
    let text = editor.execute("hop.run")["text"].take();
    assert!(string(&text).starts_with("not run: ") && string(&text).ends_with("at data.json:1:5"), "{text}");
}

#[test]
fn a_run_is_bounded_in_time_memory_and_output() {
    let result = limited(ENDLESS, json!({"timeoutSeconds": 0.05})).execute("hop.run");
    assert_eq!(result["text"], "stopped at the time limit of 0.05 s");
    let growing = "deep n = 1 + deep (n + 1);;\n$0deep 0;;";
    let result = limited(growing, json!({"memoryMegabytes": 16, "timeoutSeconds": 600})).execute("hop.run");
    assert_eq!(result["text"], "stopped at the memory limit of 16 MB");
    let long = "upto n = if n == 0 then [nil] else [cons n (upto (n - 1))];;\n$0upto 20000;;";
    let result = Editor::new(long).execute("hop.run");
    assert!(string(&result["text"]).starts_with("#[20000, 19999") && string(&result["text"]).ends_with(" …"));
}

#[test]
fn a_run_leaves_the_server_responsive_and_can_be_cancelled() {
    let mut editor = limited(ENDLESS, json!({"timeoutSeconds": 600}));
    for way in ["$/cancelRequest", "window/workDoneProgress/cancel", "hop.stop"] {
        let params = json!({"command": "hop.run", "arguments": [editor.cursor], "workDoneToken": way});
        let id = editor.begin("workspace/executeCommand", params);
        editor.open("untitled:other", "oops");
        editor.expect_codes("untitled:other", &["unknown-name"]);
        editor.close("untitled:other");
        editor.expect_codes("untitled:other", &[]);
        match way {
            "hop.stop" => _ = editor.execute(way),
            _ => editor.notify(way, json!({"id": id, "token": way})),
        }
        let reply = editor.reply(id);
        assert!(reply["result"]["text"] == "stopped" || reply["error"]["code"] == CANCELLED, "{reply}");
        let is_end = |message: &Value| {
            message["params"]["token"] == way && message["params"]["value"]["kind"] == "end"
        };
        editor.wait(|log| log.iter().position(is_end));
    }
}

#[test]
fn the_lens_of_a_running_term_stops_it() {
    let mut editor = limited(ENDLESS, json!({"timeoutSeconds": 600}));
    let run = editor.ask("codeLens", json!({}))[0]["command"].take();
    let id = editor.begin("workspace/executeCommand", run);
    while titles(&mut editor) != ["■ Stop"] {
        editor.take("workspace/codeLens/refresh");
    }
    let stop = editor.ask("codeLens", json!({}))[0]["command"].take();
    editor.request("workspace/executeCommand", stop);
    assert_eq!(editor.reply(id)["result"]["failed"], true);
    assert_eq!(titles(&mut editor), ["▶ Run ✗ stopped"]);
}
