//! Symbols, semantic tokens, folding, selection ranges, the call hierarchy and "Run".

use hop_base::language::{Editing, Running};
use hop_tinybang::TINYBANG;

use crate::fixture::{SHAPES, Shown, program};

#[test]
fn a_class_lists_its_fields_and_methods() {
    let fixture = program(SHAPES);
    let symbols = TINYBANG.symbols(&fixture.db, fixture.file);
    let names: Vec<_> = symbols.iter().map(|symbol| symbol.name.as_str()).collect();
    assert_eq!(names, ["fix", "seal", "square", "small", "tagged", "total", "chain", "other"]);
    let members: Vec<_> =
        symbols[2].children.iter().map(|member| format!("{} {:?}", member.name, member.kind)).collect();
    assert_eq!(members, ["'side Field", "'perimeter Function", "'grow Function", "'spare Function"]);
}

#[test]
fn each_word_has_a_kind() {
    let fixture = program("let f = 'go n -> n.p in let v = 'Up f in v");
    let highlights = TINYBANG.highlights(&fixture.db, fixture.whole());
    let shown = highlights.iter().map(|found| {
        format!(
            "{}{}={:?}",
            if found.is_definition { "+" } else { "" },
            &fixture.text()[found.range],
            found.kind
        )
    });
    let expected =
        "+f=Function +'go=Field +n=Parameter n=Parameter p=Field +v=Value 'Up=Case f=Function v=Value";
    assert_eq!(shown.collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn ranges_follow_the_tree() {
    let fixture = program("let a = (1 + $0b c) in\na 2");
    let (db, file) = (&fixture.db, fixture.file);
    let texts = |ranges: Vec<_>| {
        ranges.into_iter().map(|range| fixture.place(fixture.span(range))).collect::<Vec<_>>()
    };
    assert_eq!(
        texts(TINYBANG.enclosing_ranges(db, fixture.cursor()))[..4],
        ["1:b", "1:b c", "1:1 + b c", "1:(1 + b c)"]
    );
    assert_eq!(
        texts(TINYBANG.folds(db, file).iter().map(|fold| fold.range).collect()),
        ["1:let a = (1 + b c) in", "1:(1 + b c)"]
    );
    assert_eq!(
        texts(TINYBANG.calls(db, file).iter().flat_map(|call| [call.site, call.callee.range]).collect()),
        ["2:a", "1:a"]
    );
    assert_eq!(texts(TINYBANG.runnables(db, file)), ["2:a 2"]);
}
