//! Carries out a step, by copying the term with its redex replaced.

use hop_base::with_stack;
use la_arena::ArenaMap;

use super::End;
use crate::{
    Computed,
    term::{Builder, Label, Node, NodeId, Term, Variable},
};

/// A term of more nodes is of no use to a reader, and substitution can square the size at each step.
const LARGEST_TERM: usize = 20_000;

/// What a redex becomes.
pub(super) enum Contraction {
    /// The lambda or the body, with a substitution made in it.
    Substituted(NodeId, Substitution),
    Part(NodeId),
    /// A definition, or the result of a built-in.
    Term(Term),
    Computed(Computed),
    Error,
}

#[derive(Clone, Copy)]
pub(super) enum Substitution {
    /// `[x_l := b]`
    One(Variable, Label, NodeId),
    /// `[x_* := ε]`
    Rest(Variable),
    /// The definitions of this `let`, for their names.
    Definitions(NodeId),
}

pub(super) fn rewrite(term: &Term, redex: NodeId, contraction: Contraction) -> Result<Term, End> {
    let mut out = Builder::default();
    let root = Copier { redex: Some((redex, contraction)), ..Copier::new(term, &mut out) }.copy(term.root)?;
    Ok(out.finish(root))
}

/// Copies a term with a new variable for each binder that it passes, so that nothing is ever captured.
struct Copier<'a> {
    source: &'a Term,
    out: &'a mut Builder,
    renamed: ArenaMap<Variable, Variable>,
    redex: Option<(NodeId, Contraction)>,
    substitution: Option<Substitution>,
}

impl<'a> Copier<'a> {
    fn new(source: &'a Term, out: &'a mut Builder) -> Self {
        Self { source, out, renamed: ArenaMap::default(), redex: None, substitution: None }
    }

    fn copy(&mut self, id: NodeId) -> Result<NodeId, End> {
        if self.out.size() > LARGEST_TERM {
            return Err(End::TooLarge);
        }
        with_stack(|| match self.redex.take_if(|(redex, _)| *redex == id) {
            Some((_, contraction)) => self.contractum(contraction),
            None => self.copy_parts(id),
        })
    }

    fn copy_parts(&mut self, id: NodeId) -> Result<NodeId, End> {
        let node = match self.source[id] {
            Node::Variable(variable, label) => return self.occurrence(variable, label),
            Node::Lambda { variable, body, origin } => {
                Node::Lambda { variable: self.rename(variable), body: self.copy(body)?, origin }
            }
            Node::Bind { function, label, value } => {
                Node::Bind { function: self.copy(function)?, label, value: self.copy(value)? }
            }
            Node::Close(function) => Node::Close(self.copy(function)?),
            Node::Operation { operator, left, right } => {
                Node::Operation { operator, left: self.copy(left)?, right: self.copy(right)? }
            }
            Node::Let { variable, ref definitions, body } => {
                return self.copy_let(variable, definitions, body);
            }
            ref leaf => leaf.clone(),
        };
        Ok(self.out.add(node))
    }

    fn copy_let(
        &mut self,
        variable: Variable,
        definitions: &[(Label, NodeId)],
        body: NodeId,
    ) -> Result<NodeId, End> {
        let variable = self.rename(variable);
        let definitions = definitions.iter().map(|&(label, value)| Ok((label, self.copy(value)?)));
        let definitions = definitions.collect::<Result<_, _>>()?;
        let body = self.copy(body)?;
        Ok(self.out.add(Node::Let { variable, definitions, body }))
    }

    fn rename(&mut self, variable: Variable) -> Variable {
        let new = self.out.variable(self.source.variables[variable]);
        self.renamed.insert(variable, new);
        new
    }

    fn contractum(&mut self, contraction: Contraction) -> Result<NodeId, End> {
        match contraction {
            Contraction::Substituted(part, substitution) => self.under(Some(substitution), |c| c.copy(part)),
            Contraction::Part(part) => self.copy(part),
            Contraction::Term(term) => Copier::new(&term, self.out).copy(term.root),
            Contraction::Computed(Computed::Constant(constant)) => Ok(self.out.add(Node::Constant(constant))),
            Contraction::Computed(Computed::Truth(holds)) => Ok(self.out.truth(holds)),
            Contraction::Computed(_) | Contraction::Error => Ok(self.out.add(Node::Error)),
        }
    }

    fn under<T>(&mut self, substitution: Option<Substitution>, copy: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.substitution, substitution);
        let result = copy(self);
        self.substitution = outer;
        result
    }

    fn occurrence(&mut self, variable: Variable, label: Label) -> Result<NodeId, End> {
        match self.substitution {
            Some(Substitution::One(x, l, value)) if (x, l) == (variable, label) => return self.copy(value),
            Some(Substitution::Rest(x)) if x == variable => return Ok(self.out.add(Node::Error)),
            Some(Substitution::Definitions(id)) => {
                if let Node::Let { variable: x, ref definitions, .. } = self.source[id]
                    && x == variable
                    && let Some(&(_, value)) = definitions.iter().find(|(l, _)| *l == label)
                {
                    let needs_the_others = mentions(self.source, value, x);
                    return self.under(None, |c| {
                        if needs_the_others { c.copy_let(x, definitions, value) } else { c.copy(value) }
                    });
                }
            }
            _ => {}
        }
        Ok(self.out.add(Node::Variable(self.renamed[variable], label)))
    }
}

fn mentions(term: &Term, id: NodeId, variable: Variable) -> bool {
    let within = |part| mentions(term, part, variable);
    with_stack(|| match term[id] {
        Node::Variable(x, _) => x == variable,
        Node::Lambda { body: part, .. } | Node::Close(part) => within(part),
        Node::Bind { function: left, value: right, .. } | Node::Operation { left, right, .. } => {
            within(left) || within(right)
        }
        Node::Let { ref definitions, body, .. } => definitions.iter().any(|d| within(d.1)) || within(body),
        _ => false,
    })
}
