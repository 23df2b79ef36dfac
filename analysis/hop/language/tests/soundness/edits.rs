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

/// Edits that keep every name are checked by following what they reach, through groups that form and dissolve.
#[test]
fn after_edits_to_bodies_the_errors_equal_fresh_ones() {
    const COUNT: usize = 8;
    let line = |rng: &mut Rng, number: usize| {
        // Mostly an earlier definition, so that chains outnumber groups.
        let [a, b] = [(); 2].map(|()| match rng.u8(..8) {
            0 => format!("d{}", rng.usize(..COUNT)),
            1 if number > 0 => "outer".into(),
            _ => rng.choice(0..number).map_or("1".into(), |earlier| format!("d{earlier}")),
        });
        let name = if number < COUNT { format!("d{number} = ") } else { String::new() };
        let body = match rng.u8(..9) {
            0 => "1".into(),
            1 => "\"one\"".into(),
            2 => format!("{a} + 1"),
            3 => format!("{a} ++ \"s\""),
            4 => format!("if 1 < 2 then {a} else {b}"),
            5 => format!("({a} +"),
            _ => a,
        };
        format!("{name}{body};;\n")
    };
    let places = |db: &Database| {
        let found = HOP.diagnostics(db, db.file(Path::new(PATHS[0])));
        Vec::from_iter(found.into_iter().map(|found| (found.span.range, found.message)))
    };
    for_cases(40, |case| {
        let mut lines: Vec<_> = (0..=COUNT).map(|number| line(&mut case.rng, number)).collect();
        let text = |lines: &[String]| format!("import \"library.hop\";;\n{}", lines.concat());
        let fresh = |lines: &[String], library: &str| {
            Database::new(MemoryDisk::new([(PATHS[0], text(lines).as_str()), (PATHS[1], library)]))
        };
        let mut library = "outer = 1;;";
        let mut db = fresh(&lines, library);
        let [main, imported] = PATHS.map(|path| db.file(Path::new(path)));
        for _ in 0..20 {
            let number = case.rng.usize(..=COUNT + 1);
            if let Some(old) = lines.get_mut(number) {
                *old = line(&mut case.rng, number);
                db.set_contents(main, Contents::text(text(&lines)));
            } else {
                library = case.rng.choice(["outer = 1;;", "outer = \"one\";;", ""]).unwrap();
                db.set_contents(imported, Contents::text(library));
            }
            case.trying(&text(&lines));
            // A hover may come between two checks.
            match case.rng.u8(..4) {
                0 => _ = HOP.type_of(&db, main, case.rng.usize(..COUNT / 2), TypeView::Readable),
                _ => assert_eq!(places(&db), places(&fresh(&lines, library))),
            }
        }
    });
}
