//! Finds the nodes of a graph that unfold to the same tree.

use std::hash::BuildHasher;

use hop_base::{Budget, Exhausted};
use rustc_hash::FxBuildHasher;

use crate::head::Slot;

pub(crate) trait Automaton {
    fn len(&self) -> usize;
    fn slots(&self, node: u32) -> &[Slot];
    /// A hash of what [`Self::looks_alike`] compares.
    fn look(&self, node: u32) -> u64;
    /// Whether two nodes are equal, but for their slots.
    fn looks_alike(&self, a: u32, b: u32) -> bool;
}

/// For each node, the one that represents all that are equal to it.
pub(crate) fn representatives(
    graph: &impl Automaton,
    budget: &mut Budget<'_>,
) -> Result<Vec<u32>, Exhausted> {
    let hashes = tree_hashes(graph);
    let mut order: Vec<u32> = (0..graph.len() as u32).collect();
    let mut classes = order.clone();
    order.sort_unstable_by_key(|&node| (hashes[node as usize], node));
    let mut shared = Vec::new();
    for run in order.chunk_by(|&a, &b| hashes[a as usize] == hashes[b as usize]).filter(|run| run.len() > 1) {
        let mut leaders: Vec<u32> = Vec::new();
        for &node in run {
            let is_alike = |&&leader: &&u32| {
                graph.looks_alike(leader, node) && labels(graph, leader).eq(labels(graph, node))
            };
            match leaders.iter().find(is_alike) {
                Some(&leader) => classes[node as usize] = leader,
                None => leaders.push(node),
            }
        }
        shared.extend(run);
    }
    // The hashes have told apart nearly all that differ, so this usually just confirms them.
    loop {
        budget.spend(shared.len())?;
        let signature = |node: u32| {
            let children = graph.slots(node).iter().map(|slot| classes[slot.to as usize]);
            std::iter::once(classes[node as usize]).chain(children)
        };
        shared.sort_unstable_by(|&a, &b| signature(a).cmp(signature(b)).then(a.cmp(&b)));
        let mut moves = Vec::new();
        for run in shared.chunk_by(|&a, &b| signature(a).eq(signature(b))) {
            if classes[run[0] as usize] != run[0] {
                moves.extend(run.iter().map(|&node| (node, run[0])));
            }
        }
        if moves.is_empty() {
            return Ok(classes);
        }
        moves.into_iter().for_each(|(node, class)| classes[node as usize] = class);
    }
}

fn labels(graph: &impl Automaton, node: u32) -> impl Iterator<Item = Slot> {
    graph.slots(node).iter().map(|slot| Slot { to: 0, ..*slot })
}

/// Hashes each node with all of its finite subtrees. Equal nodes get equal hashes.
fn tree_hashes(graph: &impl Automaton) -> Vec<u64> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        New,
        /// Still open, or found to reach a cycle.
        Infinite,
        Finite,
    }
    let (mut hashes, mut visits) = (vec![0; graph.len()], vec![Visit::New; graph.len()]);
    let mut stack: Vec<(u32, usize)> = Vec::new();
    for start in 0..graph.len() as u32 {
        if visits[start as usize] == Visit::New {
            visits[start as usize] = Visit::Infinite;
            stack.push((start, 0));
        }
        while let Some((node, next)) = stack.pop() {
            if let Some(slot) = graph.slots(node).get(next) {
                stack.push((node, next + 1));
                if visits[slot.to as usize] == Visit::New {
                    visits[slot.to as usize] = Visit::Infinite;
                    stack.push((slot.to, 0));
                }
                continue;
            }
            let (mut hash, mut visit) = (graph.look(node), Visit::Finite);
            for slot in graph.slots(node) {
                let is_finite = visits[slot.to as usize] == Visit::Finite;
                let child = if is_finite { hashes[slot.to as usize] } else { 0 };
                hash = FxBuildHasher.hash_one((hash, slot.name, slot.occurrence, child));
                visit = if is_finite { visit } else { Visit::Infinite };
            }
            (hashes[node as usize], visits[node as usize]) = (hash, visit);
        }
    }
    hashes
}
