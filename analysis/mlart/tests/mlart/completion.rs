//! Completion and signature help.

use hop_base::language::{Editing, NameKind};
use hop_mlart::MLART;

use crate::support::{THING, marked};

fn completions(text: &str) -> Vec<String> {
    let fixture = marked(text);
    let items = MLART.completions(&fixture.db, fixture.cursor()).map(|it| it.items).unwrap_or_default();
    let items = items.into_iter().filter(|item| item.kind != NameKind::Keyword);
    items.map(|item| item.type_text.map_or(item.label.clone(), |ty| format!("{} {ty}", item.label))).collect()
}

#[test]
fn completion_knows_fields_in_half_written_code() {
    assert_eq!(
        completions("let make n = {side = n; name = \"\"};; let b = ((make 1).$0"),
        ["name string", "side int"]
    );
    assert_eq!(completions("let r = {a = 1};; r.$0a + 1;;"), ["a int"]);
    assert_eq!(completions("let r = {a = 1};; let x = r.$0in x;;"), ["a int"]);
    assert_eq!(completions("let f r = r.$0 ; r.count + 1;;"), ["count int"]);
    assert_eq!(completions("let r = {a = 1};;\nlet x = r.$0\nlet y = 2;;"), ["a int"]);
    assert_eq!(completions("let area r = r.w * r.h;; area {w = 1; $0};;"), ["h int"]);
    assert_eq!(completions("let {a; $0} = {a = 1; b = ()};;"), ["b unit"]);
    let object = format!("{THING}let t = Thing (1, {{get = fst}});; let Thing (s, m) = t in m.g$0;;");
    assert!(completions(&object)[0].starts_with("get "));
}

#[test]
fn completion_knows_names_constructors_and_types() {
    assert_eq!(
        completions("let zebra = 1;; let f zeal = let zest = \"\" in ze$0;; let zero = 0;;")[..3],
        ["zest string", "zeal 'a", "zebra int"]
    );
    assert_eq!(completions("type a = A | B of int and c = C;; function A -> 1 | $0"), ["A a", "B int -> a"]);
    assert_eq!(completions("type tree = T;; fun (x : tre$0) -> x;;"), ["tree"]);
    assert_eq!(completions("(* pri$0 *) \"pri\";;"), [""; 0]);
}

#[test]
fn signature_help_marks_the_argument() {
    for (call, active) in [
        ("pad $0", "int"),
        ("pad 1$0", "int"),
        ("pad 1 $0", "(string -> 'a)"),
        ("pad (succ 1) not$0", "(string -> 'a)"),
    ] {
        let fixture = marked(&format!("let pad n f = f (string_of_int n);; {call}"));
        let help = MLART.call_at(&fixture.db, fixture.cursor()).unwrap();
        assert_eq!(&help.label[help.parameters[help.active.unwrap()]], active, "for {call}");
    }
}
