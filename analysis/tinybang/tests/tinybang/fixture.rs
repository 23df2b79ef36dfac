//! Fixtures in TinyBang. A first line `@` defines `fix` and `seal`.

use hop_base::{
    Span,
    language::{Checking, Task},
};
use hop_harness::{Fixture, Outcome};
use hop_tinybang::TINYBANG;

/// One line, so that it stands in for the `@` without moving the others.
const LIBRARY: &str = "let fix = step -> (me -> me me) (me -> arg -> step (me me) arg) in \
    let seal = fix (again -> it -> (m -> it (m & 'self (again it))) & it) in";

/// An example that uses every construct.
pub(crate) const SHAPES: &str = "@
// Anything with a side.
let square = side -> seal (
  'side ref side
  // Its length all round.
  & ('perimeter _ & 'self self -> self.side + self.side + self.side + self.side)
  & ('grow ('by by & int) & 'self self -> self.side = self.side + by in self)
  & ('spare n & 'self self -> self 'perimeter () - n)
) in
let small = square 2 in
let tagged = seal (('perimeter _ -> 0) & small) in
let total = ref 0 in
total := small 'grow ('by 1 & 0) 'perimeter () in
let chain = fix (chain -> n -> if n <= 0 then 'End () else if n == 9 then 'End () else 'Link (chain (n - 1))) in
let other = 'side 7 & ref 1 in
'big (!total > 10 and other.side > 1) & 'chain (chain 2) & 'zero (tagged 'perimeter ()) & (ref v -> v) other
";

pub(crate) fn with_library(source: &str) -> String {
    source.strip_prefix('@').map_or(source.to_owned(), |rest| format!("{LIBRARY}{rest}"))
}

pub(crate) fn program(source: &str) -> Fixture {
    Fixture::new(&TINYBANG, &with_library(source))
}

pub(crate) trait Shown {
    /// `LINE:TEXT`.
    fn place(&self, span: Span) -> String;
    fn translation(&self) -> String;
    /// The [`outcome_text`] of a run.
    fn output(&self) -> String;
}

impl Shown for Fixture {
    fn place(&self, span: Span) -> String {
        format!("{}:{}", self.line(span), self.text_at(span))
    }

    fn translation(&self) -> String {
        TINYBANG.translate(&self.db, self.file, None).unwrap()
    }

    fn output(&self) -> String {
        outcome_text(self.run(Task::Run))
    }
}

/// What was printed, or `CODE: MESSAGE`, or `interrupted`.
pub(crate) fn outcome_text(outcome: Outcome) -> String {
    match outcome.error {
        Some(error) => format!("{}: {}", error.code, error.message),
        None if outcome.was_interrupted => "interrupted".into(),
        None => outcome.printed.trim_end().to_owned(),
    }
}
