//! Builds the graph of a type, whose unions each stand for a set of type variables.

use std::collections::VecDeque;

use la_arena::Idx;
use rustc_hash::FxHashMap;

use super::{
    rows::Flattener,
    runs::{Head, Part},
};
use crate::{
    closure::{Bound, Solution, Ty},
    program::Label,
};

const MAX_NODES: usize = 6_000;
pub(super) const MAX_DEPTH: usize = 40;
const MAX_PARTS: usize = 256;
pub(super) const CUT: &str = "...";

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub shape: Shape,
    pub children: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Word(&'static str),
    /// Of rows, in no order.
    Union,
    /// Of parts, or of the conjuncts of a pattern.
    Row,
    /// Of a row.
    Sealed,
    Label(Label),
    Cell,
    /// Of arrows, in no order.
    Clause,
    /// Of a pattern and a result.
    Arrow,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    Full,
    /// Closures are `fun`.
    Brief,
    /// As `Brief`, and without an outermost `'self`.
    Message,
}

pub(super) struct Builder<'a> {
    pub solution: &'a Solution,
    flattener: Flattener<'a>,
    nodes: Vec<Node>,
    unions: FxHashMap<(Vec<Bound>, Mode), usize>,
    finished: FxHashMap<Node, usize>,
    /// Unions are filled breadth first, so that a cut falls on what is deepest.
    unfilled: VecDeque<(usize, Vec<Bound>, Mode, usize)>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(solution: &'a Solution) -> Self {
        let (nodes, unions, finished, unfilled) = Default::default();
        Self { solution, flattener: Flattener::new(solution, MAX_PARTS), nodes, unions, finished, unfilled }
    }

    pub(super) fn finish(mut self) -> Vec<Node> {
        while let Some((node, bounds, mode, depth)) = self.unfilled.pop_front() {
            if depth > MAX_DEPTH || self.nodes.len() > MAX_NODES {
                self.nodes[node].shape = Shape::Word(CUT);
                continue;
            }
            let rows = self.flattener.flatten(&bounds);
            let mut children: Vec<_> = rows.rows.iter().map(|row| self.row(row, mode, depth + 1)).collect();
            children.extend(rows.is_cut.then(|| self.word(CUT)));
            self.nodes[node].children = children;
        }
        self.nodes
    }

    /// Arrows may take half of the nodes, which leaves some for what they refer to.
    pub(super) fn has_room_for_arrows(&self) -> bool {
        self.nodes.len() <= MAX_NODES / 2
    }

    pub(super) fn node(&mut self, shape: Shape, children: Vec<usize>) -> usize {
        *self.finished.entry(Node { shape, children }).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    pub(super) fn word(&mut self, word: &'static str) -> usize {
        self.node(Shape::Word(word), Vec::new())
    }

    pub(super) fn union(&mut self, tys: &[Ty], mode: Mode, depth: usize) -> usize {
        let mut bounds: Vec<_> = tys.iter().flat_map(|ty| self.solution.bounds(*ty)).copied().collect();
        bounds.sort_unstable();
        bounds.dedup();
        *self.unions.entry((bounds, mode)).or_insert_with_key(|(bounds, _)| {
            self.unfilled.push_back((self.nodes.len(), bounds.clone(), mode, depth));
            self.nodes.push(Node { shape: Shape::Union, children: Vec::new() });
            self.nodes.len() - 1
        })
    }

    /// What lies to the right of a seal is shown as sealed, and the seal itself is hidden.
    fn row(&mut self, row: &[Part], mode: Mode, depth: usize) -> usize {
        let program = &*self.solution.program;
        let is_seal = |part: &Part| matches!(part.head, Head::Closure(function) if program.is_seal(function));
        let is_hidden = |part: &Part| mode == Mode::Message && part.head == Head::Label(Label::SELF);
        let (shown, length) = (&row[..row.len().min(MAX_PARTS)], row.len());
        let start =
            shown.iter().position(is_seal).filter(|seal| mode == Mode::Full && seal + 1 < shown.len());
        let (open, sealed) = shown.split_at(start.unwrap_or(shown.len()));
        let mut parts: Vec<_> = open
            .iter()
            .filter(|part| !is_hidden(part))
            .map(|part| self.part(part, mode, None, depth))
            .collect();
        if !sealed.is_empty() {
            let inside = sealed.iter().filter(|part| !is_seal(part));
            let object = self.sealed(inside, depth);
            if parts.is_empty() && shown.len() == length {
                return self.nodes[object].children[0];
            }
            parts.push(object);
        }
        parts.extend((shown.len() < length).then(|| self.word(CUT)));
        self.node(Shape::Row, parts)
    }

    /// A sealed object has a union of its own, of one row, to which the methods that answer `self` can refer.
    fn sealed<'p>(&mut self, parts: impl Iterator<Item = &'p Part>, depth: usize) -> usize {
        let object = self.nodes.len();
        self.nodes.push(Node { shape: Shape::Union, children: Vec::new() });
        let inside = parts.map(|part| self.part(part, Mode::Full, Some(object), depth)).collect();
        let inside = self.node(Shape::Row, inside);
        let whole = self.node(Shape::Sealed, vec![inside]);
        let row = self.node(Shape::Row, vec![whole]);
        self.nodes[object].children.push(row);
        object
    }

    fn part(&mut self, part: &Part, mode: Mode, seal: Option<usize>, depth: usize) -> usize {
        let shape = match part.head {
            Head::Int => return self.word("int"),
            Head::Closure(_) if mode != Mode::Full => return self.word("fun"),
            Head::Closure(function) => {
                let closures = part.contents.iter().map(|raw| &self.solution.closures[Idx::from_raw(*raw)]);
                let frames = closures.flat_map(|closure| closure.frames.iter().copied()).collect();
                return self.clause(function, frames, seal, depth);
            }
            Head::Cell => Shape::Cell,
            Head::Label(label) => Shape::Label(label),
        };
        let tys: Vec<_> = part.contents.iter().map(|raw| Idx::from_raw(*raw)).collect();
        let payload = self.union(&tys, if mode == Mode::Full { mode } else { Mode::Brief }, depth);
        self.node(shape, vec![payload])
    }
}
