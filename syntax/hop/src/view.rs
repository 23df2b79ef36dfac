//! Typed views of a tree. They borrow rowan's green nodes, so a walk allocates nothing.

use hop_syntax_core::{GreenNode, Kind, TextRange, TextSize};
use rowan::{GreenNodeData, GreenTokenData, NodeOrToken};

use crate::SyntaxKind::{self, *};

/// A node or a token, with its place.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>,
    kind: SyntaxKind,
    range: TextRange,
}

/// The children of a node, trivia included.
#[derive(Clone, Debug)]
struct Children<'a> {
    greens: Option<rowan::Children<'a>>,
    offset: TextSize,
}

impl<'a> Iterator for Children<'a> {
    type Item = Element<'a>;

    #[inline]
    fn next(&mut self) -> Option<Element<'a>> {
        let element = Element::new(self.greens.as_mut()?.next()?, self.offset);
        self.offset = element.range.end();
        Some(element)
    }
}

impl<'a> Element<'a> {
    /// The view of a tree whose text starts at `offset`.
    pub fn root(green: &'a GreenNode, offset: TextSize) -> Self {
        Self::new(NodeOrToken::Node(green), offset)
    }

    #[inline]
    fn new(green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>, offset: TextSize) -> Self {
        Self { green, kind: green.kind().0.into(), range: TextRange::at(offset, green.text_len()) }
    }

    pub fn kind(self) -> SyntaxKind {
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

    pub fn children_with_trivia(self) -> impl Iterator<Item = Element<'a>> + Clone {
        Children { greens: self.green.into_node().map(GreenNodeData::children), offset: self.range.start() }
    }

    pub fn children(self) -> impl Iterator<Item = Element<'a>> + Clone {
        self.children_with_trivia().filter(|child| !child.kind.is_trivia())
    }

    pub fn children_of(self, kind: SyntaxKind) -> impl Iterator<Item = Element<'a>> + Clone {
        self.children_with_trivia().filter(move |child| child.kind == kind)
    }

    pub fn child(self, kind: SyntaxKind) -> Option<Element<'a>> {
        self.children_of(kind).next()
    }

    /// The children that are terms.
    pub fn terms(self) -> impl Iterator<Item = Element<'a>> + Clone {
        self.children_with_trivia().filter(|child| child.is_term())
    }

    /// The children that are types or lists of parameter types.
    pub fn types(self) -> impl Iterator<Item = Element<'a>> + Clone {
        self.children_with_trivia().filter(|child| child.is_type())
    }

    /// The parameters of a `Definition`, a `Field` or a `Lambda`.
    pub fn parameters(self) -> impl Iterator<Item = Parameter<'a>> + Clone {
        self.children().skip(1).map_while(|child| {
            let names = match child.kind {
                Binder => Names::Plain,
                NamedParameters => Names::Listed,
                OpenParameters => Names::All,
                _ => return None,
            };
            Some(Parameter { element: child, names })
        })
    }

    /// The steps of a `Steps` or a `Variant`.
    pub fn steps(self) -> impl Iterator<Item = Step<'a>> + Clone {
        self.children().skip(1).filter_map(|child| match child.kind {
            Bang => Some(Step::Close(child)),
            Bind => {
                Some(Step::Bind { whole: child, label: child.child(Label)?, value: child.terms().next()? })
            }
            _ => child.is_term().then_some(Step::Apply(child)),
        })
    }

    pub fn is_term(self) -> bool {
        let is_leaf =
            matches!(self.kind, Name | Int | Float | String | Hole | Unknown | Escape | Scoped | Missing);
        let is_bracketed = matches!(self.kind, Parenthesized | Quote | Record | Extension | Variant | List);
        is_leaf || is_bracketed || matches!(self.kind, Lambda | Block | Binary | Negation | Steps | Selection)
    }

    pub fn is_type(self) -> bool {
        let is_bracketed = matches!(
            self.kind,
            ParenthesizedType | ParameterTypes | RecordType | ExtensionType | VariantType
        );
        is_bracketed || matches!(self.kind, Name | NamedType | WhereType | ArrowType | BinaryType | Missing)
    }

    /// The element under the `Item` that says what it is, such as a `Definition`.
    pub fn content(self) -> Option<Element<'a>> {
        self.children().next().filter(|child| !matches!(child.kind, Error | End))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter<'a> {
    pub element: Element<'a>,
    pub names: Names,
}

/// Which names a parameter binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Names {
    /// `x`
    Plain,
    /// `(x y)`
    Listed,
    /// `(*)`
    All,
}

impl<'a> Parameter<'a> {
    /// The `level` of `level@(x y)`.
    pub fn level_name(self) -> Option<Element<'a>> {
        self.element.child(Qualifier)
    }

    pub fn binders(self) -> impl Iterator<Item = Element<'a>> {
        (self.names == Names::Plain)
            .then_some(self.element)
            .into_iter()
            .chain(self.element.children_of(Binder))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    Apply(Element<'a>),
    Bind { whole: Element<'a>, label: Element<'a>, value: Element<'a> },
    Close(Element<'a>),
}
