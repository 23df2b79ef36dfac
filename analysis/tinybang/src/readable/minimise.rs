//! Merges the nodes of a type that unfold alike, which rolls up what contours unrolled.

use super::graph::{Node, Shape};
use crate::Interner;

/// The smallest equivalent graph, and the place in it of each of `nodes`, by partition refinement.
pub(super) fn minimise(nodes: Vec<Node>) -> (Vec<Node>, Vec<usize>) {
    let mut classes = vec![0; nodes.len()];
    let mut count = 0;
    loop {
        let mut signatures = Interner::default();
        let refined: Vec<_> =
            nodes.iter().map(|node| signatures.insert_full(signature(node, &classes)).0).collect();
        // Classes are numbered as they are first met, so an unchanged partition keeps its numbers.
        if signatures.len() == count {
            return (signatures.into_iter().collect(), classes);
        }
        (classes, count) = (refined, signatures.len());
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
