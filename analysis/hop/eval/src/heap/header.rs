//! The kinds of object, and the word that starts each one.

use crate::value::Value;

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
    /// An index in the table of strings; its length in characters. Unless it is ASCII, also the index and the
    /// byte offset of a character that was looked for, from which the next search may start.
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
    /// A variant with binds or closes. A label; for each step, its [`Action`](crate::code::Action) and value.
    pub(crate) const MESSAGE: Self = Self(13);
    /// A [`Shape`](super::Shape); the fields.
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
    pub(super) const NODE: Self = Self(19);
    /// A leaf of such a trie. A label; the field's rank in the order of definition, and its value.
    pub(super) const ENTRY: Self = Self(20);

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
    pub(super) fn has_raw_bits(self) -> bool {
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
pub(crate) struct Header(pub(super) u64);

impl Header {
    #[inline]
    pub(super) fn new(kind: Kind, length: usize, info: u32) -> Self {
        debug_assert!(length < 1 << 26, "no file is long enough to write so many parts");
        Self(1 | u64::from(kind.0) << 1 | (length as u64) << 6 | u64::from(info) << 32)
    }

    #[inline(always)]
    pub(super) fn of_word(value: Value) -> Self {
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
