//! Frozen types, and their way out of and into a store.

use hop_base::Name;
use rustc_hash::FxHashMap;

use super::{Edge, Head, Id, Origin, Store, TOP_LEVEL, Ty, store::Node};

/// A graph. It holds no positions, so an edit that keeps a type keeps its scheme.
///
/// Its origins are kept apart from it: one for each node, and then one for each label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scheme {
    nodes: Box<[Shape]>,
    edges: Box<[Branch]>,
    labels: Box<[Name]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Shape {
    head: Head,
    in_template: bool,
    /// Its edges end where those of the next node start.
    first_edge: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Branch {
    to: u32,
    /// An index of the labels, which for an edge without one is past their end.
    label: u32,
}

#[derive(Default)]
struct Builder {
    nodes: Vec<Shape>,
    edges: Vec<Branch>,
    labels: Vec<Name>,
}

impl Builder {
    /// Its edges are those that are added before the next node.
    fn node(&mut self, head: Head, in_template: bool) {
        self.nodes.push(Shape { head, in_template, first_edge: self.edges.len() as u32 });
    }

    fn edge(&mut self, label: Option<Name>, to: u32) {
        self.edges.push(Branch { to, label: label.map_or(u32::MAX, |_| self.labels.len() as u32) });
        self.labels.extend(label);
    }

    /// It copies, since an allocator need not take back the spare room of a vector.
    fn finish(self) -> Scheme {
        Scheme { nodes: self.nodes[..].into(), edges: self.edges[..].into(), labels: self.labels[..].into() }
    }
}

impl Scheme {
    pub(crate) const ROOT: u32 = 0;

    /// `'a`, which fits wherever it is used.
    pub(crate) fn anything() -> Self {
        let mut builder = Builder::default();
        builder.node(Head::Parameter(0), false);
        builder.finish()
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

    fn branches(&self, node: u32) -> &[Branch] {
        let end = self.nodes.get(node as usize + 1).map_or(self.edges.len(), |next| next.first_edge as usize);
        &self.edges[self.nodes[node as usize].first_edge as usize..end]
    }

    fn label(&self, branch: Branch) -> Option<Name> {
        self.labels.get(branch.label as usize).copied()
    }

    /// The index of the origin of a branch's label.
    fn label_part(&self, branch: Branch) -> usize {
        self.nodes.len() + branch.label as usize
    }

    pub(crate) fn edges(&self, node: u32) -> impl Iterator<Item = (Option<Name>, u32)> {
        self.branches(node).iter().map(|branch| (self.label(*branch), branch.to))
    }

    /// The children of `node`, if it has this head and this many.
    pub(crate) fn children<const N: usize>(&self, node: u32, head: Head) -> Option<[u32; N]> {
        let branches =
            <[Branch; N]>::try_from(self.branches(node)).ok().filter(|_| self.head(node) == head)?;
        Some(branches.map(|branch| branch.to))
    }

    /// For a record with this field present: the node of its type, and the index of the label's origin.
    pub(crate) fn present_field(&self, label: Name) -> Option<(u32, usize)> {
        let [row] = self.children(Self::ROOT, Head::Record)?;
        let (_, fields) = self.branches(row).split_last().filter(|_| self.head(row) == Head::Row)?;
        let field = fields[fields.binary_search_by_key(&Some(label), |field| self.label(*field)).ok()?];
        let [flag, ty] = self.children(field.to, Head::Field)?;
        (self.head(flag) == Head::Present).then_some((ty, self.label_part(field)))
    }

    /// The scheme of what `root` reaches, and for each of its origins the index of that origin here.
    pub(crate) fn part(&self, root: u32) -> (Self, Vec<usize>) {
        let (mut order, mut numbers) = (vec![root], FxHashMap::from_iter([(root, Self::ROOT)]));
        let (mut part, mut label_parts) = (Builder::default(), Vec::new());
        while let Some(&node) = order.get(part.nodes.len()) {
            part.node(self.head(node), self.in_template(node));
            for &branch in self.branches(node) {
                let number = *numbers.entry(branch.to).or_insert_with(|| {
                    order.push(branch.to);
                    order.len() as u32 - 1
                });
                part.edge(self.label(branch), number);
                label_parts.extend(self.label(branch).map(|_| self.label_part(branch)));
            }
        }
        (part.finish(), order.into_iter().map(|node| node as usize).chain(label_parts).collect())
    }

    /// The index of the origin of each occurrence of `label`.
    pub(crate) fn parts_labelled(&self, label: Name) -> impl Iterator<Item = usize> {
        let labels = self.labels.iter().zip(self.nodes.len()..);
        labels.filter(move |(other, _)| **other == label).map(|(_, part)| part)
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
        let (mut scheme, mut label_origins, mut parameters) = (Builder::default(), Vec::new(), 0);
        while let Some(&ty) = order.get(scheme.nodes.len()) {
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
            scheme.node(head, node.in_template && node.edge_count > 0);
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
                scheme.edge(edge.label, index);
                label_origins.extend(edge.label.map(|_| edge.origin));
            }
        }
        _ = self.spend(order.len());
        let origins = order.iter().map(|ty| self.node(*ty).origin).chain(label_origins).collect();
        (scheme.finish(), origins)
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
        self.nodes.reserve(scheme.nodes.len());
        self.edges.reserve(scheme.edges.len());
        for (index, shape) in scheme.nodes.iter().enumerate() {
            let head = match shape.head {
                Head::Parameter(at) => given.get(at as usize).map_or(Head::Variable, |ty| Head::Link(*ty)),
                head => head,
            };
            let edges = scheme.branches(index as u32).iter().map(|&branch| {
                let label = scheme.label(branch);
                let origin = label.map_or_else(Origin::default, |_| origin_of(scheme.label_part(branch)));
                Edge { to: Ty(base + branch.to), label, origin }
            });
            let ty = self.add_with_edges(head, edges, level, origin_of(index));
            self.node_mut(ty).in_template = shape.in_template;
        }
        Ty(base)
    }
}
