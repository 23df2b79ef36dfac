//! Every feature at every token, of a whole program and of one that is cut short there.

use hop_base::{
    Position, TextRange, TextSize,
    language::{Checking, Editing},
};
use hop_harness::Fixture;
use hop_syntax_tinybang::lex;
use hop_tinybang::TINYBANG;

use crate::fixture::{SHAPES, program, with_library};

/// Asks about the file, and at each offset: with the cursor there, and with the rest of the text selected.
pub(crate) fn ask_everything(fixture: &Fixture, offsets: impl IntoIterator<Item = usize>) {
    let (db, file) = (&fixture.db, fixture.file);
    fixture.ask_about_the_file();
    assert!((0..fixture.names().len()).all(|index| TINYBANG.translate(db, file, Some(index)).is_ok()));
    for offset in offsets.into_iter().map(|offset| TextSize::new(offset as u32)) {
        fixture.ask_at(TextRange::empty(offset));
        let rest = TextRange::new(offset, TextSize::of(fixture.text()));
        if let Some(description) = TINYBANG.describe(db, fixture.span(rest)) {
            assert!(fixture.whole().range.contains_range(description.range));
        }
        if let Some(help) = TINYBANG.call_at(db, Position { file, offset }) {
            assert!(help.parameters.iter().all(|range| help.label[*range].starts_with('\'')));
        }
    }
}

fn token_ends(text: &str) -> impl Iterator<Item = usize> {
    lex(text).into_iter().map(|token| token.range.end().into()).chain([0])
}

#[test]
fn every_feature_answers_at_every_token() {
    let fixture = program(SHAPES);
    assert_eq!(fixture.diagnostics(), []);
    ask_everything(&fixture, token_ends(fixture.text()));
}

#[test]
fn every_feature_answers_where_the_text_is_cut_short() {
    let text = with_library(SHAPES);
    for end in token_ends(&text) {
        ask_everything(&program(&text[..end]), [end]);
    }
}
