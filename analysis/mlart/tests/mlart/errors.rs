//! What errors say, where they lie, and what mends them.

use crate::support::{Answers, THING, accepted, source};

#[test]
fn one_slip_is_one_error_and_other_phrases_keep_their_types() {
    for (broken, mark) in [
        ("let bad = (1 + 2;;", "("),
        ("let bad = 1 +;;", ";;"),
        ("let bad = 1", "1"),
        ("let bad = 1 +", "+"),
        ("let bad = \"open;;", "\"open;;"),
        ("let bad = [1; 2) and other = 3;;", ")"),
        ("let bad = 1.5;;", "1.5"),
        ("let bad = 'c';;", "'c'"),
        ("let bad = \"\\q\";;", "\\q"),
        ("let bad = “text”;;", "“"),
        ("let bad =\u{a0}1;;", "\u{a0}"),
        ("let bad = 1 + \"one\";;", "\"one\""),
        ("let bad = missing 1;;", "missing"),
        ("let bad x = (x : nothing);;", "nothing"),
    ] {
        let fixture = source(&format!(
            "let before = 1;;\n{broken}\nlet after = (before, bad 1 + 1, bad ^ \"\");;\ndynamic (bad 2);;"
        ));
        assert_eq!(fixture.marks().iter().map(|(_, mark)| *mark).collect::<Vec<_>>(), [mark], "for {broken}");
        let types = fixture.typings();
        assert_eq!(
            [&types[1], types.last().unwrap()],
            ["bad :: ?", "after :: int * int * string"],
            "for {broken}"
        );
    }
}

#[test]
fn a_wrong_phrase_is_not_blamed_twice_for_what_it_would_have_settled() {
    let fixture = source("let wrap x = dynamic x;; let lone x = dynamic [x];; wrap (1 + true);;");
    assert_eq!(fixture.marks(), [("open-dynamic", "dynamic [x]"), ("type-mismatch", "true")]);
}

#[test]
fn ill_formed_written_types_are_refused() {
    for (ty, code, mark) in [
        ("{a : 'f; a : 'g; 'r}", "duplicate-name", "a"),
        ("{a : 'f; 'r} * {'r}", "ill-sorted", "'r"),
        ("{'x.'x}", "ill-sorted", "'x"),
        ("['a]", "ill-sorted", "['a]"),
        ("{pre.{'r}}", "ill-sorted", "{'r}"),
        ("{pre.rec 'a in 'a list}", "ill-sorted", "rec 'a in 'a list"),
        ("rec 'a in ('a)", "ill-sorted", "'a"),
        ("(int, int) list", "type-arity", "list"),
    ] {
        assert_eq!(source(&format!("fun (x : {ty}) -> x;;")).marks(), [(code, mark)]);
    }
    assert_eq!(source("type t = T of 'a;;").marks(), [("unknown-type-variable", "'a")]);
    assert_eq!(source("type 'a t = T of Exist ('a) 'a;;").marks(), [("duplicate-name", "'a")]);
    assert_eq!(
        source("function exists 'a. dynamic (x : 'a * 'b) -> ();;").marks(),
        [("unknown-type-variable", "'b")]
    );
}

#[test]
fn errors_trace_both_types_to_their_causes() {
    let programs = [
        "let room = {width = 3};;\nlet copy = room;;\nlet area r = r.width * r.depth;;\narea copy;;"
            .to_owned(),
        "let port = \"80\";;\nlet settings = {port};;\nlet next s = s.port + 1;;\nnext settings;;".into(),
        format!(
            "{THING}let a = Thing (1, {{up = fst}});;\nlet b = Thing (1, {{up = fst; down = fst}});;\n[a; b];;"
        ),
        format!("{THING}let peek (Thing (state, _)) = state;;"),
        "type i = I of All ('item) 'item -> 'item;;\nI succ;;".into(),
        "let same = map (fun x -> x);;\nsame [1];;\nsame [true];;".into(),
        "let tag x = dynamic x in (tag 1, tag \"one\");;".into(),
        "let same = rev [succ] in let all = map fst in (all [(1, same)], all [(true, same)]);;".into(),
        "fun f -> (f 1, f true);;".into(),
        "function exists 'rest. dynamic (r : {'rest}) -> r.size + 1;;".into(),
    ];
    let mut report = String::new();
    for program in programs {
        let fixture = source(&program);
        for error in fixture.errors() {
            report += &format!("{} at `{}`: {}\n", error.code, &program[error.span.range], error.message);
            report.extend(
                error.related.iter().map(|it| format!("  `{}`: {}\n", &program[it.span.range], it.message)),
            );
        }
        report.push('\n');
    }
    insta::assert_snapshot!(report);
}

