//! Evaluation, "Run" and the REPL.

use hop_base::{
    Database, MemoryDisk,
    language::{Interrupt, Running, Task},
};
use hop_harness::Outcome;
use hop_mlart::MLART;

use crate::support::{TOUR, accepted, output, source};

/// What "Run" shows for the last term.
#[track_caller]
fn value(text: &str) -> String {
    let fixture = accepted(text);
    let start = MLART.runnables(&fixture.db, fixture.file).pop().unwrap().start();
    let Outcome { printed, error, .. } = fixture.run(Task::RunAt(start));
    error.map_or_else(|| printed.trim_end().into(), |error| error.message)
}

#[test]
fn the_tour_runs() {
    assert_eq!(output(TOUR), "height 3&7&71leftlefteven\n");
}

#[test]
fn operators_group_as_documented() {
    assert_eq!(
        value("(7 - 2 - 1, 2 + 3 * -4, -7 / 2, -7 mod 2, 1 :: [2] @ [3], true or false & false)"),
        "(4, -10, -3, -1, [1; 2; 3], true)"
    );
    assert_eq!(
        value("let r = {c = ref 1} and d = ref 0 in d := r.c := !r.c + 1; (!d, - {n = 2}.n)"),
        "(2, -2)"
    );
    assert_eq!(value("[(fun x -> x + 1); fun x -> x; let n = 2 in fun _ -> n]"), "[<fun>; <fun>; <fun>]");
    assert_eq!(value("if false then print_int 1; 2"), "2");
}

#[test]
fn evaluation_goes_from_left_to_right() {
    let text = "let p n = print_int n; n;;
        (p 1, {z = p 2; a = p 3; z = p 4}, [p 5] @ [p 6], (p 7; succ) (p 8));; map p [9; 0];; false & p 1 = 1;; true or p 1 = 1;;";
    assert_eq!(output(text), "1234567890");
}

#[test]
fn an_if_without_else_gives_unit_whatever_its_branch_gives() {
    let text = "let one () = 1;; let a () = if true then one ();; let b () = if true then a ();;
        let c () = if true then failwith \"c\";; let d () = try c (); 0 with Failure _ -> one ();;
        (a (), b (), map (fun n -> if n > 0 then succ n) [0; 1], d ())";
    assert_eq!(value(text), "((), (), [(); ()], 1)");
    assert_eq!(value("let f () = if true then 1 + hd [];; f ()"), "uncaught exception `Failure \"hd\"`");
}

#[test]
fn built_in_failures_are_exceptions() {
    for (term, exception) in [
        ("9223372036854775807 + 1", "Failure \"integer overflow\""),
        ("-9223372036854775808 / -1", "Failure \"integer overflow\""),
        ("1 mod 0", "Division_by_zero"),
        ("(1, succ) = (1, succ)", "Invalid_argument \"equal: functional value\""),
        ("dynamic 1 = dynamic 1", "Invalid_argument \"equal: dynamic value\""),
        ("let [x] = [] in x", "Match_failure"),
        ("map hd [[]]", "Failure \"hd\""),
        ("exception E of int;; try raise (E (-1)) with Failure _ -> ()", "E (-1)"),
    ] {
        assert_eq!(value(term), format!("uncaught exception `{exception}`"));
    }
    assert_eq!(value("exception E;; let f () = raise E;; exception E;; try f () with E -> 1 | _ -> 2"), "2");
}

#[test]
fn equality_is_structural_even_through_hidden_types_and_cycles() {
    assert_eq!(value("((1, succ) = (2, succ), {a = 1; b = ref 2} = {b = ref 2; a = 1})"), "(false, true)");
    assert_eq!(
        value("type h = H of Exist ('a) 'a;; (H 1 = H 1, H 1 = H \"1\", H (1, 2) = H (1, 2, 3))"),
        "(true, false, false)"
    );
    assert_eq!(value("let knot () = let r = ref [] in r := [r]; r;; knot () = knot ()"), "true");
}

