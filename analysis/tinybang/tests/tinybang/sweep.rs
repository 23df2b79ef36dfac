//! Every feature at every token, of a whole program and of one that is cut short there.

use hop_base::{
    Position, TextRange, TextSize,
    language::{Checking, Editing, Running, TypeView},
};
use hop_syntax_tinybang::lex;
use hop_tinybang::TINYBANG;

use crate::fixture::{Fixture, SHAPES};

/// Panics if a feature does, or if it answers with a range that the text does not have.
pub(crate) fn ask_everything(fixture: &Fixture, offsets: impl IntoIterator<Item = usize>) {
    let (db, file, whole) = (&fixture.db, fixture.file, fixture.whole());
    let mut ranges = TINYBANG.runnables(db, file);
    for diagnostic in fixture.diagnostics() {
        ranges.push(diagnostic.span.range);
        ranges.extend(diagnostic.related.iter().map(|related| related.span.range));
        ranges.extend(diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span.range));
    }
    for index in 0..TINYBANG.definitions(db, file).len() {
        assert!(!TINYBANG.type_of(db, file, index, TypeView::Exact).unwrap().is_empty());
        assert!(!TINYBANG.translate(db, file, Some(index)).unwrap().is_empty());
    }
    for symbol in TINYBANG.symbols(db, file) {
        assert!(
            symbol.children.iter().chain([&symbol]).all(|inner| inner.range.contains_range(inner.name_range))
        );
        ranges.push(symbol.range);
    }
    let highlights = TINYBANG.highlights(db, whole);
    assert!(highlights.is_sorted_by(|a, b| a.range.end() <= b.range.start()));
    assert!(TINYBANG.hints(db, whole).is_sorted_by_key(|hint| hint.offset));
    ranges.extend(highlights.iter().map(|highlight| highlight.range));
    ranges.extend(TINYBANG.folds(db, file).iter().map(|fold| fold.range));
    ranges.extend(TINYBANG.calls(db, file).iter().map(|call| call.site));
    for offset in offsets {
        let at = Position { file, offset: TextSize::new(offset as u32) };
        for range in [TextRange::empty(at.offset), TextRange::new(at.offset, whole.range.end())] {
            ranges.extend(TINYBANG.describe(db, fixture.span(range)).map(|description| description.range));
        }
        ranges.extend(TINYBANG.origins(db, at, &[]).iter().map(|span| span.range));
        ranges.extend(
            TINYBANG
                .entity(db, at, &[])
                .iter()
                .flat_map(|entity| &entity.occurrences)
                .map(|found| found.span.range),
        );
        ranges.extend(TINYBANG.rename(db, at, "fresh", &[]).iter().flatten().map(|edit| edit.span.range));
        ranges.extend(TINYBANG.enclosing_ranges(db, at));
        if let Some(completions) = TINYBANG.completions(db, at) {
            assert!(completions.range.start() <= at.offset);
            ranges.push(completions.range);
        }
        if let Some(help) = TINYBANG.call_at(db, at) {
            assert!(help.parameters.iter().all(|range| help.label[*range].starts_with('\'')));
        }
    }
    assert!(ranges.iter().all(|range| fixture.text.get(std::ops::Range::<usize>::from(*range)).is_some()));
}

fn token_ends(text: &str) -> impl Iterator<Item = usize> {
    lex(text).into_iter().map(|token| token.range.end().into()).chain([0])
}

#[test]
fn every_feature_answers_at_every_token() {
    let fixture = Fixture::new(SHAPES);
    assert_eq!(fixture.diagnostics(), []);
    ask_everything(&fixture, token_ends(&fixture.text));
}

#[test]
fn every_feature_answers_where_the_text_is_cut_short() {
    let text = Fixture::new(SHAPES).text;
    for end in token_ends(&text) {
        ask_everything(&Fixture::new(&text[..end]), [end]);
    }
}
