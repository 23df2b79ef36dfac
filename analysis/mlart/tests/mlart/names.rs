//! Definitions, references and rename.

use hop_base::{Position, language::Editing};
use hop_mlart::MLART;

use crate::{
    generator::tour_or_program,
    mutation::token_ranges,
    support::{Answers, THING, accepted, for_programs, marked, source},
};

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
        let fixture = marked(text);
        assert_eq!(fixture.marked(MLART.origins(&fixture.db, fixture.cursor(), &[])), definitions);
        let entity = MLART.entity(&fixture.db, fixture.cursor(), &[]).unwrap();
        assert_eq!(fixture.marked(entity.occurrences.iter().map(|it| it.span)), references);
    }
}

fn rename(text: &str, name: &str) -> String {
    let fixture = marked(text);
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
fn renaming_anything_keeps_what_the_program_prints() {
    for_programs(8, tour_or_program, |text, rng| {
        let (fixture, ranges) = (source(text), token_ranges(text));
        let before = fixture.run_briefly();
        for _ in 0..30 {
            let offset = ranges[rng.usize(..ranges.len())].start();
            let name = rng.choice(["Fresh", "a", "b", "id", "state", "total", "'a", "No"]).unwrap();
            if let Ok(edits) = MLART.rename(&fixture.db, Position { file: fixture.file, offset }, name, &[]) {
                let after = accepted(&fixture.edited(&edits)).run_briefly();
                // How far an interrupted run gets depends on the machine.
                let is_cut_short = before.was_interrupted || after.was_interrupted;
                assert!(is_cut_short || after.printed == before.printed, "after {edits:?}");
            }
        }
    });
}
