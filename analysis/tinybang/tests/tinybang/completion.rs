//! Completion, in half-written code.

use hop_base::language::{Completion, Editing, NameKind, Piece};
use hop_tinybang::TINYBANG;

use crate::fixture::program;

const ROBOT: &str = "@
let unrelated = 'colour 1 & ('paint _ -> 1) in
let robot = seal ('fuel ref 9 & 'at ('x 0 & 'y 0) & ('walk ('north n & 'east e) & 'self me -> me) & ('rest _ -> 1)) in
";

fn items(source: &str) -> Vec<Completion> {
    let fixture = program(source);
    let mut items =
        TINYBANG.completions(&fixture.db, fixture.cursor()).map_or_else(Vec::new, |found| found.items);
    items.retain(|item| item.kind != NameKind::Keyword);
    items
}

#[track_caller]
fn check(source: &str, expected: &[&str]) {
    assert_eq!(
        items(source).iter().map(|item| item.label.as_str()).collect::<Vec<_>>(),
        expected,
        "{source}"
    );
}

#[test]
fn after_a_dot_come_exactly_the_fields() {
    for rest in [
        "robot.$0",
        "let b = ((robot).$0",
        "robot.fu$0 + 1",
        "1 + robot.$0\nlet z = 1 in z",
        "(robot 'walk ('north 1 & 'east 1)).$0",
    ] {
        check(&format!("{ROBOT}{rest}"), &["fuel", "at"]);
    }
    check(&format!("{ROBOT}robot.at.$0"), &["x", "y"]);
    check("(if 1 < 2 then 'p 1 & 'q 1 else 'q ()).$0", &["q"]);
    check("let f = o -> o.$0 in f 'p 1", &["p"]);
    assert_eq!(items(&format!("{ROBOT}robot.$0"))[0].type_text.as_deref(), Some("ref int"));
}

#[test]
fn after_a_mark_come_the_messages_and_their_parts() {
    for rest in ["robot '$0", "robot 'wa$0 ()", "robot ('$0", "robot 'walk ('north 1 & 'east 1) '$0"] {
        check(&format!("{ROBOT}{rest}"), &["walk", "rest"]);
    }
    check(&format!("{ROBOT}robot 'walk ('$0)"), &["north", "east"]);
    check(&format!("{ROBOT}robot 'walk ('east 1 & '$0"), &["north"]);
    check("let a = 'p 1 in '$0", &["p", "True", "False", "self"]);
}

#[test]
fn self_is_known_in_a_method_that_nothing_calls_yet() {
    check("@ seal ('p 1 & ('old _ -> 1) & ('new _ & 'self self -> self.$0))", &["p"]);
    check("@ seal ('p 1 & ('old _ -> 1) & ('new _ & 'self self -> self '$0))", &["old", "new"]);
}

#[test]
fn self_is_known_in_a_class_that_nothing_uses_yet() {
    let class =
        |body| format!("@ let new = n -> seal ('p n & ('old _ -> 1) & ('go _ & 'self self -> {body})) in 1");
    check(&class("self.$0"), &["p"]);
    check(&class("self '$0"), &["old", "go"]);
}

#[test]
fn a_recursive_function_offers_the_labels_of_its_clauses() {
    check(
        "@ let other = 'p 1 in let depth = fix (depth -> ('End _ -> 0) & ('In v -> depth v)) in depth '$0",
        &["End", "In"],
    );
}

#[test]
fn after_an_object_come_whole_messages() {
    let text = |text: &str| Piece::Text(text.into());
    let blank = |name: &str| Piece::Placeholder(name.into());
    let found = items(&format!("{ROBOT}robot $0"));
    assert_eq!(
        found[0].insert,
        Some(vec![text("'walk "), text("('north "), blank("n"), text(" & 'east "), blank("e"), text(")")])
    );
    assert_eq!(found[1].insert, Some(vec![text("'rest "), text("()")]));
}

#[test]
fn names_in_scope_come_nearest_first() {
    check(
        "let a = 1 in let f = (p -> p) in let a = 2 in let g = q -> $0 in let late = 1 in 1",
        &["q", "a", "f"],
    );
    check("let a = 1 in $0", &["a"]);
    check("let a = 1 in let b = a$0", &["a"]);
    check("let a = 1 in let $0", &[]);
    check("let a = 1 in // $0", &[]);
}
