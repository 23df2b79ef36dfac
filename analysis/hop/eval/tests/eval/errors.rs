//! What a failing program reports, and how a running one is stopped.

use hop_base::language::Interrupt;
use hop_eval::{Halt, Problem};
use hop_terms::link_texts;

use crate::{LIBRARY, Trigger, evaluator, run};

#[track_caller]
fn fails(text: &str, problem: Problem, message: &str) {
    for is_stressed in [false, true] {
        let failure = run(text, is_stressed).unwrap_err();
        assert_eq!((failure.problem, &*failure.message), (problem, message), "{text}");
    }
}

#[test]
fn arithmetic_fails_with_its_operands() {
    fails(
        "3037000500 * 3037000500",
        Problem::Overflow,
        "integer overflow: `3037000500 * 3037000500` does not fit in 64 bits",
    );
    fails(
        "-9223372036854775808 / -1",
        Problem::Overflow,
        "integer overflow: `-9223372036854775808 / -1` does not fit in 64 bits",
    );
    fails("f x = [some (7 % x)];; f 0", Problem::DivisionByZero, "division by zero in `7 % 0`");
}

#[test]
fn a_string_cannot_double_for_ever() {
    let message = "string overflow: the result of `++` would be longer than 1 GiB";
    fails(r#"grow s = seq s (grow (s ++ s));; grow "x""#, Problem::Overflow, message);
}

#[test]
fn the_left_operand_fails_first() {
    fails(r#"a = error "left";; a + error "right""#, Problem::Raised, "left");
    fails(r#"{a = error "left"}.a < 1 / 0"#, Problem::Raised, "left");
}

#[test]
fn a_value_that_needs_itself_is_named() {
    for (text, name) in [
        ("total = total + 1;; total", "total"),
        ("same = same;; same", "same"),
        ("outer = inner;; inner = 2 * inner;; outer", "inner"),
        ("f n = let m = m + n in m;; f 1", "m"),
        ("let r = {a = x}, x = r.a in x", "x"),
        ("id x = x;; r = {port = id r.port + 1};; r.port", "port"),
        ("settings = settings << {+ a = 1};; settings.a", "settings"),
        ("let e = {+ a = 1} << e in e", "e"),
        ("text = show [a text];; text", "text"),
    ] {
        fails(text, Problem::Circular, &format!("the value of `{name}` depends on itself"));
    }
}

#[test]
fn an_unchecked_program_is_told_what_is_wrong() {
    for (text, message) in [
        ("{a = 1}.b", "there is no field or case `b`"),
        ("n = 1;; n.size", "an integer has no field or case `size`"),
        (r#""f" 1"#, "a string was called, but it is no function"),
        ("[some 1] 2", "the variant `[some …]` was applied to an argument, but it is no function or record"),
        ("if 0 then 1 else 2", "a condition must be `[true]` or `[false]`, but this is an integer"),
        ("{a = 1} 2.5", "a record was applied to a float, which is no variant or function"),
        (r"(\(w) -> w) !", "nothing gives a value to `w`"),
        ("{} + 1", "`+` takes integers, but it was given a record"),
        ("error 1", "`error` takes a string, but it was given an integer"),
        ("nowhere", "this has no value: `hop check` says what is wrong with it"),
    ] {
        fails(text, Problem::Stuck, message);
    }
}

#[test]
fn a_failure_leaves_earlier_lines_and_no_part_of_its_own() {
    let ((program, terms), mut out) = (link_texts(&[LIBRARY, "1;; #[2, ?];; 3"]), Vec::new());
    let halt = evaluator(&program, &Interrupt::default(), false).print(&terms, &mut out).unwrap_err();
    assert_eq!((crate::failure(halt).problem, &*out), (Problem::Hole, &b"1\n"[..]));
}

#[test]
fn every_kind_of_loop_can_be_interrupted() {
    for text in [
        "0;; spin n = spin n;; spin 0",
        "0;; r = {a = r};; v = [a v];; r v",
        "ones = [cons 1 ones];; ones",
        "0;; r = {a = r};; show r",
        "0;; go a = go (a a);; go go",
    ] {
        let ((program, terms), interrupt) = (link_texts(&[LIBRARY, text]), Interrupt::default());
        let outcome = evaluator(&program, &interrupt, false).print(&terms, &mut Trigger(interrupt.clone()));
        assert!(matches!(outcome, Err(Halt::Interrupted)), "{text}: {outcome:?}");
    }
}

#[test]
fn an_endless_list_prints_until_the_output_is_closed() {
    let ((program, terms), mut out) = (link_texts(&["up n = [cons n (up (n + 1))];; up 1"]), [0; 10]);
    let outcome = evaluator(&program, &Interrupt::default(), false).print(&terms, &mut &mut out[..]);
    assert!(matches!(outcome, Err(Halt::Output(_))));
    assert_eq!(&out, b"#[1, 2, 3,");
}
