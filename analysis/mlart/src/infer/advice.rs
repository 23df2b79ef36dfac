//! Guesses why two types differ, from the slips that people often make.

use hop_base::{Name, TextRange, TextSize, nearest};

use super::{
    Checker,
    mismatch::{Sides, Subject},
};
use crate::{
    body::{Binding, Expr, ExprId, Link, Operand, Operator},
    builtins::BuiltinType,
    problem::Problem,
    types::{Head, Ty},
};

impl Checker<'_, '_> {
    /// `sides` are the parts that conflict.
    pub(super) fn with_advice(&mut self, problem: Problem, subject: Subject, sides: Sides<Ty>) -> Problem {
        let [found, expected] = [sides.found, sides.expected].map(|ty| self.out.store.node(ty).head);
        let is = |head: Head, ty: BuiltinType| head == Head::Data(ty.data());
        let expr = if let Subject::Expr(expr) = subject { Some(&self.body[expr]) } else { None };
        let advice = match ([found, expected], expr) {
            ([Head::Data(a), Head::Data(b)], _) if a.name == b.name => {
                "These are two declarations of one name."
            }
            ([Head::Skolem { .. }, _] | [_, Head::Skolem { .. }], _) => return problem,
            (_, Some(Expr::If { otherwise: None, .. })) => "An `if` without `else` gives `unit`.",
            ([Head::Arrow, _], Some(Expr::Apply(..))) => "The function needs more arguments.",
            (_, Some(_)) if is(found, BuiltinType::Ref) => "A cell is read with `!`.",
            (_, Some(_)) if is(expected, BuiltinType::Dyn) => "`dynamic e` makes a `dyn`.",
            (_, Some(_)) if is(found, BuiltinType::Dyn) => {
                "A `dyn` is opened by a pattern: `dynamic (x : t)`."
            }
            _ if matches!(subject, Subject::Pattern) && is(expected, BuiltinType::Exn) => {
                "This case belongs to a `try`. If it is meant for an outer matching, put the `try` in parentheses."
            }
            _ => match self.settled_earlier(sides).or_else(|| self.other_notation(sides)) {
                Some(advice) => advice,
                None => return self.with_monomorphism(problem, sides.expected),
            },
        };
        problem.advise(advice)
    }

    /// Advice, if the phrase seems to be written in the notation of another language.
    fn other_notation(&self, sides: Sides<Ty>) -> Option<&'static str> {
        let (body, head) = (self.body, self.out.store.node(sides.found).head);
        let [found, expected] = [sides.found, sides.expected].map(|ty| self.origin(ty).range);
        let is_found_tuple = |expr: ExprId| body.range(expr) == found && matches!(body[expr], Expr::Tuple(_));
        let is_string = head == Head::Data(BuiltinType::String.data());
        let for_operator = |link: &Link| match link.operator {
            Operator::Add if is_string => Some("Strings are joined with `^`."),
            Operator::Less | Operator::LessEqual | Operator::Greater | Operator::GreaterEqual => {
                Some("Only integers are ordered.")
            }
            Operator::Subtract if head == Head::Arrow => {
                Some("A negative argument needs parentheses: `f (-1)`.")
            }
            _ => None,
        };
        body.exprs.iter().find_map(|(expr, _)| match expr {
            Expr::Chain(_, links) => for_operator(links.iter().find(|link| link.range == expected)?),
            Expr::List(items) if matches!(items[..], [only] if is_found_tuple(only)) => {
                Some("The elements of a list are separated by `;`.")
            }
            Expr::Apply(_, arguments) if matches!(arguments[..], [only] if is_found_tuple(only)) => {
                Some("This is one argument, a tuple. Several are written `f a b`.")
            }
            _ => None,
        })
    }

    /// Advice, if one of the types is what an earlier phrase made of a weak variable.
    pub(super) fn settled_earlier(&self, sides: Sides<Ty>) -> Option<&'static str> {
        let mut trails = [sides.found, sides.expected].into_iter().filter_map(|ty| self.origin(ty).through);
        trails.any(|through| through.read as usize >= self.body.reads.list.len()).then_some(
            "A name that is defined by an application is not polymorphic, and an earlier phrase has settled its \
             type. To use it at several types, give it a parameter, if only `()`.",
        )
    }

    /// Offers the field of `record` that `label`, read at `range`, may be a slip for.
    pub(super) fn with_nearest_field(
        &mut self,
        problem: Problem,
        record: Ty,
        label: Name,
        range: TextRange,
    ) -> Problem {
        let fields = self.out.store.present_fields(record);
        let Some(meant) = nearest(label.as_str(), fields.iter().map(|(name, _)| name.as_str())) else {
            return problem;
        };
        let is_pun = self.body.mentions.iter().any(|it| it.range == range && it.is_pun);
        let text = if is_pun { format!("{meant} = {label}") } else { meant.into() };
        problem.advise(format!("Did you mean `{meant}`?")).repair(format!("Change to `{meant}`"), range, text)
    }

    /// Offers to add `label` to `expr`, if that is a record literal or an extension.
    pub(super) fn with_added_field(&self, problem: Problem, expr: ExprId, label: Name) -> Problem {
        let Expr::Extend { fields, .. } = &self.body[expr] else { return problem };
        let field = format!("{label} = failwith \"{label}\"");
        let (at, text) = match fields.first() {
            Some((first, _)) => (first.range.start(), format!("{field}; ")),
            None => (self.body.range(expr).end() - TextSize::of('}'), field),
        };
        problem.repair(format!("Add the field `{label}`"), TextRange::empty(at), text)
    }

    /// Says why a variable is not polymorphic, if `expected` is what another call of it was given.
    fn with_monomorphism(&mut self, problem: Problem, expected: Ty) -> Problem {
        let (body, cause) = (self.body, self.origin(expected).range);
        let call_around = |inner| {
            let calls = body.exprs.iter().filter_map(|(expr, range)| match expr {
                Expr::Apply(function, _) if range.contains_range(inner) => Some((*range, &body[*function])),
                _ => None,
            });
            calls.min_by_key(|(range, _)| range.len())
        };
        let (local, here) = match (call_around(problem.range), call_around(cause)) {
            (Some((here, Expr::Local(a))), Some((there, Expr::Local(b)))) if a == b && here != there => {
                (*a, here)
            }
            _ => return problem,
        };
        let (name, store) = (body[local].name, &mut self.out.store);

        let (reason, range, remark) = match body
            .bindings()
            .find(|(_, binding)| binding.locals.contains(&local.0))
        {
            None => (
                "it is a parameter. An `All` constructor can carry a polymorphic one",
                body[local].range,
                "it is bound here",
            ),
            Some((group, _)) if group.range.contains_range(here) => {
                ("this is inside its own `let rec`", body[local].range, "it is bound here")
            }
            Some((_, Binding { value: Operand { application: Some(range), .. }, .. })) => {
                ("its definition applies a function. Give it a parameter", *range, "this is the application")
            }
            _ => match self.out.dynamics.iter().find(|(_, ty)| store.reachable(*ty).contains(&expected)) {
                Some((expr, _)) => {
                    ("it puts its argument in a dynamic", body.range(*expr), "this dynamic needs one type")
                }
                None => return problem,
            },
        };
        problem.advise(format!("`{name}` is not polymorphic here: {reason}.")).see(range, remark)
    }
}
