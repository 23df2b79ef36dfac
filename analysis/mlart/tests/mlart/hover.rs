//! Hover.

use hop_base::language::Editing;
use hop_mlart::MLART;

use crate::support::{THING, marked};

fn hover(text: &str) -> String {
    let fixture = marked(text);
    let description = MLART.describe(&fixture.db, fixture.selection()).unwrap();
    let details = description.details.iter().map(|it| format!("{}: {}", it.caption, it.code));
    [description.headline].into_iter().chain(description.doc).chain(details).collect::<Vec<_>>().join(" / ")
}

#[test]
fn hover_leads_with_the_short_type() {
    assert_eq!(
        hover(&format!(
            "{THING}let $0dial = Thing (0, {{read = fst; turn = fun (n, m) -> Thing (n + 1, m)}});;"
        )),
        "dial :: rec 'a in {read : int; turn : 'a} thing / Exact type: rec 'a in {read : pre.int; turn : pre.'a; abs.'b} thing"
    );
    let headline = |text: &str| hover(text).split(" / ").next().unwrap().to_owned();
    assert_eq!(headline("let $0f r = r.x;;"), "f :: {x : 'a; ..} -> 'a");
    assert_eq!(headline("let $0f r = r || {y = 1};;"), "f :: {..'a} -> {y : int; ..'a}");
    assert_eq!(
        headline("let $0f r = if r.last then r else r.next;;"),
        "f :: 'a -> 'a where 'a = {last : bool; next : 'a; ..}"
    );
    assert_eq!(headline(&format!("{THING}fun (Thing ($0state, _)) -> ();;")), "state :: Thing.'s");
    assert_eq!(headline("let log = ref [] in $0log := [1];;"), "log :: int list ref");
    assert_eq!(headline("let log = $0ref [];; log := [1];;"), "ref :: 'a -> 'a ref");
    assert_eq!(headline("let log = $0ref []$1;; log := [1];;"), "int list ref");
}

#[test]
fn hover_shows_the_comment_and_the_instance() {
    assert_eq!(
        hover("(* Itself. *)\nlet id x = x;; i$0d 1;;"),
        "id :: 'a -> 'a / Itself. / Here: id :: int -> int"
    );
    assert_eq!(hover("let a = 1;; (* About a. *)\nlet $0b = 2;;"), "b :: int");
    assert_eq!(hover("let r = {\n  (* In metres. *)\n  size = 1};; r.si$0ze;;"), "size :: int / In metres.");
    assert_eq!(
        hover("(* A box. *)\ntype 'a box = Box of 'a;; fun (x : int b$0ox) -> x;;"),
        "type 'a box = Box of 'a / A box."
    );
}

#[test]
fn a_long_type_breaks_at_its_clauses_and_in_the_records_that_do_not_fit() {
    let headline = |text: &str| hover(text).split(" / ").next().unwrap().to_owned();
    assert_eq!(
        headline(
            "let rec $0f a = if a.is_the_last_of_them then a else (a.number_of_all_those_before + a.at.x; f a.the_one_that_comes_next);;"
        ),
        "f :: 'a -> 'a\n  where 'a = {\n    at : {x : int; ..};\n    is_the_last_of_them : bool;\n    number_of_all_those_before : int;\n    the_one_that_comes_next : 'a;\n    ..\n  }"
    );
    let arrows = "int where -> ".repeat(6);
    assert_eq!(
        headline(&format!("type 'a where = W;; fun ($0f : {arrows}int) -> ();;")),
        format!("f :: {arrows}int")
    );
}
