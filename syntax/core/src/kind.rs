//! The kinds of a language's tokens and nodes, and the rowan types over them.

use std::{fmt::Debug, hash::Hash, marker::PhantomData};

/// What the shared code needs to know of a language's kinds. Declare the enum with [`syntax_kinds!`].
pub trait Kind: Copy + Ord + Hash + Debug + Into<u16> + From<u16> + 'static {
    /// What the parser sees past the last token. It is never in a tree.
    const EOF: Self;
    /// The node around tokens that the parser skipped.
    const ERROR: Self;

    fn is_whitespace(self) -> bool;
    fn is_comment(self) -> bool;

    #[inline]
    fn is_trivia(self) -> bool {
        self.is_whitespace() || self.is_comment()
    }
}

/// Declares an enum of kinds, with its conversions from and to rowan's `u16`.
#[macro_export]
macro_rules! syntax_kinds {
    ($(#[$meta:meta])* $vis:vis enum $name:ident { $($(#[$variant_meta:meta])* $variant:ident),* $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        $vis enum $name { $($(#[$variant_meta])* $variant),* }

        impl From<u16> for $name {
            #[inline]
            fn from(raw: u16) -> Self {
                const ALL: &[$name] = &[$($name::$variant),*];
                ALL[usize::from(raw)]
            }
        }

        impl From<$name> for u16 {
            #[inline]
            fn from(kind: $name) -> u16 {
                kind as u16
            }
        }
    };
}

/// The rowan language whose kinds are `K`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lang<K>(PhantomData<K>);

impl<K: Kind> rowan::Language for Lang<K> {
    type Kind = K;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> K {
        K::from(raw.0)
    }

    fn kind_to_raw(kind: K) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind.into())
    }
}

pub type SyntaxNode<K> = rowan::SyntaxNode<Lang<K>>;
pub type SyntaxToken<K> = rowan::SyntaxToken<Lang<K>>;
pub type SyntaxElement<K> = rowan::SyntaxElement<Lang<K>>;
