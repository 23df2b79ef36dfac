//! Runs a property on seeded cases, and makes a failure easy to repeat.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

pub struct Case {
    pub rng: Rng,
    input: String,
}

impl Case {
    /// Remembers what is being tried, to print it if the case fails.
    pub fn trying(&mut self, input: &str) {
        input.clone_into(&mut self.input);
    }
}

/// Runs `count` cases, or `HOP_CASES` of them, with seeds that count up from 1, or from `HOP_SEED`.
pub fn for_cases(count: u64, mut property: impl FnMut(&mut Case)) {
    let first = setting("HOP_SEED", 1);
    for seed in (first..).take(setting("HOP_CASES", count) as usize) {
        let mut case = Case { rng: Rng::with_seed(seed), input: String::new() };
        let outcome = catch_unwind(AssertUnwindSafe(|| property(&mut case)));
        assert!(outcome.is_ok(), "the case HOP_SEED={seed} HOP_CASES=1 failed on:\n{}", case.input);
    }
}

/// The number in an environment variable.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}
