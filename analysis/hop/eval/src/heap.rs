//! The heap: one vector of words, in which an object is a header followed by its parts.
//!
//! Allocation never collects. The machine does that between instructions, so a [`Value`] held in a Rust
//! variable stays good until the next evaluation.

mod copying;
mod fields;
mod header;
mod text;
mod trie;

use std::{mem, sync::Arc};

pub(crate) use copying::Copying;
pub(crate) use fields::{Selector, Shape};
pub(crate) use header::{Header, Kind};

use crate::{
    code::Action,
    value::{Label, Value},
};

/// The words allocated between two collections, at least. Two spaces of this size fit a processor's cache.
const SMALLEST_SPACE: usize = 32 << 10;

pub(crate) struct Heap {
    words: Vec<Value>,
    /// The space that the next collection copies into.
    spare: Vec<Value>,
    /// A collection is due when `words` is this long. Making a string lowers it.
    limit: usize,
    strings: Vec<Arc<str>>,
    shapes: fields::Shapes,
}

impl Default for Heap {
    fn default() -> Self {
        let (words, spare, strings, shapes) = Default::default();
        let mut heap = Self { words, spare, limit: SMALLEST_SPACE, strings, shapes };
        // What `Value::ABSENT` points at.
        heap.allocate(Kind::BLACK_HOLE, 0, &[Value::ABSENT]);
        heap
    }
}

impl Heap {
    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.words.len() >= self.limit
    }

    /// In words, garbage included.
    pub(crate) fn size(&self) -> usize {
        self.words.len()
    }

    /// Likewise, with the text of its strings.
    pub(crate) fn size_with_text(&self) -> usize {
        self.size() + self.strings.iter().map(|text| text.len()).sum::<usize>() / size_of::<Value>()
    }

    /// A copy of the objects, without their shapes.
    pub(crate) fn snapshot(&self) -> Self {
        Self {
            words: self.words.clone(),
            strings: self.strings.clone(),
            limit: self.limit,
            ..Self::default()
        }
    }

    /// Shapes that were made since the snapshot stay, because a [`Selector`] may remember one.
    pub(crate) fn restore(&mut self, snapshot: Self) {
        *self = Self { shapes: mem::take(&mut self.shapes), ..snapshot };
    }

    #[cfg(test)]
    pub(crate) fn capacity(&self) -> usize {
        self.words.capacity() + self.spare.capacity()
    }

    #[inline]
    pub(crate) fn allocate(&mut self, kind: Kind, info: u32, parts: &[Value]) -> Value {
        self.allocate_from(kind, info, parts.iter().copied())
    }

    #[inline(always)]
    pub(crate) fn allocate_from(
        &mut self,
        kind: Kind,
        info: u32,
        parts: impl ExactSizeIterator<Item = Value>,
    ) -> Value {
        let object = Value::object(self.words.len());
        self.words.push(Value(Header::new(kind, parts.size_hint().0, info).0));
        // For so few parts, a plain loop beats `extend`.
        for part in parts {
            self.words.push(part);
        }
        object
    }

    /// The header of an object, or the one that a small integer or a tag would have.
    #[inline(always)]
    pub(crate) fn header(&self, value: Value) -> Header {
        if value.is_object() { Header(self.words[value.address()].0) } else { Header::of_word(value) }
    }

    #[inline]
    pub(crate) fn kind(&self, value: Value) -> Kind {
        self.header(value).kind()
    }

    /// What a value stands for, past any aliases.
    #[inline(always)]
    pub(crate) fn resolve(&self, mut value: Value) -> (Value, Header) {
        while value.is_object() {
            let header = Header(self.words[value.address()].0);
            if header.kind() != Kind::ALIAS {
                return (value, header);
            }
            value = self.part(value, 0);
        }
        (value, Header::of_word(value))
    }

    #[inline]
    pub(crate) fn part(&self, object: Value, index: usize) -> Value {
        self.words[object.address() + 1 + index]
    }

    #[inline]
    pub(crate) fn parts(&self, value: Value) -> &[Value] {
        if !value.is_object() {
            return &[];
        }
        &self.words[value.address() + 1..][..self.header(value).length()]
    }

    /// Copies an object's first parts to a frame, past any aliases.
    #[inline(always)]
    pub(crate) fn unpack(&self, object: Value, slots: &mut [Value]) {
        for (index, slot) in slots.iter_mut().enumerate() {
            *slot = self.resolve(self.part(object, index)).0;
        }
    }

    /// Changes an object's header, and keeps its parts.
    #[inline]
    pub(crate) fn mark(&mut self, object: Value, kind: Kind, info: u32) {
        let header = &mut self.words[object.address()];
        header.0 = Header::new(kind, Header(header.0).length(), info).0;
    }

    /// Makes an object that has at least one part stand for another value.
    #[inline]
    pub(crate) fn redirect(&mut self, object: Value, target: Value) {
        let words = &mut self.words[object.address()..][..2];
        words[0].0 = Header::new(Kind::ALIAS, 1, 0).0;
        words[1] = target;
    }

    #[inline]
    pub(crate) fn int(&mut self, int: i64) -> Value {
        let small = Value::small(int);
        if small.to_small() == int { small } else { self.allocate(Kind::INT, 0, &[Value(int as u64)]) }
    }

    #[inline]
    pub(crate) fn as_int(&self, value: Value) -> Option<i64> {
        if value.is_small() {
            return Some(value.to_small());
        }
        (self.kind(value) == Kind::INT).then(|| self.part(value, 0).0 as i64)
    }

    pub(crate) fn float(&mut self, float: f64) -> Value {
        self.allocate(Kind::FLOAT, 0, &[Value(float.to_bits())])
    }

    pub(crate) fn as_float(&self, value: Value) -> Option<f64> {
        (self.kind(value) == Kind::FLOAT).then(|| f64::from_bits(self.part(value, 0).0))
    }

    /// There is at least one payload: a variant without is a [`Value::tag`].
    pub(crate) fn variant(&mut self, label: Label, payloads: &[Value]) -> Value {
        self.allocate(Kind::VARIANT, label.0, payloads)
    }

    /// The steps of a `VARIANT` or a `MESSAGE`.
    #[inline]
    pub(crate) fn payloads(&self, variant: Value) -> impl DoubleEndedIterator<Item = (Action, Value)> {
        let width = if self.kind(variant) == Kind::MESSAGE { 2 } else { 1 };
        self.parts(variant).chunks(width).map(|step| match *step {
            [action, value] => (Action::ALL[action.to_small() as usize], value),
            _ => (Action::Apply, step[0]),
        })
    }
}
