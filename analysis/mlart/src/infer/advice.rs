//! Guesses why two types differ, from the slips that people often make.

use super::{Checker, mismatch::Subject};
use crate::{
    body::Expr,
    builtins::BuiltinType,
    problem::Problem,
    types::{Head, Ty},
};

impl Checker<'_, '_> {
    /// `sides` are the parts that conflict: the one found, and the one expected.
    pub(super) fn with_advice(&mut self, problem: Problem, subject: Subject, sides: [Ty; 2]) -> Problem {
        let heads = sides.map(|ty| self.out.store.node(ty).head);
        let is = |side: usize, ty: BuiltinType| heads[side] == Head::Data(ty.data());
        let expr = if let Subject::Expr(expr) = subject { Some(&self.body[expr]) } else { None };
        let advice = match (heads, expr) {
            ([Head::Data(a), Head::Data(b)], _) if a.name == b.name => {
                "These are two declarations of one name."
            }
            ([Head::Skolem { .. }, _] | [_, Head::Skolem { .. }], _) => return problem,
            (_, Some(Expr::If { otherwise: None, .. })) => "An `if` without `else` gives `unit`.",
            ([Head::Arrow, _], Some(Expr::Apply(..))) => "The function needs more arguments.",
            (_, Some(_)) if is(0, BuiltinType::Ref) => "A cell is read with `!`.",
            (_, Some(_)) if is(1, BuiltinType::Dyn) => "`dynamic e` makes a `dyn`.",
            (_, Some(_)) if is(0, BuiltinType::Dyn) => "A `dyn` is opened by a pattern: `dynamic (x : t)`.",
            _ if matches!(subject, Subject::Pattern) && is(1, BuiltinType::Exn) => {
                "This case belongs to a `try`. If it is meant for an outer matching, put the `try` in parentheses."
            }
            _ => match self.settled_earlier(sides) {
                Some(advice) => advice,
                None => return self.with_dynamic(problem, sides[1]),
            },
        };
        problem.advise(advice)
    }

    /// Advice, if one of the types is what an earlier phrase made of a weak variable.
    pub(super) fn settled_earlier(&self, sides: [Ty; 2]) -> Option<&'static str> {
        let mut trails = sides.into_iter().filter_map(|ty| self.origin(ty).through);
        trails.any(|through| through.read as usize >= self.body.reads.list.len()).then_some(
            "A name that is defined by an application is not polymorphic, and an earlier phrase has settled its \
             type. To use it at several types, give it a parameter, if only `()`.",
        )
    }

    /// Points at a `dynamic` of a variable that had to settle as `ty`.
    fn with_dynamic(&mut self, problem: Problem, ty: Ty) -> Problem {
        let (store, body) = (&mut self.out.store, self.body);
        let at = store.node(ty).origin;
        let is_settled_outside = |&&(expr, dynamic): &&(_, Ty)| {
            body.range(expr).end() <= at.range.start() && store.reachable(dynamic).contains(&ty)
        };
        match self.out.dynamics.iter().find(is_settled_outside) {
            Some((expr, _)) => problem
                .advise("A function that puts its argument in a dynamic is not polymorphic in it.")
                .see(body.range(*expr), "this dynamic needs one type"),
            None => problem,
        }
    }
}
