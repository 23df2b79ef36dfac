//! Reads the terms, types, parameters and steps off a node.

use crate::SyntaxKind::{self, *};

pub type Element<'a> = hop_syntax_core::Element<'a, SyntaxKind>;

/// What HOP's grammar says of an [`Element`].
pub trait Parts<'a> {
    /// The children that are terms.
    fn terms(self) -> impl Iterator<Item = Element<'a>> + Clone;
    /// The children that are types or lists of parameter types.
    fn types(self) -> impl Iterator<Item = Element<'a>> + Clone;
    /// The parameters of a `Definition`, a `Field` or a `Lambda`.
    fn parameters(self) -> impl Iterator<Item = Parameter<'a>> + Clone;
    /// The steps of a `Steps` or a `Variant`.
    fn steps(self) -> impl Iterator<Item = Step<'a>> + Clone;
    /// The element under the `Item` that says what it is, such as a `Definition`.
    fn content(self) -> Option<Element<'a>>;
}

impl<'a> Parts<'a> for Element<'a> {
    fn terms(self) -> impl Iterator<Item = Element<'a>> + Clone {
        self.children_with_trivia().filter(|child| child.kind().is_term())
    }

    fn types(self) -> impl Iterator<Item = Element<'a>> + Clone {
        self.children_with_trivia().filter(|child| child.kind().is_type())
    }

    fn parameters(self) -> impl Iterator<Item = Parameter<'a>> + Clone {
        self.children().skip(1).map_while(|child| {
            let names = match child.kind() {
                Binder => Names::Plain,
                NamedParameters => Names::Listed,
                OpenParameters => Names::All,
                _ => return None,
            };
            Some(Parameter { element: child, names })
        })
    }

    fn steps(self) -> impl Iterator<Item = Step<'a>> + Clone {
        self.children().skip(1).filter_map(|child| match child.kind() {
            Bang => Some(Step::Close),
            Bind => {
                Some(Step::Bind { whole: child, label: child.child(Label)?, value: child.terms().next()? })
            }
            kind => kind.is_term().then_some(Step::Apply(child)),
        })
    }

    fn content(self) -> Option<Element<'a>> {
        self.children().next().filter(|child| !matches!(child.kind(), Error | End))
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
    Close,
}
