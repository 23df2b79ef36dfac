//! Adding a signature, extracting and inlining.

use hop_base::language::{ActionKind, Editing};
use hop_language::HOP;

use crate::fixture;

fn applied(marked: &str, kind: ActionKind) -> Option<String> {
    let fixture = fixture(marked);
    let action =
        HOP.actions(&fixture.db, fixture.selection()).into_iter().find(|action| action.kind == kind)?;
    Some(fixture.edited(&action.fix.edits))
}

#[track_caller]
fn gives(kind: ActionKind, marked: &str, expected: Option<&str>) {
    assert_eq!(applied(marked, kind).as_deref(), expected);
}

#[test]
fn the_inferred_signature_goes_under_the_doc() {
    gives(
        ActionKind::Rewrite,
        "-- Doc.\nin$0c n = n + 1;;",
        Some("-- Doc.\ninc :: Int -> Int;;\ninc n = n + 1;;"),
    );
    gives(ActionKind::Rewrite, "k :: Int;; $0k = 1;;", None);
}

#[test]
fn the_exact_signature_is_offered_too_where_it_differs() {
    let error_counts = |marked| {
        let before = fixture(marked);
        let actions = HOP.actions(&before.db, before.selection());
        let signed = actions.iter().filter(|action| action.kind == ActionKind::Rewrite);
        Vec::from_iter(signed.map(|action| fixture(&before.edited(&action.fix.edits)).errors().len()))
    };
    assert_eq!(error_counts("$0inc n = n + 1;;"), [0]);
    assert_eq!(error_counts("$0ask s = {size = 1, name = \"box\"} s;; ask [size] + 1;;"), [1, 0]);
}

#[test]
fn an_extracted_expression_takes_its_locals() {
    let extracts = |marked, expected| gives(ActionKind::Extract, marked, expected);
    extracts(
        "-- Doc.\nf a b = 2 * ($0a + b$1);;",
        Some("extracted a b = a + b;;\n\n-- Doc.\nf a b = 2 * (extracted a b);;"),
    );
    extracts(
        "f a = id $0{k = \\j -> a}$1;;",
        Some("extracted a = {k = \\j -> a};;\n\nf a = id (extracted a);;"),
    );
    extracts("extracted = 1;;\n$01 + 2$1;;", Some("extracted = 1;;\nextracted2 = 1 + 2;;\n\nextracted2;;"));
    extracts("f a = '($0a + 1$1 + 2);;", None);
    extracts("f = let same v = v in $0{a = same 1, b = same \"s\"}$1;;", None);
    extracts("f = let k = 1 in $0k * k$1;;", Some("extracted k = k * k;;\n\nf = let k = 1 in extracted k;;"));
    extracts("f a a = 1 + $0^a * 2$1;;", None);
}

#[test]
fn inlining_keeps_the_meaning_or_is_not_offered() {
    let inlines = |marked, expected| gives(ActionKind::Inline, marked, expected);
    inlines("k = 1 + 2;; 3 * $0k;;", Some("k = 1 + 2;; 3 * (1 + 2);;"));
    inlines("f n (m) = n + m;; $0f 1;;", Some("f n (m) = n + m;; (\\n (m) -> n + m) 1;;"));
    inlines("$0_k = 1;;\n_k + _k;;", Some("1 + 1;;"));
    inlines("f n = let $0k = n + 1 in {a = k, b = -k};;", Some("f n = {a = n + 1, b = -(n + 1)};;"));
    inlines("2 * let $0k = 1 + 1 in k;;", Some("2 * let k = 1 + 1 in 1 + 1;;"));
    inlines("f n = let k = n in \\n -> $0k;;", None);
    inlines("k = id;; '(^$0k);;", None);
    inlines("f n = $0f n;;", None);
    inlines("k = 1 + 2;; [if $0k];;", Some("k = 1 + 2;; [if (1 + 2)];;"));
    inlines("k = 1 + 2;; f r = r.in $0k;;", Some("k = 1 + 2;; f r = r.in (1 + 2);;"));
    inlines("k = 1 + 2;; f g = g (n = $0k) !;;", Some("k = 1 + 2;; f g = g (n = 1 + 2) !;;"));
}
