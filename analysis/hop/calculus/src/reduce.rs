//! βN reduction by substitution, one leftmost outermost step at a time.

use hop_base::with_stack;
use hop_terms::Program;
use la_arena::ArenaMap;

use crate::{
    Computed, operate,
    term::{Builder, Label, Node, NodeId, Term, Variable},
    translate_global,
};

/// A term of more nodes is of no use to a reader, and substitution can square the size at each step.
const LARGEST_TERM: usize = 20_000;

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
    pub fn name(self) -> &'static str {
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
    let mut out = Builder::default();
    let root = Copier { redex: Some((redex, contraction)), ..Copier::new(term, &mut out) }.copy(term.root)?;
    Ok((rule, out.finish(root)))
}

enum Contraction {
    /// The lambda or the body, with a substitution made in it.
    Substituted(NodeId, Substitution),
    Part(NodeId),
    Definition(Term),
    Computed(Computed),
    Error,
}

#[derive(Clone, Copy)]
enum Substitution {
    /// `[x_l := b]`
    One(Variable, Label, NodeId),
    /// `[x_* := ε]`
    Rest(Variable),
    /// The definitions of this `let`, for their names.
    Definitions(NodeId),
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
                _ => return self.seq(id),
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
                (Rule::Unfold, Contraction::Definition(translate_global(&self.program.globals[id?])?))
            }
            _ => return None,
        })
    }

    /// The built-in `seq a b` is `b` once `a` is a value.
    fn seq(&self, id: NodeId) -> Option<(Rule, Contraction)> {
        let (partial, second) = self.term.as_application(id)?;
        let (function, first) = self.term.as_application(partial)?;
        let Node::Global { id: Some(global), .. } = self.term[function] else { return None };
        let global = &self.program.globals[global];
        if global.body.is_some() || global.name?.as_str() != "seq" {
            return None;
        }
        match self.term[first] {
            Node::Constant(_) | Node::Lambda { .. } => Some((Rule::Delta, Contraction::Part(second))),
            Node::Error => Some((Rule::ErrDelta, Contraction::Error)),
            _ => None,
        }
    }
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
            Contraction::Definition(term) => Copier::new(&term, self.out).copy(term.root),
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
