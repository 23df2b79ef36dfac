//! After any edits, the answers are those of a fresh analysis.

use hop_harness::Fixture;

use crate::{
    generator::tour_or_program,
    mutation::mutated,
    support::{Answers, for_programs, source},
};

fn answers(fixture: &Fixture) -> String {
    format!("{:#?} {:#?}", fixture.diagnostics(), fixture.typings())
}

#[test]
fn edits_give_what_a_fresh_analysis_gives() {
    for_programs(16, tour_or_program, |original, rng| {
        let (mut fixture, mut text) = (source(original), original.to_owned());
        for _ in 0..10 {
            let mut lines: Vec<_> = text.split_inclusive('\n').collect();
            let (a, b) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
            text = match rng.u8(..6) {
                0 => original.into(),
                1 => {
                    lines.swap(a, b);
                    lines.concat()
                }
                2 => [&lines[..a], &lines[b..]].concat().concat(),
                _ => mutated(&text, rng) + "\n",
            };
            fixture.set(&text);
            assert_eq!(answers(&fixture), answers(&source(&text)), "after an edit to\n{text}");
        }
    });
}

#[test]
fn a_later_edit_settles_an_earlier_weak_variable_anew() {
    let mut fixture = source("let log = ref [];; let d = dynamic log;;");
    assert_eq!(fixture.marks(), [("open-dynamic", "dynamic log")]);
    for (value, ty) in [("1", "int"), ("\"one\"", "string")] {
        fixture.set(&format!("let log = ref [];; let d = dynamic log;; log := [{value}];;"));
        assert_eq!((fixture.marks(), fixture.typings().remove(0)), (vec![], format!("log :: {ty} list ref")));
    }
}
