//! The command line, used from a shell as people use it.

mod check;
mod commands;
mod fmt;
mod limits;
mod repl;
mod saved_files;
#[path = "../support/mod.rs"]
mod support;
mod terminal;

use support::Ran;

/// One small program in each language, and what `hop` says of it.
struct Sample {
    id: &'static str,
    file: &'static str,
    /// It has a comment and names outside ASCII, and is formatted.
    text: &'static str,
    types: &'static str,
    output: &'static str,
    /// Its one error is the unknown name `nowhere`, at line 3, column 11.
    wrong: &'static str,
}

const SAMPLES: [Sample; 3] = [
    Sample {
        id: "hop",
        file: "main.hop",
        text: "-- Für später.\ngröße = 20 + 1;;\ngröße * 2;;\n",
        types: "größe :: Int\n",
        output: "42\n",
        wrong: "-- 🦀\n\ngrößere = nowhere;;\n",
    },
    Sample {
        id: "tinybang",
        file: "main.tb",
        text: "// Für später.\nlet größe = 20 + 1 in\ngröße + größe\n",
        types: "größe :: int\n",
        output: "42\n",
        wrong: "// 🦀\n\nlet größ= nowhere in größ\n",
    },
    Sample {
        id: "mlart",
        file: "main.art",
        text: "(* Für später. *)\nlet größe = 20 + 1;;\nprint_int (größe * 2);;\n",
        types: "größe :: int\n",
        output: "42",
        wrong: "(* 🦀 *)\n\nlet größ= nowhere;;\n",
    },
];

impl Ran {
    /// It succeeded, and its standard output is exactly this.
    #[track_caller]
    fn prints(&self, stdout: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (0, stdout), "{}", self.stderr);
    }

    /// It ended with this status, and said each of these on one stream or the other.
    #[track_caller]
    fn ends(&self, status: i32, said: &[&str]) {
        let all = format!("{}{}", self.stdout, self.stderr);
        let is_right = self.status == status && said.iter().all(|words| all.contains(words));
        assert!(is_right, "expected {status} and {said:?}, got {} and\n{all:.3000}", self.status);
    }

    /// What `--format json` printed.
    fn diagnostics(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect("a line of JSON")).collect()
    }

    /// The `file:line:column` of each diagnostic that `--format json` printed.
    fn places(&self) -> Vec<String> {
        let place = |found: &serde_json::Value| {
            format!("{}:{}:{}", found["file"].as_str().unwrap_or_default(), found["line"], found["column"])
        };
        self.diagnostics().iter().map(place).collect()
    }
}
