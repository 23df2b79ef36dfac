//! Definitions and references.

use hop_base::language::Editing;
use hop_tinybang::TINYBANG;

use crate::fixture::{Shown, program};

#[track_caller]
fn check_origins(source: &str, expected: &[&str]) {
    let fixture = program(source);
    let origins = TINYBANG.origins(&fixture.db, fixture.cursor(), &[]);
    assert_eq!(origins.iter().map(|span| fixture.place(*span)).collect::<Vec<_>>(), expected);
}

#[test]
fn a_name_leads_to_its_binder() {
    check_origins("let n = 1 in\nlet n = n in\n$0n", &["2:n"]);
    check_origins("('p n &\n'q n ->\nn$0)", &["2:n"]);
    check_origins("$0gone", &[]);
}

#[test]
fn a_field_leads_to_what_supplies_it() {
    check_origins(
        "let a = 'p 1 in\nlet b = 'p 2 in\nlet c = 'p 3 in\nlet get = o -> o.$0p in get a + get (c & b)",
        &["1:p", "3:p"],
    );
}

#[test]
fn a_message_leads_to_the_method_that_takes_it() {
    let objects = "@\nlet old = seal ('go _ -> 1) in\nlet new = seal (('go _ -> 2) & old) in\n";
    check_origins(&format!("{objects}new $0'go ()"), &["3:go"]);
    check_origins(&format!("{objects}old 'go$0 ()"), &["2:go"]);
    check_origins("let o = ('go _ -> 1)\n& ('idle _ & 'self s -> s '$0go ()) in 1", &["1:go"]);
}

#[test]
fn references_tell_definitions_from_uses() {
    let fixture = program("let o = 'go _ -> 1 in\nlet other = 'go 1 in\no '$0go () + other.go");
    let entity = TINYBANG.entity(&fixture.db, fixture.cursor(), &[]).unwrap();
    let found: Vec<_> =
        entity.occurrences.iter().map(|found| (fixture.place(found.span), found.is_definition)).collect();
    assert_eq!(found, [("1:go".to_owned(), true), ("3:go".to_owned(), false)]);
}
