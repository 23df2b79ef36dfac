//! The types of expressions.

use hop_base::{TextRange, with_stack};

use super::{Checker, Role, mismatch::Subject};
use crate::{
    body::{Expr, ExprId, Operand, PatternId, Source, Step},
    builtins::BuiltinType,
    problem::Problem,
    scope::Hiding,
    types::{Head, Ty},
};

impl Checker<'_, '_> {
    pub(super) fn infer(&mut self, expr: ExprId) -> Ty {
        let ty = self.fresh(self.body.range(expr));
        self.check(expr, ty);
        ty
    }

    fn check_basic(&mut self, expr: ExprId, ty: BuiltinType, reason: TextRange) {
        let expected = self.basic(ty, reason);
        self.check(expr, expected);
    }

    pub(super) fn check(&mut self, expr: ExprId, expected: Ty) {
        self.out.expr_types[expr.0 as usize] = expected;
        let range = self.body.range(expr);
        if let Some(found) = with_stack(|| self.visit(expr, expected, range)) {
            self.unify(found, expected, range, Subject::Expr(expr));
        }
    }

    /// The type of `expr`, or `None` if `expected` has been passed on to its parts.
    fn visit(&mut self, expr: ExprId, expected: Ty, range: TextRange) -> Option<Ty> {
        let body = self.body;
        match &body[expr] {
            Expr::Missing => {}
            Expr::Constant(constant) => return Some(self.constant(constant, range)),
            Expr::Local(_) if self.is_exhausted(range) => {}
            Expr::Local(local) => {
                return Some(self.out.store.instantiate(self.out.type_of_local(*local), self.level));
            }
            Expr::Global(read) => return Some(self.instance(Source::Read(*read), &[], range)),
            Expr::Construct { constructor, name, argument } => {
                self.construct(expr, *constructor, *name, *argument, expected)
            }
            Expr::Annotated(inner, written) => {
                let ty = self.written(*written, &[]);
                self.check(*inner, ty);
                return Some(ty);
            }
            Expr::Tuple(items) => match self.tuple_parts(expected, items.len()) {
                Some(parts) => items.iter().zip(parts).for_each(|(item, part)| self.check(*item, part)),
                None => {
                    let parts: Vec<_> = items.iter().map(|item| self.infer(*item)).collect();
                    return Some(self.node(Head::Tuple, parts, range));
                }
            },
            Expr::List(items) => {
                let known = self.out.store.parts(expected, Head::Data(BuiltinType::List.data()));
                let element = known.map_or_else(|| self.fresh(range), |[element]| element);
                items.iter().for_each(|item| self.check(*item, element));
                return Some(self.applied(BuiltinType::List, element, range));
            }
            Expr::Extend { base, fields } => return Some(self.extend(*base, fields, range, expected)),
            Expr::Access(record, labels) => return Some(self.access(*record, labels)),
            Expr::Apply(function, arguments) => return Some(self.apply(*function, arguments)),
            Expr::Chain(first, links) if links[0].operator.groups_right() => {
                self.right_chain(*first, links, range, expected)
            }
            Expr::Chain(first, links) => return Some(self.left_chain(*first, links)),
            Expr::Negate(operand) => {
                self.check_basic(*operand, BuiltinType::Int, range);
                return Some(self.basic(BuiltinType::Int, range));
            }
            Expr::Deref(cell) => {
                let content = self.fresh(range);
                let ty = self.applied(BuiltinType::Ref, content, range);
                self.check(*cell, ty);
                return Some(content);
            }
            Expr::Dynamic(operand) => {
                let ty = self.operand(*operand);
                self.out.store.generalise(ty, self.level);
                self.out.store.make_pending(ty);
                self.out.dynamics.push((expr, ty));
                return Some(self.basic(BuiltinType::Dyn, range));
            }
            Expr::Fun(parameters, inside) => self.function(expr, parameters, *inside, expected),
            Expr::Function(cases) => {
                let (argument, result) = self.arrow(expr, expected);
                self.cases(cases, argument, result);
            }
            Expr::Match(scrutinee, cases) => {
                let ty = self.infer(*scrutinee);
                self.cases(cases, ty, expected);
            }
            Expr::Try(inside, cases) => {
                self.check(*inside, expected);
                let exception = self.basic(BuiltinType::Exn, keyword(range, "try"));
                self.cases(cases, exception, expected);
            }
            Expr::If { branches, otherwise } => self.conditional(expr, branches, *otherwise, expected),
            Expr::While(condition, inside) => {
                self.check_basic(*condition, BuiltinType::Bool, keyword(range, "while"));
                self.infer(*inside);
                return Some(self.basic(BuiltinType::Unit, range));
            }
            Expr::Block(steps, last) => {
                let outer = self.level;
                for step in steps {
                    match step {
                        Step::Let(group) => self.group(group),
                        Step::Discard(expr) => _ = self.infer(*expr),
                    }
                }
                self.check(*last, expected);
                self.level = outer;
            }
        }
        None
    }

