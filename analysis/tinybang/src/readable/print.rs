//! Writes the graph of a type as text, naming each union that contains itself.

use hop_base::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{CUT, Node, Shape};
use crate::{Interner, program::Program};

const MAX_ARROW_DEPTH: usize = 3;
/// A longer type is shown with fewer nested arrows.
const COMFORTABLE_LENGTH: usize = 240;
/// A graph can unfold to a tree of exponential size, so the nodes that are written are counted.
const FUEL: usize = 8_000;
const MAX_DEPTH: usize = 400;

pub(super) fn print(program: &Program, nodes: &[Node], root: usize) -> String {
    let mut is_recursive = vec![false; nodes.len()];
    find_cycles(nodes, root, &mut vec![Visit::New; nodes.len()], &mut is_recursive);
    let sole_row = |(union, node): (usize, &Node)| match node.children[..] {
        [row] if is_recursive[union] && node.shape == Shape::Union => Some((row, union)),
        _ => None,
    };
    let named_rows = nodes.iter().enumerate().filter_map(sole_row).collect();
    let attempt = |arrows| {
        Printer {
            program,
            nodes,
            is_recursive: &is_recursive,
            named_rows: &named_rows,
            named: Interner::default(),
            fuel: FUEL,
        }
        .whole(root, arrows)
    };
    let has_arrows = nodes.iter().any(|node| node.shape == Shape::Arrow);
    let mut attempts = (2..=MAX_ARROW_DEPTH).rev().filter(|_| has_arrows).map(attempt);
    attempts.find(|text| text.chars().count() <= COMFORTABLE_LENGTH).unwrap_or_else(|| attempt(1))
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

enum Text {
    Atom(String),
    /// A union or an arrow.
    Loose(String),
    /// Two parts or more.
    Onion(Vec<String>),
}

impl Text {
    fn bare(self) -> String {
        match self {
            Self::Atom(text) | Self::Loose(text) => text,
            Self::Onion(parts) => parts.join(" & "),
        }
    }

    fn enclosed(self) -> String {
        match self {
            Self::Atom(text) => text,
            _ => format!("({})", self.bare()),
        }
    }

    /// Joins with `&`, without duplicates, and without what says nothing beside the rest.
    fn onion(mut texts: Vec<Text>) -> Self {
        if texts.len() == 1 {
            return texts.remove(0);
        }
        let (mut parts, mut loose) = (Interner::default(), None);
        for text in texts {
            match text {
                Self::Onion(inner) => parts.extend(inner),
                Self::Atom(atom) if atom == "_" || atom == "()" => loose = loose.or(Some(Self::Atom(atom))),
                Self::Atom(atom) => _ = parts.insert(atom),
                Self::Loose(text) => {
                    parts.insert(format!("({text})"));
                    loose = Some(Self::Loose(text));
                }
            }
        }
        match (parts.len(), loose) {
            (0, trivial) => trivial.unwrap_or_else(|| Self::Atom("()".into())),
            (1, Some(Self::Loose(text))) => Self::Loose(text),
            (1, _) => Self::Atom(parts.into_iter().collect()),
            _ => Self::Onion(parts.into_iter().collect()),
        }
    }
}

struct Printer<'a> {
    program: &'a Program,
    nodes: &'a [Node],
    is_recursive: &'a [bool],
    /// For a row that is all of a recursive union, that union, whose name can stand for it in others.
    named_rows: &'a FxHashMap<usize, usize>,
    named: Interner<usize>,
    fuel: usize,
}

/// `A` to `Z`, then `A1` and so on.
fn name(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }
}

impl Printer<'_> {
    fn whole(mut self, root: usize, arrows: usize) -> String {
        let mut text = self.mention(root, arrows, 0).bare();
        let mut index = 0;
        while let Some(&node) = self.named.get_index(index) {
            let definition = self.unfold(node, arrows, 0).bare();
            text += &format!("{} {} = {definition}", if index == 0 { " where" } else { "," }, name(index));
            index += 1;
        }
        text
    }

    /// `arrows` is how many more may nest.
    fn mention(&mut self, node: usize, arrows: usize, depth: usize) -> Text {
        if self.fuel == 0 || depth > MAX_DEPTH {
            return Text::Atom(CUT.into());
        }
        self.fuel -= 1;
        if self.is_recursive[node] {
            return Text::Atom(name(self.named.insert_full(node).0));
        }
        with_stack(|| self.unfold(node, arrows, depth + 1))
    }

    fn unfold(&mut self, node: usize, arrows: usize, depth: usize) -> Text {
        let Node { shape, children } = &self.nodes[node];
        if *shape == Shape::Clause && arrows == 0 {
            return Text::Atom("fun".into());
        }
        let arrows = arrows - usize::from(*shape == Shape::Arrow);
        let is_choice = *shape == Shape::Union && children.len() > 1;
        let child = |child: &usize| {
            let named = self.named_rows.get(child).filter(|_| is_choice);
            self.mention(*named.unwrap_or(child), arrows, depth)
        };
        let mut texts: Vec<_> = children.iter().map(child).collect();
        match shape {
            Shape::Word(word) => Text::Atom((*word).into()),
            Shape::Union => union(texts),
            Shape::Row => Text::onion(texts),
            Shape::Sealed => Text::Atom(format!("sealed ({})", Text::onion(texts).bare())),
            Shape::Label(label) => {
                Text::Atom(format!("'{} {}", self.program.label(*label), Text::onion(texts).enclosed()))
            }
            Shape::Cell => Text::Atom(format!("ref {}", Text::onion(texts).enclosed())),
            Shape::Clause => {
                texts.sort_by_cached_key(order);
                Text::onion(texts)
            }
            Shape::Arrow => Text::Loose(texts.into_iter().map(Text::bare).collect::<Vec<_>>().join(" -> ")),
        }
    }
}

/// `int`, `bool` and `()` come first, and a cut comes last.
fn order(text: &Text) -> (usize, String) {
    let text = match text {
        Text::Atom(text) | Text::Loose(text) => text.clone(),
        Text::Onion(parts) => parts.join(" & "),
    };
    (
        ["int", "bool", "()"].iter().position(|word| *word == text).unwrap_or(3 + usize::from(text == CUT)),
        text,
    )
}

fn union(mut rows: Vec<Text>) -> Text {
    let is = |row: &Text, word: &str| matches!(row, Text::Atom(text) if text == word);
    let booleans = ["'True ()", "'False ()"];
    if booleans.iter().all(|word| rows.iter().any(|row| is(row, word))) {
        rows.retain(|row| !booleans.iter().any(|word| is(row, word)));
        rows.push(Text::Atom("bool".into()));
    }
    if rows.len() > 1 {
        rows.sort_by_cached_key(order);
        rows.dedup_by_key(|row| order(row));
    }
    match rows.len() {
        0 => Text::Atom("never".into()),
        1 => rows.remove(0),
        _ => Text::Loose(rows.into_iter().map(Text::enclosed).collect::<Vec<_>>().join(" | ")),
    }
}
