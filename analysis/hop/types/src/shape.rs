//! A type as it is written or shown: a graph, so that recursion and sharing cost nothing.

mod embed;
mod resolve;
mod validate;
mod work_out;

use hop_base::Name;
use hop_terms::TypeId;
use rustc_hash::FxHashSet;

pub(crate) use self::{
    embed::{Embedding, Variables},
    resolve::resolve,
};
use crate::head::{Head, Kind, Slot, Var};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shape {
    pub(crate) nodes: Vec<Node>,
    pub(crate) root: Var,
    /// Indexed by the `count` of a [`Kind::Variable`], of which each has one node.
    pub(crate) bounds: Vec<Bounds>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    /// Of a value's kind, [`Kind::Either`] or [`Kind::Alias`].
    pub(crate) head: Head,
    pub(crate) slots: Vec<Slot>,
    /// What an alias expands to, or what `&` or `<<` between written-out fields comes to.
    pub(crate) means: Option<Var>,
    /// What was written for it, or for the alias that it is part of.
    pub(crate) source: Option<TypeId>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) upper: Option<Var>,
    pub(crate) lower: Option<Var>,
}

/// One slot for each of `members`, in order.
pub(crate) fn listed(members: impl IntoIterator<Item = Var>) -> Vec<Slot> {
    (0..).zip(members).map(|(step, member)| Slot::at(step, member)).collect()
}

impl Shape {
    pub(crate) fn add(&mut self, head: Head, slots: Vec<Slot>) -> Var {
        self.nodes.push(Node { head, slots, means: None, source: None });
        self.nodes.len() as Var - 1
    }

    pub(crate) fn leaf(&mut self, kind: Kind) -> Var {
        self.add(Head::new(kind), Vec::new())
    }

    /// A node whose meaning is given later, as recursion needs.
    pub(crate) fn placeholder(&mut self) -> Var {
        self.leaf(Kind::Alias)
    }

    pub(crate) fn define(&mut self, placeholder: Var, meaning: Var) {
        self.nodes[placeholder as usize].means = Some(meaning);
    }

    pub(crate) fn variable(&mut self, name: Option<Name>) -> Var {
        self.bounds.push(Bounds::default());
        self.add(
            Head { label: name, ..Head::counting(Kind::Variable, self.bounds.len() as u32 - 1) },
            Vec::new(),
        )
    }

    /// The union or the intersection of some nodes.
    pub(crate) fn join(&mut self, kind: Kind, members: Vec<Var>) -> Var {
        match members[..] {
            [] if kind == Kind::Both => self.leaf(Kind::Any),
            [only] => only,
            _ => self.add(Head::new(kind), listed(members)),
        }
    }

    pub(crate) fn node(&self, node: Var) -> &Node {
        &self.nodes[node as usize]
    }

    pub(crate) fn kind(&self, node: Var) -> Kind {
        self.node(node).head.kind
    }

    pub(crate) fn bounds_of(&self, variable: Var) -> Bounds {
        self.bounds[self.node(variable).head.count as usize]
    }

    pub(crate) fn bounds_mut(&mut self, variable: Var) -> &mut Bounds {
        let index = self.node(variable).head.count as usize;
        &mut self.bounds[index]
    }

    pub(crate) fn has_no_alias(&self) -> bool {
        self.nodes.iter().all(|node| node.head.kind != Kind::Alias || node.head.label.is_none())
    }

    /// Looks through aliases. The shape must have no cycle of them.
    pub(crate) fn meaning(&self, mut node: Var) -> Var {
        while let Some(next) = self.node(node).means {
            node = next;
        }
        node
    }

    /// Looks through placeholders, but not through what has a name.
    pub(crate) fn as_written(&self, mut node: Var) -> Var {
        while let Node { head: Head { kind: Kind::Alias, label: None, .. }, means: Some(next), .. } =
            self.node(node)
        {
            node = *next;
        }
        node
    }

    /// The members of a union or an intersection, through aliases and nesting, or else the node itself.
    pub(crate) fn members(&self, node: Var, kind: Kind) -> Vec<Var> {
        let node = self.meaning(node);
        if self.kind(node) != kind {
            return vec![node];
        }
        let (mut members, mut pending, mut seen) = (Vec::new(), vec![node], FxHashSet::default());
        while let Some(next) = pending.pop().map(|next| self.meaning(next)) {
            match seen.insert(next) {
                true if self.kind(next) == kind => {
                    pending.extend(self.node(next).slots.iter().rev().map(|it| it.to))
                }
                true => members.push(next),
                false => {}
            }
        }
        members
    }
}
