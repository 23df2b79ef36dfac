//! Values, and the search of an onion for its parts.

use std::{cell::RefCell, rc::Rc};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::program::{FunctionId, Label};

#[derive(Clone, Default)]
pub(super) enum Value {
    #[default]
    Unit,
    Int(i64),
    Object(Rc<Object>),
}

pub(super) enum Object {
    Label(Label, Value),
    Onion(Value, Value),
    Cell(RefCell<Value>),
    Closure(FunctionId, Box<[Value]>),
}

impl From<Object> for Value {
    fn from(object: Object) -> Self {
        Self::Object(Rc::new(object))
    }
}

impl Value {
    pub(super) fn object(&self) -> Option<&Object> {
        match self {
            Self::Object(object) => Some(object),
            _ => None,
        }
    }

    /// Its integers, labelled values, cells and closures, from left to right.
    pub(super) fn parts(&self) -> Parts<'_> {
        Parts { next: Some(self), pending: SmallVec::new(), onions: 0, seen: FxHashSet::default() }
    }

    pub(super) fn int(&self) -> Option<i64> {
        let int = |part: &Self| if let Self::Int(value) = part { Some(*value) } else { None };
        int(self).or_else(|| self.parts().find_map(int))
    }

    pub(super) fn cell(&self) -> Option<&RefCell<Value>> {
        self.parts()
            .find_map(|part| if let Some(Object::Cell(cell)) = part.object() { Some(cell) } else { None })
    }
}

/// Past this many onions, a search starts to remember the shared ones.
const FEW_ONIONS: usize = 256;

/// `a & a`, repeated, has exponentially many parts. Only the leftmost of its kind ever counts, so an onion
/// that is met again may be skipped.
pub(super) struct Parts<'a> {
    next: Option<&'a Value>,
    pending: SmallVec<[&'a Value; 8]>,
    onions: usize,
    seen: FxHashSet<*const Object>,
}

impl<'a> Iterator for Parts<'a> {
    type Item = &'a Value;

    #[inline]
    fn next(&mut self) -> Option<&'a Value> {
        loop {
            let value = self.next.take().or_else(|| self.pending.pop())?;
            match value {
                Value::Unit => {}
                Value::Int(_) => return Some(value),
                Value::Object(object) => {
                    let Object::Onion(left, right) = &**object else { return Some(value) };
                    self.onions += 1;
                    if self.onions < FEW_ONIONS
                        || Rc::strong_count(object) == 1
                        || self.seen.insert(Rc::as_ptr(object))
                    {
                        self.next = Some(left);
                        self.pending.push(right);
                    }
                }
            }
        }
    }
}

impl Object {
    /// Moves out the objects that only this one holds.
    #[inline]
    fn release(&mut self, orphans: &mut SmallVec<[Rc<Object>; 8]>) {
        let mut take = |value: &mut Value| {
            if let Value::Object(object) = std::mem::take(value)
                && Rc::strong_count(&object) == 1
            {
                orphans.push(object);
            }
        };
        match self {
            Self::Label(_, payload) => take(payload),
            Self::Onion(left, right) => [left, right].into_iter().for_each(take),
            Self::Cell(contents) => take(contents.get_mut()),
            Self::Closure(_, captures) => captures.iter_mut().for_each(take),
        }
    }
}

/// A long list is freed in a loop, where the derived code would recurse.
impl Drop for Object {
    fn drop(&mut self) {
        let mut orphans = SmallVec::new();
        self.release(&mut orphans);
        while let Some(orphan) = orphans.pop() {
            if let Some(mut object) = Rc::into_inner(orphan) {
                object.release(&mut orphans);
            }
        }
    }
}
