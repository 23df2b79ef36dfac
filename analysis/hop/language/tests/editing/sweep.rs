//! Asks every feature at the tokens of whole, cut and damaged programs. None may panic or point outside a file.

use hop_harness::{for_cases, setting};
use hop_testing::{any_program, random_edit};

use crate::{examples, fixture};

/// By default this takes one token in `STRIDE`. `HOP_SWEEP=1` takes them all.
#[test]
fn the_examples_whole_and_cut_short() {
    const STRIDE: u64 = 211;
    for example in examples() {
        let mut fixture = fixture(&example);
        for file in fixture.files.clone() {
            fixture.file = file;
            let text = fixture.text().to_owned();
            for token in hop_syntax::tokens(&text).step_by(setting("HOP_SWEEP", STRIDE) as usize) {
                fixture.set(&text[..token.range.end().into()]);
                fixture.ask_about_the_file();
                fixture.ask_at(token.range);
                fixture.set(&text);
                fixture.ask_at(token.range);
            }
            fixture.ask_about_the_file();
        }
    }
}

#[test]
fn damaged_random_programs() {
    let mut fixture = fixture("");
    for_cases(20, |case| {
        let mut text = any_program(&mut case.rng);
        let mut last = 0;
        for _ in 0..case.rng.u8(..3) {
            let (range, inserted) = random_edit(&mut case.rng, &text);
            last = range.start;
            text.replace_range(range, &inserted);
        }
        case.trying(&text);
        fixture.set(&text);
        fixture.ask_about_the_file();
        let tokens: Vec<_> = hop_syntax::tokens(&text).map(|token| token.range).collect();
        let near = tokens.iter().filter(|range| usize::from(range.end()) >= last).take(2).copied();
        for range in near.chain(case.rng.choose_multiple(tokens.iter().copied(), 2)) {
            fixture.ask_at(range);
        }
    });
}
