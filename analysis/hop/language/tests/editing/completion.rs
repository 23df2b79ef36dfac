//! What is offered at a cursor, in which order, and what it inserts.

use hop_base::language::{Completion, Editing, NameKind, Piece};
use hop_language::HOP;

use crate::fixture;

fn offered(marked: &str) -> Vec<Completion> {
    let fixture = fixture(marked);
    HOP.completions(&fixture.db, fixture.cursor()).map_or(Vec::new(), |found| found.items)
}

fn written(item: &Completion) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Placeholder(text) => format!("<{text}>"),
    };
    item.insert.as_ref().map_or(item.label.clone(), |pieces| pieces.iter().map(piece).collect())
}

#[track_caller]
fn offers(marked: &str, expected: &[&str]) {
    assert_eq!(offered(marked).iter().map(written).collect::<Vec<_>>(), expected);
}

#[track_caller]
fn starts_with(marked: &str, expected: &[&str]) {
    assert_eq!(offered(marked).iter().take(expected.len()).map(written).collect::<Vec<_>>(), expected);
}

#[test]
fn after_a_dot_come_exactly_the_fields() {
    const BUILD: &str = "build n = {wide = n, \"so tall\" = \"t\"};;\n";
    for rest in [
        "b = ((build 1).$0",
        "b = (build 1).wi$0;;",
        "b = (build 1).$0\nc = 2;;",
        "b = {k = (build 1).$0, j = 2};;",
    ] {
        offers(&format!("{BUILD}{rest}"), &["\"so tall\"", "wide"]);
    }
    offers("({a = 1} << {+ b = 2}).$0", &["a", "b"]);
    offers("f c = (if c then {a = 1, b = 2} else {b = 3}).$0", &["b"]);
    offers("f r = r.seen + r.s$0;;", &["seen"]);
    offers("r = {a = {b = 1}};; r.a.$0", &["b"]);
    offers("import \"d.json\" as d;; d.$0\n== d.json\n{\"k\": 1}", &["k"]);
    offers("import \"m.hop\" as m;; m.$0\n== m.hop\nk = 1;; _j = 2;;", &["k"]);
    assert_eq!(offered("{k = 1}.$0")[0].type_text.as_deref(), Some("Int"));
}

#[test]
fn names_come_nearest_first_with_their_types() {
    let items = offered("-- Doc.\ntally = 1;; f taken = taken ++ ta$0;;");
    let shown: Vec<_> = items
        .iter()
        .take(2)
        .map(|item| (&*item.label, item.type_text.as_deref(), item.doc.as_deref()))
        .collect();
    assert_eq!(shown, [("taken", Some("String"), None), ("tally", Some("Int"), Some("Doc."))]);
    assert!(offered("f = $0").iter().any(|item| item.label == "map" && item.type_text.is_some()));
    starts_with("f = let inner = 1 in $0", &["inner"]);
    starts_with("f outer inner = ^$0", &["outer"]);
    starts_with("f outer = '(\\k -> oute$0)", &["^^outer"]);
    offers("f top@(a b) c = top@$0", &["a", "b"]);
}

#[test]
fn every_name_has_its_type_unless_the_list_was_cut() {
    let definitions = |count| String::from_iter((0..count).map(|n| format!("value{n} = {n};;\n")));
    let typed = |marked: String| {
        offered(&marked)
            .iter()
            .filter(|item| item.label.starts_with("value") && item.type_text.as_deref() == Some("Int"))
            .count()
    };
    assert_eq!(typed(definitions(200) + "f = $0"), 200);
    assert_eq!(typed(format!("import \"m.hop\" as m;; m.$0\n== m.hop\n{}", definitions(200))), 200);
    assert_eq!(typed(definitions(1_000) + "f = value99$0"), 28);
    assert_eq!(typed(definitions(1_000) + "f = value9$0"), 271);
}

