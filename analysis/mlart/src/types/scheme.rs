//! Frozen types, and their way out of and into a store.

use std::ops::Range;

use hop_base::Name;
use rustc_hash::FxHashMap;

use super::{Edge, GENERIC, Head, Id, Origin, Store, Ty, store::Node};

/// A graph whose root is node 0. It holds no positions, so an edit that keeps a type keeps its scheme.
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

    pub(crate) fn in_template(&self, node: u32) -> bool {
        self.nodes[node as usize].in_template
    }

    pub(crate) fn edges(&self, node: u32) -> &[(Option<Name>, u32)] {
        let edges = &self.nodes[node as usize].edges;
        &self.edges[edges.start as usize..edges.end as usize]
    }

    /// For a record with this field present: the node of its type, and the index of the label's origin.
    pub(crate) fn present_field(&self, label: Name) -> Option<(u32, usize)> {
        let (Head::Record, &[(_, row)]) = (self.head(0), self.edges(0)) else { return None };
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

    /// Each label, with the index of its origin.
    pub(crate) fn labels(&self) -> impl Iterator<Item = (Name, usize)> {
        self.edges.iter().zip(self.nodes.len()..).filter_map(|((label, _), part)| Some(((*label)?, part)))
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
        self.export(root, |ty, node| (node.level == 0).then_some(Head::Weak(Id { phrase: 0, index: ty.0 }))).0
    }

    /// An instance of `scheme`, whose first parameters are `given`. Its nodes are the last of the store, and
    /// those that are weak are still to be [resolved](Weaks::resolve).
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

/// The nodes that stand for weak variables in one store.
#[derive(Default)]
pub(crate) struct Weaks {
    nodes: FxHashMap<Id, Ty>,
    /// Those that nothing had settled when they came in.
    unsettled: Vec<(Id, Ty)>,
    /// The names of those that are still variables, once [`Self::close`] has run.
    names: FxHashMap<Ty, Id>,
    made: u32,
}

impl Weaks {
    /// Gives a node to each weak variable of the import that starts at `root`. If one has been settled,
    /// `settled` imports what it is, at level 0; it is told the origin of the use.
    pub(crate) fn resolve<'a>(
        &mut self,
        store: &mut Store<'a>,
        root: Ty,
        mut settled: impl FnMut(&mut Store<'a>, Id, Origin) -> Option<Ty>,
    ) {
        let mut ty = root;
        while (ty.0 as usize) < store.len() {
            if let Node { head: Head::Weak(id), origin, .. } = *store.node(ty) {
                let head = match self.nodes.get(&id).copied().or_else(|| settled(store, id, origin)) {
                    Some(known) => Head::Link(known),
                    None => {
                        self.unsettled.push((id, ty));
                        Head::Variable
                    }
                };
                self.nodes.entry(id).or_insert(ty);
                store.set_head(ty, head);
                store.node_mut(ty).level = 0;
            }
            ty.0 += 1;
        }
    }

    /// Ends inference, and tells which weak variables it settled, and as what.
    pub(crate) fn close(&mut self, store: &mut Store<'_>) -> Vec<(Id, Ty)> {
        let mut settled = std::mem::take(&mut self.unsettled);
        settled.retain(|&(id, ty)| {
            let ty = store.find(ty);
            store.node(ty).head != Head::Variable || *self.names.entry(ty).or_insert(id) != id
        });
        settled
    }

    /// Freezes a type of `phrase`, naming the weak variables that are new.
    pub(crate) fn export(&mut self, store: &mut Store<'_>, root: Ty, phrase: u32) -> (Scheme, Box<[Origin]>) {
        store.export(root, |ty, node| {
            (node.level != GENERIC).then(|| {
                Head::Weak(*self.names.entry(ty).or_insert_with(|| {
                    self.made += 1;
                    Id { phrase, index: self.made }
                }))
            })
        })
    }

    /// Applies to a closed store what later phrases made of its weak variables.
    pub(crate) fn settle<'a>(
        &mut self,
        store: &mut Store<'a>,
        mut settled: impl FnMut(&mut Store<'a>, Id, Origin) -> Option<Ty>,
    ) {
        self.nodes = self.names.iter().map(|(ty, id)| (*id, *ty)).collect();
        for (ty, id) in std::mem::take(&mut self.names) {
            if let Some(root) = settled(store, id, Origin::default()) {
                self.resolve(store, root, &mut settled);
                store.set_head(ty, Head::Link(root));
            }
        }
    }
}
