//! The mutable graph of types, with the trail that undoes a failed unification.

use hop_base::{Budget, Exhausted, Name};
use smallvec::SmallVec;

use super::{Head, Origin};

/// The level of what is never generalised: a weak variable, or a type with no variable.
pub(crate) const TOP_LEVEL: u32 = 0;

/// The level of a generalised variable, and of every node that holds one.
pub(crate) const GENERIC: u32 = u32::MAX;

/// A node or an edge costs this many steps, so that the budget bounds memory too.
const STEPS_TO_ALLOCATE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Ty(pub(super) u32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) to: Ty,
    pub(crate) label: Option<Name>,
    /// Of the label.
    pub(crate) origin: Origin,
}

impl Edge {
    pub(crate) fn plain(to: Ty) -> Self {
        Self { to, label: None, origin: Origin::default() }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) head: Head,
    pub(super) first_edge: u32,
    pub(super) edge_count: u32,
    /// At least the level of every variable, and the scope of every Skolem type, that the node holds.
    pub(crate) level: u32,
    /// The node is a row: it lies in a template, and not under `[ ]`.
    pub(crate) in_template: bool,
    /// It is part of the type of a `dynamic`, so nothing may generalise it.
    pub(super) is_pending: bool,
    pub(crate) origin: Origin,
    /// The traversal that last saw this node, and what that traversal noted.
    visit: (u32, u32),
}

pub(crate) struct Store<'a> {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    /// The head, level and pendingness that each changed node had.
    trail: Vec<(Ty, Head, u32, bool)>,
    traversal: u32,
    budget: Budget<'a>,
    /// How many nodes and edges one instance of a local variable's type may have.
    pub(crate) largest_instance: usize,
    /// A label whose flow is wanted, and the pairs of its origins that unification has found to be one field.
    pub(crate) watched: Option<(Name, Vec<(Origin, Origin)>)>,
}

impl<'a> Store<'a> {
    pub(crate) fn new(budget: Budget<'a>) -> Self {
        let (nodes, edges, trail) = Default::default();
        Self { nodes, edges, trail, traversal: 0, budget, largest_instance: usize::MAX, watched: None }
    }

    /// For work that is bounded by the size of what it is given.
    pub(crate) fn unbounded() -> Self {
        Self::new(Budget::new(u64::MAX, &|| {}))
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.budget.spend(steps)
    }

    /// Spends all that is left of the budget.
    pub(super) fn give_up(&mut self) {
        self.budget = Budget::new(0, &|| {});
        self.charge_for(1);
    }

    /// The budget stays spent, so the next step that can fail finds out.
    fn charge_for(&mut self, allocations: usize) {
        _ = self.spend(allocations * STEPS_TO_ALLOCATE);
    }

    pub(crate) fn variable(&mut self, level: u32, origin: Origin) -> Ty {
        self.add(Head::Variable, [], level, origin)
    }

    pub(crate) fn add(
        &mut self,
        head: Head,
        children: impl IntoIterator<Item = Ty>,
        level: u32,
        origin: Origin,
    ) -> Ty {
        self.add_with_edges(head, children.into_iter().map(Edge::plain), level, origin)
    }

    /// `fields` are sorted by label, so any bundles come first.
    pub(crate) fn row(&mut self, fields: &[Edge], rest: Ty, level: u32, origin: Origin) -> Ty {
        if fields.is_empty() {
            return rest;
        }
        let row =
            self.add_with_edges(Head::Row, fields.iter().copied().chain([Edge::plain(rest)]), level, origin);
        self.mark_as_template(row)
    }

    pub(crate) fn mark_as_template(&mut self, ty: Ty) -> Ty {
        self.node_mut(ty).in_template = true;
        ty
    }

    pub(super) fn add_with_edges(
        &mut self,
        head: Head,
        edges: impl IntoIterator<Item = Edge>,
        level: u32,
        origin: Origin,
    ) -> Ty {
        let first_edge = self.edges.len() as u32;
        self.edges.extend(edges);
        let edge_count = self.edges.len() as u32 - first_edge;
        self.charge_for(1 + edge_count as usize);
        let (in_template, is_pending, visit) = (false, false, (0, 0));
        self.nodes.push(Node { head, first_edge, edge_count, level, in_template, is_pending, origin, visit });
        Ty(self.nodes.len() as u32 - 1)
    }