#[test]
fn the_first_fix_mends_the_program() {
    for (wrong, mended) in [
        ("let total = 1;; totl;;", "let total = 1;; total;;"),
        ("fun total -> {totl};;", "fun total -> {totl = total};;"),
        ("type t = Leaf of int;; fun (Laef n) -> n;;", "type t = Leaf of int;; fun (Leaf n) -> n;;"),
        (
            "type t = Red | Green;; function Gren -> 1 | Red -> 2;;",
            "type t = Red | Green;; function Green -> 1 | Red -> 2;;",
        ),
        ("let total = 1;; let totl = totl + 1;;", "let total = 1;; let totl = total + 1;;"),
        ("fun (x : itn) -> x;;", "fun (x : int) -> x;;"),
        ("{x = 1, y = 2};;", "{x = 1; y = 2};;"),
        ("let go n = go n;;", "let rec go n = go n;;"),
        ("{width = 1}.widht;;", "{width = 1}.width;;"),
        ("(fun r -> r.b + 1) {a = 1};;", "(fun r -> r.b + 1) {b = failwith \"b\"; a = 1};;"),
        ("fun (p : 'a * {pre.'a}) -> p;;", "fun (p : 'a * {pre.['a]}) -> p;;"),
        ("let spare = 1 in (2);;", "(2);;"),
        ("let spare = 1 in (* why *) 2;;", "(* why *) 2;;"),
        ("2 * let spare = 1 in 3 + 4;;", "2 * let _spare = 1 in 3 + 4;;"),
        ("2 * (let spare = 1 in 3 + 4);;", "2 * (3 + 4);;"),
        ("let a = 1 in let spare = 1 in a;;", "let a = 1 in a;;"),
        ("let spare = print_int 1 in 2;;", "let _spare = print_int 1 in 2;;"),
    ] {
        let fixture = source(wrong);
        assert_eq!(fixture.edited(&fixture.diagnostics()[0].fixes[0].edits), mended);
        accepted(mended);
    }
}

#[test]
fn a_message_calls_only_a_weak_variable_weak() {
    let message = |text| source(text).errors().remove(0).message;
    assert_eq!(message("hd 3;;"), "expected `'a list`, but found `int`");
    assert_eq!(message("let none = rev [];; succ none;;"), "expected `int`, but found `'_a list`");
}

#[test]
fn a_capitalised_variable_that_is_used_gets_no_hint() {
    assert_eq!(
        source("function R -> R.x;; function (R, M) -> ();; function other -> ();;").diagnostics(),
        []
    );
}

#[test]
fn habits_from_other_languages_get_advice() {
    for (text, advice) in [
        ("function n when n > 0 -> n;;", "no `when`"),
        ("function (_ :: _ as all) -> all;;", "with `as`"),
        ("for i = 1 to 3 do () done;;", "only loop"),
        ("(+) 1 2;;", "not a value"),
        ("'\\n';;", "Write a string"),
        ("\"a\" + \"b\";;", "with `^`"),
        ("\"a\" < \"b\";;", "are ordered"),
        ("succ -1;;", "`f (-1)`"),
        ("map succ [1, 2];;", "separated by `;`"),
        ("let add a b = a + b;; add (1, 2);;", "`f a b`"),
        ("{run = fun n -> print_int n; n};;", "ends a field"),
    ] {
        let message = source(text).errors().remove(0).message;
        assert!(
            message.split_once('\n').is_some_and(|(_, help)| help.contains(advice)),
            "{text} gives {message}"
        );
    }
}
