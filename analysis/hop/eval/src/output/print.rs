//! Values as HOP text.

use std::io::Write;

use hop_base::Name;
use hop_syntax::quote_label;

use super::{NIL, as_cell, write_literal};
use crate::{
    code::Action,
    failure::{Halt, Result},
    heap::Kind,
    machine::Machine,
    value::Value,
};

// Only its end tells a list from another chain of `cons`, and an endless list must start to print. So a chain is
// taken for a list once it has so many cells, and following it has taken so much work: half a million calls.
const CELLS_AHEAD: usize = 1000;
const POLLS_AHEAD: u64 = 4096;

/// Text is held back until there is this much, so that a failure leaves no part of a short value behind.
const HELD_BYTES: usize = 4096;

enum Task {
    Text(&'static str),
    Label(Name),
    /// The value on top of the pinned ones.
    Value,
    /// The same, where a minus sign needs parentheses.
    Payload,
    /// The same, which is the rest of a list.
    Rest,
    /// The same, which is the rest of a chain of `cons` that is no list.
    Link,
}

pub(crate) fn print_line(machine: &mut Machine, value: Value, out: &mut dyn Write) -> Result<()> {
    let mut write = |text: &str| {
        out.write_all(text.as_bytes())
            .and_then(|()| out.flush())
            .map_err(|error| Box::new(Halt::Output(error)))
    };
    let (mut text, mut has_begun) = (String::new(), false);
    let mut spill = |text: &str| {
        has_begun = true;
        write(text)
    };
    let printed = print(machine, value, &mut text, Some(&mut spill));
    if printed.is_ok() || has_begun {
        text.push('\n');
        write(&text)?;
    }
    printed
}

type Spill<'a> = &'a mut dyn FnMut(&str) -> Result<()>;

/// Adds a value to `text`, which is emptied into `spill` whenever it grows long.
pub(crate) fn print(
    machine: &mut Machine,
    value: Value,
    text: &mut String,
    mut spill: Option<Spill>,
) -> Result<()> {
    machine.pinned.push(value);
    let mut printer = Printer { machine, text, tasks: vec![Task::Value] };
    while let Some(task) = printer.tasks.pop() {
        printer.perform(task)?;
        if printer.text.len() >= HELD_BYTES
            && let Some(spill) = &mut spill
        {
            spill(printer.text)?;
            printer.text.clear();
        }
    }
    Ok(())
}

struct Printer<'a, 'm> {
    machine: &'a mut Machine<'m>,
    text: &'a mut String,
    /// The last is done first, so parts are scheduled from right to left.
    tasks: Vec<Task>,
}

impl Printer<'_, '_> {
    fn perform(&mut self, task: Task) -> Result<()> {
        match task {
            Task::Text(text) => self.text.push_str(text),
            Task::Label(label) => self.text.push_str(&quote_label(label.as_str())),
            Task::Value | Task::Payload => {
                let (value, start) = (self.machine.force_pinned()?, self.text.len());
                if !write_literal(self.machine, value, self.text)? {
                    self.open(value)?;
                } else if matches!(task, Task::Payload) && self.text[start..].starts_with('-') {
                    self.text.insert(start, '(');
                    self.text.push(')');
                }
            }
            Task::Rest => {
                let rest = self.machine.force_pinned()?;
                match as_cell(&self.machine.heap, rest) {
                    Some(cell) => self.element(", ", cell),
                    None if rest == NIL => self.text.push(']'),
                    None => self.enclose(", …", rest, "]"),
                }
            }
            Task::Link => {
                let rest = self.machine.force_pinned()?;
                match as_cell(&self.machine.heap, rest) {
                    Some(cell) => self.link(cell),
                    None => self.schedule(Task::Payload, rest),
                }
            }
        }
        Ok(())
    }

    fn open(&mut self, value: Value) -> Result<()> {
        if as_cell(&self.machine.heap, value).is_some() {
            return self.open_chain(value);
        }
        match self.machine.heap.kind(value) {
            _ if value == NIL => self.text.push_str("#[]"),
            Kind::VARIANT | Kind::MESSAGE => self.variant(value),
            Kind::RECORD => self.fields(value, "{", ""),
            Kind::EXTENSION => self.fields(value, "{+", " "),
            _ => self.text.push_str("<function>"),
        }
        Ok(())
    }

    fn open_chain(&mut self, first: Value) -> Result<()> {
        self.machine.pinned.push(first);
        let is_list = self.is_list(first)?;
        let first = self.machine.unpin();
        let cell = as_cell(&self.machine.heap, first).expect("it was a cell before it moved");
        if is_list {
            self.element("#[", cell)
        } else {
            self.link(cell)
        }
        Ok(())
    }

    fn is_list(&mut self, mut rest: Value) -> Result<bool> {
        let (mut cells, last_poll) = (0, self.machine.polls + POLLS_AHEAD);
        while cells < CELLS_AHEAD || self.machine.polls < last_poll {
            let Some([_, tail]) = as_cell(&self.machine.heap, rest) else { return Ok(rest == NIL) };
            rest = self.machine.force(tail)?;
            cells += 1;
        }
        Ok(true)
    }

    fn link(&mut self, [head, tail]: [Value; 2]) {
        self.text.push_str("[cons ");
        self.tasks.push(Task::Text("]"));
        self.schedule(Task::Link, tail);
        self.tasks.push(Task::Text(" "));
        self.schedule(Task::Payload, head);
    }

    fn element(&mut self, before: &str, [head, tail]: [Value; 2]) {
        self.text.push_str(before);
        self.schedule(Task::Rest, tail);
        self.schedule(Task::Value, head);
    }

    fn fields(&mut self, record: Value, bracket: &str, before_first: &'static str) {
        self.text.push_str(bracket);
        self.tasks.push(Task::Text("}"));
        for (index, (label, field)) in self.sorted_fields(record).into_iter().enumerate().rev() {
            self.enclose(" = ", field, "");
            self.tasks.extend([Task::Label(label), Task::Text(if index == 0 { before_first } else { ", " })]);
        }
    }

    fn variant(&mut self, variant: Value) {
        self.text.push('[');
        self.tasks.push(Task::Text("]"));
        let steps: Vec<_> = self.machine.heap.payloads(variant).rev().collect();
        for (action, value) in steps {
            if action == Action::Apply {
                self.schedule(Task::Payload, value);
                self.tasks.push(Task::Text(" "));
                continue;
            }
            if action == Action::Close {
                self.tasks.push(Task::Text(" !"));
            }
            for (label, field) in self.sorted_fields(value).into_iter().rev() {
                self.enclose(" = ", field, ")");
                self.tasks.extend([Task::Label(label), Task::Text(" (")]);
            }
        }
        self.tasks.push(Task::Label(self.machine.label_of(variant)));
    }

    fn sorted_fields(&self, record: Value) -> Vec<(Name, Value)> {
        let fields = self.machine.heap.fields(record).into_iter();
        let mut fields: Vec<_> =
            fields.map(|(label, value)| (self.machine.code.labels.name(label), value)).collect();
        fields.sort_unstable_by_key(|&(name, _)| name);
        fields
    }

    fn enclose(&mut self, before: &'static str, value: Value, after: &'static str) {
        self.tasks.push(Task::Text(after));
        self.schedule(Task::Value, value);
        self.tasks.push(Task::Text(before));
    }

    fn schedule(&mut self, task: Task, value: Value) {
        self.tasks.push(task);
        self.machine.pinned.push(value);
    }
}
