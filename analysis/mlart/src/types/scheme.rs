//! Frozen types, and their way out of and into a store.

use std::ops::Range;

use hop_base::Name;
use rustc_hash::FxHashMap;

use super::{Edge, Head, Id, Origin, Store, TOP_LEVEL, Ty, store::Node};

/// A graph. It holds no positions, so an edit that keeps a type keeps its scheme.
///
/// Its origins are kept apart from it: one for each node, and then one for each edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scheme {
    nodes: Box<[Shape]>,
    edges: Box<[(Option<Name>, u32)]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Shape {
    head: Head,
    in_template: bool,
    edges: Range<u32>,
}

impl Scheme {
    pub(crate) const ROOT: u32 = 0;

    /// `'a`, which fits wherever it is used.
    pub(crate) fn anything() -> Self {
        let node = Shape { head: Head::Parameter(0), in_template: false, edges: 0..0 };
        Self { nodes: Box::new([node]), edges: Box::new([]) }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn head(&self, node: u32) -> Head {
        self.nodes[node as usize].head
    }

    pub(crate) fn heads(&self) -> impl Iterator<Item = Head> {
        self.nodes.iter().map(|node| node.head)
    }

    pub(crate) fn has_weak(&self) -> bool {
        self.heads().any(|head| matches!(head, Head::Weak(_)))
    }

    pub(crate) fn in_template(&self, node: u32) -> bool {
        self.nodes[node as usize].in_template
    }

    pub(crate) fn edges(&self, node: u32) -> &[(Option<Name>, u32)] {
        let edges = &self.nodes[node as usize].edges;
        &self.edges[edges.start as usize..edges.end as usize]
    }

    /// For a record with this field present: the node of its type, and the index of the label's origin.
    pub(crate) fn present_field(&self, label: Name) -> Option<(u32, usize)> {
        let (Head::Record, &[(_, row)]) = (self.head(Self::ROOT), self.edges(Self::ROOT)) else {
            return None;
        };
        let (_, fields) = self.edges(row).split_last().filter(|_| self.head(row) == Head::Row)?;
        let at = fields.binary_search_by_key(&Some(label), |(label, _)| *label).ok()?;
        let (Head::Field, &[(_, flag), (_, ty)]) = (self.head(fields[at].1), self.edges(fields[at].1)) else {
            return None;
        };
        let part = self.nodes.len() + self.nodes[row as usize].edges.start as usize + at;
        (self.head(flag) == Head::Present).then_some((ty, part))
    }

    /// The scheme of what `root` reaches, and for each of its origins the index of that origin here.
    pub(crate) fn part(&self, root: u32) -> (Self, Vec<usize>) {
        let (mut order, mut numbers) = (vec![root as usize], FxHashMap::from_iter([(root, 0)]));
        let (mut nodes, mut edges, mut edge_parts) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(shape) = order.get(nodes.len()).map(|node| &self.nodes[*node]) {
            let first = edges.len() as u32;
            for at in shape.edges.start as usize..shape.edges.end as usize {
                let (label, to) = self.edges[at];
                let number = *numbers.entry(to).or_insert_with(|| {
                    order.push(to as usize);
                    order.len() as u32 - 1
                });
                edges.push((label, number));
                edge_parts.push(self.nodes.len() + at);
            }
            nodes.push(Shape { edges: first..edges.len() as u32, ..*shape });
        }
        order.extend(edge_parts);
        (Self { nodes: nodes.into(), edges: edges.into() }, order)
    }

    /// The index of the origin of each occurrence of `label`.
    pub(crate) fn parts_labelled(&self, label: Name) -> impl Iterator<Item = usize> {
        let edges = self.edges.iter().zip(self.nodes.len()..);
        edges.filter(move |((other, _), _)| *other == Some(label)).map(|(_, part)| part)
    }
}

impl Store<'_> {
    /// Freezes `root`. `variable` tells what a variable becomes; `None` quantifies it.
    pub(crate) fn export(
        &mut self,
        root: Ty,
        mut variable: impl FnMut(Ty, &Node) -> Option<Head>,
    ) -> (Scheme, Box<[Origin]>) {
        self.begin_traversal();
        let mut order = vec![self.find(root)];
        self.note(order[0], 0);
        let (mut nodes, mut edges, mut label_origins, mut parameters) =
            (Vec::new(), Vec::new(), Vec::new(), 0);
        while let Some(&ty) = order.get(nodes.len()) {
            let node = *self.node(ty);
            let head = match node.head {
                Head::Variable => variable(ty, &node).unwrap_or_else(|| {
                    parameters += 1;
                    Head::Parameter(parameters - 1)
                }),
                head => head,
            };
            let outgoing = if head == Head::Row {
                let (mut fields, rest) = self.fields(ty);
                fields.push(Edge::plain(rest));
                fields
            } else {
                self.edges(ty).into()
            };
            let first = edges.len() as u32;
            for edge in outgoing {
                let to = self.find(edge.to);
                // Whether two uses of `int` are one node is an accident, which must not show in the scheme.
                let is_constant = matches!(self.node(to).head, Head::Data(_) | Head::Present | Head::Absent)
                    && self.node(to).edge_count == 0;
                let index = self.noted(to).filter(|_| !is_constant).unwrap_or_else(|| {
                    order.push(to);
                    order.len() as u32 - 1
                });
                self.note(to, index);
                edges.push((edge.label, index));
                label_origins.push(edge.origin);
            }
            let in_template = node.in_template && node.edge_count > 0;
            nodes.push(Shape { head, in_template, edges: first..edges.len() as u32 });
        }
        _ = self.spend(nodes.len());
        let origins = order.iter().map(|ty| self.node(*ty).origin).chain(label_origins).collect();
        (Scheme { nodes: nodes.into(), edges: edges.into() }, origins)
    }

    /// Freezes `root` for display: a variable of the top level is weak, and any other is quantified.
    pub(crate) fn snapshot(&mut self, root: Ty) -> Scheme {
        self.export(root, |ty, node| {
            (node.level == TOP_LEVEL).then_some(Head::Weak(Id { phrase: Id::BUILT_IN, index: ty.0 }))
        })
        .0
    }

    /// An instance of `scheme` with no origins, whose parameters a [snapshot](Self::snapshot) quantifies again.
    pub(crate) fn thaw(&mut self, scheme: &Scheme) -> Ty {
        self.import(scheme, &[], TOP_LEVEL + 1, |_| Origin::default())
    }

    /// An instance of `scheme`, whose first parameters are `given`. Its nodes are the last of the store, and
    /// those that are weak are still to be [resolved](super::Weaks::resolve).
    pub(crate) fn import(
        &mut self,
        scheme: &Scheme,
        given: &[Ty],
        level: u32,
        origin_of: impl Fn(usize) -> Origin,
    ) -> Ty {
        let base = self.nodes.len() as u32;
        for (index, shape) in scheme.nodes.iter().enumerate() {
            let head = match shape.head {
                Head::Parameter(at) => given.get(at as usize).map_or(Head::Variable, |ty| Head::Link(*ty)),
                head => head,
            };
            let edges = (shape.edges.start as usize..shape.edges.end as usize).map(|at| {
                let (label, to) = scheme.edges[at];
                let origin = label.map_or_else(Origin::default, |_| origin_of(scheme.nodes.len() + at));
                Edge { to: Ty(base + to), label, origin }
            });
            let ty = self.add_with_edges(head, edges, level, origin_of(index));
            self.node_mut(ty).in_template = shape.in_template;
        }
        Ty(base)
    }
}
