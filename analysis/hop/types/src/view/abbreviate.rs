//! Shortens a shape without changing its meaning: equal parts become one, and aliases are folded.

use std::hash::BuildHasher;

use hop_base::{Budget, Exhausted};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Rooted, unify::key_of};
use crate::{
    Abbreviation, Abbreviations,
    head::{Head, Kind, Slot, Var},
    minimise::{Automaton, representatives},
    shape::{Shape, listed},
};

impl Automaton for Shape {
    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn slots(&self, node: Var) -> &[Slot] {
        &self.node(node).slots
    }

    fn look(&self, node: Var) -> u64 {
        FxBuildHasher.hash_one(self.node(node).head)
    }

    fn looks_alike(&self, a: Var, b: Var) -> bool {
        self.node(a).head == self.node(b).head
    }
}

pub(super) fn abbreviate(
    rooted: &mut Rooted,
    aliases: &Abbreviations<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Exhausted> {
    let written: Vec<_> = (0..rooted.shape.len() as Var).map(|node| rooted.shape.as_written(node)).collect();
    redirect(rooted, &written);
    let classes = representatives(&rooted.shape, budget)?;
    redirect(rooted, &classes);
    let shape = &mut rooted.shape;
    let mut by_kind = FxHashMap::<Kind, Vec<_>>::default();
    for &(name, alias) in aliases {
        by_kind
            .entry(alias.shape.kind(alias.shape.meaning(alias.shape.root)))
            .or_default()
            .push((name, alias));
    }
    // An alias for `Int` or for a bare variable would be found everywhere, and say nothing.
    by_kind.retain(|kind, _| matches!(kind, Kind::Either | Kind::Tag | Kind::Rec | Kind::Ext | Kind::Fun));
    let mut folds = Vec::new();
    for node in (0..shape.len() as Var)
        .filter(|&node| classes[node as usize] == node && !shape.slots(node).is_empty())
    {
        for &(name, alias) in by_kind.get(&shape.kind(node)).into_iter().flatten() {
            if let Some(arguments) = arguments(shape, node, alias, budget)? {
                folds.push((node, name, arguments));
                break;
            }
        }
    }
    for (node, name, arguments) in folds {
        let arguments: Vec<_> =
            arguments.into_iter().map(|argument| argument.unwrap_or_else(|| shape.leaf(Kind::Any))).collect();
        let folded = &mut shape.nodes[node as usize];
        let expansion = std::mem::replace(&mut folded.slots, listed(arguments));
        let head = std::mem::replace(&mut folded.head, Head::labelled(Kind::Alias, name, 0));
        let meaning = shape.add(head, expansion);
        shape.define(node, meaning);
    }
    Ok(())
}

fn redirect(Rooted { shape, roots, .. }: &mut Rooted, to: &[Var]) {
    let slots = shape.nodes.iter_mut().flat_map(|node| &mut node.slots).map(|slot| &mut slot.to);
    let bounds = shape.bounds.iter_mut().flat_map(|bounds| bounds.upper.iter_mut().chain(&mut bounds.lower));
    slots.chain(bounds).chain(roots).chain([&mut shape.root]).for_each(|node| *node = to[*node as usize]);
}

/// The arguments with which an alias is exactly this node. One that the alias ignores is `None`.
fn arguments(
    shape: &Shape,
    node: Var,
    alias: &Abbreviation,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<Option<Var>>>, Exhausted> {
    let pattern = &alias.shape;
    let mut arguments = vec![None; alias.parameters];
    let (mut pending, mut seen) = (vec![(node, pattern.root)], FxHashSet::default());
    while let Some((node, part)) = pending.pop() {
        let part = pattern.meaning(part);
        if !seen.insert((node, part)) {
            continue;
        }
        let (own, theirs) = (shape.node(node), pattern.node(part));
        if theirs.head.kind == Kind::Variable {
            if arguments[theirs.head.count as usize].replace(node).is_some_and(|known| known != node) {
                return Ok(None);
            }
            continue;
        }
        budget.spend(1 + theirs.slots.len())?;
        if key_of(own.head) != key_of(theirs.head) {
            return Ok(None);
        }
        if own.head.kind == Kind::Either {
            let mut members = pattern.members(part, Kind::Either);
            if members.len() != own.slots.len() {
                return Ok(None);
            }
            let mut ours: Vec<_> = own.slots.iter().map(|slot| slot.to).collect();
            members.sort_by_key(|&member| key_of(pattern.node(member).head));
            ours.sort_by_key(|&member| key_of(shape.node(member).head));
            pending.extend(ours.into_iter().zip(members));
            continue;
        }
        let label = |slot: &Slot| (slot.key(), slot.is_optional);
        if !own.slots.iter().map(label).eq(theirs.slots.iter().map(label)) {
            return Ok(None);
        }
        pending.extend(own.slots.iter().zip(&theirs.slots).map(|(own, theirs)| (own.to, theirs.to)));
    }
    Ok(Some(arguments))
}
