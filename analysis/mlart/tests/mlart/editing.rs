//! The editor's features. `$0` marks the cursor, and `$1` the end of a selection.

use hop_base::{
    TextRange,
    language::{Checking, Editing, NameKind},
};
use hop_mlart::MLART;

use crate::support::{Fixture, THING};

/// The text with `«»` around each range.
fn marked(fixture: &Fixture, ranges: impl DoubleEndedIterator<Item = TextRange>) -> String {
    let mut text = fixture.text().to_owned();
    for range in ranges.rev() {
        text.insert(range.end().into(), '»');
        text.insert(range.start().into(), '«');
    }
    text
}

fn hover(text: &str) -> String {
    let fixture = Fixture::new(text);
    let description = MLART.describe(&fixture.db, fixture.span()).unwrap();
    let details = description.details.iter().map(|it| format!("{}: {}", it.caption, it.code));
    [description.headline].into_iter().chain(description.doc).chain(details).collect::<Vec<_>>().join(" / ")
}

#[test]
fn hover_leads_with_the_short_type() {
    assert_eq!(
        hover(&format!(
            "{THING}let $0dial = Thing (0, {{read = fst; turn = fun (n, m) -> Thing (n + 1, m)}});;"
        )),
        "dial :: rec 'a in {read : int; turn : 'a} thing / Exact type: rec 'a in {read : pre.int; turn : pre.'a; abs.'b} thing"
    );
    let headline = |text: &str| hover(text).split(" / ").next().unwrap().to_owned();
    assert_eq!(headline("let $0f r = r.x;;"), "f :: {x : 'a; ..} -> 'a");
    assert_eq!(headline("let $0f r = r || {y = 1};;"), "f :: {..'a} -> {y : int; ..'a}");
    assert_eq!(
        headline("let $0f r = if r.last then r else r.next;;"),
        "f :: 'a -> 'a where 'a = {last : bool; next : 'a; ..}"
    );
    assert_eq!(headline(&format!("{THING}fun (Thing ($0state, _)) -> ();;")), "state :: Thing.'s");
    assert_eq!(headline("let log = ref [] in $0log := [1];;"), "log :: int list ref");
    assert_eq!(headline("let log = $0ref [];; log := [1];;"), "ref :: 'a -> 'a ref");
    assert_eq!(headline("let log = $0ref []$1;; log := [1];;"), "int list ref");
}

#[test]
fn hover_shows_the_comment_and_the_instance() {
    assert_eq!(
        hover("(* Itself. *)\nlet id x = x;; i$0d 1;;"),
        "id :: 'a -> 'a / Itself. / Here: id :: int -> int"
    );
    assert_eq!(hover("let a = 1;; (* About a. *)\nlet $0b = 2;;"), "b :: int");
    assert_eq!(hover("let r = {\n  (* In metres. *)\n  size = 1};; r.si$0ze;;"), "size :: int / In metres.");
    assert_eq!(
        hover("(* A box. *)\ntype 'a box = Box of 'a;; fun (x : int b$0ox) -> x;;"),
        "type 'a box = Box of 'a / A box."
    );
}

fn completions(text: &str) -> Vec<String> {
    let fixture = Fixture::new(text);
    let items = MLART.completions(&fixture.db, fixture.cursor()).map(|it| it.items).unwrap_or_default();
    let items = items.into_iter().filter(|item| item.kind != NameKind::Keyword);
    items.map(|item| item.type_text.map_or(item.label.clone(), |ty| format!("{} {ty}", item.label))).collect()
}

