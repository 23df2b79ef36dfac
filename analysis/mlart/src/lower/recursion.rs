//! What `let rec` may define, and when a `let` lacks its `rec`.

use hop_syntax_mlart::{Kind, Part};
use rustc_hash::FxHashSet;

use super::{Lowerer, end_of};
use crate::{
    body::{Binding, Expr, ExprId, Group},
    problem::{Problem, Unknown, Wanted},
};

impl Lowerer<'_> {
    /// Nothing in a `let rec` may need a variable of the group before the group is made.
    pub(super) fn check_recursion(&mut self, group: &Group) {
        let body = &self.body;
        let bare = |expr: ExprId| &body[body.bare(expr)];
        let is_function = |expr| bare(expr).is_function() || matches!(bare(expr), Expr::Missing);
        let functions = group.bindings.iter().filter(|binding| is_function(binding.value.expr));
        let functions: FxHashSet<_> =
            functions.filter_map(|binding| body.variable_of(binding.pattern)).collect();
        let names_a_function = |expr| match bare(expr) {
            Expr::Local(local) => functions.contains(local),
            other => matches!(other, Expr::Missing),
        };
        let problem = |binding: &Binding| {
            let value = binding.value.expr;
            let (range, message) = match bare(value) {
                _ if body.variable_of(binding.pattern).is_none() => {
                    (body.pattern_range(binding.pattern), "`let rec` binds a name, and no other pattern")
                }
                _ if is_function(value) => return None,
                Expr::Extend { base: None, fields } => {
                    let (_, field) = fields.iter().find(|(_, field)| !names_a_function(*field))?;
                    (body.range(*field), "in `let rec`, a field must name a function of the same group")
                }
                _ => (body.range(value), "`let rec` cannot define this: it might be read before it is made"),
            };
            let advice =
                "It defines functions, and records whose fields all name functions of the same group.";
            Some(Problem::error("recursive-value", range, message).advise(advice))
        };
        let problems: Vec<_> = group.bindings.iter().filter_map(problem).collect();
        self.body.problems.extend(problems);
    }

    /// Explains the unknown names, from the problem at `first` on, that the group itself defines as functions.
    pub(super) fn suggest_rec(&mut self, part: Part<'_>, group: &Group, first: usize) {
        let Some(keyword) = part.child(Kind::Let).filter(|_| first < self.body.problems.len()) else {
            return;
        };
        let body = &self.body;
        let functions = group.bindings.iter().filter(|it| body[body.bare(it.value.expr)].is_function());
        let names: FxHashSet<_> =
            functions.filter_map(|it| Some(body[body.variable_of(it.pattern)?].name)).collect();
        let is_own = |unknown: &mut Unknown| unknown.wanted == Wanted::Name && names.contains(&unknown.name);
        for problem in &mut self.body.problems[first..] {
            if problem.unknown.take_if(is_own).is_some() {
                let advised = problem.clone().advise("A function that calls itself needs `let rec`.");
                *problem = advised.repair("Add `rec`", end_of(keyword), " rec");
            }
        }
    }
}
