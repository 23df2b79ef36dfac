//! The exact form of inferred types.

use crate::support::{Answers, THING, TOUR, accepted};

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(accepted(text).typings().last().unwrap().split_once(" :: ").unwrap().1, expected);
}

#[test]
fn parentheses_are_the_fewest() {
    check(
        "let f g = (g (1, 2), [g], ((), ()));;",
        "(int * int -> 'a) -> 'a * (int * int -> 'a) list * (unit * unit)",
    );
    check("type ('a, 'b) two = Two of 'a * 'b;; let t = Two (succ, (1, 2));;", "(int -> int, int * int) two");
}

#[test]
fn records_show_their_labels_in_order_and_then_a_template() {
    check("let r = {z = 1; a = \"\"; z = true};;", "{a : pre.string; z : pre.bool; abs.'a}");
    check("let f r = r || {n = r.m};;", "{m : pre.'a; n : 'b; 'c} -> {m : pre.'a; n : pre.'a; 'c}");
    check("let f {p = {q}} = q;;", "{p : pre.{q : pre.'a; 'b}; 'c} -> 'a");
    check("let r = ({} : {k : abs.int; abs.int});;", "{k : abs.int; abs.int}");
}

#[test]
fn brackets_are_pushed_inward_but_not_into_records_or_cycles() {
    check("let f (r : {pre.[int -> 'a list]}) = ();;", "{pre.int -> ['a] list} -> unit");
    check(
        "let f (r : {pre.[{'r} * (rec 'l in 'l list)]}) = ();;",
        "{pre.[{'a}] * [rec 'b in 'b list]} -> unit",
    );
}

#[test]
fn a_label_in_one_part_of_a_row_shows_in_all() {
    check(
        "let f (p : {'f.int} * {'f.'t}) = (fst p).x; snd p;;",
        "{x : pre.int; 'a.int} * {x : pre.'b; 'a.'c} -> {x : pre.'b; 'a.'c}",
    );
}

#[test]
fn cycles_are_equal_up_to_unfolding_and_print_once() {
    check("let f x = x x;;", "rec 'a in 'a -> 'b");
    check(
        "let f (x : rec 'a in 'a list list) (y : rec 'b in 'b list list list) = x = y;;",
        "(rec 'a in 'a list) -> (rec 'a in 'a list) -> bool",
    );
    check(
        &format!("{THING}let rec at n = Thing (n, {{next = fun (n, _) -> at (n + 1)}});;"),
        "int -> rec 'a in {next : pre.'a; abs.'b} thing",
    );
}

#[test]
fn only_what_applies_no_function_is_generalised() {
    check("let v = if true then ([] @ [], {e = []}.e) else ([], []);;", "'a list * 'b list");
    check("let v = rev [];;", "'_a list");
    assert_eq!(
        accepted("let v = rev [];; let w = v;; 1 :: w;;").typings(),
        ["v :: int list", "w :: int list"]
    );
}

#[test]
fn a_name_is_a_constructor_only_while_one_is_in_scope() {
    check("let Box x = (x, x);; let b = Box 1;;", "int * int");
    check("type 'a box = Box of 'a;; let Box x = Box 1;;", "int");
    check("type t = K in let k = K;; let K = (k, 1);;", "t * int");
}

#[test]
fn universal_variables_are_polymorphic_even_in_a_parameter() {
    check("type i = I of All ('a) 'a -> 'a;; let f (I g) = (g 1, g \"\");;", "i -> int * string");
    check("let f (dynamic (g : 'a -> 'a)) = (g 1, g \"\");;", "dyn -> int * string");
}

#[test]
fn a_pending_variable_may_become_an_existential_type() {
    check("let f = function exists 'a. dynamic (x : 'a) -> let wrap y = dynamic y in wrap x;;", "dyn -> dyn");
}

#[test]
fn how_a_file_was_saved_does_not_matter() {
    let types = accepted(TOUR).typings();
    for text in [
        TOUR.replace('\n', "\r\n"),
        TOUR.replace('\n', "\r"),
        format!("#!/usr/bin/env hop\n{}", TOUR.trim_end()),
    ] {
        assert_eq!(accepted(&text).typings(), types);
    }
    assert_eq!(
        accepted("let caf\u{e9} = 1;; let 值 = cafe\u{301};;").typings(),
        ["café :: int", "值 :: int"]
    );
}
