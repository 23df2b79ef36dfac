//! Renaming names by scope, and labels by flow.

use hop_base::{Position, language::Editing};
use hop_harness::{Fixture, for_cases, in_repository};
use hop_syntax_tinybang::{SyntaxKind, lex};
use hop_tinybang::TINYBANG;

use crate::{
    fixture::{SHAPES, Shown, outcome_text, program, with_library},
    generator::Generator,
};

fn rename(source: &str, name: &str) -> Result<String, String> {
    let fixture = program(source);
    TINYBANG.rename(&fixture.db, fixture.cursor(), name, &[]).map(|edits| fixture.edited(&edits))
}

/// Renaming `p` to `z` changes just the places that are written `P`.
#[track_caller]
fn check(source: &str) {
    let expected = with_library(&source.replace("$0", "").replace('P', "z"));
    assert_eq!(rename(&source.replace('P', "p"), "z"), Ok(expected));
}

#[test]
fn a_name_is_renamed_within_its_scope() {
    check("let $0P = 1 in let f = p -> p in let p = P + P in 'p p");
}

#[test]
fn a_label_is_renamed_wherever_it_flows_and_nowhere_else() {
    check("let a = '$0P ref 1 in let b = 'p 2 in let id = v -> v in a.P = 3 in (id a).P + (id b).p");
    check("let get = o -> o.$0P in get 'P 1 + get 'P 2 + ('p 3).p");
    check("(if 1 < 2 then '$0P 1 else 'P 2) & 'P 3 & 'in 'p 4");
}

#[test]
fn a_method_is_renamed_with_its_overrides_and_its_uncalled_senders() {
    check(
        "@ let a = seal (('P _ -> 1) & ('idle _ & 'self s -> s 'P ())) in\nlet b = 'p _ -> 2 in\nseal (('P _ -> 3) & a) '$0P ()",
    );
    check("let o = '$0P _ -> 1 in let idle = _ -> o 'P () in let apart = _ -> 'p () in 1");
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    for (source, name, reason) in [
        ("let $0a = 1 in let b = 2 in a", "b", "capture"),
        ("let a = 1 in let $0b = 2 in a", "a", "capture"),
        ("let $0a = 1 in a", "then", "not a name"),
        ("$0gone", "here", "not defined"),
        ("('$0p 1 & 'q 2).p", "q", "collide"),
        ("(('k 'q _ -> 1) & (_ -> 2)) 'k '$0p 1", "q", "collide"),
        ("('$0p 1).p", "ref", "cannot follow a dot"),
        ("'$0p 1", "a b", "not a label"),
        ("if '$0True () then 1 else 2", "Yes", "tied to"),
        ("(('$0True _ -> 1) & (_ -> 2)) (1 < 2)", "Yes", "tied to"),
    ] {
        assert!(
            rename(source, name).is_err_and(|refusal| refusal.contains(reason)),
            "{source}: {:?}",
            rename(source, name)
        );
    }
    assert_eq!(rename("'$0p 1", "'q"), Ok("'q 1".into()));
}

/// Whichever label is renamed, the program checks and prints as before, up to that label.
fn check_every_label(fixture: &Fixture, stride: usize) {
    let patience = std::time::Duration::from_millis(500);
    let before = outcome_text(fixture.run_within(patience));
    let labels = lex(fixture.text()).into_iter().filter(|token| token.kind == SyntaxKind::Label);
    for label in labels.step_by(stride).take_while(|_| before != "interrupted") {
        let at = Position { file: fixture.file, offset: label.range.end() };
        let after = program(&fixture.edited(&TINYBANG.rename(&fixture.db, at, "fresh", &[]).unwrap()));
        let printed = after.output().replace("'fresh", &fixture.text()[label.range]);
        assert!(after.errors().is_empty() && printed == before, "{}\n{}", fixture.text(), after.text());
    }
}

#[test]
fn renaming_any_label_keeps_the_behaviour() {
    check_every_label(&program(SHAPES), 1);
    let example = std::fs::read_to_string(in_repository("examples/bank.tb"));
    check_every_label(&program(&example.unwrap()), 1);
    for_cases(150, |case| {
        let fixture = program(&Generator::new(case).program());
        case.trying(fixture.text());
        if fixture.errors().is_empty() {
            check_every_label(&fixture, 2);
        }
    });
}
