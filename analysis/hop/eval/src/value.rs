//! A value in one machine word, and the labels of fields and variants as small numbers.

use hop_base::Name;
use rustc_hash::FxHashMap;

/// An integer of 63 bits (`…1`), a variant without payload (`…10`), or the address of an object (`…00`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Value(pub(crate) u64);

impl Value {
    /// No value. It is the address of a black hole, so it never passes for an evaluated one.
    pub(crate) const ABSENT: Self = Self(0);

    /// `int` must fit in 63 bits. [`Heap::int`](crate::heap::Heap::int) takes any.
    #[inline]
    pub(crate) fn small(int: i64) -> Self {
        Self((int << 1 | 1) as u64)
    }

    #[inline]
    pub(crate) const fn tag(label: Label) -> Self {
        Self((label.0 as u64) << 2 | 2)
    }

    #[inline]
    pub(crate) fn boolean(holds: bool) -> Self {
        Self::tag(if holds { Label::TRUE } else { Label::FALSE })
    }

    #[inline]
    pub(crate) fn object(address: usize) -> Self {
        Self((address as u64) << 2)
    }

    #[inline]
    pub(crate) fn is_small(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(crate) fn is_tag(self) -> bool {
        self.0 & 3 == 2
    }

    #[inline]
    pub(crate) fn is_object(self) -> bool {
        self.0 & 3 == 0
    }

    #[inline]
    pub(crate) fn to_small(self) -> i64 {
        self.0 as i64 >> 1
    }

    #[inline]
    pub(crate) fn to_label(self) -> Label {
        Label((self.0 >> 2) as u32)
    }

    #[inline]
    pub(crate) fn address(self) -> usize {
        (self.0 >> 2) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label(pub(crate) u32);

/// The labels that the evaluator itself makes or recognises, in the order of their numbers.
const WELL_KNOWN: [&str; 10] = ["false", "true", "nil", "cons", "none", "some", "null", "lt", "eq", "gt"];

impl Label {
    pub(crate) const FALSE: Self = Self(0);
    pub(crate) const TRUE: Self = Self(1);
    pub(crate) const NIL: Self = Self(2);
    pub(crate) const CONS: Self = Self(3);
    pub(crate) const NONE: Self = Self(4);
    pub(crate) const SOME: Self = Self(5);
    pub(crate) const NULL: Self = Self(6);
    pub(crate) const LESS: Self = Self(7);
    pub(crate) const EQUAL: Self = Self(8);
    pub(crate) const GREATER: Self = Self(9);
}

pub(crate) struct Labels {
    names: Vec<Name>,
    numbers: FxHashMap<Name, Label>,
}

impl Default for Labels {
    fn default() -> Self {
        let mut labels = Self { names: Vec::new(), numbers: FxHashMap::default() };
        for text in WELL_KNOWN {
            labels.intern(Name::new(text));
        }
        labels
    }
}

impl Labels {
    pub(crate) fn intern(&mut self, name: Name) -> Label {
        *self.numbers.entry(name).or_insert_with(|| {
            self.names.push(name);
            Label(self.names.len() as u32 - 1)
        })
    }

    pub(crate) fn name(&self, label: Label) -> Name {
        self.names[label.0 as usize]
    }
}