#[test]
fn dynamics_match_rows_and_cycles() {
    let matches = |value_: &str, pattern: &str| {
        value(&format!("match dynamic {value_} with {pattern} -> true | _ -> false")) == "true"
    };
    assert!(matches("{x = 1; y = 2}", "exists 'r. dynamic (_ : {x : pre.int; 'r})"));
    assert!(!matches("{x = 1; y = 2}", "dynamic (_ : {x : pre.int; abs.'r})"));
    assert!(matches("{x = 1}", "dynamic (_ : {x : pre.int; abs.'r})"));
    assert!(!matches("{x = 1}", "dynamic (_ : {x : pre.int; 'r})"));
    assert!(matches("(fun r -> r.x)", "dynamic (_ : {x : pre.'a; y : pre.int; 'r} -> 'a)"));
    assert!(matches("(let rec eat _ = eat in eat)", "dynamic (_ : rec 'f in int -> int -> 'f)"));
    assert!(!matches("hd", "exists 'a. forall 'b. dynamic (_ : 'a -> 'b)"));
    assert!(!matches("(let n = 1 in ref n : int ref)", "dynamic (_ : 'a ref)"));
}

#[test]
fn a_closure_keeps_the_types_that_its_case_bound() {
    let text = "let keep = function exists 'r. dynamic (r : {n : pre.int; 'r}) -> fun () -> dynamic [r || {n = \"n\"}];;
        keep (dynamic ({n = 1; m = true} : {n : 'n; m : 'm; abs.unit})) ()";
    assert_eq!(
        value(text),
        "dynamic ([{m = true; n = \"n\"}] : {m : pre.bool; n : pre.string; abs.unit} list)"
    );
}

#[test]
fn run_shows_one_term_after_the_silent_effects_of_earlier_ones() {
    assert_eq!(
        value("let c = ref 1;; print_int (c := 2);; failwith \"x\";; print_string \"c is\"; !c"),
        "c is\n2"
    );
}

#[test]
fn an_unchecked_program_stops_cleanly() {
    for text in
        ["1 + true", "1 2", "{}.x", "nowhere", "let rec x = x", "dynamic (ref [])", "match 1 with [] -> 0"]
    {
        assert_eq!(source(text).run(Task::Run).error.unwrap().code, "stuck", "for {text}");
    }
}

#[test]
fn the_repl_remembers_names_and_keeps_cells_sound_after_a_failure() {
    let (mut db, mut repl) = (Database::new(MemoryDisk::new([])), MLART.repl());
    let mut submit = |input: &str| {
        let outcome = Outcome::of(|out| repl.submit(&mut db, input, out, &Interrupt::default()));
        outcome.error.map_or(outcome.printed, |error| error.code.into())
    };
    assert_eq!(submit("let seen = ref []"), "seen :: '_a list ref = ref []\n");
    assert_eq!(submit("type t = T of int;; print_int 1; T 2;;"), "T :: int -> t\n1\n- :: t = T 2\n");
    assert_eq!(submit("let lost = 1;; seen := [true]; 1 + ()"), "type-mismatch");
    assert_eq!(submit("let lost = 1;; seen := [1]; failwith \"late\""), "uncaught-exception");
    assert_eq!(submit("lost"), "unknown-name");
    assert_eq!(submit("seen"), "- :: int list ref = ref [1]\n");
    assert_eq!(repl.type_of(&mut db, "fun r -> r.x").unwrap(), "{x : 'a; ..} -> 'a");
    assert!(repl.names(&db).contains(&"seen".into()));
    for (input, is_unfinished) in [
        ("let f x =\n", true),
        ("(1,\n", true),
        ("(* open\n", true),
        ("1 + 1\n", false),
        ("(1;;\n", false),
        ("1 )\n", false),
    ] {
        assert_eq!(repl.wants_more(input), is_unfinished, "for {input}");
    }
}

#[test]
fn the_repl_points_into_a_file_as_it_was_loaded() {
    let (mut fixture, mut repl, interrupt) =
        (source("let next n = n + 1;;"), MLART.repl(), Interrupt::default());
    Outcome::of(|out| repl.load(&mut fixture.db, fixture.file, out, &interrupt)).success();
    fixture.set("");
    let error = Outcome::of(|out| repl.submit(&mut fixture.db, "next true", out, &interrupt)).error.unwrap();
    assert_eq!(fixture.text_at(error.related[0].span), "+");
}
