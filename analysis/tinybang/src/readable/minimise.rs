//! Merges the nodes of a type that unfold alike, which rolls up what contours unrolled.

use hop_base::with_stack;

use super::graph::{Node, Shape};
use crate::Interner;

/// The smallest equivalent graph, and the place in it of each of `nodes`.
pub(super) fn minimise(nodes: Vec<Node>) -> (Vec<Node>, Vec<usize>) {
    let mut finite = Finite {
        nodes: &nodes,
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
        let refine = |node: &usize| signatures.insert_full(signature(&nodes[*node], &classes)).0;
        let refined: Vec<_> = infinite.iter().map(refine).collect();
        // Classes are numbered as they are first met, so an unchanged partition keeps its numbers.
        if signatures.len() == count {
            return (finite.into_iter().chain(signatures).collect(), classes);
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
            self.classes[index] = self.signatures.insert_full(signature(node, &self.classes)).0;
            self.is_finite[index] = Some(true);
        }
        is_finite
    }
}

fn signature(node: &Node, classes: &[usize]) -> Node {
    let mut children: Vec<_> = node.children.iter().map(|child| classes[*child]).collect();
    if matches!(node.shape, Shape::Union | Shape::Clause) {
        children.sort_unstable();
        children.dedup();
    }
    Node { shape: node.shape, children }
}
