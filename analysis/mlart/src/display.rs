//! Types as text, in two forms.
//!
//! The exact form can be pasted into an annotation. The short form is for reading: it drops `pre.`, absent
//! fields and whatever nothing constrains, and writes each recursive or repeated part once.

mod graph;
mod layout;
mod render;
mod tree;

use graph::Graph;
pub(crate) use layout::wrapped;
use render::Renderer;
use tree::Tree;

use crate::{infer::Skolem, types::Scheme};

/// How many nodes of a type a message, a hover, and `hop type` show. The rest is `…`.
pub(crate) const IN_A_MESSAGE: usize = 150;
pub(crate) const IN_THE_EDITOR: usize = 2_000;
const IN_FULL: usize = 200_000;

pub(crate) fn exact(scheme: &Scheme) -> String {
    exact_with(scheme, &[], IN_FULL.max(4 * scheme.len()))
}

pub(crate) fn exact_with(scheme: &Scheme, skolems: &[Skolem], limit: usize) -> String {
    let graph = Graph::new(scheme, skolems, false);
    Renderer::new(&graph, skolems).render(&Tree::exact(&graph, graph.root(), limit))
}

pub(crate) fn short(scheme: &Scheme, skolems: &[Skolem]) -> String {
    let graph = Graph::new(scheme, skolems, true);
    Renderer::new(&graph, skolems).render(&Tree::short(&graph, graph.root(), IN_THE_EDITOR))
}

/// The short form of each type in a tuple, with one naming of their variables.
pub(crate) fn for_message(tuple: &Scheme, skolems: &[Skolem]) -> Vec<String> {
    let graph = Graph::new(tuple, skolems, true);
    let mut renderer = Renderer::new(&graph, skolems);
    graph
        .children(graph.root())
        .map(|root| renderer.render(&Tree::short(&graph, root, IN_A_MESSAGE)))
        .collect()
}
