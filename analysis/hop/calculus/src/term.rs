//! The terms of λN, with the constants, operators and definitions that HOP adds to them.

use std::{ops::Index, sync::Arc};

use hop_terms::{GlobalId, Name, Operator};
use la_arena::{Arena, Idx};

pub type NodeId = Idx<Node>;

/// It indexes the name that the source gave the variable, if any. No two binders of a term share one.
pub type Variable = Idx<Option<Name>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub nodes: Arena<Node>,
    pub variables: Arena<Option<Name>>,
    pub root: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    /// ι, under which a positional argument is passed.
    Invisible,
    Named(Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Variable(Variable, Label),
    Lambda {
        variable: Variable,
        body: NodeId,
        origin: Origin,
    },
    Bind {
        function: NodeId,
        label: Label,
        value: NodeId,
    },
    Close(NodeId),
    /// ε
    Error,
    Constant(Constant),
    /// An operator on constants. `&&`, `||` and `<<` are translated away.
    Operation {
        operator: Operator,
        left: NodeId,
        right: NodeId,
    },
    /// The variable carries each definition under its name, in the definitions and in the body.
    Let {
        variable: Variable,
        definitions: Box<[(Label, NodeId)]>,
        body: NodeId,
    },
    /// A top-level definition. It has no `id` in a term that was translated without its program.
    Global {
        name: Name,
        id: Option<GlobalId>,
    },
    Hole,
}

/// What an abstraction was in HOP. No rule looks at it: it only tells an observer what to ask of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Function,
    Record,
    Extension,
    Variant(Name),
    /// `λx. a (b x)`
    Concatenation,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constant {
    Int(i64),
    /// The bits of an `f64`.
    Float(u64),
    String(Arc<str>),
}

impl Index<NodeId> for Term {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl Term {
    /// The definitions that the term names.
    pub(crate) fn globals(&self) -> impl Iterator<Item = GlobalId> {
        self.nodes.values().filter_map(|node| match node {
            Node::Global { id, .. } => *id,
            _ => None,
        })
    }

    /// The function and the argument, if the node is `function(ι = argument)!`.
    pub fn as_application(&self, id: NodeId) -> Option<(NodeId, NodeId)> {
        let Node::Close(bind) = self[id] else { return None };
        match self[bind] {
            Node::Bind { function, label: Label::Invisible, value } => Some((function, value)),
            _ => None,
        }
    }
}

/// A term whose root is not known yet.
#[derive(Default)]
pub(crate) struct Builder {
    nodes: Arena<Node>,
    variables: Arena<Option<Name>>,
}

impl Builder {
    pub(crate) fn add(&mut self, node: Node) -> NodeId {
        self.nodes.alloc(node)
    }

    pub(crate) fn size(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn variable(&mut self, name: Option<Name>) -> Variable {
        self.variables.alloc(name)
    }

    pub(crate) fn apply(&mut self, function: NodeId, value: NodeId) -> NodeId {
        let bind = self.add(Node::Bind { function, label: Label::Invisible, value });
        self.add(Node::Close(bind))
    }

    /// `λx. x_label`: a variant without payloads, and the selector of a field.
    pub(crate) fn tag(&mut self, label: Name) -> NodeId {
        let variable = self.variable(None);
        let body = self.add(Node::Variable(variable, Label::Named(label)));
        self.add(Node::Lambda { variable, body, origin: Origin::Variant(label) })
    }

    pub(crate) fn truth(&mut self, holds: bool) -> NodeId {
        self.tag(truth_label(holds))
    }

    pub(crate) fn finish(self, root: NodeId) -> Term {
        Term { nodes: self.nodes, variables: self.variables, root }
    }
}

pub fn truth_label(holds: bool) -> Name {
    Name::new(if holds { "true" } else { "false" })
}
