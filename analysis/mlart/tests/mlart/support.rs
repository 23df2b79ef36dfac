//! What the tests of ML-ART add to the harness.

use std::time::Duration;

use fastrand::Rng;
use hop_base::language::{Task, TypeView};
use hop_harness::{Fixture, Outcome, for_cases};
use hop_mlart::MLART;

/// The types of objects that the tests share.
pub(crate) const THING: &str =
    "type ({'p.'m}) thing = Thing of Exist ('s) rec 'self in 's * {'p.['self] -> 'm};;\n";

/// Uses every construct, and runs.
pub(crate) const TOUR: &str = include_str!("tour.art");

/// `$0` marks the cursor, and `$1` the end of a selection.
pub(crate) fn marked(text: &str) -> Fixture {
    Fixture::new(&MLART, text)
}

pub(crate) fn source(text: &str) -> Fixture {
    Fixture::verbatim(&MLART, text)
}

#[track_caller]
pub(crate) fn accepted(text: &str) -> Fixture {
    let fixture = source(text);
    assert_eq!(fixture.errors(), [], "in\n{text}");
    fixture
}

#[track_caller]
pub(crate) fn output(text: &str) -> String {
    accepted(text).run(Task::Run).success()
}

pub(crate) trait Answers {
    /// Each error's code and the text that it marks.
    fn marks(&self) -> Vec<(&'static str, &str)>;
    fn codes(&self) -> Vec<&'static str>;
    /// The lines of `hop type`.
    fn typings(&self) -> Vec<String>;
    /// For a random program, which may not end.
    fn run_briefly(&self) -> Outcome;
}

impl Answers for Fixture {
    fn marks(&self) -> Vec<(&'static str, &str)> {
        self.errors().iter().map(|error| (error.code, self.text_at(error.span))).collect()
    }

    fn codes(&self) -> Vec<&'static str> {
        self.errors().iter().map(|error| error.code).collect()
    }

    fn typings(&self) -> Vec<String> {
        self.types(TypeView::Readable).iter().map(|(name, ty)| format!("{name} :: {ty}")).collect()
    }

    fn run_briefly(&self) -> Outcome {
        self.run_within(Duration::from_millis(200))
    }
}

/// Tests a program from `make` for each seeded case.
pub(crate) fn for_programs(
    count: u64,
    make: impl Fn(&mut Rng) -> String,
    mut test: impl FnMut(&str, &mut Rng),
) {
    for_cases(count, |case| {
        let program = make(&mut case.rng);
        case.trying(&program);
        test(&program, &mut case.rng);
    });
}
