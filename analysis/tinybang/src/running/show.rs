//! Prints a value: of each kind of part, only the first.

use std::io::Write;

use hop_base::language::{Interrupt, Stop};
use rustc_hash::FxHashSet;

use super::value::{Object, Value};
use crate::program::{Label, Program};

const EXCERPT_LENGTH: usize = 200;

#[derive(PartialEq, Eq, Hash)]
enum Kind {
    Int,
    Cell,
    Closure,
    Label(Label),
}

enum Task {
    /// All the parts of a value, in parentheses if it is a payload and has several.
    Whole {
        value: Value,
        is_payload: bool,
    },
    Part(Value),
    Text(&'static str),
    LeaveCell(*const Object),
}

pub(super) fn write(
    program: &Program,
    value: &Value,
    out: &mut dyn Write,
    interrupt: &Interrupt,
) -> Result<(), Stop> {
    let mut tasks = vec![Task::Whole { value: value.clone(), is_payload: false }];
    let mut open_cells = FxHashSet::default();
    while let Some(task) = tasks.pop() {
        if interrupt.is_raised() {
            return Err(Stop::Interrupted);
        }
        match task {
            Task::Text(text) => out.write_all(text.as_bytes())?,
            Task::LeaveCell(cell) => _ = open_cells.remove(&cell),
            Task::Whole { value, is_payload } => {
                let parts = visible_parts(&value);
                let is_enclosed = parts.is_empty() || (is_payload && parts.len() > 1);
                tasks.extend(is_enclosed.then_some(Task::Text(")")));
                for (index, part) in parts.into_iter().enumerate().rev() {
                    tasks.push(Task::Part(part.clone()));
                    tasks.extend((index > 0).then_some(Task::Text(" & ")));
                }
                tasks.extend(is_enclosed.then_some(Task::Text("(")));
            }
            Task::Part(Value::Int(value)) => write!(out, "{value}")?,
            Task::Part(part) => match part.object() {
                Some(Object::Label(label, payload)) => {
                    write!(out, "'{} ", program.label(*label))?;
                    tasks.push(Task::Whole { value: payload.clone(), is_payload: true });
                }
                Some(cell @ Object::Cell(contents)) if open_cells.insert(std::ptr::from_ref(cell)) => {
                    let contents = Task::Whole { value: contents.borrow().clone(), is_payload: true };
                    tasks.extend([Task::LeaveCell(cell), contents, Task::Text("ref ")]);
                }
                Some(Object::Cell(_)) => tasks.push(Task::Text("ref ...")),
                _ => tasks.push(Task::Text("<function>")),
            },
        }
    }
    Ok(())
}

fn visible_parts(value: &Value) -> Vec<&Value> {
    let kind = |part: &Value| match part.object() {
        Some(Object::Label(label, _)) => Kind::Label(*label),
        Some(Object::Cell(_)) => Kind::Cell,
        Some(_) => Kind::Closure,
        None => Kind::Int,
    };
    let mut kinds = FxHashSet::default();
    value.parts().filter(|part| kinds.insert(kind(part))).collect()
}

/// The start of a value, for a message.
pub(super) fn excerpt(program: &Program, value: &Value) -> String {
    let mut buffer = [0; EXCERPT_LENGTH];
    let mut room = &mut buffer[..];
    let is_whole = write(program, value, &mut room, &Interrupt::default()).is_ok();
    let length = EXCERPT_LENGTH - room.len();
    let text = buffer[..length].utf8_chunks().next().map_or("", |chunk| chunk.valid());
    if is_whole { text.into() } else { format!("{text} ...") }
}
