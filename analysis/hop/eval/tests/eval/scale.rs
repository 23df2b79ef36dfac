//! Programs that are deep or long. Each would overflow a stack, or take hours, if its cost were not linear.

use crate::run;

#[track_caller]
fn gives(text: &str, expected: usize) {
    assert_eq!(run(text, false).unwrap(), expected.to_string());
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

const LENGTH: &str = "length l = {nil = 0, cons h t = 1 + length t} l;;";

#[test]
fn recursion_goes_a_million_deep() {
    gives("depth n = if n == 0 then 0 else depth (n - 1) + 1;; depth 1000000", 1_000_000);
}

#[test]
fn a_long_chain_of_thunks_is_evaluated() {
    gives("from n = [cons n (from (seq n n + 1))];; at n l = {cons h t = if n == 0 then h else at (n - 1) t} l;;
        all = from 0;; at 100000 all + at 0 all", 100_000);
}

#[test]
fn show_nests_deeply() {
    gives("f n = if n == 0 then 0 else seq (show [a (f (n - 1))]) n;; f 5000", 5000);
}

#[test]
fn a_list_literal_may_be_long() {
    gives(&format!("{LENGTH} f x = #[{}];; length (f 1)", repeated(100_000, |_| "x,".into())), 100_000);
}

#[test]
fn a_long_chain_that_is_no_list_prints_as_variants() {
    const CELLS: usize = 50_000;
    let text = format!("up n = if n > {CELLS} then [end] else [cons n (up (n + 1))];; up 1");
    let expected = repeated(CELLS, |i| format!("[cons {i} ")) + "[end]" + &"]".repeat(CELLS);
    assert!(run(&text, false).unwrap() == expected);
}

#[test]
fn flat_chains_may_be_long() {
    const LINKS: usize = 20_000;
    gives(&format!("id x = x;; 0{}", repeated(LINKS, |_| " + id 1".into())), LINKS);
    gives(
        &format!("f n = {} 0;; f {LINKS}", repeated(LINKS, |i| format!("if n == {i} then {i} else "))),
        LINKS,
    );
    gives(&format!("let x = 0 in {} x", repeated(LINKS, |_| "let x = ^x + 1 in ".into())), LINKS);
    gives(&format!("f b = if b{} then 1 else 0;; f [true]", repeated(LINKS, |_| " && b".into())), 1);
    gives(&format!("d0 = 0;; {} d{LINKS}", repeated(LINKS, |i| format!("d{i} = d{} + 1;;", i - 1))), LINKS);
}

#[test]
fn overlays_may_each_add_a_field() {
    const LAYERS: usize = 10_000;
    let layers = repeated(LAYERS, |i| format!("r{i} = r{0} << {{+ f{i} = r{0}.f{0} + 1}};;", i - 1));
    gives(&format!("r0 = {{f0 = 0}};; {layers} r{LAYERS}.f{LAYERS}"), LAYERS);
    let layers = repeated(LAYERS, |i| format!("e{i} = {{+ f{i} = {i}}} << e{};;", i - 1));
    gives(&format!("e0 = {{+}};; {layers} ({{}} << e{LAYERS}).f7"), 7);
}

#[test]
fn a_case_may_have_many_arms() {
    gives(&format!("f v = {{{}}} v;; f [c777 1]", repeated(1000, |i| format!("c{i} n = n + {i},"))), 778);
}

#[test]
fn a_string_is_built_piece_by_piece() {
    let text = r#"grow n s = if n == 0 then s else grow (n - 1) (s ++ "0123456789");; grow 100000 """#;
    assert_eq!(run(text, false).unwrap(), format!("\"{}\"", "0123456789".repeat(100_000)));
}

#[test]
fn a_string_with_accents_is_read_character_by_character() {
    let text = r#"substring :: a;; grow n s = if n == 0 then s else grow (n - 1) (s ++ s);; s = grow 17 "é";;
        count i = if substring i (i + 1) s == substring 0 1 s then count (i + 1) else i;; count 0"#;
    gives(text, 1 << 17);
}

/// The chains are long enough to be evaluated ahead of need.
#[test]
fn an_accumulator_that_is_never_needed_does_no_harm() {
    for next in ["spin a", "a / 0", "error (show [a a])", "a a", "let b = b + a in b", "(spin a << {+}).x"] {
        gives(
            &format!("spin n = spin n;; go n a = if n == 0 then 7 else go (n - 1) ({next});; go 30000 1"),
            7,
        );
    }
}

#[test]
fn a_chain_that_is_too_slow_to_evaluate_early_keeps_its_value() {
    let text = "slow n = if n == 0 then {+ a = 5} else slow (n - 1);; next r = r.a + 1;;
        go n a = if n == 0 then a else go (n - 1) (next {a = a});; go 30000 ({} << slow 50000).a";
    gives(text, 30_005);
}
