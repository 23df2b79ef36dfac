//! `hop fmt` changes the layout of a file and nothing else about it.

use std::fs;

use crate::{SAMPLES, saved_files::FAITHFUL, support::Folder};

fn untidy(text: &str) -> String {
    text.replace(" = ", "   =")
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    for sample in SAMPLES {
        for (title, save) in FAITHFUL {
            let folder = Folder::with(&[]);
            folder.write(sample.file, save(&untidy(sample.text)));
            folder.run(&format!("hop fmt -l {} - < {} > piped", sample.id, sample.file)).prints("");
            folder.run("hop fmt").prints(&format!("formatted {}\n", sample.file));
            for file in [sample.file, "piped"] {
                assert_eq!(
                    fs::read(folder.path(file)).unwrap(),
                    save(sample.text),
                    "{title}, {}, {file}",
                    sample.id
                );
            }
        }
    }
}

#[test]
fn a_file_keeps_its_mode_and_its_link() {
    let folder = Folder::with(&[("real/a.hop", "x=1")]);
    folder.run("chmod 751 real/a.hop; ln -s real/a.hop link.hop; hop fmt").prints("formatted link.hop\n");
    folder
        .run("readlink link.hop; ls -l real/a.hop | cut -c 1-10; cat real/a.hop")
        .prints("real/a.hop\n-rwxr-x--x\nx = 1;;\n");
    folder.run("ls -A real").prints("a.hop\n");
}

#[test]
fn a_formatted_file_is_not_touched() {
    let folder = Folder::with(&[("a.hop", "x = 1;;\n")]);
    folder.run("ln a.hop twin; hop fmt && hop fmt --check && test a.hop -ef twin").prints("");
}

#[test]
fn check_lists_files_and_changes_none() {
    let folder = Folder::with(&[("a.hop", "x=1")]);
    folder.run("hop fmt --check").ends(1, &["a.hop is not formatted"]);
    folder.run("hop fmt - < a.hop; cat a.hop").prints("x = 1;;\nx=1");
}

#[test]
fn what_cannot_be_formatted_is_left_and_the_rest_is_done() {
    let folder = Folder::with(&[("a.hop", "x=(1"), ("z.hop", "x=1")]);
    folder.run("hop fmt").ends(1, &["error[syntax]", "left a.hop as it was", "formatted z.hop"]);
    folder.write("legacy.hop", b"x=\"caf\xe9\"");
    folder.run("hop fmt legacy.hop").ends(2, &["error[encoding]"]);
    folder.run("printf x=2 > z.hop; chmod a-w z.hop; hop fmt z.hop").ends(2, &["read-only"]);
    folder.run("cat a.hop z.hop; wc -c < legacy.hop | tr -d ' '").prints("x=(1x=28\n");
}