    /// Every node so far.
    pub(crate) fn all(&self) -> impl Iterator<Item = Ty> + use<> {
        (0..self.nodes.len() as u32).map(Ty)
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn node(&self, ty: Ty) -> &Node {
        &self.nodes[ty.0 as usize]
    }

    pub(super) fn node_mut(&mut self, ty: Ty) -> &mut Node {
        &mut self.nodes[ty.0 as usize]
    }

    /// The head of what `ty` has become.
    pub(crate) fn head(&mut self, ty: Ty) -> Head {
        let ty = self.find(ty);
        self.node(ty).head
    }

    /// Changes what a node is, outside any unification.
    pub(crate) fn set_head(&mut self, ty: Ty, head: Head) {
        self.node_mut(ty).head = head;
    }

    /// Changes a node into another head and children, outside any unification.
    pub(crate) fn replace(&mut self, ty: Ty, head: Head, children: &[Ty]) {
        let first_edge = self.edges.len() as u32;
        self.edges.extend(children.iter().copied().map(Edge::plain));
        self.charge_for(children.len());
        let node = self.node_mut(ty);
        (node.head, node.first_edge, node.edge_count) = (head, first_edge, children.len() as u32);
    }

    pub(super) fn edge_range(&self, ty: Ty) -> std::ops::Range<usize> {
        let node = self.node(ty);
        node.first_edge as usize..(node.first_edge + node.edge_count) as usize
    }

    pub(crate) fn edges(&self, ty: Ty) -> &[Edge] {
        &self.edges[self.edge_range(ty)]
    }

    /// The children of what `ty` has become.
    pub(crate) fn children(&mut self, ty: Ty) -> SmallVec<[Ty; 4]> {
        let ty = self.find(ty);
        self.edges(ty).iter().map(|edge| edge.to).collect()
    }

    /// The children of `ty`, if it is known to have this head and this many.
    pub(crate) fn parts<const N: usize>(&mut self, ty: Ty, head: Head) -> Option<[Ty; N]> {
        let ty = self.find(ty);
        let edges = <&[Edge; N]>::try_from(self.edges(ty)).ok().filter(|_| self.node(ty).head == head)?;
        Some(edges.map(|edge| edge.to))
    }

    /// What `ty` has become.
    pub(crate) fn find(&mut self, mut ty: Ty) -> Ty {
        let mut root = ty;
        while let Head::Link(next) = self.node(root).head {
            root = next;
        }
        while let Head::Link(next) = self.node(ty).head
            && next != root
        {
            self.change(ty).head = Head::Link(root);
            ty = next;
        }
        root
    }

    /// A node, to change its head, level or pendingness in a way that can be undone.
    pub(super) fn change(&mut self, ty: Ty) -> &mut Node {
        let node = &mut self.nodes[ty.0 as usize];
        self.trail.push((ty, node.head, node.level, node.is_pending));
        node
    }

    /// Runs `step`, and undoes its changes if it fails.
    pub(super) fn transaction<T, E>(&mut self, step: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        self.trail.clear();
        let result = step(self);
        while result.is_err()
            && let Some((ty, head, level, is_pending)) = self.trail.pop()
        {
            let node = self.node_mut(ty);
            (node.head, node.level, node.is_pending) = (head, level, is_pending);
        }
        result
    }

    /// Forgets every note. Traversals do not nest.
    pub(super) fn begin_traversal(&mut self) {
        self.traversal += 1;
    }

    pub(super) fn note(&mut self, ty: Ty, note: u32) {
        self.nodes[ty.0 as usize].visit = (self.traversal, note);
    }

    pub(super) fn noted(&self, ty: Ty) -> Option<u32> {
        let (traversal, note) = self.node(ty).visit;
        (traversal == self.traversal).then_some(note)
    }

    /// The nodes that `root` reaches without passing through one at which `enter` fails.
    pub(super) fn reach(&mut self, root: Ty, enter: impl Fn(&Node) -> bool) -> SmallVec<[Ty; 16]> {
        self.begin_traversal();
        let (mut reached, mut waiting) = (SmallVec::new(), SmallVec::<[Ty; 16]>::from_slice(&[root]));
        while let Some(ty) = waiting.pop() {
            let ty = self.find(ty);
            if self.noted(ty).is_none() {
                self.note(ty, 0);
                reached.push(ty);
                if enter(self.node(ty)) {
                    waiting.extend(self.edges(ty).iter().map(|edge| edge.to));
                }
            }
        }
        _ = self.spend(reached.len());
        reached
    }

    /// Every node that `root` reaches.
    pub(crate) fn reachable(&mut self, root: Ty) -> SmallVec<[Ty; 16]> {
        self.reach(root, |_| true)
    }
}
