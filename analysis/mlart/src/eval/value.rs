//! Values, which are freed without recursion however deep they are.

use std::{cell::RefCell, rc::Rc};

use hop_base::Name;
use smallvec::SmallVec;

use crate::{builtins::Primitive, types::Scheme};

#[derive(Clone)]
pub(crate) enum Value {
    Unit,
    Bool(bool),
    Int(i64),
    String(Rc<String>),
    Nil,
    /// The head and the tail.
    Cons(Rc<Block>),
    Tuple(Rc<Block>),
    /// Its [`Value::Labels`], and then a value for each.
    Record(Rc<Block>),
    Labels(Rc<Vec<Name>>),
    /// A constructor, by its index in the program.
    Tag(u32),
    Tagged(u32, Rc<Block>),
    Cell(Rc<RefCell<Block>>),
    /// A function of the program, and what it captured. The functions of a `let rec` share one block, and
    /// make each other from it, so that a closure never holds itself.
    Closure(u32, Rc<Block>),
    Primitive(Primitive),
    /// The value and its [`Value::Type`].
    Dynamic(Rc<Block>),
    Type(Rc<Scheme>),
}

pub(crate) struct Block(pub(super) SmallVec<[Value; 2]>);

impl Block {
    pub(super) fn of(values: impl IntoIterator<Item = Value>) -> Rc<Self> {
        Rc::new(Self(values.into_iter().collect()))
    }
}

impl Value {
    pub(super) fn string(text: impl Into<String>) -> Self {
        Self::String(Rc::new(text.into()))
    }

    pub(super) fn cons(head: Self, tail: Self) -> Self {
        Self::Cons(Block::of([head, tail]))
    }

    /// The elements of a list.
    pub(super) fn elements(&self) -> impl Iterator<Item = &Self> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Self::Cons(pair) = rest else { return None };
            rest = &pair.0[1];
            Some(&pair.0[0])
        })
    }

    /// `fields` are sorted by label.
    pub(super) fn record(fields: Vec<(Name, Self)>) -> Self {
        let labels = Self::Labels(Rc::new(fields.iter().map(|(label, _)| *label).collect()));
        Self::Record(Block::of([labels].into_iter().chain(fields.into_iter().map(|(_, value)| value))))
    }

    /// The labels and values of a record.
    pub(super) fn fields(&self) -> Option<(&[Name], &[Self])> {
        let Self::Record(block) = self else { return None };
        let [Self::Labels(labels), values @ ..] = &block.0[..] else { return None };
        Some((labels, values))
    }

    pub(super) fn field(&self, label: Name) -> Option<&Self> {
        let (labels, values) = self.fields()?;
        values.get(labels.binary_search(&label).ok()?)
    }

    /// The block inside, if nothing else holds it.
    fn into_block(self) -> Option<Block> {
        match self {
            Self::Cons(block)
            | Self::Tuple(block)
            | Self::Record(block)
            | Self::Tagged(_, block)
            | Self::Closure(_, block)
            | Self::Dynamic(block) => Rc::into_inner(block),
            Self::Cell(cell) => Rc::into_inner(cell).map(RefCell::into_inner),
            _ => None,
        }
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        while let Some(value) = self.0.pop() {
            if let Some(mut block) = value.into_block() {
                self.0.append(&mut block.0);
            }
        }
    }
}
