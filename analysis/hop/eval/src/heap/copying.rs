//! Cheney's copying collector. It drops aliases, and what a thunk under evaluation had captured.

use std::{iter, mem, sync::Arc};

use super::{Header, Heap, Kind, SMALLEST_SPACE};
use crate::value::Value;

/// How many words may be allocated for each word of work that the last collection took.
const GROWTH: usize = 2;

/// A larger space goes back to the system, so that only one is held between collections.
const LARGEST_SPARE: usize = 64 * SMALLEST_SPACE;

/// A collection in progress: [`keep`](Self::keep) the roots, [`scan`](Self::scan), then [`finish`](Self::finish).
pub(crate) struct Copying<'a> {
    heap: &'a mut Heap,
    old_words: Vec<Value>,
    old_strings: Vec<Arc<str>>,
    /// The objects below this address point only into the new space.
    scanned: usize,
    string_bytes: usize,
    suspended: usize,
}

impl<'a> Copying<'a> {
    pub(crate) fn start(heap: &'a mut Heap) -> Self {
        let old_words = mem::replace(&mut heap.words, mem::take(&mut heap.spare));
        let old_strings = mem::take(&mut heap.strings);
        let mut copying = Self { heap, old_words, old_strings, scanned: 0, string_bytes: 0, suspended: 0 };
        // The first object to be copied keeps the first address.
        copying.keep(Value::ABSENT);
        copying
    }

    /// The new address of a value.
    #[inline]
    pub(crate) fn keep(&mut self, value: Value) -> Value {
        if value.is_object() { self.copy(value) } else { value }
    }

    fn copy(&mut self, object: Value) -> Value {
        let address = object.address();
        let word = self.old_words[address];
        if word.is_object() {
            return word;
        }
        let header = Header(word.0);
        let parts = &self.old_words[address + 1..][..header.length()];
        let copy = match header.kind() {
            Kind::ALIAS => return self.copy_target(object),
            Kind::BLACK_HOLE => self.heap.allocate(Kind::BLACK_HOLE, header.info(), &[Value::ABSENT]),
            Kind::TEXT => {
                let string = self.old_strings[header.info() as usize].clone();
                self.string_bytes += string.len();
                self.heap.strings.push(string);
                self.heap.allocate(Kind::TEXT, self.heap.strings.len() as u32 - 1, parts)
            }
            kind => self.heap.allocate(kind, header.info(), parts),
        };
        self.old_words[address] = copy;
        copy
    }

    fn copy_target(&mut self, alias: Value) -> Value {
        let is_alias = |word: Value| !word.is_object() && Header(word.0).kind() == Kind::ALIAS;
        let mut target = alias;
        while target.is_object() && is_alias(self.old_words[target.address()]) {
            target = self.old_words[target.address() + 1];
        }
        self.keep(target)
    }

    /// Copies all that the kept values reach, and tells of the block of each closure among them.
    pub(crate) fn scan(&mut self, mut found_block: impl FnMut(u32)) {
        while let Some(word) = self.heap.words.get(self.scanned) {
            let header = Header(word.0);
            let parts = self.scanned + 1..self.scanned + 1 + header.length();
            self.scanned = parts.end;
            if header.kind().has_block() {
                found_block(header.info());
            }
            self.suspended += usize::from(header.kind().is_suspended());
            if !header.kind().has_raw_bits() {
                for address in parts {
                    self.heap.words[address] = self.keep(self.heap.words[address]);
                }
            }
        }
    }

    /// The words that have been kept so far, with the text of strings.
    pub(crate) fn size(&self) -> usize {
        self.heap.words.len() + self.string_bytes / size_of::<Value>()
    }

    /// `root_work` counts what was done to find the roots, so that collections stay a fixed share of the time.
    /// Gives the number of suspended values that were kept.
    pub(crate) fn finish(mut self, root_work: usize) -> usize {
        let work = self.size() + root_work;
        self.heap.limit = self.heap.words.len() + SMALLEST_SPACE.max(GROWTH * work);
        if self.old_words.capacity() <= LARGEST_SPARE {
            self.old_words.clear();
            self.heap.spare = self.old_words;
        }
        self.suspended
    }
}

impl Heap {
    /// The suspended values from which a path leads through at least `length` such, those nearest its end last.
    ///
    /// Copying is breadth first, so just after it the links of a chain lie in order, and one pass finds them.
    pub(crate) fn chain_links(&self, length: u8) -> Vec<Value> {
        let next = |&object: &Value| {
            Some(object.address() + 1 + self.header(object).length())
                .filter(|&next| next < self.size())
                .map(Value::object)
        };
        let mut objects: Vec<_> = iter::successors(Some(Value::ABSENT), next).collect();
        let mut lengths = vec![0_u8; self.size()];
        for &object in objects.iter().rev().filter(|&&object| !self.kind(object).has_raw_bits()) {
            let parts = self.parts(object).iter().filter(|part| part.is_object());
            let longest = parts.map(|part| lengths[part.address()]).max().unwrap_or(0);
            lengths[object.address()] = longest.saturating_add(self.kind(object).is_suspended().into());
        }
        objects.retain(|&object| self.kind(object).is_suspended() && lengths[object.address()] >= length);
        objects
    }
}
