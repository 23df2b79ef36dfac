//! Collects a [`Body`] together with its source map.

use hop_base::{Name, TextRange};
use la_arena::{Arena, ArenaMap, Idx};

use crate::{Body, BodyMap, Expr, ExprId, LabelId, Reference};

/// It starts with no levels or binders. It can be used again, and then allocates only what it gives away.
#[derive(Default)]
pub struct BodyBuilder {
    pub(crate) exprs: Located<Expr>,
    pub(crate) references: Arena<Reference>,
    labels: Located<Name>,
}

impl BodyBuilder {
    pub fn expr(&mut self, expr: Expr, range: TextRange) -> ExprId {
        self.exprs.add(expr, range)
    }

    pub fn label(&mut self, label: Name, range: TextRange) -> LabelId {
        self.labels.add(label, range)
    }

    pub fn global(&mut self, name: Name) -> Expr {
        Expr::Global(self.references.alloc(Reference { name, member: None }))
    }

    pub(crate) fn located(&self, label: LabelId) -> (Name, TextRange) {
        (self.labels[label], self.labels.range(label))
    }

    pub fn finish(&mut self, root: ExprId) -> (Body, BodyMap) {
        let ((exprs, expr_map), (labels, label_map)) = (self.exprs.take(), self.labels.take());
        let references = self.references.clone();
        self.references.clear();
        let body = Body { exprs, levels: Arena::new(), binders: Arena::new(), references, labels, root };
        (body, BodyMap { exprs: expr_map, labels: label_map, ..BodyMap::default() })
    }
}

/// An arena in the making, with a range for each entry.
pub(crate) struct Located<T> {
    values: Vec<T>,
    ranges: Vec<TextRange>,
}

impl<T> Default for Located<T> {
    fn default() -> Self {
        Self { values: Vec::new(), ranges: Vec::new() }
    }
}

pub(crate) fn index<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}

impl<T> Located<T> {
    pub(crate) fn add(&mut self, value: T, range: TextRange) -> Idx<T> {
        self.values.push(value);
        self.ranges.push(range);
        Idx::from_raw((self.values.len() as u32 - 1).into())
    }

    pub(crate) fn range(&self, id: Idx<T>) -> TextRange {
        self.ranges[index(id)]
    }

    pub(crate) fn set_range(&mut self, id: Idx<T>, range: TextRange) {
        self.ranges[index(id)] = range;
    }

    /// Moves the entries out, into storage of just their size.
    pub(crate) fn take(&mut self) -> (Arena<T>, ArenaMap<Idx<T>, TextRange>) {
        let mut arena = Arena::with_capacity(self.values.len());
        let mut map = ArenaMap::with_capacity(self.values.len());
        for (value, range) in self.values.drain(..).zip(self.ranges.drain(..)) {
            map.insert(arena.alloc(value), range);
        }
        (arena, map)
    }
}

impl<T> std::ops::Index<Idx<T>> for Located<T> {
    type Output = T;

    fn index(&self, id: Idx<T>) -> &T {
        &self.values[index(id)]
    }
}

impl<T> std::ops::IndexMut<Idx<T>> for Located<T> {
    fn index_mut(&mut self, id: Idx<T>) -> &mut T {
        &mut self.values[index(id)]
    }
}
