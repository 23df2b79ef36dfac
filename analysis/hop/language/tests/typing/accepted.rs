//! What is accepted, next to the nearest program that is not.

use super::{accepts, rejects};

#[test]
fn a_case_on_a_parameter_gives_only_what_its_argument_takes() {
    accepts(r#"reply m = {count = 2, word = "w"} m;; reply.count + 1;; reply [word] ++ "s""#);
    accepts(r#"cell n = \m -> {get = n, again = cell n} m;; (cell 1).get + 1"#);
}

#[test]
fn extended_cases_settle_together() {
    let language = "core go = {atom n = n, twice e = 2 * go e};;
        full go e = (core go << {+ minus e = 0 - go e}) e;;
        knot f = f (knot f);;";
    accepts(&format!("{language} knot full [minus [twice [atom 1]]] + 1"));
    rejects(&format!("{language} knot full [half [atom 1]]"), "missing-case <[half [atom 1]]>");
}

#[test]
fn selections_through_an_unknown_overlay_keep_their_own_types() {
    accepts(r#"use r o = let c = r << o in {n = c.n + 1, s = c.s ++ ""};; use {n = 1, s = "s"} {+ n = 2}"#);
}

#[test]
fn locals_are_polymorphic_and_unused_ones_are_checked() {
    accepts(
        r#"go c = let either a b = if c then a else b, wrap x = [box x] in {n = either 1 2 + 1, s = either "" "" ++ ""}"#,
    );
    rejects(r#"go p = let idle = p + 1 in 0;; go "s""#, r#"mismatch <"s">"#);
    rejects(r#"go p = let spin n = spin (n + p) in 0;; go "s""#, r#"mismatch <"s">"#);
}

#[test]
fn an_overlay_on_nothing_is_still_no_number() {
    rejects(r#"r = error "no" << {+ a = 1};; r + 1"#, "mismatch <r>");
    rejects("r = r << {+ a = 1};; r + 1", "mismatch <r>");
}

#[test]
fn a_short_list_keeps_each_element_apart_and_a_long_one_does_not() {
    let second = "second l = {cons _ t = {cons h _ = h} t} l;;";
    accepts(&format!(r#"{second} second #["a", 1, "b"] + 1"#));
    rejects(&format!(r#"total = sum #[{}"late"]"#, "1, ".repeat(100)), r#"mismatch <"late">"#);
}

#[test]
fn users_of_a_faulty_definition_get_no_errors_on_its_account() {
    rejects(
        r#"depth t = {tip = "0", fork l r = depth l + depth r} t;; depth [tip] * 2"#,
        "mismatch <depth l>",
    );
    rejects(r#"risky c = {true = 1, false = "x"} c * 2;; again c = risky c"#, "failing-case");
    rejects("half = {a = 1, b = (;; half.c", "syntax");
}

#[test]
fn a_field_that_an_extension_may_lack_has_both_outcomes() {
    let sometimes = "sometimes = if 0 < 1 then {+ x = 1} else {+};;";
    for use_of_x in [r#"({x = ""} << sometimes).x + 1"#, r#"({x = ""} << sometimes).x ++ """#] {
        rejects(&format!("{sometimes} {use_of_x}"), "mismatch");
    }
    rejects(&format!(r#"{sometimes} '(x + 1) ({{x = ""}} << sometimes)"#), "mismatch");
    rejects(&format!("{sometimes} '(x + 1) ({{}} << sometimes)"), "missing-field");
    rejects(&format!("{sometimes} ({{}} << sometimes).x"), "missing-field");
    let merged = "merged = if 0 < 1 then {+ x = 2} else sometimes;;";
    rejects(&format!("{sometimes} {merged} ({{}} << merged).x"), "missing-field");
    accepts(&format!("{sometimes} ({{x = 0}} << sometimes).x + '(x) ({{x = 0}} << sometimes)"));
}

#[test]
fn many_selections_through_overlays_keep_a_type_for_each_field() {
    let steps = "note x s = s << {+ log = [cons x s.log]};; tick s = s << {+ count = s.count + 1};;
        all s = foldl (\\s step -> step s) s #[note 1, note 2, note 3, note 4, note 5, note 6, note 7, tick, tick];;";
    accepts(&format!("{steps} let s = all {{count = 0, log = #[]}} in sum s.log + s.count"));
    rejects(&format!("{steps} (all {{count = 0, log = #[]}}).log + 1"), "mismatch");

    let fields = |each: fn(usize) -> String| (0..40).map(each).collect::<Vec<_>>().join(", ");
    let (set, used) = (
        fields(|i| format!(r#"n{i} = 1, s{i} = """#)),
        fields(|i| format!(r#"n{i} = c.n{i} + 1, s{i} = c.s{i} ++ """#)),
    );
    accepts(&format!("use r = let c = r << {{+ {set}}} in {{{used}}};; use {{}}"));
}
