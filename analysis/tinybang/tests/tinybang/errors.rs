//! Where errors land, what they say, and their quick fixes.

use hop_base::Diagnostic;
use hop_harness::Fixture;

use crate::fixture::{Shown, program};

const METER: &str = "@
let meter = seal ('level ref 0 & ('raise by & 'self me -> me.level + by) & ('double _ & 'self me -> me 'raise 2)) in
";

#[track_caller]
fn only(source: &str) -> (Fixture, Diagnostic) {
    let fixture = program(source);
    let mut found = fixture.diagnostics();
    assert_eq!(found.len(), 1, "{found:#?}");
    (fixture, found.remove(0))
}

#[track_caller]
fn check(source: &str, code: &str, place: &str, words: &str) {
    let (fixture, found) = only(source);
    assert_eq!((found.code, fixture.place(found.span).as_str()), (code, place));
    assert!(found.message.contains(words), "{}", found.message);
}

/// The one diagnostic has a fix, after which the program is clean and prints `value`.
#[track_caller]
fn check_fix(source: &str, value: &str) {
    let (fixture, found) = only(source);
    let mended = program(&fixture.edited(&found.fixes[0].edits));
    assert_eq!((mended.diagnostics(), mended.output().as_str()), (Vec::new(), value));
}

#[test]
fn an_unknown_message_lands_on_the_send_through_any_number_of_seals() {
    let message = "`outer` has no clause for `'lower int`\nit accepts `'stop _`, `'raise _` or `'double _`";
    check(
        &format!("{METER}let outer = seal (('stop _ -> 0) & meter) in\nouter 'lower 1"),
        "no-match",
        "4:outer 'lower 1",
        message,
    );
}

#[test]
fn a_bad_payload_is_traced_from_the_send_to_its_use() {
    let (fixture, found) =
        only(&format!("{METER}let much = 'Much () in\nlet go = _ -> meter 'raise much in\ngo ()"));
    assert_eq!(fixture.place(found.span), "4:meter 'raise much");
    assert_eq!(
        found.message,
        "`meter` cannot take `'raise much`: `+` needs an integer, but `by` is `'Much ()`"
    );
    let trace: Vec<_> = found.related.iter().map(|related| fixture.place(related.span)).collect();
    assert_eq!(trace, ["3:'Much ()", "5:go ()", "1:it (m & 'self (again it))", "2:by"]);
}

#[test]
fn a_slip_within_a_method_stays_there() {
    let send = format!("{METER}meter 'double ()");
    check(&send.replace("me 'raise", "me 'rise"), "no-match", "2:me 'rise 2", "did you mean `'raise`?");
    check(&send.replace("me.level", "me.levle"), "missing-field", "2:me.levle", "did you mean `level`?");
}

#[test]
fn the_slips_that_the_language_invites_are_named() {
    check(&format!("{METER}meter 'level ()"), "no-match", "3:meter 'level ()", "is a field");
    check(&format!("{METER}meter.raise"), "missing-field", "3:meter.raise", "is a method");
    check("let o = 'go _ & 'self s -> s in o 'go ()", "no-match", "1:o 'go ()", "is the object sealed?");
    check(
        "('p v -> v)\n('q v -> v)",
        "no-match",
        "1:('p v -> v)\n('q v -> v)",
        "is an `&` or an `in` missing?",
    );
    check("'p 1 'q 2", "not-a-function", "1:'p 1 'q 2", "join fields with `&`");
    check("'p 1 + 2", "mismatch", "1:'p 1", "parentheses");
    check("(a -> b -> a) 1 + 2", "mismatch", "1:(a -> b -> a) 1", "is an argument missing?");
    check("if 0 then 1 else 2", "mismatch", "1:0", "`if` needs `'True ()` or `'False ()`");
    check("let o = 'p 1 in o.p = 2 in o", "mismatch", "1:o.p", "only a cell");
    check("let v = 'On () in v == 1", "mismatch", "1:v", "compares only integers");
    check("if not (1 < 2) then 1 else 2", "unknown-name", "1:not", "swap the branches");
    check(&format!("{METER}meter double ()"), "unknown-name", "3:double", "there is a label `'double`");
    check("let f = n -> f n in 1", "unknown-name", "1:f", "not recursive");
}

