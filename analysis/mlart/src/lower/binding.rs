//! Lowers what binds variables: `let`, functions and cases.

use std::ops::Range;

use hop_base::TextRange;
use hop_syntax_mlart::{Kind, Part, Terms};

use super::{
    Lowerer, end_of, name_of,
    type_variables::{Unbound, Variables},
};
use crate::body::{Binder, Binding, Case, Expr, ExprId, Group, PatternId, Quantified};

/// What stands before the `=` of a binding.
struct Left<'p> {
    pattern: PatternId,
    locals: Range<u32>,
    /// All of `f x y`, if it is a function's name with parameters after it.
    function: Option<Part<'p>>,
}

impl Lowerer<'_> {
    /// Leaves the group's variables in scope.
    pub(super) fn group(&mut self, part: Part<'_>, binder: Binder) -> Group {
        let is_recursive = part.child(Kind::Rec).is_some();
        let (lefts, locals): (Vec<_>, _) =
            self.making_locals(|this| part.terms().map(|binding| this.left(binding, binder)).collect());
        if is_recursive {
            self.reveal(locals.clone());
        }
        let first_problem = self.body.problems.len();
        let bindings = part.terms().zip(lefts).map(|(binding, left)| self.binding(binding, left)).collect();
        let group = Group { is_recursive, bindings, removal: None, range: part.range() };
        if is_recursive {
            self.check_recursion(&group);
        } else {
            self.suggest_rec(part, &group, first_problem);
            self.reveal(locals);
        }
        group
    }

    fn left<'p>(&mut self, binding: Part<'p>, binder: Binder) -> Left<'p> {
        let left = binding.terms().next();
        let applied = left.filter(|left| left.kind() == Kind::Apply).and_then(|left| left.terms().next());
        let name = applied.filter(|name| self.constructor(*name).is_none());
        let (pattern, locals) =
            self.making_locals(|this| this.pattern_or_missing(name.or(left), binding, binder));
        Left { pattern, locals, function: name.and(left) }
    }

    fn binding(&mut self, part: Part<'_>, Left { pattern, locals, function }: Left<'_>) -> Binding {
        let parameters = function.map(|function| function.terms().skip(1));
        let value = self.operand(|this| match parameters.clone() {
            Some(parameters) => {
                let function = this.function(parameters, |this| this.term(part, 1));
                this.add_expr(function, part.range())
            }
            None => this.term(part, 1),
        });
        let parameters = parameters.and_then(|all| all.map(Part::range).reduce(TextRange::cover));
        Binding { pattern, value, locals, parameters, range: part.range() }
    }

    pub(super) fn function<'p>(
        &mut self,
        parameters: impl Iterator<Item = Part<'p>>,
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> Expr {
        self.delayed(|this| {
            let parameter = |part| {
                let (pattern, locals) = this.making_locals(|this| this.pattern(part, Binder::Parameter));
                this.reveal(locals);
                pattern
            };
            let parameters = parameters.map(parameter).collect();
            Expr::Fun(parameters, body(this))
        })
    }

    pub(super) fn cases(&mut self, parent: Part<'_>) -> Vec<Case> {
        parent.children_of(Kind::Case).map(|case| self.scoped(|this| this.case(case))).collect()
    }

    fn case(&mut self, part: Part<'_>) -> Case {
        let (mut prefix, mut variables) = (Vec::new(), Variables::new(Unbound::NotInPrefix));
        for quantifier in part.children_of(Kind::Quantifier) {
            for token in quantifier.terms() {
                let is_universal = quantifier.child(Kind::Forall).is_some();
                prefix.push(Quantified { name: name_of(token), range: token.range(), is_universal });
                self.bind_type_variable(&mut variables, token);
            }
        }
        let mut terms = part.terms().filter(|term| term.kind() != Kind::Quantifier);
        self.prefix = Some(variables).filter(|_| !prefix.is_empty());
        let (pattern, locals) =
            self.making_locals(|this| this.pattern_or_missing(terms.next(), part, Binder::Case));
        self.prefix = None;
        self.reveal(locals);
        let outer = self.enclosing_prefixes.len();
        self.enclosing_prefixes.extend(prefix.iter().map(|variable| (variable.name, variable.range)));
        let body = match terms.next() {
            Some(body) => self.expr(body),
            None => self.add_expr(Expr::Missing, end_of(part)),
        };
        self.enclosing_prefixes.truncate(outer);
        self.report_catch_all(pattern);
        Case { prefix, pattern, body }
    }
}
