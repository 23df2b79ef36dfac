//! The view of a phrase's tree.

use hop_syntax_core::Element;

use crate::Kind;

/// A node or a token. Its range counts from the start of its phrase.
pub type Part<'a> = Element<'a, Kind>;

pub trait Terms: Sized {
    /// The children that are not keywords, punctuation or labels.
    fn terms(self) -> impl Iterator<Item = Self> + Clone;
}

impl Terms for Part<'_> {
    fn terms(self) -> impl Iterator<Item = Self> + Clone {
        self.children_with_trivia().filter(|part| part.kind().is_term())
    }
}
