//! What is read off a whole file: symbols, calls, tokens, hints, folds and selections.

use hop_base::language::{Editing, Symbol};
use hop_language::HOP;

use crate::fixture;

#[test]
fn symbols_nest_locals_and_fields() {
    fn show(symbols: &[Symbol]) -> String {
        symbols
            .iter()
            .map(|symbol| format!("{}:{:?}({})", symbol.name, symbol.kind, show(&symbol.children)))
            .collect()
    }
    let fixture =
        fixture("import \"m.hop\" as m;; type T = Int;; f :: a;; f n = let k = 1 in {a = {b = k}};; f 1;;");
    let expected = "m:Module()T:Type()f:Function(k:Value()a:Field(b:Field()))";
    assert_eq!(show(&HOP.symbols(&fixture.db, fixture.file)), expected);
}

#[test]
fn calls_name_their_callees() {
    let fixture = fixture("import \"m.hop\" as m;; f g = m.k + g (f 1);;\n== m.hop\nk = 1");
    let calls = HOP.calls(&fixture.db, fixture.file);
    let calls: Vec<_> = calls.iter().map(|call| (&fixture.text()[call.site], call.callee.file)).collect();
    assert_eq!(calls, [("k", fixture.files[1]), ("f", fixture.files[0])]);
}

#[test]
fn dynamic_names_stand_out() {
    let fixture = fixture("f n = '([up (n + ^n)] {k = ^^id});;");
    let tokens = HOP.highlights(&fixture.db, fixture.whole());
    let shown: Vec<_> =
        tokens.iter().map(|token| format!("{}:{:?}", &fixture.text()[token.range], token.kind)).collect();
    assert_eq!(shown.join(" "), "f:Function n:Parameter up:Case n:Dynamic n:Parameter k:Field id:Function");
    assert_eq!(tokens.iter().position(|token| token.is_builtin), Some(6));
}

#[test]
fn hints_cover_only_the_span_and_what_has_no_signature() {
    let fixture = fixture("a = 1;;\n$0f n = let k = n < 1 in k;;\ng :: Int;; g = 1;;$1\nz = 1;;");
    let hints = HOP.hints(&fixture.db, fixture.selection());
    let shown: Vec<_> = hints.iter().map(|hint| format!("{:?} {}", hint.kind, hint.type_text)).collect();
    assert_eq!(shown, ["Parameter Int", "Local Bool", "Definition Int -> Bool"]);
}

#[test]
fn folds_and_selections_follow_the_tree() {
    let fixture = fixture("import \"a\";;\nimport \"b\";;\n-- One\n-- Two\nr = {\n  k = $01 + 2};;");
    let folds: Vec<_> =
        HOP.folds(&fixture.db, fixture.file).iter().map(|fold| &fixture.text()[fold.range]).collect();
    for expected in ["import \"a\";;\nimport \"b\"", "-- One\n-- Two", "{\n  k = 1 + 2}"] {
        assert!(folds.contains(&expected), "{folds:?}");
    }
    let ranges = HOP.enclosing_ranges(&fixture.db, fixture.cursor());
    assert_eq!(
        ranges.iter().take(3).map(|range| &fixture.text()[*range]).collect::<Vec<_>>(),
        ["1", "1 + 2", "k = 1 + 2"]
    );
}
