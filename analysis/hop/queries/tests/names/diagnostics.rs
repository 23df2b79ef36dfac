//! Scope, imports, and what is said of names.

use hop_harness::project;
use hop_queries::{Resolution, name_diagnostics, outline, prelude, scope};

use crate::{reports, says};

#[track_caller]
fn first_fix_gives(text: &str, expected: &str) {
    let (db, file) = project(&[("main.hop", text), ("lib.hop", "gain = 2;; type Gain = Int;;")]);
    let mut edits = name_diagnostics(&db, file)[0].fixes[0].edits.clone();
    edits.sort_by_key(|edit| edit.span.range.start());
    let mut fixed = text.to_owned();
    for edit in edits.iter().rev() {
        fixed.replace_range(std::ops::Range::<usize>::from(edit.span.range), &edit.text);
    }
    assert_eq!(fixed, expected);
}

#[test]
fn the_prelude_is_clean() {
    let (db, _) = project(&[("main.hop", "")]);
    assert_eq!(name_diagnostics(&db, prelude(&db)), []);
}

#[test]
fn the_file_shadows_its_imports_and_they_the_prelude() {
    let main = "import \"lib.hop\";; id = 1;; #[id, not, map];;";
    let (db, file) = project(&[("main.hop", main), ("lib.hop", "id = 2;; not = 3;;")]);
    let body = outline(&db, file).defs[1].body(&db).as_ref().unwrap();
    let home = |reference: &_| match scope(&db, file).resolve(*reference) {
        Resolution::Def(def) => def.file(&db).path(&db).to_str().unwrap(),
        other => panic!("{other:?}"),
    };
    assert_eq!(
        body.references.values().map(home).collect::<Vec<_>>(),
        ["/main.hop", "/lib.hop", "prelude.hop"]
    );
}

#[test]
fn a_misspelt_name_gets_the_nearest_and_no_unused_warning() {
    says("f amount = amuont;;", &["unknown-name <amuont> `amuont` is not defined\nDid you mean `amount`?"]);
    says("f k = ^k;;", &["unknown-name <k> `k` is not defined beyond"]);
    first_fix_gives("lenght #[];;", "length #[];;");
    first_fix_gives("f p = p.left-pad-x + 1;;", "f p = p.\"left-pad-x\" + 1;;");
    first_fix_gives("f p total = p.left - totl;;", "f p total = p.left - total;;");
    first_fix_gives("ok = true;;", "ok = [true];;");
    first_fix_gives("import \"lib.hop\" as m;; gain;;", "import \"lib.hop\" as m;; m.gain;;");
    first_fix_gives("import \"lib.hop\" as m;; m.gian;;", "import \"lib.hop\" as m;; m.gain;;");
    first_fix_gives(
        "import \"lib.hop\" as m;; type T = m.Gian;;",
        "import \"lib.hop\" as m;; type T = m.Gain;;",
    );
}

#[test]
fn a_where_defines_names_only_within_it() {
    says("type T = {a: (R where R = [r R]), b: R};;", &["unknown-type <R>"]);
    says("type T = q.U;; type Int = T;;", &["unknown-type <q>", "duplicate-name <Int>"]);
}

#[test]
fn names_are_given_once() {
    says(
        "k = 1;; k = 2;; k :: Int;; k :: Int;;",
        &["duplicate-name <k> `k` is defined", "duplicate-name <k> `k` has two"],
    );
    says("lone :: Int;; lone + 1;;", &["missing-definition <lone>"]);
}

#[test]
fn private_names_stay_in_their_file() {
    let files =
        [("main.hop", "import \"a.hop\";; import \"a.hop\" as a;; _k + a._k;;"), ("a.hop", "_k = 1;;")];
    reports(&files, &["unknown-name <_k> `_k` is private"; 2]);
}

#[test]
fn imports_are_not_passed_on() {
    let files = [
        ("main.hop", "import \"d/a.hop\";; j + k;;"),
        ("d/a.hop", "import \"../b.hop\";; j = k;;"),
        ("b.hop", "k = 1"),
    ];
    reports(&files, &["unknown-name <k>"]);
}

#[test]
fn a_failed_import_is_one_diagnostic() {
    says("import \"gone.hop\";; p + q;; type T = U;;", &["missing-import <gone.hop>"]);
    says(
        "import \"gone.hop\" as g;; g.p + g.q + zzz;; type T = g.U;;",
        &["missing-import", "unknown-name <zzz>"],
    );
    first_fix_gives("import \"lib\";; gain;;", "import \"lib.hop\";; gain;;");
    reports(&[("main.hop", "import \"x.tb\";;"), ("x.tb", "1")], &["invalid-import"]);
}

#[test]
fn a_cycle_is_named_in_its_own_files_only() {
    let (a, b) = (("a.hop", "import \"b.hop\";; j = k;;"), ("b.hop", "import \"./a.hop\";; k = j;;"));
    reports(&[a, b], &["import-cycle <b.hop> the imports form a cycle: a.hop -> b.hop -> a.hop"]);
    reports(&[("main.hop", "import \"a.hop\";; j;;"), a, b], &[]);
}

#[test]
fn what_is_unused_can_be_removed() {
    first_fix_gives("-- Title\n\nimport \"lib.hop\";;\n1;;", "-- Title\n\n1;;");
    first_fix_gives("-- Doc\n_k :: Int;;\n_k = _k;;\n1;;", "1;;");
    first_fix_gives("let j = 1, k = 2 in k", "let k = 2 in k");
    first_fix_gives("let j = 1 in 2", "2");
    first_fix_gives("f k = let j = 1 in ^k", "f k = let _j = 1 in ^k");
    first_fix_gives("f (j, k) = j", "f (j) = j");
    reports(&[("main.hop", "import \"a.hop\";; type U = T;;"), ("a.hop", "type T = Int")], &[]);
}

#[test]
fn a_removal_keeps_the_grouping_and_the_comments() {
    first_fix_gives("2 * let j = 1 in 3 + 4", "2 * let _j = 1 in 3 + 4");
    first_fix_gives("-let j = 1 in -3", "-let _j = 1 in -3");
    first_fix_gives("2 * (let j = 1 in 3 + 4)", "2 * (3 + 4)");
    first_fix_gives("let j = 1 in -- Two.\n2", "-- Two.\n2");
    first_fix_gives("let j = 1,\n-- Of k.\nk = 2 in k", "let _j = 1,\n-- Of k.\nk = 2 in k");
    first_fix_gives("let k = 2, -- Of k.\nj = 1, m = k in m", "let k = 2, -- Of k.\nm = k in m");
}

#[test]
fn a_doc_comment_stands_just_above() {
    let text = "j = 1;; -- Of j.\n-- One.\n-- Two.\nk = 2;;\n-- Apart.\n\nm = 3;;\n{- Block. -}\nn :: Int;;\nn = 4;;";
    let (db, file) = project(&[("main.hop", text)]);
    let docs: Vec<_> = outline(&db, file).defs.iter().map(|def| def.doc(&db)).collect();
    assert_eq!(docs, [None, Some("One.\nTwo.".into()), None, Some("Block.".into())]);
}