    /// Infers one level deeper if the type may be generalised.
    pub(super) fn operand(&mut self, operand: Operand) -> Ty {
        if operand.application.is_some() {
            self.infer(operand.expr)
        } else {
            self.deeper(|it| it.infer(operand.expr))
        }
    }

    fn construct(
        &mut self,
        expr: ExprId,
        source: Source,
        name: TextRange,
        argument: Option<Operand>,
        expected: Ty,
    ) {
        let universal = self.body.constructor(source).filter(|it| it.hiding == Some(Hiding::All));
        let (Some(constructor), Some(argument)) = (universal, argument) else {
            let (_, parameter, result) = self.constructor(source, name);
            // A known result guides the argument, and a wrong one reads better once the argument is known.
            let fits = self.out.store.unify(result, expected).is_ok();
            argument.inspect(|argument| self.check(argument.expr, parameter));
            if !fits {
                self.unify(result, expected, self.body.range(expr), Subject::Expr(expr));
            }
            return;
        };
        if let Some(application) = argument.application {
            let message = format!(
                "the argument of `{}` must be polymorphic, so it cannot apply a function",
                constructor.name
            );
            let advice = "An application might make a cell. Put it inside a `fun`.";
            self.report(|_| Problem::error("not-generalisable", application, message).advise(advice));
        }
        self.deeper(|this| {
            let (hidden, parameter, result) = this.constructor(source, name);
            this.unify(result, expected, this.body.range(expr), Subject::Expr(expr));
            for (variable, written) in hidden.into_iter().zip(&constructor.hidden) {
                let head = this.skolem(*written, Role::Rigid(constructor.name), name);
                this.out.store.set_head(variable, head);
            }
            this.check(argument.expr, parameter);
        });
    }

    /// The argument and result that `expected` asks of the function `expr`.
    fn arrow(&mut self, expr: ExprId, expected: Ty) -> (Ty, Ty) {
        if let Some([argument, result]) = self.out.store.parts(expected, Head::Arrow) {
            return (argument, result);
        }
        let range = self.body.range(expr);
        let (argument, result) = (self.fresh(range), self.fresh(range));
        let arrow = self.node(Head::Arrow, [argument, result], range);
        self.unify(arrow, expected, range, Subject::Expr(expr));
        (argument, result)
    }

    fn function(&mut self, expr: ExprId, parameters: &[PatternId], inside: ExprId, mut expected: Ty) {
        let outer = self.level;
        for parameter in parameters {
            let argument;
            (argument, expected) = self.arrow(expr, expected);
            self.bind(|this| this.pattern(*parameter, argument));
        }
        self.check(inside, expected);
        self.level = outer;
    }

    fn apply(&mut self, function: ExprId, arguments: &[ExprId]) -> Ty {
        let whole = self.infer(function);
        let (mut ty, mut range) = (whole, self.body.range(function));
        for (given, argument) in arguments.iter().enumerate() {
            let [parameter, result] = self.out.store.parts(ty, Head::Arrow).unwrap_or_else(|| {
                let parts = [self.fresh(range), self.fresh(range)];
                let arrow = self.node(Head::Arrow, parts, range.cover(self.body.range(*argument)));
                self.unify(ty, arrow, range, Subject::Callee { function, ty: whole, given });
                parts
            });
            self.check(*argument, parameter);
            (ty, range) = (result, range.cover(self.body.range(*argument)));
        }
        ty
    }

    fn conditional(
        &mut self,
        expr: ExprId,
        branches: &[(ExprId, ExprId)],
        otherwise: Option<ExprId>,
        expected: Ty,
    ) {
        let range = self.body.range(expr);
        if otherwise.is_none() {
            let unit = self.basic(BuiltinType::Unit, range);
            self.unify(unit, expected, range, Subject::Expr(expr));
        }
        for (at, &(condition, branch)) in branches.iter().enumerate() {
            self.check_basic(condition, BuiltinType::Bool, keyword(range, "if"));
            if otherwise.is_none() && at + 1 == branches.len() {
                self.infer(branch);
            } else {
                self.check(branch, expected);
            }
        }
        otherwise.inspect(|otherwise| self.check(*otherwise, expected));
    }
}

/// The keyword that starts `range`.
fn keyword(range: TextRange, word: &str) -> TextRange {
    TextRange::at(range.start(), (word.len() as u32).into())
}
