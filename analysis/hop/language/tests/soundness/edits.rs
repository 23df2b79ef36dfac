//! Whatever is typed, the checker answers, and as it would if it saw the files for the first time.

use std::path::Path;

use fastrand::Rng;
use hop_base::{
    Contents, Database, Db, MemoryDisk, Span,
    language::{Checking, TypeView},
};
use hop_harness::for_cases;
use hop_language::HOP;
use hop_testing::{any_program, random_edit, term_over, written_type};

const PATHS: [&str; 2] = ["/main.hop", "/library.hop"];

/// Every diagnostic and every type, as text that names no database.
fn analysis(db: &Database) -> Vec<String> {
    let place = |span: Span| {
        assert!(span.file.text(db).get(std::ops::Range::<usize>::from(span.range)).is_some());
        format!("{}:{:?}", span.file.path(db).display(), span.range)
    };
    let mut lines = Vec::new();
    for file in PATHS.map(|path| db.file(Path::new(path))) {
        for diagnostic in HOP.diagnostics(db, file) {
            lines.push(format!("{} {} {}", place(diagnostic.span), diagnostic.code, diagnostic.message));
            lines.extend(diagnostic.related.iter().map(|r| format!("{} {}", place(r.span), r.message)));
            let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
            lines.extend(edits.map(|edit| format!("{} {}", place(edit.span), edit.text)));
        }
        for (index, definition) in HOP.definitions(db, file).iter().enumerate() {
            let views = [TypeView::Readable, TypeView::Exact];
            lines
                .extend(views.map(|view| format!("{definition:?} {:?}", HOP.type_of(db, file, index, view))));
        }
    }
    lines
}

/// Mostly a few keystrokes, and otherwise a whole item added or removed, or an undo.
fn edited(rng: &mut Rng, text: &str, original: &str) -> String {
    let mut lines: Vec<_> = text.split_inclusive('\n').map(str::to_owned).collect();
    let names = ["d1", "d2", "d3", "m.d1", "map"].map(str::to_owned);
    let (at, name) = (rng.usize(..=lines.len()), &names[rng.usize(..3)]);
    match rng.u8(..10) {
        0 if at < lines.len() => _ = lines.remove(at),
        1 => lines.insert(at, format!("{name} = {};;\n", term_over(rng, &names))),
        2 => lines.insert(at, format!("{name} :: {};;\n", written_type(rng, 3))),
        3 => lines.insert(at, format!("type List a = {};;\n", written_type(rng, 2))),
        4 => return original.to_owned(),
        _ => {
            let (range, new) = random_edit(rng, text);
            return [&text[..range.start], &new, &text[range.end..]].concat();
        }
    }
    lines.concat()
}

#[test]
fn after_random_edits_the_analysis_equals_a_fresh_one() {
    for_cases(6, |case| {
        let import =
            case.rng.choice(["import \"library.hop\";;\n", "import \"library.hop\" as m;;\n"]).unwrap();
        let originals = [import.to_owned() + &any_program(&mut case.rng), any_program(&mut case.rng)];
        let mut texts = originals.clone();
        let fresh = |texts: &[String; 2]| {
            Database::new(MemoryDisk::new(PATHS.into_iter().zip(texts.iter().map(String::as_str))))
        };
        let mut db = fresh(&texts);
        for _ in 0..12 {
            let which = case.rng.usize(..2);
            texts[which] = edited(&mut case.rng, &texts[which], &originals[which]);
            case.trying(&texts.join("\n-- library.hop\n"));
            db.set_contents(db.file(Path::new(PATHS[which])), Contents::text(texts[which].as_str()));
            assert_eq!(analysis(&db), analysis(&fresh(&texts)));
        }
    });
}
