//! What the REPL remembers, and when it asks for another line.

use hop_base::{
    Contents, Database, File,
    language::{Interrupt, Repl, Running},
};
use hop_harness::{Outcome, project};
use hop_language::HOP;

const LIBRARY: &str =
    "import \"data.json\" as data;; type Side = [left] | [right];; _secret = 7;; open = _secret + 1;;";

struct Session {
    db: Database,
    library: File,
    repl: Box<dyn Repl>,
}

impl Session {
    fn new() -> Self {
        let (db, library) =
            project(&[("lib.hop", LIBRARY), ("data.json", "{\"n\": 5}"), ("bad.hop", "x = (;;")]);
        Self { db, library, repl: HOP.repl() }
    }

    /// What an input prints, or the code of its error.
    fn enter(&mut self, input: &str) -> String {
        let outcome = Outcome::of(|out| self.repl.submit(&mut self.db, input, out, &Interrupt::default()));
        match &outcome.error {
            Some(error) => error.code.into(),
            None => outcome.success().trim_end().into(),
        }
    }
}

#[test]
fn a_definition_shows_its_type_and_hides_an_earlier_one() {
    let mut session = Session::new();
    assert_eq!(session.enter("_base = 1"), "_base :: Int");
    assert_eq!(session.enter("next n = n + _base"), "next :: Int -> Int");
    assert_eq!(session.enter("_base = \"one\";;"), "_base :: String");
    assert_eq!(session.enter("next 1;; _base"), "2\n\"one\"");
    assert_eq!(session.repl.type_of(&mut session.db, "map next").unwrap(), "List Int -> List Int");
}

#[test]
fn an_input_that_fails_defines_nothing() {
    let mut session = Session::new();
    assert_eq!(session.enter("a = 1;; a / 0"), "division-by-zero");
    assert_eq!(session.enter("a = 1;; import \"bad.hop\""), "syntax");
    assert_eq!(session.enter("a"), "unknown-name");
}

#[test]
fn imports_and_types_last_from_input_to_input() {
    let mut session = Session::new();
    assert_eq!(session.enter("import \"lib.hop\" as lib"), "");
    assert_eq!(session.enter("import \"data.json\" as json"), "");
    assert_eq!(session.enter("type Count = Int"), "");
    assert_eq!(
        session.enter("weigh :: lib.Side -> Count\nweigh s = json.n + lib.open"),
        "weigh :: lib.Side -> Count"
    );
    assert_eq!(session.enter("weigh [left]"), "13");
}

#[test]
fn loading_a_file_brings_all_that_it_sees() {
    let mut session = Session::new();
    session.repl.load(&mut session.db, session.library, &mut Vec::new(), &Interrupt::default()).unwrap();
    assert_eq!(session.enter("#[_secret, open, data.n]"), "#[7, 8, 5]");
    let names = session.repl.names(&session.db);
    assert!(["_secret", "data", "foldr"].iter().all(|name| names.contains(&name.to_string())));
}

#[test]
fn a_file_that_changes_is_evaluated_again() {
    let mut session = Session::new();
    assert_eq!(session.enter("import \"lib.hop\";; more = open + 1;; more"), "9\nmore :: Int");
    session.db.set_contents(session.library, Contents::text("open = 20;;"));
    assert_eq!(session.enter("more"), "21");
}

#[test]
fn a_failure_in_an_earlier_input_is_located_there() {
    let mut session = Session::new();
    assert_eq!(session.enter("invert n = 1 / n;; invert 1"), "1\ninvert :: Int -> Int");
    let submit =
        |out: &mut Vec<u8>| session.repl.submit(&mut session.db, "invert 0", out, &Interrupt::default());
    let span = Outcome::of(submit).error.unwrap().span;
    assert_eq!(&span.file.text(&session.db)[span.range], "1 / n");
}

#[test]
fn only_an_unfinished_input_asks_for_more() {
    let wants_more = |input: &str| HOP.repl().wants_more(&format!("{input}\n"));
    for input in [
        "f x =",
        "1 +",
        "((1",
        "r = {\na = 1,",
        "let a = 1",
        "if a then b",
        "\\x",
        "{- note",
        "f :: Int ->",
        "f :: Int",
        "f :: Int;;",
        "f :: Int\nf =",
    ] {
        assert!(wants_more(input), "{input}");
    }
    for input in [
        "1",
        "f x = x;;",
        "-- note",
        "1 + )",
        "(1;;",
        "\"open",
        "f :: Int\nf = 1",
        "r = {\na = 1,\n}",
        "(1 = 2",
    ] {
        assert!(!wants_more(input), "{input}");
    }
}
