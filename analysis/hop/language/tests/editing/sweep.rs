//! Asks every feature at the tokens of whole, cut and damaged programs. None may panic or point outside a file.

use std::{fs, path::Path};

use hop_base::{
    Contents, Position, Span, TextRange, TextSize,
    language::{Checking, Editing},
};
use hop_harness::for_cases;
use hop_language::HOP;
use hop_testing::{any_program, random_edit};

use crate::Fixture;

/// Each HOP example as a fixture, with the files that it mentions.
pub(crate) fn examples() -> Vec<String> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../examples")).unwrap();
    let read = |entry: fs::DirEntry| {
        Some((entry.file_name().into_string().ok()?, fs::read_to_string(entry.path()).ok()?))
    };
    let mut files: Vec<_> = folder.flatten().filter_map(read).collect();
    files.sort();
    let fixture = |text: &String| {
        let imported = files.iter().filter(|(name, _)| text.contains(&format!("import \"{name}\"")));
        imported.fold(text.clone(), |fixture, (name, text)| format!("{fixture}\n== {name}\n{text}"))
    };
    files.iter().filter(|(name, _)| name.ends_with(".hop")).map(|(_, text)| fixture(text)).collect()
}

fn ask_everything(fixture: &Fixture, span: Span) {
    let (db, file, files) = (&fixture.db, span.file, &fixture.files);
    let at = Position { file, offset: span.range.end() };
    let own = |range| Span { file, range };
    let mut spans = HOP.origins(db, at, files);
    for span in [span, own(TextRange::empty(span.range.start()))] {
        spans.extend(HOP.describe(db, span).map(|found| own(found.range)));
        spans.extend(HOP.actions(db, span).iter().flat_map(|action| &action.fix.edits).map(|edit| edit.span));
    }
    spans.extend(
        HOP.entity(db, at, files).iter().flat_map(|entity| &entity.occurrences).map(|found| found.span),
    );
    spans.extend(HOP.rename(db, at, "fresh", files).iter().flatten().map(|edit| edit.span));
    spans.extend(HOP.completions(db, at).map(|found| own(found.range)));
    spans.extend(HOP.highlights(db, span).iter().map(|found| own(found.range)));
    spans.extend(HOP.hints(db, span).iter().map(|hint| own(TextRange::empty(hint.offset))));
    spans.extend(HOP.enclosing_ranges(db, at).into_iter().map(own));
    spans.extend(HOP.folds(db, file).iter().map(|fold| own(fold.range)));
    spans.extend(HOP.symbols(db, file).iter().map(|symbol| own(symbol.range)));
    spans.extend(HOP.calls(db, file).iter().map(|call| call.callee));
    spans.extend(HOP.diagnostics(db, file).iter().map(|found| found.span));
    HOP.call_at(db, at);
    for span in spans {
        assert!(
            span.file.text(db).get(std::ops::Range::<usize>::from(span.range)).is_some(),
            "{span:?} is no text"
        );
    }
}

/// By default this takes one token in `STRIDE`. `HOP_SWEEP=1` takes them all.
#[test]
fn the_examples_whole_and_cut_short() {
    const STRIDE: usize = 211;
    let stride = std::env::var("HOP_SWEEP").map_or(STRIDE, |stride| stride.parse().unwrap());
    for example in examples() {
        let mut fixture = Fixture::new(&example);
        for file in fixture.files.clone() {
            let text = file.text(&fixture.db).to_owned();
            for token in hop_syntax::tokens(&text).step_by(stride) {
                for end in [token.range.end(), TextSize::of(&text)] {
                    fixture.db.set_contents(file, Contents::text(&text[..end.into()]));
                    ask_everything(&fixture, Span { file, range: token.range });
                }
            }
        }
    }
}

#[test]
fn damaged_random_programs() {
    let mut fixture = Fixture::new("");
    for_cases(20, |case| {
        let mut text = any_program(&mut case.rng);
        let mut last = 0;
        for _ in 0..case.rng.u8(..3) {
            let (range, inserted) = random_edit(&mut case.rng, &text);
            last = range.start;
            text.replace_range(range, &inserted);
        }
        case.trying(&text);
        let file = fixture.span.file;
        fixture.db.set_contents(file, Contents::text(&*text));
        let tokens: Vec<_> = hop_syntax::tokens(&text).map(|token| token.range).collect();
        let near = tokens.iter().filter(|range| usize::from(range.end()) >= last).take(2).copied();
        for range in near.chain(case.rng.choose_multiple(tokens.iter().copied(), 2)) {
            ask_everything(&fixture, Span { file, range });
        }
    });
}
