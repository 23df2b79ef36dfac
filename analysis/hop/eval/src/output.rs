//! Evaluates values in full, to write them as HOP text or as JSON.
//!
//! Both writers keep their own stack, and pin the values that they have yet to write.

mod export;
mod print;

use std::fmt::Write;

pub(crate) use export::export;
pub(crate) use print::{print, print_line};

use crate::{
    failure::Result,
    heap::{Heap, Kind},
    machine::Machine,
    value::{Label, Value},
};

const NIL: Value = Value::tag(Label::NIL);

/// The head and tail of an evaluated `[cons head tail]`.
fn as_cell(heap: &Heap, value: Value) -> Option<[Value; 2]> {
    let header = heap.header(value);
    let is_cons = header.kind() == Kind::VARIANT && Label(header.info()) == Label::CONS;
    is_cons.then(|| heap.parts(value).try_into().ok())?
}

/// Writes an evaluated number or string, which HOP and JSON spell alike. Tells whether it was one.
fn write_literal(machine: &mut Machine, value: Value, text: &mut String) -> Result<bool> {
    if let Some(int) = machine.heap.as_int(value) {
        _ = write!(text, "{int}");
    } else if let Some(float) = machine.heap.as_float(value) {
        _ = write!(text, "{float:?}");
    } else if machine.heap.kind(value).is_string() {
        text.push_str(&hop_syntax::quote_string(&machine.text(value)?));
    } else {
        return Ok(false);
    }
    Ok(true)
}