#[test]
fn a_space_after_a_term_is_still_in_its_scope() {
    starts_with("f total = show $0;;", &["total"]);
    starts_with("f total = id (\\part -> show $0);;", &["part", "total"]);
    starts_with("f total = id (\\part -> part) $0;;", &["total"]);
    starts_with("f total = id '(part) $0;;", &["total"]);
    starts_with("f total = id '(part $0);;", &["part", "^total"]);
}

#[test]
fn keywords_come_where_they_can_stand_and_lead_once_typed() {
    starts_with("f n = let k = n in$0", &["in", "index"]);
    let keywords = |marked| -> Vec<_> {
        offered(marked)
            .into_iter()
            .filter(|item| item.kind == NameKind::Keyword)
            .map(|item| item.label)
            .collect()
    };
    assert_eq!(keywords("f n = if n $0"), ["in", "then", "else"]);
    assert_eq!(keywords("f n = n + $0"), ["let", "if"]);
}

#[test]
fn keywords_and_strings_are_labels_like_any_other() {
    offers("{in = 1, let = 2, k = 3} << {+ in = [let 1], let = id (in = 1), $0};;", &["k = "]);
    offers("{\"max-age\" = 1} << {+ \"ma$0\"};;", &["\"max-age\" = "]);
    starts_with("f total = [let $0];;", &["total"]);
}

#[test]
fn a_written_type_is_shown_on_one_line_without_its_comments() {
    let items = offered("type T = {\n  -- Doc.\n  k: Int, {- gone -} j: {+ m: Int},\n};; f :: $0");
    assert_eq!(items[0].type_text.as_deref(), Some("{k: Int, j: {+ m: Int}}"));
}

#[test]
fn nothing_comes_where_a_name_is_made_up_or_text_is_free() {
    for text in ["f n$0 = 1;;", "f = \\$0", "-- ma$0", "f = \"ma$0\";;", "f = 1$0"] {
        offers(text, &[]);
    }
}

#[test]
fn unbound_parameters_come_first() {
    const SPAN: &str = "span (from to) = to - from;;";
    starts_with(&format!("{SPAN} span (from = 1) ($0"), &["to = ", "span"]);
    starts_with(&format!("{SPAN} half = span (to = 1);; half $0"), &["(from = <?>)", "half"]);
    starts_with("f k (by) = k * by;; f 1 (b$0)", &["by = "]);
}

#[test]
fn a_case_offers_what_its_scrutinee_can_be() {
    const PICK: &str = "pick c = if c then [dot] else [line 1 2];;";
    offers(&format!("{PICK} f c = {{$0}} (pick c);;"), &["dot = ", "line <x1> <x2> = "]);
    offers(&format!("{PICK} f c = {{dot = 0, l$0}} (pick c);;"), &["line <x1> <x2> = "]);
    offers("f v = {dot = 0, line n = n + 1} v;; f [$0]", &["dot", "line <x>"]);
}

#[test]
fn a_record_offers_what_its_user_needs() {
    offers("area r = r.w * r.h;; area {w = 1, $0};;", &["h = "]);
    offers("q = '(w + h);; q {$0", &["h = ", "w = "]);
    offers("area (w h) = w * h;; {$0} area;;", &["h = ", "w = "]);
    offers("{port = 1} << {+ $0};;", &["port = "]);
}

#[test]
fn a_hole_offers_what_fits() {
    starts_with("word = \"w\";; count = 1;; \"a\" ++ ?$0", &["word"]);
}

#[test]
fn types_and_paths_complete() {
    starts_with(
        "import \"m.hop\" as m;; type Own = Int;; f :: $0\n== m.hop\ntype T = Int",
        &["Own", "m.T", "Bool"],
    );
    offers("import \"m.hop\" as m;; f :: m.$0\n== m.hop\ntype T = Int", &["T"]);
    offers("import \"$0\n== a.hop\n\n== b.txt\n\n== sub/c.json\n", &["a.hop", "sub/"]);
    offers("import \"sub/$0\";;\n== sub/c.json\n", &["c.json"]);
}
