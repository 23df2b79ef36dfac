//! Plants single slips in the examples, and counts how many are reported well.
//!
//! To read the messages: `cargo test -p hop-language --test typing slips -- --nocapture`.
//! `HOP_SLIPS` names another folder of programs.

use std::{
    env, fs,
    ops::Range,
    path::{Path, PathBuf},
};

use hop_base::{Db, Diagnostic, Span, TextRange};
use hop_harness::{Fixture, in_repository};
use hop_queries::items;
use hop_terms::{Body, BodyMap, Expr, Step};

use super::program;

struct Slip {
    kind: &'static str,
    range: Range<usize>,
    text: String,
}

/// An expression's range leaves out its parentheses, and those of its first and last parts.
fn with_parentheses(text: &str, mut range: Range<usize>) -> Range<usize> {
    while text[..range.start].ends_with('(') && text[range.end..].starts_with(')') {
        range = range.start - 1..range.end + 1;
    }
    range
}

fn slips_in(text: &str, body: &Body, map: &BodyMap, place: impl Fn(TextRange) -> Range<usize>) -> Vec<Slip> {
    let mut slips = Vec::new();
    let mut plant = |kind, range, text: &str| slips.push(Slip { kind, range, text: text.into() });
    for (label, name) in body.labels.iter().filter(|(_, name)| hop_syntax::is_name(name.as_str())) {
        plant("wrong label", place(map.labels[label]), &format!("{name}x"));
    }
    for (id, expr) in body.exprs.iter() {
        match expr {
            Expr::Int(_) => plant("wrong literal", place(map.exprs[id]), "\"text\""),
            Expr::String(_) => plant("wrong literal", place(map.exprs[id]), "7"),
            Expr::Steps { steps, .. } | Expr::Variant { steps, .. } => {
                for step in steps {
                    if let Step::Apply(argument) = step {
                        plant("dropped argument", with_parentheses(text, place(map.exprs[*argument])), "");
                    }
                }
            }
            Expr::Record(fields) | Expr::Extension(fields) => {
                let starts: Vec<_> =
                    fields.iter().map(|field| place(map.labels[field.label]).start).collect();
                let ends = starts.iter().skip(1).copied().chain([place(map.exprs[id]).end - 1]);
                for (&start, end) in starts.iter().zip(ends) {
                    plant("dropped field", start..start + text[start..end].trim_end().len(), "");
                }
            }
            _ => {}
        }
    }
    slips
}

fn lines(db: &dyn Db, span: Span) -> std::ops::RangeInclusive<usize> {
    let line = |offset: hop_base::TextSize| span.file.text(db)[..offset.into()].matches('\n').count();
    line(span.range.start())..=line(span.range.end())
}

/// Every error has the slip's line among its locations, and no two are about the same text.
fn is_well_reported(db: &dyn Db, errors: &[Diagnostic], line: usize) -> bool {
    let touches = |error: &Diagnostic| {
        let spans = error.related.iter().map(|step| step.span).chain([error.span]);
        spans.into_iter().any(|span| span.file == error.span.file && lines(db, span).contains(&line))
    };
    let are_apart = errors.windows(2).all(|pair| pair[0].span.range.end() <= pair[1].span.range.start());
    are_apart && errors.iter().all(touches)
}

/// A slip that is an error, and what was said of it.
struct Verdict {
    is_good: bool,
    errors: usize,
    report: String,
}

fn judge(fixture: &mut Fixture, text: &str, Slip { kind, range, text: new }: Slip) -> Option<Verdict> {
    let changed = format!("{}{new}{}", &text[..range.start], &text[range.end..]);
    fixture.set(&changed);
    let (db, errors) = (&fixture.db, fixture.errors());
    if errors.is_empty() || errors.iter().any(|error| error.code == "syntax") {
        return None;
    }
    let line = text[..range.start].matches('\n').count();
    let is_good = is_well_reported(db, &errors, line);
    let (verdict, path) = (if is_good { "good" } else { "POOR" }, fixture.file.path(db).display());
    let source = changed.lines().nth(line).unwrap_or("");
    let mut report = format!("{verdict} {path}:{} {kind} <{}>: {source}\n", line + 1, &text[range]);
    for error in &errors {
        let related: Vec<_> = error.related.iter().map(|step| fixture.line(step.span)).collect();
        let underlined = fixture.text_at(error.span).lines().next().unwrap_or("");
        report +=
            &format!("    {} <{underlined}> {:?} via {related:?}\n", fixture.line(error.span), error.message);
    }
    Some(Verdict { is_good, errors: errors.len(), report })
}

/// One fixture of every file in the folder.
fn programs_in(folder: &Path) -> Fixture {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.is_file());
    paths.sort();
    let file = |path: &PathBuf| {
        format!("\n== {}\n{}", path.file_name().unwrap().display(), fs::read_to_string(path).unwrap())
    };
    program(&paths.iter().map(file).collect::<String>())
}

#[test]
fn a_slip_gives_one_error_for_each_use_and_its_line_is_shown() {
    let mut fixture = programs_in(&env::var_os("HOP_SLIPS").map_or(in_repository("examples"), PathBuf::from));
    let mut verdicts = Vec::new();
    for file in fixture.files.clone() {
        if file.path(&fixture.db).extension().is_none_or(|extension| extension != "hop") {
            continue;
        }
        fixture.file = file;
        assert_eq!(fixture.errors(), []);
        let (text, mut slips) = (fixture.text().to_owned(), Vec::new());
        for source in items(&fixture.db, file).iter() {
            if let Some((body, map)) = source.item.term() {
                slips.extend(slips_in(&text, body, map, |range| source.span(range).range.into()));
            }
        }
        verdicts.extend(slips.into_iter().filter_map(|slip| judge(&mut fixture, &text, slip)));
        fixture.set(&text);
    }
    verdicts.iter().for_each(|verdict| print!("{}", verdict.report));
    let good = || verdicts.iter().filter(|verdict| verdict.is_good);
    let (planted, well, single) =
        (verdicts.len(), good().count(), good().filter(|it| it.errors == 1).count());
    println!("{planted} slips are errors; {well} are well reported, {single} of them by a single error");
    assert!(planted >= 200 && well * 100 >= planted * 95);
}
