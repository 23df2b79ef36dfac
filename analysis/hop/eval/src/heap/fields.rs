//! Records and extensions, which remember the order in which their fields were first defined.
//!
//! A narrow one is an array with a shared [`Shape`]. A wide one is a persistent trie, so that an overlay
//! costs in proportion to its smaller side.

use std::{cell::Cell, rc::Rc};

use rustc_hash::FxHashMap;

use super::{Header, Heap, Kind};
use crate::value::{Label, Value};

const MOST_NARROW_FIELDS: usize = 24;

/// A list of distinct labels, in the order of their definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shape(pub(crate) u32);

impl Shape {
    /// Stands in the header of every wide record.
    pub(super) const WIDE: Self = Self(u32::MAX);
}

/// A place in the code that selects a field. Most see records of one shape only.
pub(crate) struct Selector {
    pub(crate) label: Label,
    /// The header of the last narrow record that it saw, and where that had the field.
    recent: Cell<(u64, usize)>,
}

impl Selector {
    pub(crate) fn new(label: Label) -> Self {
        Self { label, recent: Cell::default() }
    }
}

#[derive(Default)]
pub(super) struct Shapes {
    labels: Vec<Rc<[Label]>>,
    numbers: FxHashMap<Rc<[Label]>, Shape>,
    overlays: Vec<Overlay>,
    overlay_indices: FxHashMap<(Shape, Shape), usize>,
    /// The index of the overlay that was last used.
    recent: usize,
}

/// How the fields of one narrow shape go over those of another.
struct Overlay {
    shapes: (Shape, Shape),
    result: Shape,
    /// For each field of the result, the side that gives it, and its index there.
    sources: Box<[(usize, usize)]>,
}

const LOWER: usize = 0;
const UPPER: usize = 1;

impl Shapes {
    fn intern(&mut self, labels: &[Label]) -> Shape {
        if let Some(&shape) = self.numbers.get(labels) {
            return shape;
        }
        let (labels, shape) = (Rc::<[Label]>::from(labels), Shape(self.labels.len() as u32));
        self.labels.push(labels.clone());
        self.numbers.insert(labels, shape);
        shape
    }

    #[inline]
    fn overlay(&mut self, shapes: (Shape, Shape)) -> &Overlay {
        if self.overlays.get(self.recent).is_none_or(|recent| recent.shapes != shapes) {
            self.recent = self.overlay_indices.get(&shapes).copied().unwrap_or_else(|| self.plan(shapes));
        }
        &self.overlays[self.recent]
    }

    #[cold]
    fn plan(&mut self, shapes @ (lower, upper): (Shape, Shape)) -> usize {
        let mut labels = self.labels[lower.0 as usize].to_vec();
        let mut sources: Vec<_> = (0..labels.len()).map(|index| (LOWER, index)).collect();
        for (index, label) in self.labels[upper.0 as usize].iter().enumerate() {
            match labels.iter().position(|other| other == label) {
                Some(place) => sources[place] = (UPPER, index),
                None => {
                    labels.push(*label);
                    sources.push((UPPER, index));
                }
            }
        }
        let overlay = Overlay { shapes, result: self.intern(&labels), sources: sources.into() };
        self.overlay_indices.insert(shapes, self.overlays.len());
        self.overlays.push(overlay);
        self.overlays.len() - 1
    }
}

impl Heap {
    pub(crate) fn shape(&mut self, labels: &[Label]) -> Shape {
        self.shapes.intern(labels)
    }

    /// A record or an extension, with a value for each label of `shape`.
    #[inline(always)]
    pub(crate) fn record(
        &mut self,
        kind: Kind,
        shape: Shape,
        values: impl ExactSizeIterator<Item = Value>,
    ) -> Value {
        if values.len() <= MOST_NARROW_FIELDS {
            return self.allocate_from(kind, shape.0, values);
        }
        let fields = self.shapes.labels[shape.0 as usize].iter().copied().zip(values).collect();
        self.wide_record(kind, fields)
    }

    #[inline(always)]
    pub(crate) fn field(&self, record: Value, label: Label) -> Option<Value> {
        let Some(labels) = self.shapes.labels.get(self.header(record).info() as usize) else {
            return self.wide_field(record, label);
        };
        labels.iter().position(|&other| other == label).map(|index| self.part(record, index))
    }

    /// A field, if the value is already a record that has it.
    #[inline(always)]
    pub(crate) fn select(&self, record: Value, selector: &Selector) -> Option<Value> {
        let (record, header) = self.resolve(record);
        let (known, index) = selector.recent.get();
        let field = if header.0 == known { self.part(record, index) } else { self.search(record, selector)? };
        Some(self.resolve(field).0)
    }

    #[inline(never)]
    fn search(&self, record: Value, selector: &Selector) -> Option<Value> {
        let header = Some(self.header(record)).filter(|header| header.kind() == Kind::RECORD)?;
        let Some(labels) = self.shapes.labels.get(header.info() as usize) else {
            return self.wide_field(record, selector.label);
        };
        let index = labels.iter().position(|&label| label == selector.label)?;
        selector.recent.set((header.0, index));
        Some(self.part(record, index))
    }

    /// In the order of their first definition.
    pub(crate) fn fields(&self, record: Value) -> Vec<(Label, Value)> {
        match self.shapes.labels.get(self.header(record).info() as usize) {
            Some(labels) => labels.iter().copied().zip(self.parts(record).iter().copied()).collect(),
            None => self.wide_fields(record),
        }
    }

    /// `lower << upper`, which has the kind of `lower`.
    pub(crate) fn overlay(&mut self, lower: Value, upper: Value) -> Value {
        let header = self.header(lower);
        let shapes = (Shape(header.info()), Shape(self.header(upper).info()));
        if shapes.0 == Shape::WIDE || shapes.1 == Shape::WIDE {
            return self.wide_overlay(lower, upper);
        }
        let Overlay { result, sources, .. } = self.shapes.overlay(shapes);
        if sources.len() > MOST_NARROW_FIELDS {
            return self.wide_overlay(lower, upper);
        }
        let (merged, firsts) = (Value::object(self.words.len()), [lower.address() + 1, upper.address() + 1]);
        self.words.push(Value(Header::new(header.kind(), sources.len(), result.0).0));
        for &(side, index) in sources {
            self.words.push(self.words[firsts[side] + index]);
        }
        merged
    }
}
