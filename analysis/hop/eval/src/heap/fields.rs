//! Records and extensions, which remember the order in which their fields were first defined.
//!
//! A narrow one is an array with a shared [`Shape`]. A wide one is a persistent trie, so that an overlay
//! costs in proportion to its smaller side.

use std::rc::Rc;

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

#[derive(Default)]
pub(super) struct Shapes {
    labels: Vec<Rc<[Label]>>,
    numbers: FxHashMap<Rc<[Label]>, Shape>,
    overlays: FxHashMap<(Shape, Shape), Overlay>,
}

/// How the fields of one narrow shape go over those of another.
struct Overlay {
    result: Shape,
    width: usize,
    /// For each field of the upper shape, its index in the result.
    places: Box<[usize]>,
}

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

    #[cold]
    fn plan(&mut self, lower: Shape, upper: Shape) {
        let mut labels = self.labels[lower.0 as usize].to_vec();
        let place = |label: &Label| {
            labels.iter().position(|other| other == label).unwrap_or_else(|| {
                labels.push(*label);
                labels.len() - 1
            })
        };
        let places = self.labels[upper.0 as usize].iter().map(place).collect();
        let overlay = Overlay { result: self.intern(&labels), width: labels.len(), places };
        self.overlays.insert((lower, upper), overlay);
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
        let Some(overlay) = self.shapes.overlays.get(&shapes) else {
            self.shapes.plan(shapes.0, shapes.1);
            return self.overlay(lower, upper);
        };
        if overlay.width > MOST_NARROW_FIELDS {
            return self.wide_overlay(lower, upper);
        }
        let address = self.words.len();
        self.words.extend_from_within(lower.address()..=lower.address() + header.length());
        self.words.resize(address + 1 + overlay.width, Value::ABSENT);
        self.words[address].0 = Header::new(header.kind(), overlay.width, overlay.result.0).0;
        for (index, place) in overlay.places.iter().enumerate() {
            self.words[address + 1 + place] = self.words[upper.address() + 1 + index];
        }
        Value::object(address)
    }
}
