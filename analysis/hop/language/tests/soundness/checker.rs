//! One file in a database, and the questions that the properties ask of it.

use std::{collections::BTreeSet, path::Path};

use fastrand::Rng;
use hop_base::{
    Contents, Database, Db, Diagnostic, File, MemoryDisk, Severity,
    language::{Checking, TypeView},
};
use hop_harness::shrink;
use hop_language::HOP;
use hop_terms::link_texts;
use hop_testing::{observe, term_over};

pub(crate) struct Checker {
    pub(crate) db: Database,
    pub(crate) file: File,
}

impl Checker {
    pub(crate) fn new() -> Self {
        let db = Database::new(MemoryDisk::new([]));
        Self { file: db.file(Path::new("/main.hop")), db }
    }

    pub(crate) fn set(&mut self, text: &str) {
        self.db.set_contents(self.file, Contents::text(text));
    }

    /// Each with its line, from 0.
    pub(crate) fn errors(&mut self, text: &str) -> Vec<(usize, Diagnostic)> {
        self.set(text);
        let errors =
            HOP.diagnostics(&self.db, self.file).into_iter().filter(|d| d.severity == Severity::Error);
        errors.map(|error| (text[..error.span.range.start().into()].matches('\n').count(), error)).collect()
    }

    pub(crate) fn names(&mut self, text: &str) -> Vec<String> {
        self.set(text);
        HOP.definitions(&self.db, self.file).into_iter().map(|definition| definition.name).collect()
    }

    /// On one line.
    pub(crate) fn type_of(&mut self, text: &str, name: &str, view: TypeView) -> Option<String> {
        let index = self.names(text).iter().position(|defined| defined == name)?;
        let shown = HOP.type_of(&self.db, self.file, index, view).unwrap();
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
