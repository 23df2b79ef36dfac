//! Unfolds a graph into the tree that is printed, and leaves out of the short form what says nothing.

use hop_base::{Name, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Form, graph::Graph};
use crate::types::{Head, Scheme};

/// In the short form, a part of this many nodes that occurs twice is written once and named.
const WORTH_NAMING: usize = 14;

pub(super) type TermId = usize;

pub(super) enum Term {
    /// A node of the graph with its children, which for a row have labels.
    Node(u32, Vec<(Option<Name>, TermId)>),
    /// `[term]`
    Every(TermId),
    Rec(u32, TermId),
    /// The name of a node that a `rec` or a `where` spells out.
    Name(u32),
    Elided,
}

pub(super) struct Tree<'a> {
    pub(super) graph: &'a Graph,
    pub(super) form: Form,
    pub(super) terms: Vec<Term>,
    pub(super) root: TermId,
    /// The short form's named nodes, spelt out.
    pub(super) definitions: FxHashMap<u32, TermId>,
    /// How often each variable occurs.
    occurrences: FxHashMap<u32, usize>,
    limit: usize,
    /// The exact form's cut nodes on the way down, and whether something below has come back to each.
    open: FxHashMap<u32, bool>,
    named: FxHashSet<u32>,
}

/// Whether a node stands under a `[ ]` that is still to be pushed inward.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Brackets {
    None,
    Pending,
}

impl<'a> Tree<'a> {
    fn new(graph: &'a Graph, form: Form, root: u32, limit: usize, named: FxHashSet<u32>) -> Self {
        let (terms, definitions, occurrences, open) = Default::default();
        let mut tree = Self { graph, form, terms, root: 0, definitions, occurrences, limit, open, named };
        tree.root = tree.unfold(root, Brackets::None);
        tree
    }

    pub(super) fn exact(graph: &'a Graph, limit: usize) -> Self {
        Self::new(graph, Form::Exact, Scheme::ROOT, limit, FxHashSet::default())
    }

    pub(super) fn short(graph: &'a Graph, root: u32, limit: usize) -> Self {
        Self::new(graph, Form::Short, root, limit, Naming::pick(graph, root))
    }

    /// Whether `term` is a variable that occurs once, and so says nothing.
    pub(super) fn is_free(&self, term: TermId) -> bool {
        matches!(self.terms[term], Term::Node(node, _) if self.occurrences.get(&node) == Some(&1))
    }

    fn add(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        self.terms.len() - 1
    }

    fn unfold(&mut self, node: u32, brackets: Brackets) -> TermId {
        let (graph, head) = (self.graph, self.graph.head(node));
        let is_named = self.named.contains(&node);
        let is_constructor = matches!(head, Head::Data(_) | Head::Arrow | Head::Tuple);
        if brackets == Brackets::Pending && (!is_constructor || is_named || graph.is_on_cycle(node)) {
            let inner = self.unfold(node, Brackets::None);
            return self.add(Term::Every(inner));
        }
        if self.terms.len() >= self.limit {
            return self.add(Term::Elided);
        }
        if is_named {
            if !self.definitions.contains_key(&node) {
                // The entry is made first, so that a cycle ends at it.
                self.definitions.insert(node, TermId::MAX);
                let definition = self.spell_out(node, Brackets::None);
                self.definitions.insert(node, definition);
            }
            return self.add(Term::Name(node));
        }
        if !graph.is_cut(node) {
            return self.spell_out(node, brackets);
        }
        if let Some(is_met_again) = self.open.get_mut(&node) {
            *is_met_again = true;
            return self.add(Term::Name(node));
        }
        self.open.insert(node, false);
        let term = self.spell_out(node, Brackets::None);
        if self.open.remove(&node) == Some(true) { self.add(Term::Rec(node, term)) } else { term }
    }

    fn spell_out(&mut self, node: u32, brackets: Brackets) -> TermId {
        let (graph, head) = (self.graph, self.graph.head(node));
        if let (Head::Every, Some(inner)) = (head, graph.children(node).next()) {
            return with_stack(|| self.unfold(inner, Brackets::Pending));
        }
        if matches!(head, Head::Parameter(_) | Head::Weak(_)) {
            *self.occurrences.entry(node).or_default() += 1;
        }
        // Its place is taken first, so that the limit also ends a walk that only goes down.
        let term = self.add(Term::Elided);
        let hides_its_type = self.form == Form::Short
            && head == Head::Field
            && graph.children(node).any(|it| graph.head(it) == Head::Absent);
        let mut children = Vec::new();
        for (label, child) in graph.edges(node).take(if hides_its_type { 1 } else { usize::MAX }) {
            let child = with_stack(|| self.unfold(child, brackets));
            let is_last =
                matches!(self.terms[child], Term::Elided) && matches!(head, Head::Row | Head::Tuple);
            children.push((label.filter(|_| !is_last), child));
            if is_last {
                break;
            }
        }
        self.terms[term] = Term::Node(node, children);
        term
    }
}

/// Picks the nodes that the short form names.
struct Naming<'a> {
    graph: &'a Graph,
    uses: Vec<u32>,
    sizes: Vec<Option<usize>>,
    named: FxHashSet<u32>,
}

impl Naming<'_> {
    fn pick(graph: &Graph, root: u32) -> FxHashSet<u32> {
        let (mut uses, mut waiting) = (vec![0u32; graph.len()], vec![root]);
        while let Some(node) = waiting.pop() {
            uses[node as usize] += 1;
            if uses[node as usize] == 1 {
                waiting.extend(graph.children(node));
            }
        }
        let mut naming = Naming { graph, uses, sizes: vec![None; graph.len()], named: FxHashSet::default() };
        naming.size(root);
        naming.named
    }

    /// How many nodes are printed where this one occurs.
    fn size(&mut self, node: u32) -> usize {
        let (graph, at) = (self.graph, node as usize);
        if let Some(size) = self.sizes[at] {
            return size;
        }
        self.sizes[at] = Some(1);
        let size = graph
            .children(node)
            .fold(1usize, |sum, child| sum.saturating_add(with_stack(|| self.size(child))));
        if graph.is_cut(node) || (self.uses[at] > 1 && size >= WORTH_NAMING && graph.is_plain_type(node)) {
            self.named.insert(node);
            return 1;
        }
        *self.sizes[at].insert(size)
    }
}
