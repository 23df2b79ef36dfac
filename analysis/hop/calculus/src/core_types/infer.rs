//! The syntax-directed rules: a variable for each term, and the constraints that the term puts on it.

use std::collections::BTreeMap;

use hop_base::{Exhausted, with_stack};
use hop_terms::{GlobalId, Operator};
use rustc_hash::FxHashMap;

use super::{
    Base,
    solver::{Head, Solver, Var},
};
use crate::term::{Constant, Label, Node, NodeId, Term, Variable, truth_label};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lets {
    /// A definition is inferred anew at each use, which takes exponential time at worst.
    Polymorphic,
    Monomorphic,
}

/// Gives the type of a top-level definition at one use.
pub(super) type Globals<'a> = &'a dyn Fn(&mut Solver<'_>, GlobalId) -> Result<Var, Exhausted>;

pub(super) fn infer(
    solver: &mut Solver<'_>,
    term: &Term,
    globals: Globals<'_>,
    lets: Lets,
) -> Result<Var, Exhausted> {
    let (basis, definitions) = Default::default();
    Inference { solver, term, globals, lets, basis, definitions }.node(term.root)
}

struct Inference<'a, 'b> {
    solver: &'a mut Solver<'b>,
    term: &'a Term,
    globals: Globals<'a>,
    lets: Lets,
    /// The paper's Γ, with only the names met so far. A `let` is in it while a definition is inferred.
    basis: FxHashMap<Variable, BTreeMap<Label, Var>>,
    definitions: FxHashMap<(Variable, Label), NodeId>,
}

impl Inference<'_, '_> {
    fn node(&mut self, id: NodeId) -> Result<Var, Exhausted> {
        self.solver.budget.spend(1)?;
        with_stack(|| match self.term[id] {
            Node::Variable(variable, label) => self.variable(variable, label),
            Node::Lambda { variable, body, .. } => {
                let result = self.node(body)?;
                let named = self.basis.remove(&variable).into_iter().flatten().collect();
                let arrow = self.solver.arrow(named, None, result);
                Ok(self.solver.var_above(arrow))
            }
            Node::Bind { .. } => self.open_binds(id),
            Node::Close(binds) => {
                // The close would make every member of the binds' families ⊤, so they need none.
                let (function, named) = self.binds(binds)?;
                let result = self.solver.var();
                let call = self.solver.arrow(named, None, result);
                self.solver.upper(function, call);
                Ok(result)
            }
            Node::Error | Node::Global { id: None, .. } => Ok(self.solver.var_above(Head::Top)),
            Node::Constant(ref constant) => Ok(self.solver.var_above(Head::Base(match constant {
                Constant::Int(_) => Base::Int,
                Constant::Float(_) => Base::Float,
                Constant::String(_) => Base::String,
            }))),
            Node::Operation { operator, left, right } => self.operation(operator, [left, right]),
            Node::Let { variable, ref definitions, body } => {
                self.definitions.extend(definitions.iter().map(|&(label, value)| ((variable, label), value)));
                self.node(body)
            }
            Node::Global { id: Some(global), .. } => (self.globals)(self.solver, global),
            Node::Hole => Ok(self.solver.var()),
        })
    }

    fn variable(&mut self, variable: Variable, label: Label) -> Result<Var, Exhausted> {
        let names = self.basis.entry(variable).or_default();
        if let Some(&known) = names.get(&label) {
            return Ok(known);
        }
        let var = self.solver.var();
        names.insert(label, var);
        if let Some(&definition) = self.definitions.get(&(variable, label)) {
            let value = self.node(definition)?;
            self.solver.edge(value, var);
            if self.lets == Lets::Polymorphic {
                self.basis.entry(variable).or_default().remove(&label);
            }
        }
        Ok(var)
    }

    /// The function under a run of binds, and what they supply. Of two binds of a name the first counts.
    fn binds(&mut self, mut id: NodeId) -> Result<(Var, Vec<(Label, Var)>), Exhausted> {
        let mut values = BTreeMap::new();
        while let Node::Bind { function, label, value } = self.term[id] {
            values.insert(label, value);
            id = function;
        }
        let named = values.into_iter().map(|(label, value)| Ok((label, self.node(value)?)));
        let named = named.collect::<Result<_, _>>()?;
        Ok((self.node(id)?, named))
    }

    /// From `a : (l: T, *: X*) -> Y` follows `a(l = b) : (l: ⊤, *: X*) -> Y`.
    fn open_binds(&mut self, id: NodeId) -> Result<Var, Exhausted> {
        let (function, named) = self.binds(id)?;
        let family = Some(self.solver.family(named.iter().map(|&(label, _)| label).collect()));
        let (result, top) = (self.solver.var(), self.solver.var());
        let cancelled = named.iter().map(|&(label, _)| (label, top)).collect();
        let before = self.solver.arrow(named, family, result);
        self.solver.upper(function, before);
        let after = self.solver.arrow(cancelled, family, result);
        Ok(self.solver.var_above(after))
    }

    fn operation(&mut self, operator: Operator, operands: [NodeId; 2]) -> Result<Var, Exhausted> {
        use Operator::*;
        let (needed, is_comparison) = match operator {
            Equal | NotEqual => (Base::IntOrString, true),
            Less | LessOrEqual | Greater | GreaterOrEqual => (Base::Int, true),
            Append => (Base::String, false),
            _ => (Base::Int, false),
        };
        for operand in operands {
            let operand = self.node(operand)?;
            self.solver.upper(operand, Head::Base(needed));
        }
        let result = if is_comparison {
            let chosen = self.solver.var();
            let cases = [false, true].map(|holds| (Label::Named(truth_label(holds)), chosen));
            self.solver.arrow(cases.into(), None, chosen)
        } else {
            Head::Base(needed)
        };
        Ok(self.solver.var_above(result))
    }
}
