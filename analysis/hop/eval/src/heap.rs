//! The heap: one vector of words, in which an object is a header followed by its parts.
//!
//! Allocation never collects. The machine does that between instructions, so a [`Value`] held in a Rust
//! variable stays good until the next evaluation.

mod copying;
mod fields;
mod text;
mod trie;

use std::sync::Arc;

pub(crate) use copying::Copying;
pub(crate) use fields::{Selector, Shape};

use crate::{
    code::Action,
    value::{Label, Value},
};

/// What a value is. Each line says what an object of that kind has as its `info`, and then as its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Kind(u8);

impl Kind {
    /// Being evaluated, or reserved for a `let`. The block that names it; room for its value.
    pub(crate) const BLACK_HOLE: Self = Self(0);
    /// A block; what it captures, padded to one part.
    pub(crate) const THUNK: Self = Self(1);
    /// Nothing; the value that it stands for.
    pub(crate) const ALIAS: Self = Self(2);
    /// The ε of a parameter that was not bound. The call; the parameter as a tag, unless it is positional.
    pub(crate) const MISSING: Self = Self(3);
    /// Nothing; the bits of an integer that needs all 64. Small integers have this kind too.
    pub(crate) const INT: Self = Self(4);
    /// Nothing; its bits.
    pub(crate) const FLOAT: Self = Self(5);
    /// An index in the table of strings; its length in characters.
    pub(crate) const TEXT: Self = Self(6);
    /// A `++` not yet carried out. Its length in bytes; the two strings.
    pub(crate) const ROPE: Self = Self(7);
    /// A function of positional parameters. A block; what it captures.
    pub(crate) const FUNCTION: Self = Self(8);
    /// A function of named parameters. A block; what it captures.
    pub(crate) const NAMED: Self = Self(9);
    /// Nothing; a `FUNCTION`, then fewer arguments than it takes.
    pub(crate) const PARTIAL: Self = Self(10);
    /// Nothing; a `NAMED` function or a variant, and an `EXTENSION` of what has been bound in it.
    pub(crate) const BOUND: Self = Self(11);
    /// A label; positional payloads. Tags have this kind too.
    pub(crate) const VARIANT: Self = Self(12);
    /// A variant with binds or closes. A label; for each step, its [`Action`] and value.
    pub(crate) const MESSAGE: Self = Self(13);
    /// A [`Shape`]; the fields.
    pub(crate) const RECORD: Self = Self(14);
    /// As a `RECORD`.
    pub(crate) const EXTENSION: Self = Self(15);
    /// A `<<` that has not been looked into. Where it was made; its operands.
    pub(crate) const CONCATENATION: Self = Self(16);
    /// A `CONCATENATION` whose operands are being evaluated.
    pub(crate) const MERGING: Self = Self(17);
    /// A `CONCATENATION` that turned out to be no record or extension.
    pub(crate) const COMPOSITION: Self = Self(18);
    /// Nothing; the children of a node in the trie of a wide record.
    const NODE: Self = Self(19);
    /// A leaf of such a trie. A label; the field's rank in the order of definition, and its value.
    const ENTRY: Self = Self(20);

    #[inline]
    pub(crate) fn is_evaluated(self) -> bool {
        self > Self::MISSING
    }

    /// A number or a string. Every other value is a function of λN.
    #[inline]
    pub(crate) fn is_constant(self) -> bool {
        matches!(self, Self::INT | Self::FLOAT | Self::TEXT | Self::ROPE)
    }

    /// It holds work that has been put off.
    #[inline]
    pub(crate) fn is_suspended(self) -> bool {
        matches!(self, Self::THUNK | Self::CONCATENATION)
    }

    /// Its part is no value.
    #[inline]
    fn has_raw_bits(self) -> bool {
        matches!(self, Self::INT | Self::FLOAT)
    }

    #[inline]
    pub(crate) fn has_block(self) -> bool {
        matches!(self, Self::THUNK | Self::FUNCTION | Self::NAMED)
    }

    #[inline]
    pub(crate) fn has_fields(self) -> bool {
        matches!(self, Self::RECORD | Self::EXTENSION)
    }

    #[inline]
    pub(crate) fn is_string(self) -> bool {
        matches!(self, Self::TEXT | Self::ROPE)
    }
}

/// From the lowest bit: a 1, which a forwarding address lacks; 5 bits of kind; 26 of length; 32 of info.
#[derive(Clone, Copy)]
pub(crate) struct Header(u64);

impl Header {
    #[inline]
    fn new(kind: Kind, length: usize, info: u32) -> Self {
        debug_assert!(length < 1 << 26, "no file is long enough to write so many parts");
        Self(1 | u64::from(kind.0) << 1 | (length as u64) << 6 | u64::from(info) << 32)
    }

    #[inline(always)]
    fn of_word(value: Value) -> Self {
        if value.is_small() {
            Self::new(Kind::INT, 0, 0)
        } else {
            Self::new(Kind::VARIANT, 0, value.to_label().0)
        }
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        Kind((self.0 >> 1) as u8 & 31)
    }

    #[inline]
    pub(crate) fn length(self) -> usize {
        (self.0 as u32 >> 6) as usize
    }

    #[inline]
    pub(crate) fn info(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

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
