//! The commands that take one program, and those that take none.

use crate::{SAMPLES, support::Folder};

#[test]
fn type_prints_every_definition_or_one() {
    let folder = Folder::with(&[("a.hop", "twice f x = f (f x);;\nlabel = \"a\";;\n")]);
    folder.run("hop type a.hop").prints("twice :: (a -> a) -> a -> a\nlabel :: String\n");
    folder.run("hop type a.hop label --exact").prints("label :: String\n");
    folder.run("hop type a.hop twice --core").ends(0, &["twice :: ", "->"]);
    folder.run("hop type a.hop lable").ends(2, &["does not define `lable`; did you mean `label`?"]);
    folder.run("hop type a.hop --exact --core").ends(2, &["cannot be used with"]);
}

#[test]
fn an_error_fails_type_but_hides_no_type() {
    let ran = Folder::with(&[("a.hop", "bad = 1 + \"a\";;\ngood = 1;;")]).run("hop type a.hop");
    ran.ends(1, &["error[mismatch]"]);
    assert!(ran.stdout.ends_with("good :: Int\n"), "{ran:?}");
}

#[test]
fn run_checks_first_unless_told_not_to() {
    let folder = Folder::with(&[("a.hop", "1;;\n2 + \"a\";;\n"), ("b.hop", "1;;\nx = (;;")]);
    let (checked, unchecked) = (folder.run("hop run a.hop"), folder.run("hop run --unchecked a.hop"));
    assert_eq!((checked.stdout.as_str(), unchecked.stdout.as_str()), ("", "1\n"));
    checked.ends(1, &["error[mismatch]"]);
    unchecked.ends(1, &["a.hop:2:"]);
    folder.run("hop run --unchecked b.hop").ends(1, &["error[syntax]"]);
}

#[test]
fn what_was_printed_comes_before_a_failure() {
    let ran = Folder::with(&[("a.hop", "7;;\n1 / 0;;\n")]).run("hop run a.hop 2>&1");
    assert!(ran.status == 1 && ran.stdout.starts_with("7\nerror["), "{ran:?}");
}

#[test]
fn a_file_in_the_wrong_place_gets_advice() {
    let folder = Folder::with(&[("a.hop", "1"), ("data.json", "1")]);
    folder.run("hop a.hop").ends(2, &["use `hop run FILE`"]);
    folder.run("hop check data.json").ends(2, &["name a HOP program that imports it"]);
}

#[test]
fn a_script_runs_by_its_first_line() {
    for sample in SAMPLES {
        let folder = Folder::with(&[(
            "text",
            &format!("#!/usr/bin/env -S hop run -l {}\n{}", sample.id, sample.text),
        )]);
        folder.run("install -m 755 text script && ./script").prints(sample.output);
    }
}

#[test]
fn translate_and_reduce_take_ill_typed_programs() {
    let folder =
        Folder::with(&[("a.hop", "same x = x;;\n{a = 1}.b;;\n"), ("a.art", "1;;"), ("b.hop", "f (")]);
    folder.run("hop translate a.hop same").ends(0, &["λ"]);
    folder.run("hop reduce a.hop").ends(0, &["ε"]);
    folder.run("hop translate b.hop").ends(1, &["error[syntax]"]);
    folder.run("hop translate a.art").ends(2, &["no translation"]);
}

#[test]
fn export_replaces_its_output_whole_or_not_at_all() {
    let folder = Folder::with(&[
        ("good.hop", "{b = 1, a = 2}"),
        ("bad.hop", "{a = 1, b = 1 / 0}"),
        ("old.json", "old"),
    ]);
    folder.run("ln -s old.json link.json; chmod 640 old.json").prints("");
    folder.run("hop export bad.hop --output link.json").ends(1, &["bad.hop:1:"]);
    assert_eq!(folder.run("hop export bad.hop").stdout, "");
    folder.run("cat old.json").prints("old");
    folder.run("hop export good.hop --output link.json && test -L link.json").prints("");
    folder
        .run("tr -d ' \n' < old.json; ls -l old.json | cut -c 1-10")
        .prints("{\"b\":1,\"a\":2}-rw-r-----\n");
    folder.run("hop export good.hop --output no/such.json").ends(2, &["cannot write `no/such.json`"]);
    folder.run("hop export good.hop --output .").ends(2, &["it is not a file"]);
    folder.run("hop export good.hop --output /dev/stdout").ends(2, &["it is not a file"]);
    folder.run("hop export good.hop --output ./good.hop").ends(2, &["is the program itself"]);
    folder.run("ls -A").prints("bad.hop\ngood.hop\nlink.json\nold.json\n");
}

#[test]
fn compat_names_what_would_be_lost() {
    let folder = Folder::with(&[
        ("old.hop", "box = {w = 1};;"),
        ("new.hop", "box = {w = 1, depth = 2};;"),
        ("a.tb", "1"),
    ]);
    folder.run("hop compat old.hop new.hop").prints("new.hop can replace old.hop\n");
    folder.run("hop compat new.hop old.hop").ends(1, &["box\n  ", "depth", "it breaks 1 definition"]);
    folder.run("hop compat old.hop a.tb").ends(2, &["different languages"]);
    folder.run("hop compat old.hop gone.hop").ends(2, &["does not exist"]);
}

#[test]
fn explain_finds_a_code_as_it_was_pasted() {
    let folder = Folder::with(&[]);
    folder
        .run("hop explain 'error[unknown-name]:' -l hop")
        .ends(0, &["unknown-name (HOP)", "Wrong:", "Mended:"]);
    folder.run("hop explain encoding").ends(0, &["encoding (HOP, TinyBang, ML-ART)"]);
    folder.run("hop explain unknwon-name").ends(2, &["did you mean `unknown-name`?"]);
    folder.run("hop explain").ends(0, &["TinyBang\n", "  syntax\n"]);
}

#[test]
fn bash_completes_a_command() {
    let ask = "COMP_WORDS=(hop tr) COMP_CWORD=1; _hop hop tr hop; echo ${COMPREPLY[*]}";
    Folder::with(&[]).run(&format!("eval \"$(hop completions bash)\"; {ask}")).prints("translate\n");
}
