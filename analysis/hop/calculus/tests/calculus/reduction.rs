//! The steps that `hop reduce` shows.

use hop_calculus::{trace, translate_global};
use insta::assert_snapshot;

/// Of the last item.
fn lines(text: &str, most_steps: usize) -> Vec<String> {
    let (program, parts) = crate::link(text);
    let term = translate_global(&program.globals[*parts.last().unwrap()]).unwrap();
    trace(&program, term, most_steps).collect()
}

fn steps(text: &str) -> String {
    lines(text, 20).join("\n")
}

/// The last term, and why it is the last.
fn ending(text: &str) -> String {
    let lines = lines(text, 1000);
    let [.., term, why] = &lines[..] else { panic!("a trace has two lines at least") };
    format!("{} {why}", String::from_iter(term.chars().skip(16)))
}

#[test]
fn a_bind_keeps_the_lambda_and_a_close_removes_it() {
    assert_snapshot!(steps("gap (lo hi) = hi - lo;; gap (hi = 9) (hi = 0) (lo = 2) !"), @r"
                    gap(hi = 9)(hi = 0)(lo = 2)!
    → unfold        (λx. x_hi - x_lo)(hi = 9)(hi = 0)(lo = 2)!
    → lambda-bind   (λx. 9 - x_lo)(hi = 0)(lo = 2)!
    → lambda-bind   (λx. 9 - x_lo)(lo = 2)!
    → lambda-bind   (λx. 9 - 2)!
    → lambda-close  9 - 2
    → delta         7
    -- normal form after 6 steps
    ");
}

#[test]
fn an_error_spreads_through_every_construct() {
    assert_snapshot!(steps(r"\k -> 1 + (\(f) -> f 2) !"), @r"
                    λk. 1 + (λx. x_f(ι = 2)!)!
    → lambda-close  λk. 1 + ε(ι = 2)!
    → err-bind      λk. 1 + ε!
    → err-close     λk. 1 + ε
    → err-delta     λk. ε
    → lambda-err    ε
    -- a run-time error after 5 steps
    ");
}

#[test]
fn substitution_captures_nothing() {
    assert_snapshot!(ending(r"\n -> (\m n -> m) n"), @r"λn. λn'. n_ι -- normal form after 2 steps");
}

#[test]
fn local_recursion_unfolds_on_demand() {
    assert_snapshot!(ending("let odd n = n /= 0 && even (n - 1), even n = n == 0 || odd (n - 1) in odd 3"), @r"λx. x_true -- normal form after 43 steps");
}

#[test]
fn the_last_line_says_why_it_ends() {
    let programs =
        ["1 2", "seq (1 + 1) 3", "1 / 0", "4611686018427387904 * 2", "?", r#"error "no""#, "w = w;; w"];
    assert_snapshot!(programs.map(ending).join("\n"), @r#"
    ε -- a run-time error after 2 steps
    3 -- normal form after 2 steps
    1 / 0 -- stopped after 0 steps: no rule applies to a division by zero
    4611686018427387904 * 2 -- stopped after 0 steps: no rule applies to an overflow
    ? -- stopped after 0 steps: no rule applies to a hole
    error(ι = "no")! -- stopped after 0 steps: no rule applies to the built-in `error`
    w -- stopped at the limit of 1000 steps
    "#);
    assert!(ending(r"grow x = grow [two x x];; grow 1").ends_with("the term is too large to show"));
}

#[test]
fn a_built_in_reduces_once_it_has_all_its_arguments() {
    let programs = [
        r#"substring (0 - 1) 2 (show 123)"#,
        r#"{cons first _ = first} (words "to be")"#,
        "substring 1 [a]",
        "substring 1 [a] ?",
        "words 1",
        "show {}",
    ];
    assert_snapshot!(programs.map(ending).join("\n"), @r#"
    "12" -- normal form after 3 steps
    "to" -- normal form after 9 steps
    substring(ι = 1)!(ι = λx. x_a)! -- stopped after 0 steps: no rule applies to the built-in `substring`
    ε -- a run-time error after 1 step
    ε -- a run-time error after 1 step
    show(ι = λx. x_ι!)! -- stopped after 0 steps: no rule applies to the built-in `show`
    "#);
}
