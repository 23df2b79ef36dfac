//! Plants single slips in the examples, and counts how many are reported well.
//!
//! To read the messages: `cargo test -p hop-language --test typing slips -- --nocapture`.

use std::{fmt::Write as _, io::Write as _, ops::Range};

use hop_base::{Contents, Db, Diagnostic, Severity, Span, TextRange};
use hop_queries::items;
use hop_terms::{Body, BodyMap, Expr, Step};

use super::{findings, project};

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

#[test]
fn a_slip_gives_one_error_for_each_use_and_its_line_is_shown() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../examples");
    let mut files: Vec<_> = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
        .collect();
    files.sort();
    let files: Vec<_> = files
        .iter()
        .map(|path| (path.file_name().unwrap().to_str().unwrap(), std::fs::read_to_string(path).unwrap()))
        .collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_str())).collect();
    let (mut db, _) = project(&files);
    let (mut planted, mut well, mut single, mut report) = (0, 0, 0, String::new());
    for &(name, text) in files.iter().filter(|(name, _)| name.ends_with(".hop")) {
        let file = db.file(name.as_ref());
        let mut slips = Vec::new();
        for source in items(&db, file).iter() {
            if let Some((body, map)) = source.item.term() {
                slips.extend(slips_in(text, body, map, |range| source.span(range).range.into()));
            }
        }
        for Slip { kind, range, text: new } in slips {
            let changed = format!("{}{new}{}", &text[..range.start], &text[range.end..]);
            db.set_contents(file, Contents::text(changed.as_str()));
            let errors: Vec<_> =
                findings(&db, file).into_iter().filter(|it| it.severity == Severity::Error).collect();
            if errors.is_empty() || errors.iter().any(|error| error.code == "syntax") {
                continue;
            }
            let line = text[..range.start].matches('\n').count();
            let is_good = is_well_reported(&db, &errors, line);
            (planted, well, single) = (
                planted + 1,
                well + usize::from(is_good),
                single + usize::from(is_good && errors.len() == 1),
            );
            let verdict = if is_good { "good" } else { "POOR" };
            writeln!(
                report,
                "{verdict} {name}:{} {kind} <{}>: {}",
                line + 1,
                &text[range],
                changed.lines().nth(line).unwrap_or("")
            )
            .unwrap();
            for error in errors {
                let related: Vec<_> =
                    error.related.iter().map(|step| lines(&db, step.span).start() + 1).collect();
                writeln!(
                    report,
                    "    {} <{}> {:?} via {related:?}",
                    lines(&db, error.span).start() + 1,
                    changed[error.span.range].lines().next().unwrap_or(""),
                    error.message
                )
                .unwrap();
            }
        }
        db.set_contents(file, Contents::text(text));
    }
    let summary =
        format!("{planted} slips are errors; {well} are well reported, {single} of them by a single error");
    if std::env::args().any(|argument| argument == "--nocapture") {
        writeln!(std::io::stdout(), "{report}{summary}").unwrap();
    }
    assert!(planted >= 200 && well * 100 >= planted * 95, "{summary}");
}
