//! A type made ready to print: every record shows its labels, equal nodes are one, and each cycle has a name.

use hop_base::Name;
use rustc_hash::FxHashMap;

use crate::{
    infer::{Role, Skolem},
    types::{Head, Origin, Scheme, Store, Weaks},
};

/// Merging equal nodes and choosing where to cut cycles take quadratic time, so larger graphs go without.
const POLISHED: usize = 1_500;

pub(super) struct Graph {
    scheme: Scheme,
    /// The first node that is equal to each.
    representative: Vec<u32>,
    /// Every cycle passes through one of these.
    is_cut: Vec<bool>,
    may_be_on_cycle: Vec<bool>,
}

impl Graph {
    /// Equal nodes are merged if there is a cycle, or if the caller `wants_sharing`.
    pub(super) fn new(scheme: &Scheme, skolems: &[Skolem], wants_sharing: bool) -> Self {
        let scheme = with_labels_exposed(scheme, skolems);
        let count = scheme.len();
        let representative = (0..count as u32).collect();
        let mut graph =
            Self { scheme, representative, is_cut: vec![false; count], may_be_on_cycle: Vec::new() };
        graph.may_be_on_cycle = graph.reaching_cycles();
        let has_cycle = graph.may_be_on_cycle[0];
        if count <= POLISHED && (has_cycle || wants_sharing) {
            graph.merge_equal_nodes();
        }
        if has_cycle {
            graph.cut_cycles();
        }
        graph
    }

    pub(super) fn root(&self) -> u32 {
        0
    }

    pub(super) fn len(&self) -> usize {
        self.scheme.len()
    }

    pub(super) fn head(&self, node: u32) -> Head {
        self.scheme.head(node)
    }

    pub(super) fn edges(&self, node: u32) -> impl Iterator<Item = (Option<Name>, u32)> {
        self.scheme.edges(node).iter().map(|&(label, to)| (label, self.representative[to as usize]))
    }

    pub(super) fn children(&self, node: u32) -> impl Iterator<Item = u32> {
        self.edges(node).map(|(_, to)| to)
    }

    pub(super) fn is_cut(&self, node: u32) -> bool {
        self.is_cut[node as usize]
    }

    /// Whether a type variable could stand for this node.
    pub(super) fn is_plain_type(&self, node: u32) -> bool {
        matches!(self.head(node), Head::Data(_) | Head::Arrow | Head::Tuple | Head::Record)
            && !self.scheme.in_template(node)
    }

    pub(super) fn is_on_cycle(&self, node: u32) -> bool {
        self.may_be_on_cycle[node as usize] && (self.len() > POLISHED || self.returns_to(node, |_| true))
    }

    fn returns_to(&self, start: u32, passes: impl Fn(u32) -> bool) -> bool {
        let (mut seen, mut waiting) = (vec![false; self.len()], vec![start]);
        while let Some(node) = waiting.pop() {
            for child in self.children(node).filter(|child| self.may_be_on_cycle[*child as usize]) {
                if child == start {
                    return true;
                }
                if passes(child) && !std::mem::replace(&mut seen[child as usize], true) {
                    waiting.push(child);
                }
            }
        }
        false
    }

    /// What is left when leaves are taken away until there are none.
    fn reaching_cycles(&self) -> Vec<bool> {
        let nodes = 0..self.len() as u32;
        let mut remaining: Vec<_> = nodes.clone().map(|node| self.scheme.edges(node).len()).collect();
        let mut parents: Vec<_> =
            nodes.clone().flat_map(|node| self.children(node).map(move |to| (to, node))).collect();
        parents.sort_unstable();
        let mut leaves: Vec<_> = nodes.filter(|node| remaining[*node as usize] == 0).collect();
        while let Some(leaf) = leaves.pop() {
            let first = parents.partition_point(|(child, _)| *child < leaf);
            for &(_, parent) in parents[first..].iter().take_while(|(child, _)| *child == leaf) {
                remaining[parent as usize] -= 1;
                leaves.extend((remaining[parent as usize] == 0).then_some(parent));
            }
        }
        remaining.into_iter().map(|count| count > 0).collect()
    }

    /// Starts with all nodes as one, and tells them apart until that tells nothing new.
    fn merge_equal_nodes(&mut self) {
        self.representative.fill(0);
        loop {
            let mut first_like = FxHashMap::default();
            let refine = |node| {
                let edges: smallvec::SmallVec<[_; 4]> = self.edges(node).collect();
                *first_like.entry((self.head(node), self.scheme.in_template(node), edges)).or_insert(node)
            };
            let refined: Vec<_> = (0..self.len() as u32).map(refine).collect();
            if refined == self.representative {
                return;
            }
            self.representative = refined;
        }
    }

    /// A reader knows a cycle best by its object, then by its pair of state and methods, then by its record.
    fn cut_cycles(&mut self) {
        let is_candidate = |node: &u32| {
            self.representative[*node as usize] == *node
                && self.may_be_on_cycle[*node as usize]
                && self.is_plain_type(*node)
        };
        let mut candidates: Vec<_> = (0..self.len() as u32).filter(is_candidate).collect();
        candidates.sort_by_key(|&node| {
            let holds_record = self.children(node).any(|child| self.head(child) == Head::Record);
            match self.head(node) {
                Head::Data(data) if holds_record && data.id.phrase != 0 => 0,
                Head::Tuple if holds_record => 1,
                Head::Record => 2,
                _ => 3,
            }
        });
        for node in candidates {
            self.is_cut[node as usize] =
                self.len() > POLISHED || self.returns_to(node, |other| !self.is_cut(other));
        }
    }
}

/// Splits each record at every label that shows anywhere in its row, which may show labels in others.
fn with_labels_exposed(scheme: &Scheme, skolems: &[Skolem]) -> Scheme {
    let mut store = Store::new(hop_base::Budget::new(10_000_000 + 1_000 * scheme.len() as u64, &|| {}));
    let root = store.import(scheme, &[], 1, |_| Origin::default());
    Weaks::default().resolve(&mut store, root, |_, _, _| None);
    let mut records = Vec::new();
    for ty in store.all() {
        match store.node(ty).head {
            Head::Record => records.push(ty),
            // What a hidden type is a function of is never printed.
            head @ Head::Skolem { id, .. }
                if matches!(skolems.get(id as usize), Some(Skolem { role: Role::Hidden(_), .. })) =>
            {
                store.replace(ty, head, &[])
            }
            _ => {}
        }
    }
    loop {
        let size = store.len();
        records.retain(|&record| {
            let row = store.children(record)[0];
            let (_, rest) = store.fields(row);
            if store.exposed(rest).is_empty() {
                return true;
            }
            let labels = store.exposed(row);
            let Ok((fields, rest)) = store.split(row, &labels) else { return false };
            let row = store.row(&fields, rest, 1, Origin::default());
            store.replace(record, Head::Record, &[row]);
            true
        });
        if store.len() == size {
            return store.snapshot(root);
        }
    }
}
