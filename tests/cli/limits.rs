//! Within a limit things work, and past it they are refused. Every command runs under `Folder`'s caps.

use std::fs;

use crate::{SAMPLES, support::Folder};

/// A program that prints the value of this term, in the language of this file.
fn printing(file: &str, term: &str) -> Folder {
    let text = if file.ends_with(".art") {
        format!("print_int ({term}); print_string \"\\n\";;")
    } else {
        term.into()
    };
    Folder::with(&[(file, &text)])
}

#[test]
fn a_thousand_levels_of_nesting_work() {
    for sample in SAMPLES {
        let folder = printing(sample.file, &format!("{}0{}", "(1 + ".repeat(1000), ")".repeat(1000)));
        folder.run(&format!("hop run {}", sample.file)).prints("1000\n");
        folder.run(&format!("hop fmt > /dev/null && hop run {}", sample.file)).prints("1000\n");
    }
}

#[test]
fn deeper_nesting_gets_one_short_error() {
    for sample in SAMPLES {
        for closing in [0, 200_000] {
            let folder = printing(sample.file, &format!("{}0{}", "(".repeat(200_000), ")".repeat(closing)));
            let ran = folder.run("hop check");
            ran.ends(1, &["error[too-deep]", "1 error"]);
            assert!(ran.stdout.len() < 1000, "{}", ran.stdout.len());
        }
    }
}

/// `start`, 100,000 of `link`, and `end` make a term that prints `value`.
fn a_chain_is_not_nesting(start: &str, link: &str, end: &str, value: &str) {
    for sample in SAMPLES {
        let link = if sample.id == "mlart" { link.replace("==", "=") } else { link.into() };
        let folder = printing(sample.file, &format!("{start}{}{end}", link.repeat(100_000)));
        folder.run(&format!("hop run {}", sample.file)).prints(value);
    }
}

#[test]
fn a_long_sum_is_not_nesting() {
    a_chain_is_not_nesting("", "1 + ", "0", "100000\n");
}

#[test]
fn a_long_chain_of_conditions_is_not_nesting() {
    a_chain_is_not_nesting("let n = 1 in ", "if n == 0 then 0 else\n", "7", "7\n");
}

#[test]
fn a_long_chain_of_lets_is_not_nesting() {
    a_chain_is_not_nesting("", "let n = 7 in\n", "n", "7\n");
}

#[test]
fn a_file_of_64_megabytes_works_and_one_past_the_limit_is_refused() {
    for sample in SAMPLES {
        let folder = Folder::with(&[]);
        folder.write(sample.file, sample.text.replace("später", &"x".repeat(64 << 20)));
        folder.run(&format!("hop run {}", sample.file)).prints(sample.output);
        fs::File::create(folder.path(sample.file)).unwrap().set_len(1 << 34).unwrap();
        folder.run("hop check").ends(2, &["larger than the limit of 256 MB"]);
    }
}

#[test]
fn endless_input_is_refused() {
    Folder::with(&[]).run("hop check - < /dev/zero").ends(2, &["larger than the limit"]);
}

#[test]
fn ten_thousand_errors_on_one_line_are_each_shown_in_brief() {
    let line: String = (0..10_000).map(|n| format!("é{n} = 1 + \"a\";; ")).collect();
    let ran = Folder::with(&[("a.hop", &line)]).run("hop check");
    ran.ends(1, &["10000 errors"]);
    assert!(ran.stdout.lines().all(|line| line.len() < 400));
}

#[test]
fn a_runaway_stops_at_the_memory_limit() {
    let folder = Folder::with(&[
        ("a.hop", "climb n = 1 + climb (n + 1);; climb 0"),
        ("a.tb", "let climb = me -> 1 + me me in climb climb"),
        ("a.art", "let rec hoard l = hoard (1 :: l);; hoard [];;"),
    ]);
    for file in ["a.hop", "a.tb", "a.art"] {
        folder
            .run(&format!("hop run {file} --memory-limit 24"))
            .ends(1, &["memory limit of 24 MB", "--memory-limit"]);
    }
}

#[test]
fn the_flag_raises_the_memory_limit() {
    let folder = Folder::with(&[("a.hop", "down n = if n == 0 then 0 else 1 + down (n - 1);; down 1000000")]);
    folder.run("hop run a.hop --memory-limit 1").ends(1, &["memory limit of 1 MB"]);
    folder.run("hop run a.hop --memory-limit 1000").prints("1000000\n");
}

#[test]
fn a_loop_stops_at_the_time_limit() {
    let folder = Folder::with(&[
        ("a.hop", "spin n = if n == 0 then spin 0 else n;; spin 0"),
        ("a.tb", "let spin = me -> me me in spin spin"),
        ("a.art", "while true do () done;;"),
    ]);
    for file in ["a.hop", "a.tb", "a.art"] {
        folder.run(&format!("hop run {file} --time-limit 0.1")).ends(1, &["time limit of 0.1 s"]);
    }
    folder.run("hop run a.hop --time-limit 0").ends(2, &["above zero"]);
}
