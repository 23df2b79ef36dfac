//! After any edits, the answers are those of a fresh analysis.

use hop_base::language::Checking;
use hop_mlart::MLART;

use crate::{
    generator::{mutated, program},
    support::{Fixture, TOUR, for_programs},
};

fn answers(fixture: &Fixture) -> String {
    format!("{:#?} {:#?}", MLART.diagnostics(&fixture.db, fixture.file), fixture.types())
}

#[test]
fn edits_give_what_a_fresh_analysis_gives() {
    for_programs(
        16,
        |rng| if rng.bool() { TOUR.into() } else { program(rng) },
        |original, rng| {
            let (mut fixture, mut text) = (Fixture::of(original), original.to_owned());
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
                assert_eq!(answers(&fixture), answers(&Fixture::of(&text)), "after an edit to\n{text}");
            }
        },
    );
}

#[test]
fn a_later_edit_settles_an_earlier_weak_variable_anew() {
    let mut fixture = Fixture::of("let log = ref [];; let d = dynamic log;;");
    assert_eq!(fixture.marks(), [("open-dynamic", "dynamic log")]);
    for (value, ty) in [("1", "int"), ("\"one\"", "string")] {
        fixture.set(&format!("let log = ref [];; let d = dynamic log;; log := [{value}];;"));
        assert_eq!((fixture.marks(), fixture.types().remove(0)), (vec![], format!("log :: {ty} list ref")));
    }
}
