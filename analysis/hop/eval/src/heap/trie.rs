//! Wide records: persistent tries on the digits of label numbers, with a rank for each field.

use super::{Heap, Kind, Shape};
use crate::value::{Label, Value};

const DIGIT_BITS: u32 = 3;
const CHILDREN: usize = 1 << DIGIT_BITS;

fn digit(label: u32, depth: u32) -> usize {
    (label >> (depth * DIGIT_BITS)) as usize % CHILDREN
}

/// The parts of a wide record.
#[derive(Clone, Copy)]
struct Wide {
    root: Value,
    width: i64,
    /// Every rank lies from `first_rank` to just below `next_rank`.
    first_rank: i64,
    next_rank: i64,
}

impl Wide {
    const EMPTY: Self = Self { root: Value::ABSENT, width: 0, first_rank: 0, next_rank: 0 };
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Under,
    Over,
}

impl Heap {
    pub(super) fn wide_record(&mut self, kind: Kind, fields: Vec<(Label, Value)>) -> Value {
        let wide = self.add(Wide::EMPTY, fields, Side::Over);
        self.store(kind, wide)
    }

    pub(super) fn wide_field(&self, record: Value, label: Label) -> Option<Value> {
        self.entry(self.part(record, 0), label).map(|entry| self.part(entry, 1))
    }

    pub(super) fn wide_fields(&self, record: Value) -> Vec<(Label, Value)> {
        let (mut pending, mut entries) = (vec![self.part(record, 0)], Vec::new());
        while let Some(node) = pending.pop() {
            match self.kind(node) {
                Kind::NODE => pending.extend(self.parts(node)),
                Kind::ENTRY => entries.push((self.part(node, 0).to_small(), node)),
                _ => {}
            }
        }
        entries.sort_unstable_by_key(|&(rank, _)| rank);
        entries.iter().map(|&(_, entry)| (Label(self.header(entry).info()), self.part(entry, 1))).collect()
    }

    pub(super) fn wide_overlay(&mut self, lower: Value, upper: Value) -> Value {
        let width = |record| self.load(record).map_or(self.parts(record).len() as i64, |wide| wide.width);
        let (larger, smaller, side) = if width(lower) >= width(upper) {
            (lower, upper, Side::Over)
        } else {
            (upper, lower, Side::Under)
        };
        let base =
            self.load(larger).unwrap_or_else(|| self.add(Wide::EMPTY, self.fields(larger), Side::Over));
        let wide = self.add(base, self.fields(smaller), side);
        self.store(self.kind(lower), wide)
    }

    fn load(&self, record: Value) -> Option<Wide> {
        let number = |index| self.part(record, index).to_small();
        (Shape(self.header(record).info()) == Shape::WIDE).then(|| Wide {
            root: self.part(record, 0),
            width: number(1),
            first_rank: number(2),
            next_rank: number(3),
        })
    }

    fn store(&mut self, kind: Kind, wide: Wide) -> Value {
        let [width, first, next] = [wide.width, wide.first_rank, wide.next_rank].map(Value::small);
        self.allocate(kind, Shape::WIDE.0, &[wide.root, width, first, next])
    }

    /// Lays fields over or under a trie. A label in both has the lower one's rank and the upper one's value.
    fn add(&mut self, mut wide: Wide, fields: Vec<(Label, Value)>, side: Side) -> Wide {
        let count = fields.len() as i64;
        let start = if side == Side::Over { wide.next_rank } else { wide.first_rank - count };
        (wide.first_rank, wide.next_rank) = (wide.first_rank.min(start), wide.next_rank.max(start + count));
        let mut entries = Vec::with_capacity(fields.len());
        for (rank, (label, value)) in (start..).map(Value::small).zip(fields) {
            let parts = match (self.entry(wide.root, label), side) {
                (Some(old), Side::Over) => [self.part(old, 0), value],
                (Some(old), Side::Under) => [rank, self.part(old, 1)],
                (None, _) => {
                    wide.width += 1;
                    [rank, value]
                }
            };
            entries.push((label.0, self.allocate(Kind::ENTRY, label.0, &parts)));
        }
        wide.root = self.insert(wide.root, &mut entries, 0);
        wide
    }

    fn entry(&self, mut node: Value, label: Label) -> Option<Value> {
        let mut depth = 0;
        while self.kind(node) == Kind::NODE {
            node = self.part(node, digit(label.0, depth));
            depth += 1;
        }
        (node != Value::ABSENT && self.header(node).info() == label.0).then_some(node)
    }

    /// Inserts many entries at once, so that no node is copied twice.
    fn insert(&mut self, node: Value, entries: &mut [(u32, Value)], depth: u32) -> Value {
        let header = self.header(node);
        let mut children = [Value::ABSENT; CHILDREN];
        match (header.kind(), &*entries) {
            (_, []) => return node,
            (Kind::NODE, _) => children.copy_from_slice(self.parts(node)),
            (_, &[(label, entry)]) if node == Value::ABSENT || header.info() == label => return entry,
            _ => children[digit(header.info(), depth)] = node,
        }
        entries.sort_unstable_by_key(|entry| digit(entry.0, depth));
        for run in entries.chunk_by_mut(|a, b| digit(a.0, depth) == digit(b.0, depth)) {
            let child = digit(run[0].0, depth);
            children[child] = self.insert(children[child], run, depth + 1);
        }
        self.allocate(Kind::NODE, 0, &children)
    }
}
