//! The names of variables and Skolem types in a printed type.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use crate::{
    infer::{Role, Skolem},
    types::Head,
};

#[derive(Clone)]
pub(super) struct Names<'a> {
    graph: &'a Graph,
    /// By node.
    variables: FxHashMap<u32, String>,
    /// By id.
    skolems: FxHashMap<u32, String>,
    /// By Skolem types.
    taken: FxHashSet<String>,
    next: usize,
}

impl<'a> Names<'a> {
    pub(super) fn new(graph: &'a Graph, skolems: &[Skolem]) -> Self {
        let (variables, named, taken) = Default::default();
        let mut names = Self { graph, variables, skolems: named, taken, next: 0 };
        for node in graph.nodes() {
            if let Head::Skolem { id, .. } = graph.head(node)
                && !names.skolems.contains_key(&id)
            {
                let name = names.for_skolem(skolems.get(id as usize));
                names.skolems.insert(id, name);
            }
        }
        names
    }

    /// A Skolem type keeps its written name. Two of one name are numbered.
    fn for_skolem(&mut self, skolem: Option<&Skolem>) -> String {
        let written = match skolem {
            Some(Skolem { name, role: Role::Hidden(constructor), .. }) => format!("{constructor}.{name}"),
            Some(Skolem { name, .. }) => name.to_string(),
            None => "?".into(),
        };
        let (mut name, mut number) = (written.clone(), 1);
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{written}/{number}");
        }
        name
    }

    pub(super) fn skolem(&self, id: u32) -> &str {
        &self.skolems[&id]
    }

    /// Variables are `'a` to `'z`, then `'a1` and so on, in order of appearance.
    pub(super) fn variable(&mut self, node: u32) -> &str {
        let prefix = if matches!(self.graph.head(node), Head::Weak(_)) { "'_" } else { "'" };
        self.variables.entry(node).or_insert_with(|| {
            loop {
                let (letter, round) = (char::from(b'a' + (self.next % 26) as u8), self.next / 26);
                self.next += 1;
                let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
                if !self.taken.contains(&format!("'{name}")) {
                    break format!("{prefix}{name}");
                }
            }
        })
    }
}
