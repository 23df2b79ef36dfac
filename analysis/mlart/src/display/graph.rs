//! A type made ready to print: every record shows its labels, equal nodes are one, and each cycle has a name.

use hop_base::{Budget, Name, components};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Form;
use crate::{
    infer::{Role, Skolem},
    types::{Head, Id, Origin, Scheme, Store, TOP_LEVEL, Weaks},
};

/// Merging equal nodes and choosing where to cut cycles take quadratic time, so larger graphs go without.
const POLISHED: usize = 1_500;

/// Exposing labels may take this many steps, and [`STEPS_PER_NODE`] more for each node of the type.
const BASE_STEPS: u64 = 10_000_000;
const STEPS_PER_NODE: u64 = 1_000;

pub(super) struct Graph {
    scheme: Scheme,
    /// The first node that is equal to each.
    representative: Vec<u32>,
    /// For a node on a cycle, a number that it shares with all those that it reaches and is reached by.
    knot: Vec<Option<u32>>,
    /// Every cycle passes through one of these.
    is_cut: Vec<bool>,
}

impl Graph {
    pub(super) fn new(scheme: &Scheme, skolems: &[Skolem], form: Form) -> Self {
        let scheme = with_labels_exposed(scheme, skolems);
        let count = scheme.len();
        let representative = (0..count as u32).collect();
        let mut graph = Self { scheme, representative, knot: Vec::new(), is_cut: vec![false; count] };
        graph.knot = graph.knots();
        // In the exact form, equal nodes show only as cycles that are longer than they need be.
        if count <= POLISHED && (form == Form::Short || graph.knot.iter().any(Option::is_some)) {
            graph.merge_equal_nodes();
            graph.knot = graph.knots();
        }
        graph.cut_cycles();
        graph
    }

    pub(super) fn nodes(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    pub(super) fn len(&self) -> usize {
        self.scheme.len()
    }

    pub(super) fn head(&self, node: u32) -> Head {
        self.scheme.head(node)
    }

    pub(super) fn edges(&self, node: u32) -> impl Iterator<Item = (Option<Name>, u32)> {
        self.scheme.edges(node).map(|(label, to)| (label, self.representative[to as usize]))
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
        self.knot[node as usize].is_some()
    }

    fn knots(&self) -> Vec<Option<u32>> {
        let mut knot = vec![None; self.len()];
        let note = |members: &[u32]| {
            let first = members[0];
            if members.len() > 1 || self.children(first).any(|child| child == first) {
                members.iter().for_each(|member| knot[*member as usize] = Some(first));
            }
        };
        components(self.len(), [Scheme::ROOT], |node, out| out.extend(self.children(node)), note);
        knot
    }

    fn is_on_uncut_cycle(&self, start: u32) -> bool {
        let (mut seen, mut waiting) = (vec![false; self.len()], vec![start]);
        while let Some(node) = waiting.pop() {
            for child in self.children(node) {
                if child == start {
                    return true;
                }
                let may_lead_back =
                    self.knot[child as usize] == self.knot[start as usize] && !self.is_cut(child);
                if may_lead_back && !std::mem::replace(&mut seen[child as usize], true) {
                    waiting.push(child);
                }
            }
        }
        false
    }

    /// Starts with all nodes as one, and tells them apart until that tells nothing new.
    fn merge_equal_nodes(&mut self) {
        self.representative.fill(0);
        loop {
            let mut first_like = FxHashMap::default();
            let refine = |node| {
                let edges: SmallVec<[_; 4]> = self.edges(node).collect();
                *first_like.entry((self.head(node), self.scheme.in_template(node), edges)).or_insert(node)
            };
            let refined: Vec<_> = self.nodes().map(refine).collect();
            if refined == self.representative {
                return;
            }
            self.representative = refined;
        }
    }

    /// A reader knows a cycle best by its object, then by its pair of state and methods, then by its record.
    fn cut_cycles(&mut self) {
        let mut candidates: Vec<_> =
            self.nodes().filter(|node| self.is_on_cycle(*node) && self.is_plain_type(*node)).collect();
        candidates.sort_by_key(|&node| {
            let holds_record = self.children(node).any(|child| self.head(child) == Head::Record);
            match self.head(node) {
                Head::Data(data) if holds_record && data.id.phrase != Id::BUILT_IN => 0,
                Head::Tuple if holds_record => 1,
                Head::Record => 2,
                _ => 3,
            }
        });
        for node in candidates {
            self.is_cut[node as usize] = self.len() > POLISHED || self.is_on_uncut_cycle(node);
        }
    }
}

/// Splits each record at every label that shows anywhere in its row, which may show labels in others.
fn with_labels_exposed(scheme: &Scheme, skolems: &[Skolem]) -> Scheme {
    let mut store = Store::new(Budget::new(BASE_STEPS + STEPS_PER_NODE * scheme.len() as u64, &|| {}));
    let root = store.thaw(scheme);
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
            let row = store.row(&fields, rest, TOP_LEVEL, Origin::default());
            store.replace(record, Head::Record, &[row]);
            true
        });
        if store.len() == size {
            return store.snapshot(root);
        }
    }
}
