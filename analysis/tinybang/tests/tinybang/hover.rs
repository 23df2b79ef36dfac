//! Hover, inlay hints and signature help.

use hop_base::language::{Description, Editing};
use hop_tinybang::TINYBANG;

use crate::fixture::program;

fn hover(source: &str) -> Option<Description> {
    let fixture = program(source);
    TINYBANG.describe(&fixture.db, fixture.selection())
}

#[test]
fn names_labels_and_expressions_have_types() {
    for (source, expected) in [
        (
            "@ let $0o = seal (('inc n -> n + 1) & ('neg n -> n < 0)) in o 'inc 1",
            "o :: sealed (('inc int -> int) & ('neg int -> bool))",
        ),
        ("let f = $0v -> v in f 1 & f ()", "v :: int | ()"),
        ("let o = 'p ref 1 in o.$0p", "'p :: ref int"),
        ("let o = $0'inc n -> n + 1 in o 'inc 1", "'inc :: 'inc int -> int"),
        ("let o = 'neg n -> n < 0 in o 'n$0eg 1", "'neg :: 'neg int -> bool"),
        ("('go ('$0far n) -> n) 'go 'far 1", "'far :: int"),
        ("'p 1 $0& 'q (1 < 2)", "'p int & 'q bool"),
        ("let $0a = 'p 1 in\nlet b = (a + in\nb", "a :: 'p int"),
        ("let a = 1 in let f = _ -> $0a in ()", "a :: int"),
    ] {
        assert_eq!(hover(source).unwrap().headline, expected, "{source}");
    }
    assert_eq!(hover("(1 + // a $0comment\n 2)"), None);
}

#[test]
fn a_send_names_its_recursive_types_once() {
    let source = "let c = ref () in c := 'next !c in ('keep v -> 'Kept v) $0'keep !c";
    assert_eq!(hover(source).unwrap().headline, "'keep :: 'keep A -> 'Kept A where A = () | 'next A");
}

#[test]
fn hover_shows_only_the_constraints_that_bear_on_the_type() {
    let found = hover("let other = 'q 1 in let f = 'p n -> n in let $0r = f 'p 1 in r").unwrap();
    assert_eq!(found.details[0].code, "f ('p int) <: r\nint <: r");
    let found = hover("let $0f = 'p n -> n in f 'p 1").unwrap();
    assert_eq!(found.details[0].code, "('p n -> n) <: f\nint <: n");
}

#[test]
fn hover_says_what_is_not_checked() {
    let note = "The clause `'idle n -> ...` is never called, so its body is not checked.";
    assert_eq!(hover("let $0o = ('used n -> n) & ('idle n -> n) in o 'used 1").unwrap().notes, [note]);
    assert_eq!(hover("let o = ('used n -> n) & ('idle n -> $0n) in o 'used 1").unwrap().notes, [note]);
    assert!(hover("let o = ('used n -> $0n) & ('idle n -> n) in o 'used 1").unwrap().notes.is_empty());
    assert_eq!(
        hover("if 'True () then 1 else $02").unwrap().notes,
        ["This branch is never taken, so it is not checked."]
    );
}

#[test]
fn the_comments_above_a_definition_are_its_documentation() {
    let object = "// Not this.\n\n// A box,\n// square.\nlet o =\n  # How wide.\n  'side 1\n  // All round.\n  & ('rim _ -> 4) in\n";
    for (usage, doc) in [("$0o", "A box,\nsquare."), ("o.$0side", "How wide."), ("o '$0rim ()", "All round.")]
    {
        assert_eq!(hover(&format!("{object}{usage}")).unwrap().doc.as_deref(), Some(doc));
    }
}

#[test]
fn hints_follow_the_names_that_have_types() {
    let fixture = program(
        "let f = 'p n & 'self s & _ -> let m = n < 1 in m in let g = idle -> 1 in f ('p 1 & 'self 2)",
    );
    let hints = TINYBANG.hints(&fixture.db, fixture.whole());
    let shown: Vec<_> = hints.iter().map(|hint| format!("{:?} {}", hint.kind, hint.type_text)).collect();
    assert_eq!(
        shown,
        ["Definition 'p int & 'self _ -> bool", "Parameter int", "Local bool", "Definition _ -> int"]
    );
}

#[test]
fn signature_help_marks_the_part_being_written() {
    for (argument, active) in [("('x $0", "'x x"), ("('y 1$0)", "'y y"), ("('x 1 & $0)", "'y y")] {
        let fixture = program(&format!(
            "let o = ('stay _ -> 0) & ('move ('x x & 'y y) -> x + y) in o 'move {argument}"
        ));
        let help = TINYBANG.call_at(&fixture.db, fixture.cursor()).unwrap();
        assert_eq!(help.label, "'move ('x x & 'y y) -> int");
        assert_eq!(&help.label[help.parameters[help.active.unwrap()]], active);
    }
}
