//! A view of a tree that knows its positions. It borrows rowan's green nodes, so a walk allocates nothing.

use std::marker::PhantomData;

use rowan::{GreenNode, GreenNodeData, GreenTokenData, NodeOrToken, TextRange, TextSize};

use crate::Kind;

/// A node or a token, with its place.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a, K> {
    green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>,
    kind: K,
    range: TextRange,
}

/// The children of a node, trivia included.
#[derive(Clone, Debug)]
struct Children<'a, K> {
    greens: Option<rowan::Children<'a>>,
    offset: TextSize,
    kind: PhantomData<K>,
}

impl<'a, K: Kind> Iterator for Children<'a, K> {
    type Item = Element<'a, K>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let element = Element::new(self.greens.as_mut()?.next()?, self.offset);
        self.offset = element.range.end();
        Some(element)
    }
}

impl<'a, K: Kind> Element<'a, K> {
    /// The view of a tree whose text starts at `offset`.
    pub fn root(green: &'a GreenNode, offset: TextSize) -> Self {
        Self::new(NodeOrToken::Node(green), offset)
    }

    #[inline]
    fn new(green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>, offset: TextSize) -> Self {
        Self { green, kind: green.kind().0.into(), range: TextRange::at(offset, green.text_len()) }
    }

    pub fn kind(self) -> K {
        self.kind
    }

    pub fn range(self) -> TextRange {
        self.range
    }

    pub fn is_token(self) -> bool {
        self.green.as_token().is_some()
    }

    /// A token's text. That of a node is empty.
    pub fn text(self) -> &'a str {
        self.green.into_token().map_or("", GreenTokenData::text)
    }

    pub fn children_with_trivia(self) -> impl Iterator<Item = Self> + Clone {
        let greens = self.green.into_node().map(GreenNodeData::children);
        Children { greens, offset: self.range.start(), kind: PhantomData }
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.children_with_trivia().filter(|child| !child.kind.is_trivia())
    }

    pub fn children_of(self, kind: K) -> impl Iterator<Item = Self> + Clone {
        self.children_with_trivia().filter(move |child| child.kind == kind)
    }

    pub fn child(self, kind: K) -> Option<Self> {
        self.children_of(kind).next()
    }

    /// This element and those inside it that hold `range`, outermost first. An earlier child wins a tie.
    pub fn path_to(self, range: TextRange) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), move |element| {
            element.children().find(|child| child.range.contains_range(range))
        })
    }
}
