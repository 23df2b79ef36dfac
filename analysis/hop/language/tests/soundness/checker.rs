//! One file in a database, and the questions that the properties ask of it.

use std::collections::BTreeSet;

use fastrand::Rng;
use hop_base::{Diagnostic, language::TypeView};
use hop_harness::{Fixture, shrink};
use hop_language::HOP;
use hop_terms::link_texts;
use hop_testing::{observe, term_over};

pub(crate) struct Checker(Fixture);

impl Checker {
    pub(crate) fn new() -> Self {
        Self(Fixture::new(&HOP, ""))
    }

    /// Each with its line, from 0.
    pub(crate) fn errors(&mut self, text: &str) -> Vec<(usize, Diagnostic)> {
        self.0.set(text);
        self.0.errors().into_iter().map(|error| (self.0.line(error.span) - 1, error)).collect()
    }

    pub(crate) fn names(&mut self, text: &str) -> Vec<String> {
        self.0.set(text);
        self.0.names()
    }

    /// On one line.
    pub(crate) fn type_of(&mut self, text: &str, name: &str, view: TypeView) -> Option<String> {
        let shown =
            self.names(text).iter().any(|defined| defined == name).then(|| self.0.type_of(name, view))?;
        Some(Vec::from_iter(shown.split_whitespace()).join(" "))
    }

    /// What is left when the lines with errors are dropped, again and again.
    pub(crate) fn accepted_part(&mut self, text: &str) -> String {
        let wrong: BTreeSet<_> = self.errors(text).into_iter().map(|(line, _)| line).collect();
        if wrong.is_empty() {
            return text.to_owned();
        }
        let kept = text.split_inclusive('\n').enumerate().filter(|(line, _)| !wrong.contains(line));
        self.accepted_part(&String::from_iter(kept.map(|(_, line)| line)))
    }

    /// Adds random uses of `names`, then uses of those that were accepted, and so on. That leads far deeper
    /// into what the checker allows than programs made at one go.
    pub(crate) fn with_uses(&mut self, rng: &mut Rng, text: &str, mut names: Vec<String>) -> String {
        let mut text = text.to_owned();
        for round in 0..4 {
            let uses: Vec<_> = (0..10).map(|index| format!("u{round}{index}")).collect();
            text.extend(uses.iter().map(|name| format!("{name} = {};;\n", term_over(rng, &names))));
            text = self.accepted_part(&text);
            names.extend(self.names(&text).into_iter().filter(|name| uses.contains(name)));
        }
        text
    }

    /// `text` has been accepted.
    pub(crate) fn assert_sound(&mut self, text: &str) {
        if reaches_epsilon(text) {
            let small = shrink(text, |text| self.errors(text).is_empty() && reaches_epsilon(text));
            panic!("this is accepted, and reaches ε:\n{small}");
        }
    }
}

pub(crate) fn reaches_epsilon(text: &str) -> bool {
    let program = link_texts(&[text]).0;
    program.globals.iter().any(|(id, _)| observe(&program, id).reaches_epsilon())
}

pub(crate) fn without_signatures(text: &str) -> String {
    text.split_inclusive('\n').filter(|line| !line.contains("::")).collect()
}
