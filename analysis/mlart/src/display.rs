//! Types as text, in two forms.
//!
//! The exact form can be pasted into an annotation. The short form is for reading: it drops `pre.`, absent
//! fields and whatever nothing constrains, and writes each recursive or repeated part once.

mod graph;
mod names;
mod printed;
mod render;
mod tree;

use graph::Graph;
use names::Names;
pub(crate) use printed::{Outline, Printed};
use render::render;
use tree::Tree;

use crate::{infer::Skolem, types::Scheme};

/// How many nodes of a type a message, a hover, and `hop type` show. The rest is `…`.
pub(crate) const IN_A_MESSAGE: usize = 150;
pub(crate) const IN_THE_EDITOR: usize = 2_000;
const IN_FULL: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Exact,
    Short,
}

/// The exact form, which is cut only if it is huge and also far larger than its graph.
pub(crate) fn in_full(scheme: &Scheme) -> String {
    exact(scheme, &[], IN_FULL.max(4 * scheme.len())).flat()
}

pub(crate) fn exact(scheme: &Scheme, skolems: &[Skolem], limit: usize) -> Printed {
    let graph = Graph::new(scheme, skolems, Form::Exact);
    render(&Tree::exact(&graph, limit), &mut Names::new(&graph, skolems))
}

pub(crate) fn short(scheme: &Scheme, skolems: &[Skolem]) -> Printed {
    let graph = Graph::new(scheme, skolems, Form::Short);
    render(&Tree::short(&graph, Scheme::ROOT, IN_THE_EDITOR), &mut Names::new(&graph, skolems))
}

/// The short form of each type in a tuple, with one naming of their variables.
pub(crate) fn for_message(tuple: &Scheme, skolems: &[Skolem]) -> Vec<Printed> {
    let graph = Graph::new(tuple, skolems, Form::Short);
    let mut names = Names::new(&graph, skolems);
    graph
        .children(Scheme::ROOT)
        .map(|root| render(&Tree::short(&graph, root, IN_A_MESSAGE), &mut names))
        .collect()
}
