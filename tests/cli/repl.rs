//! `hop repl` with piped input. `terminal` has it on a terminal.

use crate::support::Folder;

#[test]
fn each_language_keeps_its_definitions() {
    for (id, typed) in [
        ("hop", "double n =\n\n  n + n\n:t double 1\ndouble 21"),
        ("tinybang", "let double = n ->\n  n + n\n:t double 1\ndouble 21"),
        ("mlart", "let double n =\n\n  n + n;;\n:t double 1\ndouble 21;;"),
    ] {
        let ran = Folder::with(&[("typed", typed)]).run(&format!("hop repl -l {id} < typed"));
        ran.ends(0, &["double 1 :: ", "42"]);
        assert!(ran.stderr.is_empty() && !ran.stdout.contains(&format!("{id}>")), "{ran:?}");
    }
}

#[test]
fn the_term_of_a_type_command_goes_on_in_the_next_line() {
    for (id, int) in [("hop", "Int"), ("tinybang", "int"), ("mlart", "int")] {
        let ran = Folder::with(&[("typed", ":type (1 +\n2)\n")]).run(&format!("hop repl -l {id} < typed"));
        ran.prints(&format!("(1 +\n2) :: {int}\n"));
    }
}

#[test]
fn a_failed_input_fails_the_status_but_not_the_session() {
    let folder = Folder::with(&[("typed", "n = 1\nn = nowhere\nn + 1\n:quit\n1000 + 1\n")]);
    let ran = folder.run("hop repl < typed");
    ran.ends(1, &["error[unknown-name]", "n = nowhere"]);
    assert!(ran.stdout.ends_with("\n2\n"), "{ran:?}");
}

#[test]
fn an_unfinished_last_input_is_reported() {
    Folder::with(&[]).run("echo '(1 +' | hop repl").ends(1, &["error[syntax]"]);
}

#[test]
fn commands_explain_their_misuse() {
    let folder = Folder::with(&[("a.tb", "1")]);
    for (typed, said) in [
        (":laod x", "did you mean `:load`?"),
        (":type", "needs a term"),
        (":load gone.hop", "does not exist"),
        (":load a.tb", "this REPL is for HOP"),
    ] {
        folder.run(&format!("echo '{typed}' | hop repl")).ends(2, &[said]);
    }
    folder.run("echo 'exit()' | hop repl").ends(1, &["`:quit`"]);
    folder.run("echo :h | hop repl").ends(0, &[":reload"]);
}

#[test]
fn a_file_chooses_the_language() {
    Folder::with(&[("a.art", "let n = 41;;")]).run("echo 'n + 1;;' | hop repl a.art").ends(0, &["42"]);
}
