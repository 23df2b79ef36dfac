//! Lowers what binds variables: `let`, functions and cases.

use hop_base::{Severity, TextRange};
use hop_syntax_mlart::{Kind, Part};

use super::{
    Lowerer, end_of, name_of,
    written::{Unbound, Variables},
};
use crate::{
    body::{
        Binder, Binding, Case, Expr, ExprId, Group, LocalId, Operand, Pattern, PatternId, Quantified, Step,
    },
    problem::Problem,
};

impl Lowerer<'_> {
    /// Leaves the group's variables in scope.
    pub(super) fn group(&mut self, part: Part<'_>, binder: Binder) -> Group {
        let is_recursive = part.child(Kind::Rec).is_some();
        let first = self.body.locals.len() as u32;
        let heads: Vec<_> = part.terms().map(|binding| self.head(binding, binder)).collect();
        let locals = first..self.body.locals.len() as u32;
        if is_recursive {
            self.reveal(locals.clone());
        }
        let problems = self.body.problems.len();
        let bind = |(binding, (pattern, locals, has_parameters)): (Part<'_>, _)| {
            let value = self.value(binding, has_parameters);
            Binding { pattern, value, locals, range: binding.range() }
        };
        let group = Group {
            is_recursive,
            bindings: part.terms().zip(heads).map(bind).collect(),
            range: part.range(),
        };
        if is_recursive {
            self.check_recursion(&group, &locals);
        } else {
            self.suggest_rec(part, &locals, problems);
            self.reveal(locals);
        }
        group
    }

    /// The pattern of a binding, its variables, and whether it is a function's name with parameters after it.
    fn head(&mut self, binding: Part<'_>, binder: Binder) -> (PatternId, std::ops::Range<u32>, bool) {
        let first = self.body.locals.len() as u32;
        let left = binding.terms().next();
        let applied = left.filter(|left| left.kind() == Kind::Apply).and_then(|left| left.terms().next());
        let function = applied.filter(|name| self.constructor(*name).is_none());
        let pattern = self.pattern_or_missing(function.or(left), binding, binder);
        (pattern, first..self.body.locals.len() as u32, function.is_some())
    }

    fn value(&mut self, binding: Part<'_>, has_parameters: bool) -> Operand {
        self.operand(|this| match binding.terms().next().filter(|_| has_parameters) {
            Some(left) => {
                let function = this.function(left.terms().skip(1), |this| this.term(binding, 1));
                this.add_expr(function, binding.range())
            }
            None => this.term(binding, 1),
        })
    }

    pub(super) fn function<'p>(
        &mut self,
        parameters: impl Iterator<Item = Part<'p>>,
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> Expr {
        self.delayed(|this| {
            let parameter = |part| {
                let first = this.body.locals.len() as u32;
                let pattern = this.pattern(part, Binder::Parameter);
                this.reveal(first..this.body.locals.len() as u32);
                pattern
            };
            let parameters = parameters.map(parameter).collect();
            Expr::Fun(parameters, body(this))
        })
    }

    pub(super) fn cases(&mut self, parent: Part<'_>) -> Vec<Case> {
        parent.all(Kind::Case).map(|case| self.scoped(|this| this.case(case))).collect()
    }

    fn case(&mut self, part: Part<'_>) -> Case {
        let (mut prefix, mut variables) = (Vec::new(), Variables::new(Unbound::NotInPrefix));
        for quantifier in part.all(Kind::Quantifier) {
            for token in quantifier.terms() {
                let is_universal = quantifier.child(Kind::Forall).is_some();
                prefix.push(Quantified { name: name_of(token), range: token.range(), is_universal });
                self.bind_type_variable(&mut variables, token);
            }
        }
        let mut terms = part.terms().filter(|term| term.kind() != Kind::Quantifier);
        let first = self.body.locals.len() as u32;
        self.prefix = Some(variables).filter(|_| !prefix.is_empty());
        let pattern = self.pattern_or_missing(terms.next(), part, Binder::Case);
        self.prefix = None;
        self.reveal(first..self.body.locals.len() as u32);
        let outer = self.enclosing_prefixes.len();
        self.enclosing_prefixes.extend(prefix.iter().map(|variable| (variable.name, variable.range)));
        let body = match terms.next() {
            Some(body) => self.expr(body),
            None => self.add_expr(Expr::Missing, end_of(part)),
        };
        self.enclosing_prefixes.truncate(outer);
        Case { prefix, pattern, body }
    }

    /// Nothing in a `let rec` may need a variable of the group before the group is made.
    fn check_recursion(&mut self, group: &Group, locals: &std::ops::Range<u32>) {
        let body = &self.body;
        let is_function =
            |expr| matches!(body[body.bare(expr)], Expr::Fun(..) | Expr::Function(_) | Expr::Missing);
        let mut functions = vec![false; locals.len()];
        for binding in group.bindings.iter().filter(|binding| is_function(binding.value.expr)) {
            if let Some(LocalId(local)) = body.variable_of(binding.pattern) {
                functions[(local - locals.start) as usize] = true;
            }
        }
        let names_a_function = |expr| match body[body.bare(expr)] {
            Expr::Local(LocalId(local)) => {
                locals.contains(&local) && functions[(local - locals.start) as usize]
            }
            ref other => matches!(other, Expr::Missing),
        };
        let problem = |binding: &Binding| {
            let value = binding.value.expr;
            let (range, message) = match &body[body.bare(value)] {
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

    /// Explains the unknown names, from the problem at `first` on, that the group itself defines.
    fn suggest_rec(&mut self, group: Part<'_>, locals: &std::ops::Range<u32>, first: usize) {
        let (Some(keyword), locals) =
            (group.child(Kind::Let), &self.body.locals[locals.start as usize..locals.end as usize])
        else {
            return;
        };
        for problem in &mut self.body.problems[first..] {
            if problem
                .unknown
                .take_if(|it| !it.is_type && locals.iter().any(|local| local.name == it.name))
                .is_some()
            {
                let advised = problem.clone().advise("A function that calls itself needs `let rec`.");
                *problem = advised.repair("Add `rec`", [(end_of(keyword), " rec".into())]);
            }
        }
    }

    pub(super) fn report_unused(&mut self, steps: &[Step], block: Part<'_>) {
        for (step, next) in steps.iter().zip(block.terms().skip(1)) {
            let Step::Let(group) = step else { continue };
            for binding in &group.bindings {
                let Pattern::Bind(local) = self.body[binding.pattern] else { continue };
                let (name, range) = (self.body[local].name, self.body[local].range);
                if self.body[local].is_used || name.as_str().starts_with('_') {
                    continue;
                }
                let mut problem = Problem::error("unused-local", range, format!("`{name}` is never used"));
                problem.severity = Severity::Hint;
                let is_inert = matches!(
                    self.body[binding.value.expr],
                    Expr::Constant(_) | Expr::Local(_) | Expr::Global(_) | Expr::Fun(..) | Expr::Function(_)
                );
                // Without its first `let`, `if a then let x = 1 in b; c` would leave `c` outside the branch.
                let keeps_its_extent = steps.len() == 1 || group.range.start() != block.range().start();
                if is_inert && keeps_its_extent && group.bindings.len() == 1 {
                    let whole = TextRange::new(group.range.start(), next.range().start());
                    problem = problem.repair(format!("Remove `{name}`"), [(whole, String::new())]);
                }
                self.report(problem.repair(format!("Rename to `_{name}`"), [(range, format!("_{name}"))]));
            }
        }
    }
}
