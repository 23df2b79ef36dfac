//! A view of a tree that knows its positions and allocates nothing.

use hop_syntax_core::{GreenNode, Kind as _, TextRange, TextSize};
use rowan::{GreenNodeData, GreenTokenData, NodeOrToken};

use crate::Kind;

/// A node or a token. Its range counts from the start of its phrase.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>,
    start: TextSize,
}

impl<'a> Part<'a> {
    pub(crate) fn root(green: &'a GreenNode) -> Self {
        Self { green: NodeOrToken::Node(green), start: TextSize::new(0) }
    }

    pub fn kind(self) -> Kind {
        Kind::from(self.green.kind().0)
    }

    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// A token's text. A node has none.
    pub fn text(self) -> &'a str {
        self.green.into_token().map_or("", GreenTokenData::text)
    }

    pub fn is_token(self) -> bool {
        self.green.as_token().is_some()
    }

    pub fn children_with_trivia(self) -> impl Iterator<Item = Part<'a>> + Clone {
        let mut next = self.start;
        self.green.into_node().into_iter().flat_map(GreenNodeData::children).map(move |green| {
            let start = next;
            next += green.text_len();
            Part { green, start }
        })
    }

    pub fn children(self) -> impl Iterator<Item = Part<'a>> + Clone {
        self.children_with_trivia().filter(|part| !part.kind().is_trivia())
    }

    /// The children that are not keywords, punctuation or labels.
    pub fn terms(self) -> impl Iterator<Item = Part<'a>> + Clone {
        self.children_with_trivia().filter(|part| part.kind().is_term())
    }

    pub fn all(self, kind: Kind) -> impl Iterator<Item = Part<'a>> + Clone {
        self.children_with_trivia().filter(move |part| part.kind() == kind)
    }

    pub fn child(self, kind: Kind) -> Option<Part<'a>> {
        self.all(kind).next()
    }

    /// This part and those inside it that hold `range`, outermost first. An earlier child wins a tie.
    pub fn path_to(self, range: TextRange) -> impl Iterator<Item = Part<'a>> {
        std::iter::successors(Some(self), move |part| {
            part.children().find(|c| c.range().contains_range(range))
        })
    }
}
