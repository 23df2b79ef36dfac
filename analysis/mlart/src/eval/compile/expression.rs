//! Compiles expressions. Each leaves its value on top of the stack.

use hop_base::with_stack;

use super::{Compiler, Position, functions::Variable, value_of};
use crate::{
    body::{Case, Expr, ExprId, Label, Link, Operator, Step},
    builtins,
    eval::{
        Value,
        code::{Op, add},
    },
    scope::Key,
};

impl Compiler<'_> {
    pub(super) fn value(&mut self, expr: ExprId) {
        self.expr(expr, Position::Inner);
    }

    fn values(&mut self, exprs: impl IntoIterator<Item = ExprId>) {
        exprs.into_iter().for_each(|expr| self.value(expr));
    }

    pub(super) fn expr(&mut self, expr: ExprId, position: Position) {
        let outer = std::mem::replace(&mut self.range, self.body.range(expr));
        with_stack(|| self.visit(expr, position));
        self.range = outer;
    }

    fn visit(&mut self, expr: ExprId, position: Position) {
        let body = self.body;
        match &body[expr] {
            Expr::Missing => self.emit(Op::Wrong),
            Expr::Constant(constant) => self.constant(value_of(constant)),
            Expr::Local(local) => self.load(Variable::Local(*local)),
            Expr::Global(read) => self.global(body.read(*read).key),
            Expr::Construct { constructor, argument, .. } => {
                let tag = self.tag(*constructor);
                let Some(argument) = argument else { return self.constant(Value::Tag(tag)) };
                self.unary(argument.expr, Op::Tagged(tag));
            }
            Expr::Annotated(inner, _) => self.expr(*inner, position),
            Expr::Tuple(items) => self.gather(items, Op::Tuple),
            Expr::List(items) => self.gather(items, Op::List),
            Expr::Extend { base, fields } => self.extend(*base, fields),
            Expr::Access(record, labels) => {
                self.value(*record);
                labels.iter().for_each(|label| self.emit_at(Op::Field(label.name), label.range));
            }
            Expr::Apply(function, arguments) => self.apply(*function, arguments, position),
            Expr::Chain(first, links) => self.chain(*first, links, position),
            Expr::Negate(operand) => self.unary(*operand, Op::Negate),
            Expr::Deref(cell) => self.unary(*cell, Op::Deref),
            Expr::Dynamic(operand) => {
                self.value(operand.expr);
                self.dynamic(expr);
            }
            Expr::Fun(..) | Expr::Function(_) => self.closure(|this| this.function_body(expr)),
            Expr::Match(scrutinee, cases) => {
                self.value(*scrutinee);
                self.cases(cases, Op::NoMatch, position);
            }
            Expr::Try(inside, cases) => self.try_(*inside, cases, position),
            Expr::If { branches, otherwise } => self.conditional(branches, *otherwise, position),
            Expr::While(condition, inside) => self.while_(*condition, *inside),
            Expr::Block(steps, last) => self.reusing_slots(|this| {
                for step in steps {
                    match step {
                        Step::Let(group) => this.group(group),
                        Step::Discard(expr) => this.unary(*expr, Op::Pop),
                    }
                }
                this.expr(*last, position);
            }),
        }
    }

    fn unary(&mut self, operand: ExprId, op: Op) {
        self.value(operand);
        self.emit(op);
    }

    fn gather(&mut self, items: &[ExprId], op: fn(u32) -> Op) {
        self.values(items.iter().copied());
        self.emit(op(items.len() as u32));
    }

    fn global(&mut self, key: Key) {
        match (key.name(), self.analysis.scope(self.phrase).place(key)) {
            (Some(name), Some(place)) => {
                let global = self.program.global(place.phrase as usize, name);
                self.emit(Op::Global(global));
            }
            (name, _) => match name.and_then(builtins::function) {
                Some(function) => self.constant(Value::Primitive(function.primitive)),
                None => self.emit(Op::Wrong),
            },
        }
    }

    fn extend(&mut self, base: Option<ExprId>, fields: &[(Label, ExprId)]) {
        match base {
            Some(base) => self.value(base),
            None => self.constant(Value::record(Vec::new())),
        }
        self.values(fields.iter().map(|(_, value)| *value));
        let labels = fields.iter().map(|(label, _)| label.name).collect();
        let extension = add(&mut self.program.extensions, labels);
        self.emit(Op::Extend(extension));
    }

    fn apply(&mut self, function: ExprId, arguments: &[ExprId], position: Position) {
        self.value(function);
        for (at, argument) in arguments.iter().enumerate() {
            let is_tail = position.of_part(at, arguments.len()) == Position::Tail;
            self.unary(*argument, if is_tail { Op::TailCall } else { Op::Call });
        }
    }

    fn chain(&mut self, first: ExprId, links: &[Link], position: Position) {
        self.value(first);
        let operands = links.iter().map(|link| link.operand);
        match links[0].operator {
            Operator::Or | Operator::And => self.short_circuit(links, position),
            // Joining all the strings at once copies each only once.
            _ if links.iter().all(|link| link.operator == Operator::Concat) => {
                self.values(operands);
                self.emit(Op::Concat(links.len() as u32 + 1));
            }
            operator if operator.groups_right() => {
                self.values(operands);
                links.iter().rev().for_each(|link| self.emit_at(Op::Binary(link.operator), link.range));
            }
            _ => {
                for link in links {
                    self.value(link.operand);
                    self.emit_at(Op::Binary(link.operator), link.range);
                }
            }
        }
    }

    /// The rest of a chain of `or` or of `&`, whose first operand is on the stack.
    fn short_circuit(&mut self, links: &[Link], position: Position) {
        let (is_or, mut exits) = (links[0].operator == Operator::Or, Vec::new());
        for (at, link) in links.iter().enumerate() {
            let if_false = self.jump(Op::JumpUnless(0));
            if is_or {
                exits.push(self.jump(Op::Jump(0)));
                self.land(if_false);
            } else {
                exits.push(if_false);
            }
            self.expr(link.operand, position.of_part(at, links.len()));
        }
        let end = self.jump(Op::Jump(0));
        exits.into_iter().for_each(|exit| self.land(exit));
        self.constant(Value::Bool(is_or));
        self.land(end);
    }

    fn try_(&mut self, inside: ExprId, cases: &[Case], position: Position) {
        let handler = self.jump(Op::Try(0));
        self.unary(inside, Op::EndTry);
        let end = self.jump(Op::Jump(0));
        self.land(handler);
        self.cases(cases, Op::Reraise, position);
        self.land(end);
    }

    fn while_(&mut self, condition: ExprId, inside: ExprId) {
        let start = self.frame.function.code.len();
        self.value(condition);
        let end = self.jump(Op::JumpUnless(0));
        self.unary(inside, Op::Pop);
        self.emit(Op::Jump(start as i32 - self.frame.function.code.len() as i32 - 1));
        self.land(end);
        self.constant(Value::Unit);
    }

    fn conditional(&mut self, branches: &[(ExprId, ExprId)], otherwise: Option<ExprId>, position: Position) {
        let mut exits = Vec::new();
        for (at, &(condition, branch)) in branches.iter().enumerate() {
            self.value(condition);
            let next = self.jump(Op::JumpUnless(0));
            let is_discarded = otherwise.is_none() && at + 1 == branches.len();
            if is_discarded && position == Position::Inner {
                self.unary(branch, Op::Pop);
            } else {
                if is_discarded {
                    self.emit(Op::DiscardResult);
                }
                self.expr(branch, position);
                exits.push(self.jump(Op::Jump(0)));
            }
            self.land(next);
        }
        match otherwise {
            Some(otherwise) => self.expr(otherwise, position),
            None => self.constant(Value::Unit),
        }
        exits.into_iter().for_each(|exit| self.land(exit));
    }
}
