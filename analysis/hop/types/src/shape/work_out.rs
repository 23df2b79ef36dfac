//! Works out `&` and `<<` between written-out fields.

use hop_base::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Shape, listed, validate::Flaw};
use crate::{
    graph::cycles,
    head::{Head, Kind, Slot, Var, find_slot, sort_slots},
};

/// Intersections of recursive records can multiply, so working out stops somewhere.
const MOST_WORKED_NODES: usize = 100_000;

impl Shape {
    /// Checks that no type rests on itself, and gives `&` and `<<` their meanings.
    pub(super) fn work_out(&mut self) -> Result<(), Flaw> {
        self.check_cycles()?;
        let mut worker = Worker { seen: FxHashSet::default(), joins: FxHashMap::default(), shape: self };
        let most = worker.shape.nodes.len() + MOST_WORKED_NODES;
        let mut node = 0;
        while (node as usize) < worker.shape.nodes.len() {
            if worker.shape.nodes.len() > most {
                return Err(Flaw {
                    node: self.root,
                    message: "this type is too large once it is worked out",
                });
            }
            worker.work_out(node);
            node += 1;
        }
        Ok(())
    }

    /// Upper and lower bounds are followed apart, since `a <: b, b :> a` says one thing twice.
    fn check_cycles(&self) -> Result<(), Flaw> {
        let mut cyclic = None;
        for is_upward in [true, false] {
            let successors = |node: Var, out: &mut Vec<Var>| match self.kind(node) {
                Kind::Alias => out.extend(self.node(node).means),
                Kind::Either | Kind::Both => out.extend(self.node(node).slots.iter().map(|slot| slot.to)),
                Kind::Variable if is_upward => out.extend(self.bounds_of(node).upper),
                Kind::Variable => out.extend(self.bounds_of(node).lower),
                _ => {}
            };
            cycles(self.nodes.len(), 0..self.nodes.len() as Var, successors, |members| {
                cyclic = cyclic.or(members.iter().copied().max_by_key(|&it| self.node(it).source.is_some()));
            });
        }
        let message =
            "this type rests on itself\nRecursion must pass through a variant, a record or a function.";
        cyclic.map_or(Ok(()), |node| Err(Flaw { node, message }))
    }
}

struct Worker<'a> {
    shape: &'a mut Shape,
    seen: FxHashSet<Var>,
    joins: FxHashMap<(Kind, Vec<Var>), Var>,
}

impl Worker<'_> {
    /// Returns the node's meaning.
    fn work_out(&mut self, node: Var) -> Var {
        let node = self.shape.meaning(node);
        let kind = self.shape.kind(node);
        if !matches!(kind, Kind::Both | Kind::Cat) || !self.seen.insert(node) {
            return node;
        }
        let slots = self.shape.node(node).slots.clone();
        let parts: Vec<_> = slots.iter().map(|slot| with_stack(|| self.work_out(slot.to))).collect();
        let meaning =
            if kind == Kind::Both { self.intersection(node) } else { self.overlay(parts[0], parts[1]) };
        if let Some(meaning) = meaning.filter(|&meaning| meaning != node) {
            let source = self.shape.node(node).source;
            let made = &mut self.shape.nodes[meaning as usize];
            made.source = made.source.or(source);
            self.shape.define(node, meaning);
        }
        self.shape.meaning(node)
    }

    fn intersection(&mut self, node: Var) -> Option<Var> {
        let all = self.shape.members(node, Kind::Both);
        let (records, mut members): (Vec<_>, Vec<_>) =
            all.iter().partition(|&&it| self.shape.kind(it) == Kind::Rec);
        let mut bases = 0;
        members.retain(|&member| {
            let kind = self.shape.kind(member);
            let is_repeated = bases & kind.base_bit() != 0;
            bases |= kind.base_bit();
            kind != Kind::Any && !is_repeated
        });
        if records.len() > 1 {
            let mut slots: Vec<Slot> =
                records.iter().flat_map(|&it| &self.shape.node(it).slots).copied().collect();
            slots.sort_by_key(Slot::key);
            let merged = slots.chunk_by(|a, b| a.name == b.name).map(|same| {
                let to = self.join(Kind::Both, same.iter().map(|slot| slot.to));
                Slot { to, ..same[0] }
            });
            let merged = merged.collect();
            members.push(self.shape.add(Head::new(Kind::Rec), merged));
        } else {
            members.extend(records);
        }
        (members.len() < all.len() || members.len() == 1).then(|| self.shape.join(Kind::Both, members))
    }

    fn overlay(&mut self, left: Var, right: Var) -> Option<Var> {
        let kind = self.shape.kind(left);
        if !matches!(kind, Kind::Rec | Kind::Ext) || self.shape.kind(right) != Kind::Ext {
            return None;
        }
        let (lower, mut slots) = (self.shape.node(left).slots.clone(), self.shape.node(right).slots.clone());
        for slot in slots.iter_mut().filter(|slot| slot.is_optional) {
            if let Some(under) = find_slot(&lower, 0, slot.name) {
                *slot = Slot { to: self.join(Kind::Either, [under.to, slot.to]), ..under };
            }
        }
        slots.extend(lower);
        sort_slots(&mut slots);
        slots.retain(|slot| kind == Kind::Ext || !slot.is_optional);
        Some(self.shape.add(Head::new(kind), slots))
    }

    /// One node for each set of members, so that intersections of recursive records close up.
    fn join(&mut self, kind: Kind, members: impl IntoIterator<Item = Var>) -> Var {
        let mut members: Vec<_> = members.into_iter().map(|member| self.shape.as_written(member)).collect();
        members.sort_unstable();
        members.dedup();
        if let [only] = members[..] {
            return only;
        }
        *self
            .joins
            .entry((kind, members.clone()))
            .or_insert_with(|| self.shape.add(Head::new(kind), listed(members)))
    }
}
