//! Evaluations that share a store, as the inputs of a REPL do.

use hop_base::language::Interrupt;
use hop_eval::Store;
use hop_harness::for_cases;
use hop_terms::{GlobalId, Program, link_texts};
use hop_testing::{Halt, any_program, observe, term_over};

use crate::{LIBRARY, Trigger, evaluator, failure, print_terms};

/// What the term prints, or `None` if it fails.
fn print_with(store: &mut Store, program: &Program, term: GlobalId, is_stressed: bool) -> Option<String> {
    let mut out = Vec::new();
    let outcome = evaluator(program, &Interrupt::default(), is_stressed).print_with(store, &[term], &mut out);
    outcome.map_err(failure).ok().map(|()| String::from_utf8(out).unwrap().trim_end().into())
}

#[track_caller]
fn each_prints(text: &str, expected: &[Option<&str>]) {
    let (program, terms) = link_texts(&[LIBRARY, text]);
    for is_stressed in [false, true] {
        let mut store = Store::default();
        let printed =
            Vec::from_iter(terms.iter().map(|&term| print_with(&mut store, &program, term, is_stressed)));
        assert_eq!(Vec::from_iter(printed.iter().map(Option::as_deref)), expected);
    }
}

#[test]
fn a_definition_is_worked_out_once() {
    let text = "slow n = if n == 0 then 1 else slow (n - 1);; one = slow 1000;; 0;; one + 1;; one + 2";
    let ((program, terms), mut store) = (link_texts(&[text]), Store::default());
    // Printing the 0 raises the interrupt, which only work of some length notices.
    let is_quick = |store: &mut Store| {
        let interrupt = Interrupt::default();
        let evaluator = evaluator(&program, &interrupt, false);
        evaluator.print_with(store, &[terms[0], terms[2]], &mut Trigger(interrupt.clone())).is_ok()
    };
    assert!(!is_quick(&mut store));
    assert_eq!(print_with(&mut store, &program, terms[1], false).unwrap(), "2");
    assert!(is_quick(&mut store));
}

#[test]
fn a_definition_that_has_become_a_closure_keeps_its_captures() {
    each_prints(
        r"adder n = seq n (\m -> m + n);; add = adder (2 * 3);; add 1;; add 2",
        &[Some("7"), Some("8")],
    );
}

#[test]
fn a_failure_leaves_no_value_half_evaluated() {
    each_prints(
        "r = {bad = 1 / 0, good = 2};; n = r.bad + 1;; n;; r.good;; seq r 3",
        &[None, Some("2"), Some("3")],
    );
}

#[test]
fn a_selection_is_not_misled_by_a_shape_from_a_failed_evaluation() {
    let text =
        "get r = r.b + 0;; over r e = r << e;; a = {a = 1};; b = {b = 2};; x = {+ a = 3};; y = {+ b = 4};;
        seq (over a x) (seq b y);; get (over a y) / 0;; get (over b x)";
    each_prints(text, &[Some("{+ b = 4}"), None, Some("2")]);
}

#[test]
fn a_store_changes_no_outcome() {
    for_cases(150, |case| {
        let mut text = any_program(&mut case.rng);
        let globals = link_texts(&[&text]).0.globals;
        let names = Vec::from_iter(globals.values().filter_map(|global| Some(global.name?.to_string())));
        text.extend((0..8).map(|_| term_over(&mut case.rng, &names) + ";;\n"));
        case.trying(&text);
        let (program, mut terms) = link_texts(&[LIBRARY, &text]);
        terms.retain(|&term| !observe(&program, term).halts().contains(&Halt::Unknown));
        let mut store = Store::default();
        for &term in terms.iter().chain(&terms) {
            let printed = print_with(&mut store, &program, term, case.rng.bool());
            assert_eq!(printed, print_terms(&program, &[term], false).ok());
        }
    });
}
