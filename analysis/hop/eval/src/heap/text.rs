//! Strings. `++` makes a rope, which is flattened when it is first read, so building a string takes linear time.

use std::sync::Arc;

use super::{Heap, Kind};
use crate::value::Value;

const MOST_BYTES: usize = 1 << 30;

/// Up to this length, copying is cheaper than a rope.
const SHORT: usize = 48;

/// A search that passes no more characters than this is not worth remembering.
const NEAR: usize = 16;

impl Heap {
    pub(crate) fn string(&mut self, text: impl Into<Arc<str>>) -> Value {
        let text = text.into();
        let count = text.chars().count();
        let parts = [count as i64, 0, 0].map(Value::small);
        let parts = if count == text.len() { &parts[..1] } else { &parts };
        self.limit = self.limit.saturating_sub(text.len() / size_of::<Value>());
        self.strings.push(text);
        self.allocate(Kind::TEXT, self.strings.len() as u32 - 1, parts)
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

    /// Where the character at `index` starts, or the string ends. Going through a string in order takes linear time.
    pub(crate) fn byte_offset(&mut self, string: Value, index: usize) -> usize {
        let string = self.flatten(string);
        let &[count, mark, marked_offset] = self.parts(string) else { return index };
        let [count, mark, marked_offset] = [count, mark, marked_offset].map(|part| part.to_small() as usize);
        let text = &self.strings[self.header(string).info() as usize];
        let mut known = [(0, 0), (mark, marked_offset), (count, text.len())];
        known.sort_unstable_by_key(|&(from, _)| from.abs_diff(index));
        let ((from, start), distance) = (known[0], known[0].0.abs_diff(index));
        let offset = if from <= index {
            start + text[start..].chars().take(distance).map(char::len_utf8).sum::<usize>()
        } else {
            start - text[..start].chars().rev().take(distance).map(char::len_utf8).sum::<usize>()
        };
        if distance > NEAR {
            let mark = [index, offset].map(|number| Value::small(number as i64));
            self.words[string.address() + 2..][..2].copy_from_slice(&mark);
        }
        offset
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