#[test]
fn completion_knows_fields_in_half_written_code() {
    assert_eq!(
        completions("let make n = {side = n; name = \"\"};; let b = ((make 1).$0"),
        ["name string", "side int"]
    );
    assert_eq!(completions("let r = {a = 1};; r.$0a + 1;;"), ["a int"]);
    assert_eq!(completions("let r = {a = 1};; let x = r.$0in x;;"), ["a int"]);
    assert_eq!(completions("let f r = r.$0 ; r.count + 1;;"), ["count int"]);
    assert_eq!(completions("let r = {a = 1};;\nlet x = r.$0\nlet y = 2;;"), ["a int"]);
    assert_eq!(completions("let area r = r.w * r.h;; area {w = 1; $0};;"), ["h int"]);
    assert_eq!(completions("let {a; $0} = {a = 1; b = ()};;"), ["b unit"]);
    let object = format!("{THING}let t = Thing (1, {{get = fst}});; let Thing (s, m) = t in m.g$0;;");
    assert!(completions(&object)[0].starts_with("get "));
}

#[test]
fn completion_knows_names_constructors_and_types() {
    assert_eq!(
        completions("let zebra = 1;; let f zeal = let zest = \"\" in ze$0;; let zero = 0;;")[..3],
        ["zest string", "zeal 'a", "zebra int"]
    );
    assert_eq!(completions("type a = A | B of int and c = C;; function A -> 1 | $0"), ["A a", "B int -> a"]);
    assert_eq!(completions("type tree = T;; fun (x : tre$0) -> x;;"), ["tree"]);
    assert_eq!(completions("(* pri$0 *) \"pri\";;"), [""; 0]);
}

#[test]
fn signature_help_marks_the_argument() {
    for (call, active) in [
        ("pad $0", "int"),
        ("pad 1$0", "int"),
        ("pad 1 $0", "(string -> 'a)"),
        ("pad (succ 1) not$0", "(string -> 'a)"),
    ] {
        let fixture = Fixture::new(&format!("let pad n f = f (string_of_int n);; {call}"));
        let help = MLART.call_at(&fixture.db, fixture.cursor()).unwrap();
        assert_eq!(&help.label[help.parameters[help.active.unwrap()]], active, "for {call}");
    }
}

#[test]
fn definitions_and_references_follow_scope_and_flow() {
    for (text, definitions, references) in [
        ("let x = 1;; let x = x$0;; x;;", "let «x» = 1;; let x = x;; x;;", "let «x» = 1;; let x = «x»;; x;;"),
        (
            "type t = K;; function $0K -> K;;",
            "type t = «K»;; function K -> K;;",
            "type t = «K»;; function «K» -> «K»;;",
        ),
        (
            "let f r = r.$0n;; f {n = 1};; {n = 2}.n;;",
            "let f r = r.n;; f {«n» = 1};; {n = 2}.n;;",
            "let f r = r.«n»;; f {«n» = 1};; {n = 2}.n;;",
        ),
    ] {
        let fixture = Fixture::new(text);
        assert_eq!(
            marked(&fixture, MLART.origins(&fixture.db, fixture.cursor(), &[]).iter().map(|it| it.range)),
            definitions
        );
        let entity = MLART.entity(&fixture.db, fixture.cursor(), &[]).unwrap();
        assert_eq!(marked(&fixture, entity.occurrences.iter().map(|it| it.span.range)), references);
    }
}

fn rename(text: &str, name: &str) -> String {
    let fixture = Fixture::new(text);
    MLART
        .rename(&fixture.db, fixture.cursor(), name, &[])
        .map_or_else(|why| why, |edits| fixture.edited(&edits))
}

#[test]
fn rename_changes_what_is_linked_and_nothing_else() {
    assert_eq!(rename("let $0x = 1;; {x}.x;;", "y"), "let y = 1;; {x = y}.x;;");
    assert_eq!(rename("let x = 1;; {x}.$0x;; {x = 2};;", "y"), "let x = 1;; {y = x}.y;; {x = 2};;");
    assert_eq!(
        rename("type t = T of {$0a : pre.int; abs.int};; fun (T {a}) -> a;;", "b"),
        "type t = T of {b : pre.int; abs.int};; fun (T {b = a}) -> a;;"
    );
    assert_eq!(
        rename("let c = ref [];; c := [{$0a = 1}];; (hd !c).a;;", "b"),
        "let c = ref [];; c := [{b = 1}];; (hd !c).b;;"
    );
    assert_eq!(
        rename("dynamic {$0a = 1};; function exists 'r. dynamic (r : {a : pre.int; 'r}) -> r.a;;", "b"),
        "dynamic {b = 1};; function exists 'r. dynamic (r : {b : pre.int; 'r}) -> r.b;;"
    );
    let object = format!(
        "{THING}let t = Thing (1, {{$0get = fst}});; let call (Thing (s, m)) = m.get (s, m);; call t;;"
    );
    assert_eq!(rename(&object, "read"), object.replace("$0", "").replace("get", "read"));
    assert_eq!(
        rename("type $0t = A of t list;; exception E of t;;", "u"),
        "type u = A of u list;; exception E of u;;"
    );
}

