//! After any edits, the queries answer as fresh ones would. This is also the parser's fuzz test.

use std::{
    path::Path,
    sync::{Arc, Mutex},
};

use hop_base::{Contents, Database, Db, File, MemoryDisk};
use hop_harness::{for_cases, project};
use hop_queries::{items, name_diagnostics, outline, typing::type_problems};
use hop_syntax::SyntaxKind;
use hop_testing::{any_program, random_edit};

use crate::summary;

#[track_caller]
fn assert_as_fresh(db: &Database, file: File) {
    let text = file.text(db);
    let fresh: Vec<_> = hop_terms::lower_text(text);
    let kept: Vec<_> =
        items(db, file).iter().map(|source| (source.extent.start(), (**source.item).clone())).collect();
    assert!(kept == fresh, "the items differ from those of a fresh parse");
}

fn said(db: &Database, file: File) -> Vec<String> {
    name_diagnostics(db, file)
        .iter()
        .map(|found| format!("{:?} {}", found.span.range, summary(db, found)))
        .collect()
}

#[test]
fn random_edits_give_the_result_of_a_fresh_parse() {
    for_cases(60, |case| {
        let mut text = any_program(&mut case.rng);
        if case.rng.bool() {
            text.insert_str(0, "#!hop\n");
        }
        let (mut db, file) = project(&[("main.hop", &text)]);
        let mut history = String::new();
        for _ in 0..12 {
            let (range, inserted) = random_edit(&mut case.rng, &text);
            text.replace_range(range, &inserted);
            history += &format!("{text:?}\n");
            case.trying(&history);
            db.set_contents(file, Contents::text(&*text));
            assert_as_fresh(&db, file);
            assert_eq!(hop_syntax::parse(&text).root::<SyntaxKind>().to_string(), text);
            // These must not panic, and the first leaves memos for the next edit to check.
            said(&db, file);
            hop_terms::lower_json(&text);
        }
        let (fresh, fresh_file) = project(&[("main.hop", &text)]);
        assert_eq!(said(&db, file), said(&fresh, fresh_file));
    });
}

#[test]
fn random_import_graphs_give_the_result_of_a_fresh_analysis() {
    const NAMES: [&str; 5] = ["a.hop", "b.hop", "c.hop", "d.hop", "e.hop"];
    for_cases(200, |case| {
        let mut texts = NAMES.map(|_| String::new());
        let (mut db, _) = project(&NAMES.map(|name| (name, "")));
        for _ in 0..12 {
            let changed = case.rng.usize(..NAMES.len());
            texts[changed] = NAMES
                .iter()
                .filter(|_| case.rng.u8(..4) == 0)
                .map(|name| format!("import {name:?};;"))
                .collect();
            case.trying(&format!("{texts:?}"));
            db.set_contents(db.file(Path::new(NAMES[changed])), Contents::text(&*texts[changed]));
            let (fresh, _) =
                project(&Vec::from_iter(NAMES.into_iter().zip(texts.iter().map(String::as_str))));
            let asked = Path::new(NAMES[case.rng.usize(..NAMES.len())]);
            assert_eq!(said(&db, db.file(asked)), said(&fresh, fresh.file(asked)));
        }
    });
}

#[test]
fn an_edit_lowers_only_the_items_beside_it_and_definitions_keep_their_identity() {
    let text: String = (0..50).map(|n| format!("value{n} = {n} + 1;;\n")).collect();
    let (mut db, file) = project(&[("main.hop", &text)]);
    let lowered = |db: &Database| Vec::from_iter(items(db, file).iter().map(|source| source.item.clone()));
    let identities =
        |db: &Database| Vec::from_iter(outline(db, file).defs.iter().map(salsa::plumbing::AsId::as_id));
    let before = (lowered(&db), identities(&db));
    db.set_contents(file, Contents::text(text.replace("= 20 +", "= 2000 *")));
    assert_eq!(before.0.iter().zip(lowered(&db)).filter(|(old, new)| !Arc::ptr_eq(old, new)).count(), 1);
    assert_eq!(before.1, identities(&db));
}

#[test]
fn two_threads_parse_as_one_does_even_if_the_middle_is_in_a_comment() {
    let third = format!("v = \"{}\";;\n", "x".repeat(200)).repeat(150);
    for text in [third.repeat(3), format!("{third}{{-\n{third}-}}\n{third}")] {
        let (db, file) = project(&[("main.hop", &text)]);
        assert_as_fresh(&db, file);
    }
}

#[test]
fn a_new_name_disturbs_only_the_definitions_in_its_shards() {
    let text: String = (1..320).map(|n| format!("value{n} = value{} + 1;;\n", n / 2)).collect();
    let log = Arc::new(Mutex::new(Vec::new()));
    let sink = log.clone();
    let mut db = Database::logging(MemoryDisk::new([]), move |query| sink.lock().unwrap().push(query));
    let file = db.file(Path::new("main.hop"));
    let mut runs_after = |head: &str| {
        db.set_contents(file, Contents::text(format!("value0 = 0;;\n{head}{text}")));
        assert!(name_diagnostics(&db, file).is_empty() && type_problems(&db, file).is_empty());
        let log = std::mem::take(&mut *log.lock().unwrap());
        ["entities(", "suspects(", "surroundings("]
            .map(|name| log.iter().filter(|query| query.starts_with(name)).count())
    };
    let cold = runs_after("");
    for head in ["first = 1;;\n", "renamed = 1;;\n", ""] {
        let runs = runs_after(head);
        assert!(runs.iter().zip(cold).all(|(runs, cold)| runs * 5 < cold), "{runs:?} of {cold:?}");
    }
}
