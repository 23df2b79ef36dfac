//! Whole, half-written and broken text through the parser and every feature.

use hop_base::TextRange;
use hop_syntax_mlart::parse;

use crate::{
    generator::program,
    mutation::{mutated, token_ranges},
    support::{Answers, TOUR, for_programs, source},
};

#[test]
fn every_feature_answers_at_every_token() {
    let fixture = source(TOUR);
    token_ranges(TOUR)
        .into_iter()
        .filter(|range| !TOUR[*range].trim().is_empty())
        .for_each(|range| fixture.ask_at(range));
}

#[test]
fn every_feature_answers_where_the_text_is_cut_short() {
    let mut fixture = source("");
    fixture.ask_at(TextRange::default());
    for range in token_ranges(TOUR) {
        fixture.set(&TOUR[..usize::from(range.end())]);
        fixture.ask_at(range);
        fixture.ask_about_the_file();
    }
}

#[test]
fn broken_text_loses_nothing_and_brings_nothing_down() {
    let make = |rng: &mut fastrand::Rng| {
        let text = if rng.u8(..4) == 0 { program(rng) } else { TOUR.into() };
        (0..rng.u8(1..6)).fold(text, |text, _| mutated(&text, rng))
    };
    for_programs(40, make, |text, rng| {
        assert_eq!(parse(text).iter().map(|phrase| phrase.syntax().to_string()).collect::<String>(), text);
        let (fixture, ranges) = (source(text), token_ranges(text));
        fixture.ask_about_the_file();
        for _ in 0..4 {
            let first = rng.usize(..ranges.len());
            fixture.ask_at(ranges[first].cover(ranges[(first + rng.usize(..4)).min(ranges.len() - 1)]));
        }
        let error = fixture.run_briefly().error;
        assert!(error.is_none_or(|error| error.code != "stuck") || !fixture.errors().is_empty());
    });
}