#[test]
fn rename_refuses_to_change_the_meaning() {
    for (text, name, reason) in [
        ("fun $0a b -> a + b;;", "b", "capture"),
        ("let a = 1;; let $0b = 2;; a;;", "a", "capture"),
        ("let $0a = 1;; succ a;;", "succ", "capture"),
        ("type t = $0A;; fun B -> B;;", "B", "capture"),
        ("let r = {$0a = 1; b = 2};; r.a;;", "b", "collide"),
        ("let f r = r || {$0a = 1};; (f {b = 2}).b;;", "b", "collide"),
        ("type t = $0A;;", "a", "capital"),
        ("let $0a = 1;;", "match", "keyword"),
        ("$0succ 1;;", "next", "not defined in this file"),
    ] {
        assert!(rename(text, name).contains(reason), "{text} gives {}", rename(text, name));
    }
}

#[test]
fn the_outline_tokens_and_hints_cover_the_file() {
    let fixture =
        Fixture::new("type t = A | B;;\nlet f x =\n  let y = {l = x} in\n  $0succ y.l;;\nlet v = f 1;;");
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

fn action(text: &str, title: &str) -> Option<String> {
    let fixture = Fixture::new(text);
    let action =
        MLART.actions(&fixture.db, fixture.span()).into_iter().find(|it| it.fix.title.starts_with(title))?;
    Some(fixture.edited(&action.fix.edits))
}

#[test]
fn actions_rewrite_without_changing_the_meaning() {
    for (text, title, expected) in [
        ("let $0f r = r.x;;", "Annotate", Some("let (f : {x : pre.'a; 'b} -> 'a) = fun r -> r.x;;")),
        (
            "type t = A | B of int;; $0function A -> 1;;",
            "Add the missing",
            Some("type t = A | B of int;; function A -> 1 | B _ -> failwith \"B\";;"),
        ),
        ("type t = A | B;; $0function A -> 1 | _ -> 2;;", "Add the missing", None),
        (
            "let f a b = succ ($0a * b$1);;",
            "Extract",
            Some("let extracted a b = a * b;;\nlet f a b = succ (extracted a b);;"),
        ),
        (
            "let $0inc n = n + 1;;\n{inc}.inc (inc 1);;",
            "Inline",
            Some("{inc = (fun n -> n + 1)}.inc ((fun n -> n + 1) 1);;"),
        ),
        ("fun a -> let $0b = a in (b, b);;", "Inline", Some("fun a -> (a, a);;")),
        ("fun a -> let $0b = a in fun a -> b;;", "Inline", None),
        ("let $0c = ref 0;; (c, c);;", "Inline", None),
    ] {
        assert_eq!(action(text, title).as_deref(), expected, "for {text}");
    }
}

#[test]
fn a_comment_that_passes_the_margin_breaks_no_line() {
    let text = format!("let value = call (* {} *) first second;;\n", "long ".repeat(20));
    assert_eq!(hop_syntax_mlart::format(&text).unwrap(), text);
}

#[test]
fn formatting_gives_one_style() {
    let fixture = Fixture::of(crate::support::TOUR);
    insta::assert_snapshot!(MLART.format(&fixture.db, fixture.file).unwrap());
    let broken = Fixture::of("let a = 1;;\nlet b = (;;");
    assert_eq!(&broken.text()[MLART.format(&broken.db, broken.file).unwrap_err().span.range], ";;");
}
