//! Levels: how far out a variable is known, and so whether it can be generalised and what it may hold.

use hop_base::with_stack;
use smallvec::SmallVec;

use super::{GENERIC, Head, Store, TOP_LEVEL, Ty};

impl Store<'_> {
    /// Brings everything in `ty` down to `level`, and makes it pending if `is_pending`.
    /// Fails with a Skolem type whose scope lies deeper.
    pub(super) fn lower(&mut self, ty: Ty, level: u32, is_pending: bool) -> Result<(), Ty> {
        let mut waiting = SmallVec::<[Ty; 16]>::from_slice(&[ty]);
        while let Some(ty) = waiting.pop() {
            let ty = self.find(ty);
            let node = self.node(ty);
            if node.level <= level && (node.is_pending || !is_pending) {
                continue;
            }
            if matches!(node.head, Head::Skolem { scope, .. } if scope > level) {
                return Err(ty);
            }
            let node = self.change(ty);
            node.level = node.level.min(level);
            node.is_pending |= is_pending;
            _ = self.spend(1);
            waiting.extend(self.edges(ty).iter().map(|edge| edge.to));
        }
        Ok(())
    }

    /// Keeps the variables of `ty`, and whatever they are later bound to, from being generalised.
    pub(crate) fn make_pending(&mut self, ty: Ty) {
        // No scope lies deeper than this level, so nothing can escape.
        _ = self.lower(ty, GENERIC, true);
    }

    /// Generalises the variables of `ty` that lie deeper than `level`, and returns its new level.
    /// A part with no such variable stays as it is, and all instances share it.
    pub(crate) fn generalise(&mut self, ty: Ty, level: u32) -> u32 {
        let ty = self.find(ty);
        let node = *self.node(ty);
        if node.level <= level || node.level == GENERIC {
            return node.level;
        }
        _ = self.spend(1);
        // A walk that comes back here along a cycle takes the node to be generic, which is always safe.
        self.node_mut(ty).level = GENERIC;
        let mut deepest = match node.head {
            Head::Variable if node.is_pending => level,
            Head::Variable => GENERIC,
            Head::Skolem { scope, .. } => scope,
            _ => TOP_LEVEL,
        };
        for edge in self.edge_range(ty) {
            deepest = deepest.max(with_stack(|| self.generalise(self.edges[edge].to, level)));
        }
        self.node_mut(ty).level = deepest;
        deepest
    }

    /// A copy of the generic part of `ty`, with fresh variables of `level`. If the budget is spent afterwards, the
    /// copy may be unfinished.
    pub(crate) fn instantiate(&mut self, ty: Ty, level: u32) -> Ty {
        self.begin_traversal();
        let size = |store: &Self| store.nodes.len() + store.edges.len();
        let (mut next_edge, size_before) = (self.edges.len(), size(self));
        let root = self.copy_if_generic(ty, level);
        // Each copy starts with its original's edges, which this loop then points at copies.
        while next_edge < self.edges.len() {
            if size(self) - size_before > self.largest_instance {
                self.give_up();
                break;
            }
            self.edges[next_edge].to = self.copy_if_generic(self.edges[next_edge].to, level);
            next_edge += 1;
        }
        root
    }

    fn copy_if_generic(&mut self, ty: Ty, level: u32) -> Ty {
        let ty = self.find(ty);
        let node = *self.node(ty);
        if node.level != GENERIC {
            return ty;
        }
        if let Some(copy) = self.noted(ty) {
            return Ty(copy);
        }
        let edges = SmallVec::<[_; 4]>::from_slice(self.edges(ty));
        let copy = self.add_with_edges(node.head, edges, level, node.origin);
        self.node_mut(copy).in_template = node.in_template;
        self.note(ty, copy.0);
        copy
    }
}
