//! What the clauses alone tell: the labels of a pattern or an onion, and the idioms that make objects.

use super::{FunctionId, Label, Op, Pattern, Program, Role, Var};

/// A label as it is written in a pattern or an expression.
#[derive(Clone, Copy)]
pub(crate) struct Labelled {
    pub label: Label,
    pub clause: Var,
    pub payload: Var,
}

impl Program {
    /// The conjuncts of a pattern, from left to right.
    pub(crate) fn conjuncts(&self, pattern: Var) -> impl Iterator<Item = (Var, Pattern)> {
        let mut pending = smallvec::SmallVec::<[Var; 4]>::from_elem(pattern, 1);
        std::iter::from_fn(move || {
            loop {
                let var = pending.pop()?;
                match self.op(var) {
                    Op::Pattern(Pattern::Both(left, right)) => pending.extend([right, left]),
                    Op::Pattern(pattern) => return Some((var, pattern)),
                    _ => {}
                }
            }
        })
    }

    /// The labels that a pattern asks of the value itself.
    pub(crate) fn demands(&self, pattern: Var) -> impl Iterator<Item = Labelled> {
        self.conjuncts(pattern).filter_map(|(clause, conjunct)| match conjunct {
            Pattern::Label(label, payload) => Some(Labelled { label, clause, payload }),
            _ => None,
        })
    }

    pub(crate) fn asks_for(&self, pattern: Var, label: Label) -> bool {
        self.demands(pattern).any(|demand| demand.label == label)
    }

    /// The first label of a function's pattern, which by custom is the name of a method.
    pub(crate) fn method_name(&self, function: FunctionId) -> Option<Labelled> {
        self.demands(self.pattern(function)).next()
    }

    /// The method that this label pattern names.
    pub(crate) fn method_named_by(&self, pattern: Var) -> Option<FunctionId> {
        let owner = self.owner(pattern);
        let function = &self.functions[owner];
        let is_pattern = function.role == Role::Written && self.slot(pattern) < function.body_start;
        (is_pattern && self.method_name(owner)?.clause == pattern).then_some(owner)
    }

    /// The operands of an onion as it is written, from left to right.
    fn written_parts(&self, onion: Var) -> impl Iterator<Item = (Var, Op)> {
        let mut pending = vec![onion];
        std::iter::from_fn(move || {
            loop {
                let clause = pending.pop()?;
                match self.op(clause) {
                    Op::Onion(left, right) => pending.extend([right, left]),
                    op => return Some((clause, op)),
                }
            }
        })
    }

    pub(crate) fn written_fields(&self, onion: Var) -> Vec<Labelled> {
        let field = |(clause, op)| match op {
            Op::Label(label, payload) => Some(Labelled { label, clause, payload }),
            _ => None,
        };
        self.written_parts(onion).filter_map(field).collect()
    }

    pub(crate) fn written_methods(&self, onion: Var) -> Vec<FunctionId> {
        let method = |(_, op)| if let Op::Function(function) = op { Some(function) } else { None };
        self.written_parts(onion).filter_map(method).collect()
    }

    /// The clause that has `var` as an operand, or as a part if it is a pattern.
    pub(crate) fn consumer(&self, var: Var) -> Option<Var> {
        let later = &self.functions[self.owner(var)].clauses[self.slot(var) + 1..];
        later.iter().copied().find(|later| self.op(*later).operands().contains(&Some(var)))
    }

    /// The clause that makes the closures of `function`.
    pub(crate) fn clause_of(&self, function: FunctionId) -> Option<Var> {
        let siblings = &self.functions[self.functions[function].parent].clauses;
        siblings.iter().copied().find(|var| self.op(*var) == Op::Function(function))
    }

    /// Whether a pattern binds this name to the payload of `'self`.
    pub(crate) fn is_self(&self, name: Var) -> bool {
        let next = self.functions[self.owner(name)].clauses.get(self.slot(name) + 1);
        next.is_some_and(|next| self.op(*next) == Op::Pattern(Pattern::Label(Label::SELF, name)))
    }

    /// Whether the function has the shape `m -> f (m & 'self e)`, by which an object is sealed.
    pub(crate) fn is_seal(&self, function: FunctionId) -> bool {
        let function = &self.functions[function];
        let Some(Op::Apply(_, argument, Role::Written)) = function.result().map(|var| self.op(var)) else {
            return false;
        };
        let Op::Onion(message, extra) = self.op(argument) else { return false };
        function.body_start == 1
            && matches!(self.op(message), Op::Copy(var, _) if var == function.pattern())
            && matches!(self.op(extra), Op::Label(Label::SELF, _))
    }

    /// If the function is the knot of a fixpoint combinator, `a -> me me a` or `a -> f (me me) a`, the clause
    /// of what it passes `a` on to.
    pub(crate) fn knot_callee(&self, function: FunctionId) -> Option<Var> {
        let function = &self.functions[function];
        let (&[parameter], Op::Apply(callee, argument, Role::Written)) =
            (function.pattern_clauses(), self.op(function.result()?))
        else {
            return None;
        };
        let name = |var| if let Op::Copy(name, _) = self.op(var) { Some(name) } else { None };
        let is_self_application = |var| match self.op(var) {
            Op::Apply(left, right, _) => name(left).is_some() && name(left) == name(right),
            _ => false,
        };
        let is_tied = is_self_application(callee)
            || matches!(self.op(callee), Op::Apply(_, tied, _) if is_self_application(tied));
        (is_tied && name(argument) == Some(parameter)).then_some(callee)
    }

    pub(crate) fn is_knot(&self, function: FunctionId) -> bool {
        self.knot_callee(function).is_some()
    }
}
