//! Files as people save them give the results of the clean file, or an error that names the cause.

use unicode_normalization::UnicodeNormalization;

use crate::{SAMPLES, support::Folder};

type Way = (&'static str, fn(&str) -> Vec<u8>);

/// The ways of saving that formatting must keep.
pub(crate) const FAITHFUL: [Way; 7] = [
    ("clean", |text| text.into()),
    ("UTF-8 with a mark", |text| format!("\u{feff}{text}").into()),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("UTF-16 from Notepad", |text| {
        format!("\u{feff}{text}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect()
    }),
    ("UTF-16, big-endian", |text| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()
    }),
    ("UTF-16 without a mark", |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
];

const LOOSE: [Way; 4] = [
    ("tabs", |text| text.replace(' ', "\t").into()),
    ("no final line end", |text| text.trim_end().into()),
    ("decomposed", |text| text.nfd().collect::<String>().into()),
    ("decomposed only where it is defined", |text| text.replacen('ö', "o\u{308}", 1).into()),
];

#[test]
fn every_way_of_saving_gives_the_same_types_and_values() {
    for sample in SAMPLES {
        for (title, save) in FAITHFUL.iter().chain(&LOOSE) {
            let (folder, file) = (Folder::with(&[]), sample.file.to_uppercase());
            folder.write(&file, save(sample.text));
            let ran = folder.run(&format!("hop type {file} größe && hop run -l {} - < {file}", sample.id));
            assert_eq!(
                ran.stdout,
                [sample.types, sample.output].concat(),
                "{title}, {}: {}",
                sample.id,
                ran.stderr
            );
        }
    }
}

#[test]
fn every_way_of_saving_gives_the_same_place_and_excerpt() {
    for sample in SAMPLES {
        let folder = Folder::with(&[(sample.file, sample.wrong)]);
        let clean = folder.run("hop check");
        clean.ends(1, &[&format!("{}:3:11", sample.file), "`nowhere`", "1 error"]);
        for (title, save) in FAITHFUL {
            folder.write(sample.file, save(sample.wrong));
            assert_eq!(folder.run("hop check"), clean, "{title}");
        }
    }
}

#[test]
fn imports_and_the_repl_use_the_same_reader() {
    for (_, save) in FAITHFUL {
        let folder = Folder::with(&[]);
        folder.write("data.json", save("{\n\"city\": \"Łódź\"\n}\n"));
        folder.write("lib.hop", save("import \"data.json\" as data;;\ncity = data.city;;\n"));
        folder.write("typed", save(":load lib.hop\ncity\n"));
        folder.run("hop repl < typed").ends(0, &["\"Łódź\"\n"]);
    }
}

#[test]
fn a_legacy_code_page_is_named_and_located() {
    for sample in SAMPLES {
        let folder = Folder::with(&[]);
        folder.write(sample.file, encoding_rs::WINDOWS_1252.encode(sample.text).0);
        let place = format!("{}:1:5", sample.file);
        for command in ["check", "run", "run --unchecked", "type", "fmt"] {
            folder
                .run(&format!("hop {command} {}", sample.file))
                .ends(2, &[&place, "0xFC", "code page", "UTF-8"]);
        }
    }
}

#[test]
fn an_import_in_a_legacy_code_page_stops_even_an_unchecked_run() {
    let folder = Folder::with(&[("main.hop", "import \"data.json\" as data;;\ndata;;")]);
    folder.write("data.json", b"\"caf\xe9\"");
    for command in ["check", "export", "run --unchecked"] {
        folder.run(&format!("hop {command} main.hop")).ends(2, &["data.json:1:5", "code page"]);
    }
}

#[test]
fn utf32_is_refused_by_name() {
    let folder = Folder::with(&[]);
    folder.write("a.hop", "\u{feff}1;;".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>());
    folder.run("hop run a.hop").ends(2, &["UTF-32"]);
}

#[test]
fn what_a_word_processor_types_works_or_is_named() {
    for sample in SAMPLES {
        let run = |typed| {
            Folder::with(&[(sample.file, &sample.text.replace("20 + 1", typed))])
                .run(&format!("hop run {}", sample.file))
        };
        let (spaced, quoted) = (run("20\u{a0}+ 1"), run("“20” + 1"));
        if sample.id == "tinybang" {
            spaced.prints(sample.output);
            quoted.ends(1, &["has no strings", ":2:"]);
        } else {
            spaced.ends(1, &["no-break space", ":2:"]);
            quoted.ends(1, &["typographic", ":2:"]);
        }
    }
}

#[test]
fn empty_and_binary_files_do_no_harm() {
    for sample in SAMPLES {
        let folder = Folder::with(&[(sample.file, "")]);
        folder.run("hop check").ends(0, &["no errors"]);
        folder.write(sample.file, (0..=255).cycle().take(100_000).collect::<Vec<u8>>());
        let ran = folder.run("hop check");
        ran.ends(2, &["error[encoding]", "1 error"]);
        assert!(
            ran.stdout.len() < 2000 && !ran.stdout.contains(|c: char| c.is_control() && c != '\n'),
            "{ran:?}"
        );
    }
}
