//! What programs print, and how they fail.

use std::time::Duration;

use crate::fixture::{SHAPES, Shown, program};

#[test]
fn programs_print_their_values() {
    for (source, expected) in [
        ("", ""),
        ("() & ()", "()"),
        ("'n (0 - 4) & 1 & 'n 5 & 2 & (v -> v) & (v -> 1)", "'n -4 & 1 & <function>"),
        ("'o ('p 1 & ref (1 & 'q ())) & 'S 'Z ()", "'o ('p 1 & ref (1 & 'q ())) & 'S 'Z ()"),
        ("let c = ref 0 in c := 'me c in 'a c & 'b c", "'a ref 'me ref ... & 'b ref 'me ref ..."),
        ("('k (n & int) -> n) ('k () & 'k 2)", "2"),
        ("('p v & 'q v -> v) ('p 1 & 'q 2)", "2"),
        ("('p () & 3 & 4) + (5 & 6)", "8"),
        (
            "let c = ref 1 in let step = n -> c := !c + !c + n in !c in 'l (step 0) & 'r (step 1)",
            "'l 2 & 'r 5",
        ),
        ("let c = ref 0 in let _ = 2 < 1 and (c := 1 in 1 < 2) in !c", "0"),
        ("let v = 1 in let o = 'p ref 2 & 'q 3 in o.p = v in o.p + o.q", "4"),
        ("let caf\u{e9} = 'o\u{f9} 1 in cafe\u{301}.ou\u{300}", "1"),
        (SHAPES, "'big 'True () & 'chain 'Link 'Link 'End () & 'zero 0 & 1"),
    ] {
        let fixture = program(source);
        assert_eq!((fixture.errors(), fixture.output().as_str()), (Vec::new(), expected));
    }
}

#[test]
fn a_wrong_program_fails_cleanly() {
    for (source, expected) in [
        ("0 - 9223372036854775807 - 2", "overflow: integer overflow: the result does not fit in 64 bits"),
        ("('p v -> v) 'q 1", "stuck: the program is stuck: no clause matches `'q 1`"),
        ("(('p v -> v 1) & (_ -> 0)) 'p 2", "stuck: the program is stuck: no clause matches `1`"),
        ("() + 1", "stuck: the program is stuck: an integer is needed, not `()`"),
        ("let c = 1 in c := 2 in c", "stuck: the program is stuck: a cell is needed, not `1`"),
        ("gone", "stuck: the program is stuck: this is not defined"),
    ] {
        assert_eq!(program(source).output(), expected);
    }
}

#[test]
fn an_endless_program_can_be_interrupted() {
    assert!(program("(w -> w w) (w -> w w)").run_within(Duration::ZERO).was_interrupted);
}

#[test]
fn deep_recursion_and_long_values_use_no_native_stack() {
    let source = "let up = up -> n -> if n == 0 then () else 'S (up up (n - 1)) in up up 50000";
    assert_eq!(program(source).output(), format!("{}()", "'S ".repeat(50_000)));
}
