//! Values as text, for the REPL, "Run" and uncaught exceptions.

use std::fmt::Write;

use super::{Value, code::Program};
use crate::display;

/// Cells can make a value endless, so past these the rest is `…`.
const MAX_DEPTH: usize = 60;
const MAX_LENGTH: usize = 100_000;

pub(super) fn show(program: &Program, value: &Value) -> String {
    let mut printer = Printer { program, text: String::new() };
    printer.value(value, 0);
    printer.text
}

struct Printer<'a> {
    program: &'a Program,
    text: String,
}

impl Printer<'_> {
    fn is_past_limits(&self, depth: usize) -> bool {
        depth > MAX_DEPTH || self.text.len() > MAX_LENGTH
    }

    fn value(&mut self, value: &Value, depth: usize) {
        if self.is_past_limits(depth) { self.text.push('…') } else { self.bare(value, depth + 1) }
    }

    fn argument(&mut self, value: &Value, depth: usize) {
        let is_compound =
            matches!(value, Value::Tagged(..) | Value::Cell(_) | Value::Dynamic(_) | Value::Int(..0));
        let (open, close) = if is_compound && !self.is_past_limits(depth) { ("(", ")") } else { ("", "") };
        self.text.push_str(open);
        self.value(value, depth);
        self.text.push_str(close);
    }

    fn bare(&mut self, value: &Value, depth: usize) {
        match value {
            Value::Unit => self.text.push_str("()"),
            Value::Bool(truth) => _ = write!(self.text, "{truth}"),
            Value::Int(number) => _ = write!(self.text, "{number}"),
            Value::String(text) => self.string(text),
            Value::Nil | Value::Cons(_) => {
                self.items(["[", "; ", "]"], value.elements().map(|it| (None, it)), depth)
            }
            Value::Tuple(items) => self.items(["(", ", ", ")"], items.0.iter().map(|it| (None, it)), depth),
            Value::Record(_) => {
                let (labels, values) = value.fields().unwrap_or_default();
                self.items(
                    ["{", "; ", "}"],
                    labels.iter().map(|label| Some(label.as_str())).zip(values),
                    depth,
                );
            }
            Value::Tag(tag) => self.text.push_str(self.program.tags[*tag as usize].name.as_str()),
            Value::Tagged(tag, argument) => {
                let tag = &self.program.tags[*tag as usize];
                _ = write!(self.text, "{} ", tag.name);
                if tag.is_abstract {
                    self.text.push_str("<abstract>")
                } else {
                    self.argument(&argument.0[0], depth)
                }
            }
            Value::Cell(cell) => {
                self.text.push_str("ref ");
                self.argument(&cell.borrow().0[0], depth);
            }
            Value::Closure(..) | Value::Primitive(_) => self.text.push_str("<fun>"),
            Value::Dynamic(parts) => {
                self.items(["dynamic (", " : ", ")"], parts.0.iter().map(|it| (None, it)), depth)
            }
            Value::Type(scheme) => {
                self.text.push_str(display::exact(scheme, &[], display::IN_THE_EDITOR).text())
            }
            Value::Labels(_) => {}
        }
    }

    fn items<'v>(
        &mut self,
        [open, separator, close]: [&str; 3],
        items: impl Iterator<Item = (Option<&'v str>, &'v Value)>,
        depth: usize,
    ) {
        self.text.push_str(open);
        for (at, (label, value)) in items.enumerate() {
            let is_last = self.text.len() > MAX_LENGTH;
            self.text.push_str(if at == 0 { "" } else { separator });
            self.text.extend(label.into_iter().flat_map(|label| [label, " = "]));
            self.value(value, depth);
            if is_last {
                break;
            }
        }
        self.text.push_str(close);
    }

    fn string(&mut self, text: &str) {
        self.text.push('"');
        for c in text.chars() {
            match c {
                _ if self.text.len() > MAX_LENGTH => return self.text.push_str("…\""),
                _ if c.is_control() || matches!(c, '"' | '\\') => self.text.extend(c.escape_default()),
                _ => self.text.push(c),
            }
        }
        self.text.push('"');
    }
}