#[test]
fn a_clause_that_no_message_can_reach_is_not_offered() {
    let mixed = format!("{METER}let loud = seal (meter & ('shout _ -> 1)) in\n");
    check(&format!("{mixed}loud 'shout ()"), "no-match", "4:loud 'shout ()", "put it on the left");
    let (_, found) = only(&format!("{mixed}loud 'whisper ()"));
    assert!(found.message.ends_with("it accepts `'raise _` or `'double _`"), "{}", found.message);
    check("let f = 'p v -> v & 'q w -> w in f 'q 1", "no-match", "1:f 'q 1", "put each in parentheses");
    check("let f = 'p v -> 'q w & 'r _ -> w in f 'q 1", "no-match", "1:f 'q 1", "it accepts `'p _`");
}

#[test]
fn a_recursive_function_is_spoken_of_by_its_name_and_not_its_combinator() {
    let depth = "@\nlet depth = fix (depth -> ('End _ -> 0) & ('In v -> 1 + depth v)) in\n";
    let (fixture, found) = only(&format!("{depth}depth 'Out ()"));
    assert_eq!(found.message, "`depth` has no clause for `'Out ()`\nit accepts `'End _` or `'In _`");
    assert_eq!(fixture.place(found.span), "3:depth 'Out ()");
    let (fixture, found) = only(&format!("{depth}depth 'In 'In 5"));
    let trace: Vec<_> = found.related.iter().map(|related| fixture.place(related.span)).collect();
    assert_eq!(trace, ["2:depth v", "1:step (me me) arg"]);
}

#[test]
fn a_union_fails_if_one_of_its_cases_does() {
    check("let v = if 1 < 2 then 1 else () in v + 1", "mismatch", "1:v", "`v` may be `()`");
    check(
        "let f = if 1 < 2 then (int -> 1) else ('p _ -> 2) in f 1",
        "no-match",
        "1:f 1",
        "may have no clause",
    );
    check("let c = ref 1 in let n = !c + 1 in c := () in n", "mismatch", "1:!c", "may be `()`");
}

#[test]
fn an_error_does_not_cascade() {
    check(
        "let a = ('p v -> v) 'q 1 in let b = a.r in b 1 + 1",
        "no-match",
        "1:('p v -> v) 'q 1",
        "no clause",
    );
    check("let a = 'p gone in a.p + 1", "unknown-name", "1:gone", "not defined");
    check("let o = ('p v -> v) , ('q v -> v) in\nlet n = o 'q 1 in\nn.r", "syntax", "1:,", "unexpected");
}

#[test]
fn what_a_syntax_error_does_not_touch_is_still_checked() {
    let fixture = program("let a = (1 + in\nlet b = ()\nlet c = b + a in\nnone");
    let found: Vec<_> =
        fixture.errors().iter().map(|error| (error.code, fixture.place(error.span))).collect();
    let expected = [("syntax", "1:in"), ("syntax", "2:)"), ("mismatch", "3:b"), ("unknown-name", "4:none")];
    assert_eq!(found, expected.map(|(code, place)| (code, place.to_owned())));
}

#[test]
fn quick_fixes_mend_the_program() {
    check_fix(&format!("{METER}let m = 'raies 3 in meter m"), "3");
    check_fix("('go ('north n & 'east e) -> n + e) 'go ('north 1 & 'esat 2)", "3");
    check_fix("('width 3).widht", "3");
    check_fix("let count = 3 in cuont", "3");
    check_fix("let a = 1\nlet b = 2 in a + b", "3");
    check_fix("let c = ref 2 in c + 1", "3");
    check_fix("!('p ref 3).p", "3");
    check_fix("if true then 3 else 4", "3");
    check_fix("seal (('p _ & 'self s -> s 'q ()) & ('q _ -> 3)) 'p ()", "3");
    check_fix("fixpoint (go -> n -> if n == 3 then n else go (n + 1)) 0", "3");
    check_fix("(let spare = 1 in 3)", "3");
    check_fix("let c = ref 0 in (let spare = (c := 3 in ()) in !c)", "3");
}
