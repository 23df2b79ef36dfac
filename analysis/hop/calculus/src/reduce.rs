//! βN reduction by substitution, one leftmost outermost step at a time.

mod built_in;
mod rewrite;

use hop_base::with_stack;
use hop_terms::Program;

use self::rewrite::{Contraction, Substitution, rewrite};
use crate::{
    Computed, operate,
    term::{Node, NodeId, Term},
    translate_global,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    LambdaBind,
    LambdaClose,
    ErrBind,
    ErrClose,
    LambdaErr,
    // The rest are not in the paper's figure 1.
    Unfold,
    Let,
    Delta,
    ErrDelta,
}

impl Rule {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::LambdaBind => "lambda-bind",
            Self::LambdaClose => "lambda-close",
            Self::ErrBind => "err-bind",
            Self::ErrClose => "err-close",
            Self::LambdaErr => "lambda-err",
            Self::Unfold => "unfold",
            Self::Let => "let",
            Self::Delta => "delta",
            Self::ErrDelta => "err-delta",
        }
    }
}

/// Why there is no next step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    NormalForm,
    TooLarge,
}

/// The rule that applies first to `term`, whose definitions are those of `program`, and what it gives.
pub fn step(program: &Program, term: &Term) -> Result<(Rule, Term), End> {
    let (redex, rule, contraction) = Search { program, term }.find(term.root).ok_or(End::NormalForm)?;
    Ok((rule, rewrite(term, redex, contraction)?))
}

struct Search<'a> {
    program: &'a Program,
    term: &'a Term,
}

impl Search<'_> {
    fn find(&self, id: NodeId) -> Option<(NodeId, Rule, Contraction)> {
        if let Some((rule, contraction)) = self.contract(id) {
            return Some((id, rule, contraction));
        }
        with_stack(|| match self.term[id] {
            Node::Lambda { body: part, .. } | Node::Close(part) => self.find(part),
            Node::Bind { function: left, value: right, .. } | Node::Operation { left, right, .. } => {
                self.find(left).or_else(|| self.find(right))
            }
            _ => None,
        })
    }

    fn contract(&self, id: NodeId) -> Option<(Rule, Contraction)> {
        use Contraction::{Error, Substituted};
        let term = self.term;
        Some(match term[id] {
            Node::Lambda { body, .. } if term[body] == Node::Error => (Rule::LambdaErr, Error),
            Node::Bind { function, label, value } => match term[function] {
                Node::Lambda { variable, .. } => {
                    (Rule::LambdaBind, Substituted(function, Substitution::One(variable, label, value)))
                }
                Node::Error => (Rule::ErrBind, Error),
                Node::Constant(_) => (Rule::ErrDelta, Error),
                _ => return None,
            },
            Node::Close(function) => match term[function] {
                Node::Lambda { variable, body, .. } => {
                    (Rule::LambdaClose, Substituted(body, Substitution::Rest(variable)))
                }
                Node::Error => (Rule::ErrClose, Error),
                Node::Constant(_) => (Rule::ErrDelta, Error),
                _ => return built_in::contract(self.program, term, id),
            },
            Node::Operation { operator, left, right } => match (&term[left], &term[right]) {
                (Node::Constant(left), Node::Constant(right)) => match operate(operator, left, right) {
                    Computed::Undefined => return None,
                    Computed::Misfit => (Rule::ErrDelta, Error),
                    result => (Rule::Delta, Contraction::Computed(result)),
                },
                (Node::Error | Node::Lambda { .. }, _) | (_, Node::Error | Node::Lambda { .. }) => {
                    (Rule::ErrDelta, Error)
                }
                _ => return None,
            },
            Node::Let { body, .. } => (Rule::Let, Substituted(body, Substitution::Definitions(id))),
            Node::Global { id, .. } => {
                (Rule::Unfold, Contraction::Term(translate_global(&self.program.globals[id?])?))
            }
            _ => return None,
        })
    }
}
