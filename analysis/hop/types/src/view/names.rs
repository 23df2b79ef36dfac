//! Chooses the parts of a type that a `where` names: its recursion, and large parts that are repeated.

use hop_base::components;
use rustc_hash::FxHashSet;

use crate::{
    head::{Kind, Var},
    shape::{Bounds, Shape},
};

/// A part that occurs twice is named if it has more nodes than this.
const LARGE: u32 = 30;
/// And so is one with more than this that occurs more often.
const MIDDLING: u32 = 6;
/// Rounds of naming one node of each knot, before all that remain are named.
const MOST_ROUNDS: usize = 64;

pub(super) fn named_nodes(shape: &Shape) -> FxHashSet<Var> {
    let nodes = || 0..shape.nodes.len() as Var;
    let children = |node: Var| shape.node(node).slots.iter().map(|slot| shape.as_written(slot.to));
    let mut named = FxHashSet::default();
    let mut uses = vec![0_u32; shape.nodes.len()];
    let bounds = |node: Var| {
        let bounds =
            if shape.kind(node) == Kind::Variable { shape.bounds_of(node) } else { Bounds::default() };
        bounds.upper.into_iter().chain(bounds.lower).map(|bound| shape.as_written(bound))
    };
    let (mut order, mut index) = (vec![shape.as_written(shape.root)], 0);
    uses[order[0] as usize] = 1;
    while let Some(&node) = order.get(index) {
        index += 1;
        for child in children(node).chain(bounds(node)) {
            uses[child as usize] += 1;
            order.extend((uses[child as usize] == 1).then_some(child));
        }
    }
    let mut rank = vec![usize::MAX; shape.nodes.len()];
    order.iter().enumerate().for_each(|(index, &node)| rank[node as usize] = index);

    // Recursion reads best when it is named at a union or a record, and worst at an arrow.
    let preference = |&node: &Var| {
        let kind = match shape.kind(node) {
            Kind::Either => 0,
            Kind::Rec | Kind::Tag | Kind::Ext => 1,
            Kind::Fun => 3,
            _ => 2,
        };
        (kind, rank[node as usize])
    };
    let mut sizes = vec![1_u32; shape.nodes.len()];
    for round in 0.. {
        let (mut knots, mut large) = (Vec::new(), FxHashSet::default());
        let unnamed = |node: Var| children(node).filter(|child| !named.contains(child));
        components(
            shape.nodes.len(),
            nodes(),
            |node, out| out.extend(unnamed(node)),
            |members| {
                let node = members[0];
                if members.len() > 1 || unnamed(node).any(|child| child == node) {
                    let best = members.iter().copied().min_by_key(preference);
                    knots.extend(members.iter().filter(|&&it| round >= MOST_ROUNDS || Some(it) == best));
                    return;
                }
                let size = |child: Var| {
                    if named.contains(&child) || large.contains(&child) { 1 } else { sizes[child as usize] }
                };
                sizes[node as usize] = children(node).map(size).fold(1, u32::saturating_add);
                let (size, uses) = (sizes[node as usize], uses[node as usize]);
                if size > LARGE && uses > 1 || size > MIDDLING && uses > 2 {
                    large.insert(node);
                }
            },
        );
        if knots.is_empty() {
            named.extend(large);
            break;
        }
        named.extend::<Vec<Var>>(knots);
    }
    named
}
