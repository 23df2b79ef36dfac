//! A type as text, which knows where it may be broken into lines.

use std::fmt;

const WIDTH: usize = 80;
/// A record of no more than this stays on one line, however far right it starts.
const SHORT_RECORD: usize = WIDTH / 3;

#[derive(Default)]
pub(crate) struct Printed {
    pub(super) text: String,
    /// By their offsets in the text, in order.
    pub(super) marks: Vec<(usize, Mark)>,
    pub(crate) outline: Outline,
}

/// The outermost form of a type.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Outline {
    /// Just a variable, or the name of an abstract type.
    Variable,
    /// An arrow, a `rec` or a `where`, which needs parentheses before an arrow.
    Open,
    #[default]
    Closed,
}

#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// After the `{` of a record, whose `}` is at `end`.
    RecordStart {
        end: usize,
    },
    /// Before a field that is not the first.
    Field,
    RecordEnd,
    /// Before `where` or `and`.
    Clause,
}

impl Printed {
    pub(super) fn mark(&mut self, mark: Mark) {
        self.marks.push((self.text.len(), mark));
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn flat(self) -> String {
        self.text
    }

    /// `prefix` and then the type. If they are long, each clause gets a line, and so does each field of a record
    /// that does not fit.
    pub(crate) fn wrapped(&self, prefix: &str) -> String {
        let width = |text: &str| text.chars().count();
        let mut lines = prefix.to_owned();
        if width(prefix) + width(&self.text) <= WIDTH {
            return lines + &self.text;
        }
        // For each record that is open here, whether it is broken.
        let (mut records, mut margin, mut done) = (Vec::new(), 0, 0);
        for &(at, mark) in &self.marks {
            lines += &self.text[done..at];
            done = at;
            let breaks = match mark {
                Mark::RecordStart { end } => {
                    let column = width(lines.rsplit('\n').next().unwrap_or_default());
                    let length = width(&self.text[at..=end]);
                    let is_broken = column + length > WIDTH && length > SHORT_RECORD;
                    records.push(is_broken);
                    is_broken
                }
                Mark::Field => records.last() == Some(&true),
                Mark::RecordEnd => records.pop() == Some(true),
                Mark::Clause => {
                    margin = 1;
                    true
                }
            };
            if breaks {
                lines.truncate(lines.trim_end().len());
                lines.push('\n');
                lines += &"  ".repeat(margin + records.iter().filter(|is_broken| **is_broken).count());
            }
        }
        lines + &self.text[done..]
    }
}

impl fmt::Display for Printed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
