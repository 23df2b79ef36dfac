//! What programs give, odd ones above all, and how it prints.

use hop_harness::for_cases;

use crate::prints;

#[test]
fn values_print_as_text_that_gives_them_again() {
    for text in [
        "-3",
        "4611686018427387904",
        "-9223372036854775808",
        "[some (-3) (-0.5) 1e100]",
        r#""tab\t \"quote\" é\u0001""#,
        "#[]",
        "#[#[1], #[], #[[a], -2]]",
        "[cons 1 [cons 2 3]]",
        "[cons (-1) [cons #[2] (-3)]]",
        "[cons 1]",
        "{}",
        "{+}",
        r#"{a = 1, "b c" = {+ d = 2, in = 3}}"#,
        r#"[move (x = 1) (y = -2) ! 3 (z = 4) 5 !]"#,
        r#"["odd label" 1]"#,
    ] {
        prints(text, text);
    }
    prints(r"{z = \x -> x, a = '(b), m = \(n) -> n}", "{a = <function>, m = <function>, z = <function>}");
}

#[test]
fn integers_use_all_64_bits() {
    prints(
        "big = 4611686018427387903 + 1;; big * -2;; big - 1;; big == big + 0",
        "-9223372036854775808\n4611686018427387903\n[true]",
    );
    prints("-7 / 2;; -7 % 2;; -9223372036854775808 % -1", "-3\n-1\n0");
    prints(r#"1 == "1";; "ab" ++ "c" == "a" ++ "bc";; "a" /= "b""#, "[false]\n[true]\n[true]");
}

#[test]
fn nothing_is_evaluated_before_it_is_needed() {
    prints("pick a b = a;; spin n = spin n;; pick 1 (1 / 0);; pick 2 (spin 0);; pick 3 ?", "1\n2\n3");
    prints(r#"seq (error "l" << error "r") 1;; (\(a b) -> a) (a = 2) !;; (\x -> 3) !"#, "1\n2\n3");
    prints(r#"0 > 1 && error "no";; [true] || error "no""#, "[false]\n[true]");
}

#[test]
fn values_are_shared() {
    prints(
        "twice n = if n == 0 then 1 else let half = twice (n - 1) in half + half;; twice 62",
        "4611686018427387904",
    );
}

#[test]
fn local_definitions_see_each_other() {
    prints("let a = b, b = [pair c 1], c = 2 in a", "[pair 2 1]");
    prints("let r = {a = 1, b = x}, x = r.a + 1 in r", "{a = 1, b = 2}");
    prints("f k = let down n = if n == 0 then k else up (n - 2), up n = down (n + 1) in down 9;; f 4", "4");
}

#[test]
fn calls_may_give_too_few_or_too_many_arguments() {
    prints(r"three a b c = a * 100 + b * 10 + c;; one = three 1;; two = one 2;; two 3;; one 4 5", "123\n145");
    prints(r"pick n = if n == 0 then \a -> a else \a b -> b;; pick 0 1;; pick 1 1 2", "1\n2");
}

#[test]
fn a_variant_takes_binds() {
    prints("[a] (a = 1) !;; [a 2] (b = 0) (a = \\n -> n + 1) (a = 0) 9", "1\n3");
    prints("[a] (b = 1);; [a] (a = 1);; {a = 2} ([a] (a = 1))", "[a]\n<function>\n1");
}

#[test]
fn binds_pass_through_what_has_no_named_parameter() {
    prints(r"{a = 1} (a = 2);; (\x -> x) (x = 1) 2;; {+} 5", "{a = 1}\n2\n5");
}

#[test]
fn concatenation_composes_any_functions() {
    prints(r"((\n -> n + 1) << (\n -> n * 2)) 5;; ((\n -> 1) << 2) !", "11\n1");
    prints(r"({a = 1} << (\k -> k (a = 2))).a;; {a = 1} << {b = 2}", "2\n<function>");
    prints("lazy x = x;; lazy {a = 1} << (lazy {+ b = 2} << lazy {+ a = 3})", "{a = 3, b = 2}");
}

#[test]
fn a_case_takes_any_subject() {
    let case = |subject: &str| {
        format!("f k s = {{one = k, two a b = a - b + k, named (x) = x * k}} s;; f 10 {subject}")
    };
    prints(&case("[two 5 3]"), "12");
    prints(&case("[two 5] 1"), "14");
    prints(&case("[named (x = 3) !]"), "30");
    prints(&case(r"(\(one two) -> two one 1)"), "19");
    prints(&case(r"(\ignored -> 0)"), "0");
    prints(r"if \(true false) -> true + false then 1 else 2", "3");
    prints(r"(\(false) -> 5) && ?", "5");
}

#[test]
fn show_may_run_inside_show() {
    prints(
        r#"wrap n = if n == 0 then "" else show [w (wrap (n - 1))];; 1 + 1;; wrap 2"#,
        "2\n\"[w \\\"[w \\\\\\\"\\\\\\\"]\\\"]\"",
    );
}

#[test]
fn a_substring_does_not_depend_on_those_before_it() {
    for_cases(20, |case| {
        let rng = &mut case.rng;
        let characters = Vec::from_iter((0..200).map(|_| rng.choice(['a', 'b', 'é', '→', '😀']).unwrap()));
        let mut text = format!("substring :: a;; s = \"{}\";;", String::from_iter(&characters));
        let mut expected = Vec::new();
        for _ in 0..30 {
            let start = rng.usize(..=200);
            let end = rng.usize(start..start + 40);
            text += &format!("substring {start} {end} s;;");
            expected.push(format!("\"{}\"", String::from_iter(&characters[start..end.min(200)])));
        }
        prints(&text, &expected.join("\n"));
    });
}
