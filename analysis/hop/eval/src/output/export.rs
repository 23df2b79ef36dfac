//! Values as JSON, with fields in the order of their first definition.

use std::fmt::Write;

use hop_base::Name;
use hop_syntax::{quote_label, quote_string};

use super::{NIL, as_cell, write_literal};
use crate::{
    failure::{Halt, Problem, Result},
    heap::Kind,
    machine::Machine,
    value::{Label, Value},
};

// Whether a lazy value ends cannot be known, so one that passes any of these limits is taken to be endless.
const MOST_LEVELS: usize = 3_000;
const MOST_ELEMENTS: usize = 10_000_000;
const MOST_MEGABYTES: usize = 256;

/// The search stops early, since the cell that it compares with keeps all those after it in memory.
const CELLS_SEARCHED_FOR_CYCLE: usize = 1 << 16;

/// A longer path is cut short in messages.
const MOST_PATH_SEGMENTS: usize = 12;

/// An object or an array that has been opened. `count` members have been started.
enum Open {
    /// The values of the remaining fields are pinned.
    Object { labels: Vec<Name>, count: usize },
    /// An earlier cell is pinned, to notice a cycle, and above it the rest of the list.
    Array { count: usize },
}

pub(crate) fn export(machine: &mut Machine, value: Value, json: &mut String) -> Result<()> {
    machine.pinned.push(value);
    let mut exporter = Exporter { machine, json, path: Vec::new() };
    exporter.value()?;
    while let Some(open) = exporter.path.pop() {
        exporter.advance(open)?;
    }
    json.push('\n');
    Ok(())
}

struct Exporter<'a, 'm> {
    machine: &'a mut Machine<'m>,
    json: &'a mut String,
    path: Vec<Open>,
}

impl Exporter<'_, '_> {
    /// Writes or opens the value on top of the pinned ones.
    fn value(&mut self) -> Result<()> {
        if self.path.len() > MOST_LEVELS {
            return Err(self.endless(&format!("nests more than {MOST_LEVELS} levels deep")));
        }
        if self.json.len() >> 20 >= MOST_MEGABYTES {
            return Err(self.endless(&format!("lies past {MOST_MEGABYTES} MB of JSON")));
        }
        let value = self.force()?;
        if write_literal(self.machine, value, self.json)? {
            return Ok(());
        }
        let labels = &self.machine.code.labels;
        if [Label::FALSE, Label::TRUE, Label::NULL].map(Value::tag).contains(&value) {
            self.json.push_str(labels.name(value.to_label()).as_str());
        } else if value == NIL || as_cell(&self.machine.heap, value).is_some() {
            self.json.push('[');
            self.machine.pinned.extend([Value::ABSENT, value]);
            self.path.push(Open::Array { count: 0 });
        } else if self.machine.heap.kind(value) == Kind::RECORD {
            self.json.push('{');
            let fields = self.machine.heap.fields(value);
            self.machine.pinned.extend(fields.iter().rev().map(|field| field.1));
            self.path.push(Open::Object {
                labels: fields.iter().map(|field| labels.name(field.0)).collect(),
                count: 0,
            });
        } else {
            return Err(self.no_json_form("is", value));
        }
        Ok(())
    }

    /// Writes the next member, or closes.
    fn advance(&mut self, open: Open) -> Result<()> {
        match open {
            Open::Object { labels, count } => self.next_field(labels, count),
            Open::Array { count } => self.next_element(count),
        }
    }

    fn next_field(&mut self, labels: Vec<Name>, count: usize) -> Result<()> {
        let Some(&label) = labels.get(count) else {
            self.close(count, '}');
            return Ok(());
        };
        self.start_member(Open::Object { labels, count: count + 1 }, count);
        _ = write!(self.json, "{}: ", quote_string(label.as_str()));
        self.value()
    }

    fn next_element(&mut self, count: usize) -> Result<()> {
        let (rest, earlier) = (self.force()?, self.machine.unpin());
        if rest == NIL {
            self.close(count, ']');
            return Ok(());
        }
        let [head, tail] =
            as_cell(&self.machine.heap, rest).ok_or_else(|| self.no_json_form("ends in", rest))?;
        if rest == earlier {
            return Err(self.endless("is a list that repeats for ever"));
        }
        if count == MOST_ELEMENTS {
            return Err(self.endless(&format!("has more than {MOST_ELEMENTS} elements")));
        }
        // Brent's method.
        let earlier = match count {
            CELLS_SEARCHED_FOR_CYCLE.. => Value::ABSENT,
            _ if count.is_power_of_two() => rest,
            _ => earlier,
        };
        self.machine.pinned.extend([earlier, tail, head]);
        self.start_member(Open::Array { count: count + 1 }, count);
        self.value()
    }

    fn start_member(&mut self, container: Open, index: usize) {
        if index > 0 {
            self.json.push(',');
        }
        self.path.push(container);
        self.new_line();
    }

    fn close(&mut self, count: usize, bracket: char) {
        if count > 0 {
            self.new_line();
        }
        self.json.push(bracket);
    }

    fn new_line(&mut self) {
        self.json.push('\n');
        self.json.extend(self.path.iter().map(|_| "  "));
    }

    fn force(&mut self) -> Result<Value> {
        self.machine.force_pinned().map_err(|mut halt| {
            if let Halt::Failed(failure) = &mut *halt
                && !self.path.is_empty()
            {
                _ = write!(failure.message, "\nthis happened while exporting {}", self.place());
            }
            halt
        })
    }

    fn no_json_form(&self, verb: &str, value: Value) -> Box<Halt> {
        let (place, what) = (self.place(), self.machine.describe(value));
        let advice = match self.machine.heap.kind(value) {
            Kind::EXTENSION => "lay it over a record to make one: `{} << …`",
            _ => "JSON holds numbers, strings, lists, records, `[true]`, `[false]` and `[null]`",
        };
        let error =
            Problem::NoJsonForm.because(format!("{place} has no JSON form: it {verb} {what}\n{advice}"));
        error.at(self.machine.origin(value))
    }

    fn endless(&self, why: &str) -> Box<Halt> {
        Problem::Endless.because(format!("cannot export an endless value: {} {why}", self.place()))
    }

    /// The path to the value in hand: `spec.ports[2]`.
    fn place(&self) -> String {
        if self.path.is_empty() {
            return "the term".into();
        }
        let mut path = String::new();
        for open in self.path.iter().take(MOST_PATH_SEGMENTS) {
            _ = match open {
                Open::Object { labels, count } => {
                    write!(path, ".{}", quote_label(labels[count - 1].as_str()))
                }
                Open::Array { count } => write!(path, "[{}]", count - 1),
            };
        }
        let more = if self.path.len() > MOST_PATH_SEGMENTS { "…" } else { "" };
        format!("`{}{more}`", path.strip_prefix('.').unwrap_or(&path))
    }
}
