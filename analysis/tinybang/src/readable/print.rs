//! Unfolds the graph of a type into its text, naming each union that contains itself.

use hop_base::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{
    graph::{CUT, Node, Shape},
    text::{Prefix, Sign, Text, Type},
};
use crate::{Interner, program::Program};

const MAX_ARROW_DEPTH: usize = 3;
/// A longer type is shown with fewer nested arrows.
const COMFORTABLE_LENGTH: usize = 240;
/// A graph can unfold to a tree of exponential size, so the nodes that are written are counted.
const FUEL: usize = 8_000;
const MAX_DEPTH: usize = 400;

pub(super) fn print(program: &Program, nodes: &[Node], root: usize) -> Type {
    let mut is_recursive = vec![false; nodes.len()];
    find_cycles(nodes, root, &mut vec![Visit::New; nodes.len()], &mut is_recursive);
    let sole_row = |(union, node): (usize, &Node)| match node.children[..] {
        [row] if is_recursive[union] && node.shape == Shape::Union => Some((row, union)),
        _ => None,
    };
    let named_rows = nodes.iter().enumerate().filter_map(sole_row).collect();
    let mut max_arrows = MAX_ARROW_DEPTH;
    loop {
        let mut printer = Printer {
            program,
            nodes,
            is_recursive: &is_recursive,
            named_rows: &named_rows,
            named: Interner::default(),
            fuel: FUEL,
            max_arrows,
            most_arrows: 0,
        };
        let whole = printer.whole(root);
        if printer.most_arrows <= 1 || whole.to_string().chars().count() <= COMFORTABLE_LENGTH {
            return whole;
        }
        max_arrows = printer.most_arrows - 1;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    New,
    Open,
    Closed,
}

/// Marks the unions that a depth-first walk meets within themselves. Every cycle holds a union.
fn find_cycles(nodes: &[Node], union: usize, visits: &mut [Visit], is_recursive: &mut [bool]) {
    is_recursive[union] |= visits[union] == Visit::Open;
    if visits[union] != Visit::New {
        return;
    }
    visits[union] = Visit::Open;
    let (mut pending, mut seen) =
        (Vec::from_iter(nodes[union].children.iter().copied().rev()), FxHashSet::default());
    while let Some(node) = pending.pop() {
        if nodes[node].shape == Shape::Union {
            with_stack(|| find_cycles(nodes, node, visits, is_recursive));
        } else if seen.insert(node) {
            pending.extend(nodes[node].children.iter().rev());
        }
    }
    visits[union] = Visit::Closed;
}

struct Printer<'a> {
    program: &'a Program,
    nodes: &'a [Node],
    is_recursive: &'a [bool],
    /// For a row that is all of a recursive union, that union, whose name can stand for it in others.
    named_rows: &'a FxHashMap<usize, usize>,
    named: Interner<usize>,
    fuel: usize,
    /// How deep arrows may nest, and how deep they have.
    max_arrows: usize,
    most_arrows: usize,
}

impl Printer<'_> {
    fn whole(&mut self, root: usize) -> Type {
        let mut whole = Type { root: self.mention(root, 0, 0), definitions: Vec::new() };
        while let Some(&node) = self.named.get_index(whole.definitions.len()) {
            whole.definitions.push(self.unfold(node, 0, 0));
        }
        whole
    }

    /// `arrows` is how many lie around it.
    fn mention(&mut self, node: usize, arrows: usize, depth: usize) -> Text {
        if self.fuel == 0 || depth > MAX_DEPTH {
            return Text::Word(CUT);
        }
        self.fuel -= 1;
        if self.is_recursive[node] {
            return Text::Name(self.named.insert_full(node).0);
        }
        with_stack(|| self.unfold(node, arrows, depth + 1))
    }

    fn unfold(&mut self, node: usize, arrows: usize, depth: usize) -> Text {
        let Node { shape, children } = &self.nodes[node];
        if *shape == Shape::Clause && arrows == self.max_arrows {
            return Text::Word("fun");
        }
        let arrows = arrows + usize::from(*shape == Shape::Arrow);
        self.most_arrows = self.most_arrows.max(arrows);
        let is_choice = *shape == Shape::Union && children.len() > 1;
        let child = |child: &usize| {
            let named = self.named_rows.get(child).filter(|_| is_choice);
            self.mention(*named.unwrap_or(child), arrows, depth)
        };
        let texts: Vec<_> = children.iter().map(child).collect();
        let prefixed = |prefix, texts| Text::Prefixed(prefix, Box::new(onion(texts)));
        match shape {
            Shape::Word(word) => Text::Word(word),
            Shape::Union => union(texts),
            Shape::Row => onion(texts),
            Shape::Sealed => prefixed(Prefix::Sealed, texts),
            Shape::Label(label) => prefixed(Prefix::Label(self.program.label(*label)), texts),
            Shape::Cell => prefixed(Prefix::Ref, texts),
            Shape::Clause => onion(sorted(texts)),
            Shape::Arrow => chain(Sign::Arrow, operands(Sign::Arrow, texts).collect(), "never"),
        }
    }
}

/// The texts, each replaced by its own operands if it is a chain of this sign.
fn operands(sign: Sign, texts: Vec<Text>) -> impl Iterator<Item = Text> {
    texts.into_iter().flat_map(move |text| match text {
        Text::Chain(own, inner) if own == sign => SmallVec::<[Text; 1]>::from_vec(inner),
        text => SmallVec::from_buf([text]),
    })
}

fn chain(sign: Sign, mut operands: Vec<Text>, if_empty: &'static str) -> Text {
    if operands.len() > 1 {
        Text::Chain(sign, operands)
    } else {
        operands.pop().unwrap_or(Text::Word(if_empty))
    }
}

/// Joins with `&`, without duplicates, and without what says nothing beside the rest.
fn onion(mut texts: Vec<Text>) -> Text {
    let is_trivial = |text: &Text| matches!(text, Text::Word("_" | "()"));
    if texts.len() == 1 || texts.iter().all(is_trivial) {
        texts.truncate(1);
    } else {
        let parts: Interner<_> = operands(Sign::Onion, texts).filter(|part| !is_trivial(part)).collect();
        texts = parts.into_iter().collect();
    }
    chain(Sign::Onion, texts, "()")
}

fn union(mut rows: Vec<Text>) -> Text {
    let is_boolean = |row: &Text, word| matches!(row, Text::Prefixed(Prefix::Label(label), payload) if *label == word && **payload == Text::Word("()"));
    if ["True", "False"].iter().all(|word| rows.iter().any(|row| is_boolean(row, *word))) {
        rows.retain(|row| !is_boolean(row, "True") && !is_boolean(row, "False"));
        rows.push(Text::Word("bool"));
    }
    chain(Sign::Union, sorted(rows), "never")
}

/// Without duplicates. `int`, `bool` and `()` come first, and a cut comes last.
fn sorted(mut texts: Vec<Text>) -> Vec<Text> {
    let rank = |text: &Text| match text {
        Text::Word("int") => 0,
        Text::Word("bool") => 1,
        Text::Word("()") => 2,
        Text::Word(CUT) => 4,
        _ => 3,
    };
    texts.sort_by_cached_key(|text| (rank(text), text.to_string()));
    texts.dedup();
    texts
}
