//! Code actions.

use hop_base::language::Editing;
use hop_mlart::MLART;

use crate::support::marked;

fn action(text: &str, title: &str) -> Option<String> {
    let fixture = marked(text);
    let action = MLART
        .actions(&fixture.db, fixture.selection())
        .into_iter()
        .find(|it| it.fix.title.starts_with(title))?;
    Some(fixture.edited(&action.fix.edits))
}

#[test]
fn actions_rewrite_without_changing_the_meaning() {
    for (text, title, expected) in [
        ("let $0f r = r.x;;", "Annotate", Some("let (f : {x : pre.'a; 'b} -> 'a) = fun r -> r.x;;")),
        (
            "type t = A | B of int;; $0function A -> 1;;",
            "Add the missing",
            Some("type t = A | B of int;; function A -> 1 | B _ -> failwith \"B\";;"),
        ),
        ("type t = A | B;; $0function A -> 1 | _ -> 2;;", "Add the missing", None),
        (
            "let f a b = succ ($0a * b$1);;",
            "Extract",
            Some("let extracted a b = a * b;;\nlet f a b = succ (extracted a b);;"),
        ),
        (
            "let $0inc n = n + 1;;\n{inc}.inc (inc 1);;",
            "Inline",
            Some("{inc = (fun n -> n + 1)}.inc ((fun n -> n + 1) 1);;"),
        ),
        ("dynamic $0[]$1;;", "Extract", None),
        (
            "(* About a. *)\nlet a = $01$1;;",
            "Extract",
            Some("let extracted = 1;;\n(* About a. *)\nlet a = extracted;;"),
        ),
        (
            "0;; (* Zero. *)\nlet a = $01$1;;",
            "Extract",
            Some("0;; (* Zero. *)\nlet extracted = 1;;\nlet a = extracted;;"),
        ),
        ("fun a -> let $0b = a in (b, b);;", "Inline", Some("fun a -> (a, a);;")),
        ("fun a -> let $0b = a in fun a -> b;;", "Inline", None),
        ("2 * let $0a = 3 in a + 4;;", "Inline", None),
        ("let $0c = ref 0;; (c, c);;", "Inline", None),
    ] {
        assert_eq!(action(text, title).as_deref(), expected, "for {text}");
    }
}
