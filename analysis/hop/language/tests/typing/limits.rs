//! Large programs, and types that explode.

use hop_base::language::TypeView;

use super::{accepts, findings, program, rejects};

fn layers(first: &str, count: usize, layer: impl Fn(String) -> String) -> String {
    let line = |index: usize| format!("d{} {};;\n", index + 1, layer(format!("d{index}")));
    format!("d0 {first};;\n{}", (0..count).map(line).collect::<String>())
}

#[test]
fn layers_that_use_the_one_below_twice_do_not_double() {
    accepts(&layers("s = {up = [down], down = [up]} s", 60, |below| format!("s = {below} ({below} s)")));
    accepts(&layers("r = if r.on then r << {+ n = 1} else r", 60, |below| {
        format!("r = {below} ({below} r)")
    }));
    accepts(&layers("= 1", 200, |below| format!("= {{l = {below}, r = {below}}}")));
}

#[test]
fn a_type_that_does_double_ends_in_one_error() {
    let fixture = program(&layers("x = {inner = x}", 40, |below| format!("x = {below} ({below} x)")));
    let codes: Vec<_> = findings(&fixture).iter().map(|it| it.code).collect();
    assert_eq!(codes, ["too-complex"]);
}

#[test]
fn a_type_that_is_huge_as_a_tree_is_shown_in_bounded_space() {
    let fixture = program(&layers("= 1", 200, |below| format!("= {{l = {below}, r = {below}}}")));
    for view in [TypeView::Readable, TypeView::Exact] {
        let text = fixture.type_of("d200", view);
        assert!(text.len() < 50_000 && !text.contains('…'), "{text}");
    }
}

#[test]
fn a_cut_is_marked() {
    let fields: Vec<_> = (0..6000).map(|index| format!("f{index} = 1")).collect();
    let fixture = program(&format!("wide = {{{}}}", fields.join(", ")));
    let text = fixture.type_of("wide", TypeView::Readable);
    assert!(text.lines().count() < 5010 && text.contains('…'));
}

fn repeated(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

#[test]
fn a_large_ring_of_definitions_keeps_all_that_flows_around_it() {
    let ring = repeated(300, "\n", |i| {
        format!("f{i} n r = if n < {i} then {{at = r}} else f{} (n - r.k) r;;", (i + 1) % 300)
    });
    accepts(&format!("{ring} (f7 1 {{k = 1, s = 2}}).at.s + 1"));
    rejects(&format!(r#"{ring} (f7 1 {{k = 1, s = ""}}).at.s + 1"#), "mismatch");
    rejects(&format!("{ring} f7 1 {{s = 2}}"), "missing-field");
}

#[test]
fn wide_cases_and_many_overlays_stay_within_the_budget() {
    let cases = repeated(300, ", ", |i| format!("c{i} x = [c{i} (copy x)]"));
    accepts(&format!("copy v = {{end = [end], {cases}}} v;; copy (copy [c1 [end]])"));
    let overlays = repeated(3000, ", ", |i| format!("{{+ f{i} = {i}}}"));
    accepts(&format!(
        r"(foldl (\a b -> a << b) {{n = 1}} #[{overlays}]).n + 1;; all = foldl (\a b -> a << b) {{}} #[{overlays}]"
    ));
}

#[test]
fn overlays_on_a_large_record_share_it_and_mean_the_same() {
    let base = format!("r0 = {{same x = x, {}}};;", repeated(300, ", ", |i| format!("f{i} = {i}")));
    let chain = repeated(60, "\n", |i| {
        format!(r#"r{} = r{i} << {{+ f{i} = show r{i}.f{i}}} << {{+ g{i} y = y}};;"#, i + 1)
    });
    let program = |rest: &str| format!("{base} {chain} first r = r.f0;; {rest}");
    accepts(&program(
        r#"r60.f59 ++ first r60 ++ r60.same r7.f6;; r60.f60 + r60.g3 r7.f7 + (r60.same << r60.g59) 1"#,
    ));
    rejects(&program("r60.f30 + 1"), "mismatch <r60.f30>");
    rejects(&program("first r59 + r0.f0"), "mismatch <first r59>");
    rejects(&program("r5.g5"), "missing-field");
    rejects(&program(r#"maybe = r5 << (if r5.f9 < 1 then {+ f9 = ""} else {+});; maybe.f9 + 1"#), "mismatch");
    accepts(&program("own = r5 << {+ twice = 2 * own.f9};; own.twice + 1"));
}
