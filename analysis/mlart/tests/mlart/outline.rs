//! What the editor shows of a whole file.

use hop_base::language::{Editing, NameKind};
use hop_mlart::MLART;

use crate::support::marked;

#[test]
fn the_outline_tokens_and_hints_cover_the_file() {
    let fixture = marked("type t = A | B;;\nlet f x =\n  let y = {l = x} in\n  $0succ y.l;;\nlet v = f 1;;");
    let (db, file, text) = (&fixture.db, fixture.file, fixture.text());
    let symbols: Vec<_> =
        MLART.symbols(db, file).into_iter().map(|it| (it.name, it.kind, it.children.len())).collect();
    assert_eq!(
        symbols,
        [
            ("t".into(), NameKind::Type, 2),
            ("f".into(), NameKind::Function, 0),
            ("v".into(), NameKind::Value, 0)
        ]
    );
    let kinds: Vec<_> = MLART
        .highlights(db, fixture.whole())
        .iter()
        .map(|it| format!("{}:{:?}", &text[it.range], it.kind))
        .collect();
    assert_eq!(
        kinds.join(" "),
        "t:Type A:Case B:Case f:Function x:Parameter y:Value l:Field x:Parameter succ:Function y:Value l:Field v:Value f:Function"
    );
    let hints: Vec<_> = MLART.hints(db, fixture.whole()).into_iter().map(|it| it.type_text).collect();
    assert_eq!(hints, ["int", "int -> int", "{l : int}", "int"]);
    assert_eq!(MLART.calls(db, file).iter().map(|it| &text[it.site]).collect::<Vec<_>>(), ["f"]);
    assert!(
        MLART
            .folds(db, file)
            .iter()
            .any(|it| text[it.range].starts_with("f x =") && text[it.range].ends_with("y.l"))
    );
    let around: Vec<_> =
        MLART.enclosing_ranges(db, fixture.cursor()).into_iter().map(|range| &text[range]).collect();
    assert_eq!(around[..3], ["succ", "succ y.l", "let y = {l = x} in\n  succ y.l"]);
}
