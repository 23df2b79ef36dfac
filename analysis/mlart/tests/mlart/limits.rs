//! Long, deep and exploding programs.

use hop_base::language::{Checking, Editing, Task};
use hop_harness::{Outcome, on_large_stack};
use hop_mlart::MLART;

use crate::support::{Answers, accepted, marked, output, source};

#[test]
fn long_chains_are_not_nesting() {
    const LENGTH: usize = 4_000;
    for (start, link, end) in [
        ("print_int (0", " + 1", ")"),
        ("print_int (", "if false then 0 else ", "4000)"),
        ("let n = 0 in ", "let n = n + 1 in (); ", "print_int n"),
        ("print_int (hd (", "4000 :: ", "[]))"),
        ("print_int (hd [", "4000; ", "])"),
        ("print_int ({}", " || {n = 4000}", ").n"),
        ("let rec last f = last in last", " 1", "; print_int 4000"),
    ] {
        let text = format!("{start}{}{end};;", link.repeat(LENGTH));
        assert_eq!(output(&text), "4000", "for {link}");
        assert!(hop_syntax_mlart::format(&text).is_ok());
    }
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_past_it() {
    on_large_stack(|| {
        for (before, open, middle, close, after) in [
            ("let x = ", "[", "1", "]", ""),
            ("let x = ", "fun _ -> ", "1", "", ""),
            ("let x = ", "- ", "1", "", ""),
            ("let f ", "{a = ", "x", "}", " = x"),
            ("let f (x : ", "(", "int", " list)", ") = x"),
        ] {
            let text = |depth| {
                format!(
                    "{before}{}{middle}{}{after};;\nlet ok = 1;;",
                    open.repeat(depth),
                    close.repeat(depth)
                )
            };
            let fixture = accepted(&text(1_000));
            fixture.run(Task::Run).success();
            assert!(MLART.format(&fixture.db, fixture.file).is_ok() && !fixture.typings()[0].contains('…'));
            let fixture = source(&text(10_000));
            assert_eq!(fixture.codes(), ["too-deep"]);
            assert_eq!(fixture.typings().last().unwrap(), "ok :: int");
        }
    });
}

#[test]
fn a_type_that_doubles_is_refused_once() {
    let chain: String =
        (1..14).map(|n| format!("let f{n} x = f{0} (f{0} (f{0} (f{0} x)));;\n", n - 1)).collect();
    assert_eq!(source(&format!("let f0 x = (x, x);;\n{chain}")).codes(), ["type-too-large"]);
}

#[test]
fn a_type_that_doubles_is_stopped_as_early_in_a_long_phrase() {
    let stopped_at = |padding: usize| {
        let chain: String = (1..30).map(|n| format!("let f{n} x = f{0} (f{0} x) in\n", n - 1)).collect();
        let fixture = source(&format!("let f0 x = (x, x) in\n{chain}f29 {};;", " ".repeat(padding)));
        assert_eq!(fixture.codes(), ["type-too-large"]);
        fixture.line(fixture.errors()[0].span)
    };
    assert!(stopped_at(300_000) <= stopped_at(0) + 1);
}

#[test]
fn one_phrase_cannot_keep_more_than_a_file_may() {
    let names: String = (0..150).map(|n| format!(" and copy{n} = wide")).collect();
    let fixture = source(&format!("let wide = (0{});; let copy = wide{names};; 1;;", ", 0".repeat(30_000)));
    assert_eq!(fixture.codes(), ["type-too-large"]);
}

#[test]
fn every_field_of_a_wide_record_can_be_read() {
    let fields: String = (0..2_000).map(|n| format!("f{n} = ({n}, []); ")).collect();
    let sum: String = (0..2_000).map(|n| format!("fst r.f{n} + ")).collect();
    for joint in [";;", " in"] {
        let text =
            format!("let r = {{{fields}}}{joint} (1 :: snd r.f0, true :: snd r.f0); print_int ({sum}0);;");
        assert_eq!(output(&text), "1999000");
        let fixture = marked(&text.replace("r.f7 ", "r.$0f7 "));
        assert_eq!(MLART.entity(&fixture.db, fixture.cursor(), &[]).unwrap().occurrences.len(), 2);
    }
}

#[test]
fn a_record_can_grow_by_thousands_of_lets() {
    let steps: String = (0..3_000).map(|n| format!("let r = r || {{f{n} = {n}}} in ")).collect();
    assert_eq!(output(&format!("let r = {{}} in {steps} print_int (r.f7 + r.f2999);;")), "3006");
}

#[test]
fn a_record_that_grew_has_the_type_of_one_written_whole() {
    let field = |n: usize| format!("f{n} = {}", ["1", "[]", "x"][n % 3]);
    let steps: String = (0..200).map(|n| format!("let r = r || {{{}}} in ", field(n))).collect();
    let fields: String = (0..200).map(|n| field(n) + "; ").collect();
    for (rest, codes) in [
        ("r || {f0 = true}", &[][..]),
        ("(1 :: r.f1, true :: r.f1, r.f2, r.f199)", &[]),
        ("(fun {f3; f150} -> f3 + f150) r", &[]),
        ("[r; r || {f6 = 2}]", &[]),
        ("[r; r || {f6 = true}]", &["type-mismatch"]),
        ("r.f200", &["missing-field"]),
    ] {
        let grown = source(&format!("let make x = let r = {{}} in {steps} {rest};;"));
        let whole = source(&format!("let make x = let r = {{{fields}}} in {rest};;"));
        assert_eq!((&grown.codes()[..], grown.typings()), (codes, whole.typings()), "for {rest}");
    }
}

#[test]
fn a_type_that_is_small_only_as_a_graph_is_cut_when_printed() {
    let chain: String = (1..60).map(|n| format!("let p{n} = (p{0}, p{0}) in ", n - 1)).collect();
    let ty = accepted(&format!("let p = let p0 = 0 in {chain} p59;;")).typings().remove(0);
    assert!(ty.contains('…') && ty.len() < 2_000_000);
}

#[test]
fn deep_recursion_works_and_deep_values_are_compared_and_freed() {
    let text = "type nat = Zero | Next of nat;;
        let rec nat n = if n = 0 then Zero else Next (nat (n - 1));;
        let rec delay f n = if n = 0 then f else delay (fun x -> f x + 1) (n - 1);;
        if nat 100000 = nat 100000 then print_int (delay succ 100000 0);;";
    assert_eq!(output(text), "100001");
}

#[test]
fn a_branch_without_else_is_in_tail_position() {
    assert_eq!(output("let rec down n = if n > 0 then down (n - 1);; down 2000010;; print_int 1;;"), "1");
}

#[test]
fn an_interrupt_stops_a_loop() {
    for text in ["while true do () done;;", "let rec spin () = spin () in try spin () with _ -> ();;"] {
        assert_eq!(accepted(text).run_briefly(), Outcome { was_interrupted: true, ..Outcome::default() });
    }
}
