//! What happens only on a terminal, tried on a real pseudo-terminal.

use rexpect::session::{PtySession, spawn_command};

use crate::support::Folder;

const PATIENCE_MS: u64 = 60_000;

struct Terminal(PtySession);

impl Terminal {
    fn open(folder: &Folder, line: &str) -> Self {
        Self(
            spawn_command(folder.shell(&format!("stty cols 100 rows 30; exec {line}")), Some(PATIENCE_MS))
                .expect("a terminal"),
        )
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).expect(text);
        self
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).and_then(|_| self.0.flush()).expect(keys);
        self
    }

    /// Waits for a new prompt, which starts by turning bracketed paste on, and types at it.
    #[track_caller]
    fn enter(&mut self, keys: &str) -> &mut Self {
        self.sees("\x1b[?2004h").press(keys).press("\r")
    }

    fn rest(&mut self) -> String {
        self.0.exp_eof().expect("the end of the output")
    }
}

#[test]
fn colour_is_for_terminals_unless_it_is_asked_for() {
    let folder = Folder::with(&[("a.hop", "nowhere")]);
    let on_terminal = |line| Terminal::open(&folder, line).rest().contains('\x1b');
    assert!(on_terminal("hop check") && on_terminal("hop run a.hop"));
    assert!(!on_terminal("env NO_COLOR=1 hop check") && !on_terminal("hop check --color never"));
    assert!(!folder.run("hop check").stdout.contains('\x1b'));
    assert!(folder.run("hop check --color always").stdout.contains('\x1b'));
}

#[test]
fn a_users_text_cannot_command_the_terminal() {
    let folder = Folder::with(&[
        ("\x1b[2J.hop", "{a = 1}.\"\\u001b[2J\";; -- \x1b[2J \u{9b}2J\n"),
        ("fails.hop", "error \"\\u001b[2J\""),
        ("label.hop", "r = {\"\u{9b}2J\" = 1};; r"),
        ("prints.art", "print_string \"\x1b[2J\";;"),
    ]);
    for line in [
        "check",
        "check --format json",
        "run fails.hop",
        "type label.hop",
        "export label.hop",
        "run prints.art",
    ] {
        let shown = Terminal::open(&folder, &format!("hop {line}")).rest();
        assert!(
            shown.contains("2J") && !shown.contains("\x1b[2J") && !shown.contains('\u{9b}'),
            "{line}: {shown:?}"
        );
    }
    folder.run("hop run prints.art").prints("\x1b[2J");
}

#[test]
fn the_repl_continues_completes_and_remembers() {
    let folder = Folder::with(&[]);
    let mut repl = Terminal::open(&folder, "hop repl");
    repl.sees(":help").enter("quadruple n =").sees("   | ").press("n * 4\r").sees("quadruple :: Int -> Int");
    repl.enter("quadr\t 111").sees("444");
    repl.enter(":ty\t quadr\t 1").sees("quadruple 1 :: Int");
    repl.enter("(1 +").enter("").sees("syntax");
    repl.enter("(2 +").sees("   | ").press("\x03").enter("quadruple 1000").sees("4000");
    repl.enter("111 * 3").sees("333").sees("hop> ").press("\x04").rest();
    Terminal::open(&folder, "hop repl").enter("\x1b[A").sees("333");
}

#[test]
fn ctrl_c_stops_an_evaluation_and_keeps_the_repl() {
    let folder = Folder::with(&[]);
    let mut repl = Terminal::open(&folder, "hop repl");
    repl.enter("spin n = if n == 0 then spin 0 else n * 2");
    for _ in 0..2 {
        repl.enter("spin 111;; spin 0").sees("222").press("\x03").sees("interrupted");
    }
    repl.enter("spin 333").sees("666");
}

#[test]
fn reload_takes_in_edits_and_survives_a_broken_one() {
    let folder = Folder::with(&[
        ("prices.hop", "import \"tax.hop\";; total = 100 + tax;;"),
        ("tax.hop", "tax = 11;;"),
    ]);
    let mut repl = Terminal::open(&folder, "hop repl");
    repl.enter(":load pri\t").sees("loaded prices.hop").enter("total").sees("111");
    folder.write("tax.hop", "tax = 22;;");
    repl.enter(":reload").enter("total").sees("122");
    folder.write("tax.hop", "tax = ;;");
    repl.enter(":reload").sees("tax.hop:1:").enter("total + 1").sees("123");
    folder.write("tax.hop", "tax = 33;;");
    repl.enter(":load prices.hop").enter("total").sees("133");
    repl.enter("double = 2 * total").sees("double ::");
    folder.write("prices.hop", "total = \"free\";;");
    repl.enter(":load prices.hop").enter("double").sees("error[mismatch]");
    std::fs::remove_file(folder.path("tax.hop")).unwrap();
    repl.enter(":load tax.hop").sees("`tax.hop` no longer exists");
}

#[test]
fn a_path_that_tab_completes_can_be_loaded() {
    let folder = Folder::with(&[("my notes/tax (old).hop", "tax = 111;;")]);
    let mut repl = Terminal::open(&folder, "hop repl");
    repl.enter(":load my\t\t").sees("loaded my notes/tax (old).hop").enter("tax * 2").sees("222");
    repl.enter(":load ~/my\t\t").sees("loaded /").enter("tax * 3").sees("333");
}

#[test]
fn ctrl_c_ends_a_run() {
    let folder = Folder::with(&[("a.hop", "spin n = if n == 0 then spin 0 else n;; 12345;; spin 0")]);
    Terminal::open(&folder, "hop run a.hop").sees("12345").press("\x03").sees("interrupted").rest();
}

#[test]
fn a_long_check_shows_progress() {
    let many: String = (0..1000).map(|n| format!("x{n} = 1;; x{n} = 2;;\n")).collect();
    let folder = Folder::with(&[("first.hop", &many), ("second.hop", "")]);
    // A slow reader holds the check up after the first file, however fast the machine is.
    let shown = Terminal::open(&folder, "hop check | { read -r; sleep 0.5; cat > /dev/null; }").rest();
    assert!(shown.contains("% second.hop"), "{shown:?}");
    assert!(!Terminal::open(&folder, "hop check second.hop").rest().contains('%'));
}
