//! The checker, from source text to what a user reads.

mod accepted;
mod compat;
mod errors;
mod exact;
mod incremental;
mod limits;
mod readable;
mod signatures;
mod slips;

use hop_base::{Diagnostic, language::TypeView};
use hop_harness::Fixture;
use hop_language::HOP;

fn program(text: &str) -> Fixture {
    Fixture::new(&HOP, text)
}

/// Everything but warnings of unused things.
fn findings(fixture: &Fixture) -> Vec<Diagnostic> {
    fixture.diagnostics().into_iter().filter(|it| !it.code.starts_with("unused")).collect()
}

/// Each definition's name and type, on one line.
fn types(fixture: &Fixture, view: TypeView) -> Vec<(String, String)> {
    let one_line = |text: String| {
        Vec::from_iter(text.split_whitespace()).join(" ").replace("{ ", "{").replace(" }", "}")
    };
    fixture.types(view).into_iter().map(|(name, text)| (name, one_line(text))).collect()
}

#[track_caller]
fn accepts(text: &str) {
    assert_eq!(findings(&program(text)), [], "{text}");
}

/// The program has just one finding, whose `code <underlined text> message` starts with `expected`.
#[track_caller]
fn rejects(text: &str, expected: &str) -> Diagnostic {
    let fixture = program(text);
    let found = findings(&fixture);
    let summaries: Vec<_> = found.iter().map(|it| fixture.summary(it)).collect();
    assert!(summaries.len() == 1 && summaries[0].starts_with(expected), "{text}\n{summaries:#?}");
    found[0].clone()
}

/// Each line of `source` that ends in `-- TYPE` defines something of that type, which passes as its signature.
#[track_caller]
fn shows(view: TypeView, source: &str) {
    let fixture = program(source);
    assert_eq!(findings(&fixture), []);
    let (mut wrong, types) = (Vec::new(), types(&fixture, view));
    for (code, expected) in source.lines().filter_map(|line| line.split_once(";; -- ")) {
        let name = code.split_whitespace().next().unwrap();
        let (_, found) = types.iter().find(|(own, _)| own == name).unwrap();
        if found == expected {
            accepts(&format!("{source}\n{name} :: {found};;"));
        } else {
            wrong.push(format!("{name} :: {found}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
