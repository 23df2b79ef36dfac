//! Strings. `++` makes a rope, which is flattened when it is first read, so building a string takes linear time.

use std::sync::Arc;

use super::{Heap, Kind};
use crate::value::Value;

const MOST_BYTES: usize = 1 << 30;

/// Up to this length, copying is cheaper than a rope.
const SHORT: usize = 48;

impl Heap {
    pub(crate) fn string(&mut self, text: impl Into<Arc<str>>) -> Value {
        let text = text.into();
        let characters = Value::small(text.chars().count() as i64);
        self.limit = self.limit.saturating_sub(text.len() / size_of::<Value>());
        self.strings.push(text);
        self.allocate(Kind::TEXT, self.strings.len() as u32 - 1, &[characters])
    }

    pub(crate) fn byte_length(&self, string: Value) -> usize {
        let header = self.resolve(string).1;
        let info = header.info() as usize;
        if header.kind() == Kind::ROPE { info } else { self.strings[info].len() }
    }

    pub(crate) fn character_count(&mut self, string: Value) -> usize {
        let text = self.flatten(string);
        self.part(text, 0).to_small() as usize
    }

    pub(crate) fn text(&mut self, string: Value) -> Arc<str> {
        let text = self.flatten(string);
        self.strings[self.header(text).info() as usize].clone()
    }

    /// `None` if the result would be too long.
    pub(crate) fn append(&mut self, left: Value, right: Value) -> Option<Value> {
        Some(match (self.byte_length(left), self.byte_length(right)) {
            (_, 0) => left,
            (0, _) => right,
            (a, b) if a + b <= SHORT => self.join(vec![right, left], a + b),
            (a, b) if a + b <= MOST_BYTES => self.allocate(Kind::ROPE, (a + b) as u32, &[left, right]),
            _ => return None,
        })
    }

    fn flatten(&mut self, string: Value) -> Value {
        let (string, header) = self.resolve(string);
        if header.kind() == Kind::TEXT {
            return string;
        }
        let text = self.join(vec![string], header.info() as usize);
        self.redirect(string, text);
        text
    }

    /// One flat string of those on a stack, from its top down.
    fn join(&mut self, mut pending: Vec<Value>, bytes: usize) -> Value {
        let mut joined = String::with_capacity(bytes);
        while let Some(string) = pending.pop() {
            let (string, header) = self.resolve(string);
            match header.kind() {
                Kind::ROPE => pending.extend(self.parts(string).iter().rev()),
                _ => joined.push_str(&self.strings[header.info() as usize]),
            }
        }
        self.string(joined)
    }
}
