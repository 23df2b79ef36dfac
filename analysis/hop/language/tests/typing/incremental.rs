//! Which definitions an edit has inferred again.

use std::{
    path::Path,
    sync::{Arc, Mutex},
};

use hop_base::{Contents, Database, Db, MemoryDisk, language::Checking};

use hop_language::HOP;

const PROGRAM: &str = "unit = 10;;
scale n = n * unit;;
box n = {side = scale n};;
volume b = b.side * b.side * b.side;;
sample = volume (box 2);;
apart = 1;;";

/// How many definitions an edit has inferred again, and how many errors it leaves.
fn after_edit(from: &str, to: &str) -> (usize, usize) {
    let log = Arc::new(Mutex::new(Vec::new()));
    let sink = log.clone();
    let mut db = Database::logging(MemoryDisk::new([("main.hop", PROGRAM)]), move |query| {
        sink.lock().unwrap().push(query)
    });
    let file = db.file(Path::new("main.hop"));
    let inferred =
        || log.lock().unwrap().drain(..).filter(|query: &String| query.starts_with("typed(")).count();
    assert_eq!((HOP.diagnostics(&db, file).len(), inferred()), (0, 6));
    db.set_contents(file, Contents::text(PROGRAM.replace(from, to)));
    let errors = HOP.diagnostics(&db, file).len();
    (inferred(), errors)
}

#[test]
fn an_edit_that_keeps_a_type_infers_that_definition_and_no_other() {
    assert_eq!(after_edit("n * unit", "unit * n + 1"), (1, 0));
}

#[test]
fn so_does_an_error_that_keeps_it() {
    assert_eq!(after_edit("n * unit", r#"n * unit + "px""#), (1, 1));
}

#[test]
fn moving_text_infers_nothing() {
    assert_eq!(after_edit("scale n =", "-- In millimetres.\n\nscale  n ="), (0, 0));
}

#[test]
fn a_new_definition_infers_only_itself() {
    assert_eq!(after_edit("unit = 10;;", "first = 0;;\nunit = 10;;"), (1, 0));
}

#[test]
fn a_changed_type_reaches_its_users_and_stops_where_theirs_stay() {
    assert_eq!(after_edit("{side = scale n}", "{side = scale n, open = [true]}"), (2, 0));
}
