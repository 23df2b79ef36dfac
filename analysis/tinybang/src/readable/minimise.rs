//! Merges the nodes of a type that unfold alike, which rolls up what contours unrolled.

use hop_base::with_stack;

use super::graph::{Node, Shape};
use crate::Interner;

/// The smallest equivalent graph, and the place in it of each of `nodes`.
pub(super) fn minimise(nodes: &[Node]) -> (Vec<Node>, Vec<usize>) {
    let (count, classes) = partition(nodes);
    // The first node of a class gives it the order of its fields.
    let mut first = vec![0; count];
    classes.iter().enumerate().rev().for_each(|(node, class)| first[*class] = node);
    (first.into_iter().map(|node| over_classes(&nodes[node], &classes)).collect(), classes)
}

/// How many classes of equivalent nodes there are, and the class of each node.
fn partition(nodes: &[Node]) -> (usize, Vec<usize>) {
    let mut finite = Finite {
        nodes,
        is_finite: vec![None; nodes.len()],
        classes: vec![0; nodes.len()],
        signatures: Interner::default(),
    };
    let infinite: Vec<_> = (0..nodes.len()).filter(|node| !finite.classify(*node)).collect();
    let Finite { mut classes, signatures: finite, .. } = finite;

    // Partition refinement. It takes a round for each level, which is why the finite nodes are kept out of it.
    infinite.iter().for_each(|node| classes[*node] = finite.len());
    let mut count = 0;
    loop {
        let mut signatures = Interner::default();
        let refine = |node: &usize| signatures.insert_full(signature(nodes, *node, &classes)).0;
        let refined: Vec<_> = infinite.iter().map(refine).collect();
        if signatures.len() == count {
            return (finite.len() + count, classes);
        }
        count = signatures.len();
        infinite.iter().zip(refined).for_each(|(node, class)| classes[*node] = finite.len() + class);
    }
}

/// Classifies, from the leaves up, the nodes that reach no cycle.
struct Finite<'a> {
    nodes: &'a [Node],
    is_finite: Vec<Option<bool>>,
    classes: Vec<usize>,
    signatures: Interner<Node>,
}

impl Finite<'_> {
    fn classify(&mut self, index: usize) -> bool {
        if let Some(known) = self.is_finite[index] {
            return known;
        }
        self.is_finite[index] = Some(false);
        let node = &self.nodes[index];
        let is_finite = with_stack(|| node.children.iter().all(|child| self.classify(*child)));
        if is_finite {
            self.classes[index] = self.signatures.insert_full(signature(self.nodes, index, &self.classes)).0;
            self.is_finite[index] = Some(true);
        }
        is_finite
    }
}

/// What two equivalent nodes have in common. In a row, only the order of the clauses means anything.
fn signature(nodes: &[Node], index: usize, classes: &[usize]) -> Node {
    let node = &nodes[index];
    if node.shape != Shape::Row {
        return over_classes(node, classes);
    }
    let is_ordered =
        |part: usize| !matches!(nodes[part].shape, Shape::Word(_) | Shape::Label(_) | Shape::Cell);
    let mut children = node.children.clone();
    children.sort_by_key(|part| if is_ordered(*part) { usize::MAX } else { classes[*part] });
    children.iter_mut().for_each(|child| *child = classes[*child]);
    Node { shape: node.shape, children }
}

/// The node with each child replaced by its class.
fn over_classes(node: &Node, classes: &[usize]) -> Node {
    let mut children: Vec<_> = node.children.iter().map(|child| classes[*child]).collect();
    if matches!(node.shape, Shape::Union | Shape::Clause) {
        children.sort_unstable();
        children.dedup();
    }
    Node { shape: node.shape, children }
}
