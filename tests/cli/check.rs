//! `hop check`: which files it takes, what it prints, and how it exits.

use serde_json::json;

use crate::{SAMPLES, support::Folder};

const WRONG: &str = "x = nowhere;;\n";

#[test]
fn the_status_tells_fine_from_wrong_from_unusable() {
    let folder = Folder::with(&[("fine.hop", "f unused = 1;;"), ("wrong.hop", WRONG), ("notes.txt", "")]);
    folder.run("hop check fine.hop").ends(0, &["warning[unused-parameter]", "checked 1 file: 1 warning"]);
    folder.run("hop check").ends(1, &["checked 2 files: 1 error and 1 warning"]);
    folder.run("hop check gone.hop wrong.hop").ends(2, &["it does not exist", "`nowhere`"]);
    folder
        .run("hop check notes.txt wrong.hop")
        .ends(2, &["cannot tell the language of `notes.txt`", "`nowhere`"]);
    folder.run("hop check --format yaml").ends(2, &["human, json"]);
    folder.run("mkdir empty && hop check empty").ends(0, &["found no files"]);
}

#[test]
fn json_has_every_field_and_counts_characters() {
    let folder = Folder::with(&[("a.hop", "s = {k = \"🦀\", k = 2};;\n")]);
    let ran = folder.run("hop check --format json");
    let [found] = &ran.diagnostics()[..] else { panic!("{ran:?}") };
    // The wording is the language's business.
    let [message, step] = [found, &found["related"][0]].map(|part| part["message"].as_str().unwrap());
    let expected = json!({
        "file": "a.hop", "severity": "error", "code": "duplicate-label", "message": message,
        "line": 1, "column": 15, "end_line": 1, "end_column": 16,
        "related": [{"file": "a.hop", "line": 1, "column": 6, "message": step}],
    });
    assert_eq!((found, ran.status, ran.stderr.as_str()), (&expected, 1, ""));
}

#[test]
fn a_trace_is_numbered_from_cause_to_effect_across_files() {
    let folder = Folder::with(&[
        ("stock.hop", "shelf = {count = \"nine\"};;\n"),
        ("main.hop", "import \"stock.hop\";;\nrestock s = s.count + 1;;\nrestock shelf;;\n"),
    ]);
    let ran = folder.run("hop check main.hop");
    ran.ends(
        1,
        &["error[mismatch]", "--> main.hop:3:", "::: stock.hop:1:18", "1 | shelf = {count = \"nine\"};;"],
    );
    let position = |text| ran.stdout.find(text).unwrap_or_else(|| panic!("no `{text}` in {}", ran.stdout));
    assert!(position("stock.hop:1") < position("- 1. ") && position("- 1. ") < position("- 2. "));
}

#[test]
fn a_folder_is_searched_in_order_without_what_git_ignores() {
    let folder = Folder::with(&[
        (".gitignore", "built/\n"),
        ("built/a.hop", WRONG),
        (".hidden/a.hop", WRONG),
        ("z/LOUD.HOP", WRONG),
        ("b.tb", SAMPLES[1].wrong),
        ("a.art", SAMPLES[2].wrong),
        ("data.json", "{"),
    ]);
    assert_eq!(folder.run("hop check --format json").places(), ["a.art:3:11", "b.tb:3:11", "z/LOUD.HOP:1:5"]);
    assert_eq!(folder.run("hop check --format json built/a.hop").places(), ["built/a.hop:1:5"]);
}

#[test]
fn a_file_is_checked_once_however_it_is_reached() {
    let folder = Folder::with(&[("lib/a.hop", WRONG), ("main.hop", "import \"link.hop\";;\nx;;")]);
    let ran = folder.run("ln -s lib/a.hop link.hop; hop check --format json lib/a.hop lib/../lib . main.hop");
    assert_eq!(ran.places(), ["lib/a.hop:1:5"]);
}

#[test]
fn an_import_cycle_is_one_error() {
    let import = |name| format!("import \"{name}.hop\";;");
    let folder = Folder::with(&[("a.hop", &import("b")), ("b.hop", &import("c")), ("c.hop", &import("a"))]);
    folder.run("hop check").ends(1, &["import-cycle", "checked 3 files: 1 error"]);
}

#[test]
fn loops_of_links_end() {
    let folder = Folder::with(&[("a/b/wrong.hop", WRONG)]);
    let ran = folder.run("ln -s .. a/b/up; ln -s ../.. a/b/top; ln -s knot knot; hop check --format json");
    assert_eq!((ran.places(), ran.status), (vec!["a/b/wrong.hop:1:5".into()], 1));
    folder.run("ln -s self.hop self.hop; hop check").ends(2, &["self.hop", "symbolic links", "`nowhere`"]);
    let ladder =
        "for n in $(seq 40); do mkdir d$n; ln -s ../d$((n + 1)) d$n/l; ln -s ../d$((n + 1)) d$n/r; done";
    folder.run(&format!("{ladder}; hop check d1")).ends(0, &["found no files"]);
}

#[test]
fn what_is_not_a_file_is_refused_at_once() {
    let folder = Folder::with(&[("folder.hop/keep", "")]);
    folder.run("mkfifo pipe.hop; ln -s /dev/zero zero.hop").prints("");
    for (name, reason) in [("folder.hop", "folder"), ("pipe.hop", "pipe"), ("zero.hop", "device")] {
        folder.write("main.hop", format!("import \"{name}\";;\nfrom_there;;"));
        folder.run("hop check main.hop").ends(1, &[reason, "checked 1 file: 1 error"]);
        folder.run(&format!("hop run {name}")).ends(2, &[reason]);
    }
    folder.run("hop run .").ends(2, &["it is a folder", "--> .\n"]);
}

#[test]
fn standard_input_imports_from_the_current_folder() {
    let folder = Folder::with(&[("lib.hop", "one = 1;;")]);
    folder.run("echo 'import \"lib.hop\";; one + 1' | hop run -").prints("2\n");
    for sample in SAMPLES {
        folder.write("text", sample.wrong);
        let ran = folder.run(&format!("hop check --format json --language {} - < text", sample.id));
        assert_eq!(ran.places(), ["<stdin>:3:11"]);
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_verdict() {
    let many: String = (0..3000).map(|n| format!("x{n} = 1;; x{n} = 2;;\n")).collect();
    let folder = Folder::with(&[
        ("many.hop", &many),
        ("count.hop", "from n = [cons n (from (n + 1))];; take 90000 (from 0)"),
    ]);
    for (line, status) in [("check many.hop", 1), ("check --format json many.hop", 1), ("run count.hop", 0)] {
        let ran = folder.run(&format!("set -o pipefail; hop {line} | head -c 1"));
        assert_eq!((ran.status, ran.stdout.len(), ran.stderr.as_str()), (status, 1, ""), "{line}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[("a.hop", "x = 1;; x")]);
    for command in ["run a.hop", "type a.hop", "export a.hop", "explain syntax", "completions bash"] {
        folder
            .run(&format!("hop {command} > /dev/full"))
            .ends(2, &["cannot write the output: no space left"]);
    }
}
