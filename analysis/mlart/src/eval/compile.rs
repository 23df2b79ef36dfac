//! Compiles a phrase's expressions and patterns.

use std::rc::Rc;

use hop_base::{Name, TextRange, with_stack};
use rustc_hash::FxHashMap;

use super::{
    Value,
    code::{Op, Program, Rule, Site, Test, add},
    functions::{Frame, Variable},
};
use crate::{
    analysis::Analysis,
    body::{
        Body, Case, Constant, Expr, ExprId, Group, Label, LocalId, Operator, Pattern, PatternId, Quantified,
        Source, Step, Top,
    },
    builtins::primitive,
    infer::{Inference, Role},
    scope::Key,
    types::{GENERIC, Head, Ty},
};

pub(super) struct Compiler<'a> {
    pub(super) program: &'a mut Program,
    pub(super) body: &'a Body,
    pub(super) frame: Frame,
    pub(super) range: TextRange,
    pub(super) analysis: &'a Analysis,
    pub(super) phrase: usize,
    /// Only a phrase that makes dynamics needs its types.
    types: Option<(Inference<'a>, FxHashMap<ExprId, Ty>)>,
    /// For each case with a prefix, its rule and how many functions enclose it.
    prefixed: FxHashMap<PatternId, (u32, u32)>,
}

/// The function that runs a phrase.
pub(super) fn phrase(program: &mut Program, analysis: &Analysis, phrase: usize) -> u32 {
    let body = &analysis.body(phrase);
    let types = body.exprs.iter().any(|(expr, _)| matches!(expr, Expr::Dynamic(_))).then(|| {
        let (_, inference) = analysis.typed(phrase, &|| {});
        let sites = inference.dynamics.iter().copied().collect();
        (inference, sites)
    });
    let entry = &analysis.phrases[phrase];
    let (frame, range, prefixed) = (Frame::default(), TextRange::default(), FxHashMap::default());
    let mut compiler = Compiler { program, body, frame, range, analysis, phrase, types, prefixed };
    let is_fatal = |code| entry.syntax.error.is_some() || code == "recursive-value";
    match (entry.checked.problems.iter().find(|problem| is_fatal(problem.code)), &body.top) {
        (Some(problem), _) => compiler.emit_at(Op::Wrong, problem.range),
        (None, Some(Top::Expr(operand))) => compiler.expr(operand.expr, false),
        (None, Some(Top::Let(group))) => {
            compiler.group(group);
            for local in group.bindings.iter().flat_map(|binding| binding.locals.clone()).map(LocalId) {
                compiler.load(Variable::Local(local));
                let global = compiler.program.global(phrase, body[local].name);
                compiler.emit(Op::SetGlobal(global));
            }
            compiler.constant(Value::Unit);
        }
        (None, None) => compiler.constant(Value::Unit),
    }
    compiler.emit(Op::Return);
    add(&mut compiler.program.functions, compiler.frame.function)
}

fn value_of(constant: &Constant) -> Value {
    match constant {
        Constant::Int(number) => Value::Int(*number),
        Constant::String(text) => Value::string(text),
        Constant::Bool(truth) => Value::Bool(*truth),
        Constant::Unit => Value::Unit,
    }
}

impl Compiler<'_> {
    pub(super) fn emit(&mut self, op: Op) {
        self.emit_at(op, self.range);
    }

    pub(super) fn emit_at(&mut self, op: Op, range: TextRange) {
        self.frame.function.code.push(op);
        self.frame.function.spans.push(self.analysis.span(self.phrase, range));
    }

    /// Emits a jump whose target is still to be set by [`Self::land`].
    fn jump(&mut self, op: Op) -> usize {
        self.emit(op);
        self.frame.function.code.len() - 1
    }

    fn land(&mut self, jump: usize) {
        let code = &mut self.frame.function.code;
        let distance = (code.len() - jump - 1) as i32;
        if let Op::Jump(to) | Op::JumpUnless(to) | Op::Try(to) | Op::Match { otherwise: to, .. } =
            &mut code[jump]
        {
            *to = distance;
        }
    }

    fn constant(&mut self, value: Value) {
        let constant = add(&mut self.program.constants, value);
        self.emit(Op::Constant(constant));
    }

    fn tag(&mut self, source: Source) -> u32 {
        self.body.constructor(source).map_or(0, |constructor| self.program.tag(constructor))
    }

    fn values(&mut self, exprs: impl IntoIterator<Item = ExprId>) {
        exprs.into_iter().for_each(|expr| self.expr(expr, false));
    }

    pub(super) fn expr(&mut self, expr: ExprId, is_tail: bool) {
        let outer = std::mem::replace(&mut self.range, self.body.range(expr));
        with_stack(|| self.visit(expr, is_tail));
        self.range = outer;
    }

    fn visit(&mut self, expr: ExprId, is_tail: bool) {
        let body = self.body;
        match &body[expr] {
            Expr::Missing => self.emit(Op::Wrong),
            Expr::Constant(constant) => self.constant(value_of(constant)),
            Expr::Local(local) => self.load(Variable::Local(*local)),
            Expr::Global(read) => self.global(body.reads.list[*read as usize].key),
            Expr::Construct { constructor, argument, .. } => {
                let tag = self.tag(*constructor);
                let Some(argument) = argument else { return self.constant(Value::Tag(tag)) };
                self.unary(argument.expr, Op::Tagged(tag));
            }
            Expr::Annotated(inner, _) => self.expr(*inner, is_tail),
            Expr::Tuple(items) | Expr::List(items) => {
                self.values(items.iter().copied());
                let gather = if matches!(body[expr], Expr::List(_)) { Op::List } else { Op::Tuple };
                self.emit(gather(items.len() as u32));
            }
            Expr::Extend { base, fields } => self.extend(*base, fields),
            Expr::Access(record, labels) => {
                self.expr(*record, false);
                labels.iter().for_each(|label| self.emit_at(Op::Field(label.name), label.range));
            }
            Expr::Apply(function, arguments) => {
                self.expr(*function, false);
                for (at, argument) in arguments.iter().enumerate() {
                    self.unary(
                        *argument,
                        if is_tail && at + 1 == arguments.len() { Op::TailCall } else { Op::Call },
                    );
                }
            }
            Expr::Chain(first, links) => self.chain(*first, links, is_tail),
            Expr::Negate(operand) => self.unary(*operand, Op::Negate),
            Expr::Deref(cell) => self.unary(*cell, Op::Deref),
            Expr::Dynamic(operand) => {
                self.expr(operand.expr, false);
                self.dynamic(expr);
            }
            Expr::Fun(..) | Expr::Function(_) => self.closure(|this| this.function_body(expr)),
            Expr::Match(scrutinee, cases) => {
                self.expr(*scrutinee, false);
                self.cases(cases, Op::NoMatch, is_tail);
            }
            Expr::Try(inside, cases) => {
                let handler = self.jump(Op::Try(0));
                self.unary(*inside, Op::EndTry);
                let end = self.jump(Op::Jump(0));
                self.land(handler);
                self.cases(cases, Op::Reraise, is_tail);
                self.land(end);
            }
            Expr::If { branches, otherwise } => self.conditional(branches, *otherwise, is_tail),
            Expr::While(condition, inside) => {
                let start = self.frame.function.code.len();
                self.expr(*condition, false);
                let end = self.jump(Op::JumpUnless(0));
                self.unary(*inside, Op::Pop);
                self.emit(Op::Jump(start as i32 - self.frame.function.code.len() as i32 - 1));
                self.land(end);
                self.constant(Value::Unit);
            }
            Expr::Block(steps, last) => self.reusing_slots(|this| {
                for step in steps {
                    match step {
                        Step::Let(group) => this.group(group),
                        Step::Discard(expr) => this.unary(*expr, Op::Pop),
                    }
                }
                this.expr(*last, is_tail);
            }),
        }
    }

    fn unary(&mut self, operand: ExprId, op: Op) {
        self.expr(operand, false);
        self.emit(op);
    }

    fn global(&mut self, key: Key) {
        match (key.name(), self.analysis.scope(self.phrase).place(key)) {
            (Some(name), Some(place)) => {
                let global = self.program.global(place.phrase as usize, name);
                self.emit(Op::Global(global));
            }
            (name, _) => match name.and_then(primitive) {
                Some((primitive, _)) => self.constant(Value::Primitive(primitive)),
                None => self.emit(Op::Wrong),
            },
        }
    }

    fn extend(&mut self, base: Option<ExprId>, fields: &[(Label, ExprId)]) {
        match base {
            Some(base) => self.expr(base, false),
            None => self.constant(Value::record(Vec::new())),
        }
        self.values(fields.iter().map(|(_, value)| *value));
        let labels: Vec<Name> = fields.iter().map(|(label, _)| label.name).collect();
        let extension = add(&mut self.program.extensions, labels);
        self.emit(Op::Extend(extension));
    }

    fn chain(&mut self, first: ExprId, links: &[(Operator, TextRange, ExprId)], is_tail: bool) {
        self.expr(first, false);
        let operands = links.iter().map(|(_, _, operand)| *operand);
        match links[0].0 {
            operator @ (Operator::Or | Operator::And) => {
                let mut exits = Vec::new();
                for (at, operand) in operands.enumerate() {
                    let if_false = self.jump(Op::JumpUnless(0));
                    if operator == Operator::Or {
                        exits.push(self.jump(Op::Jump(0)));
                        self.land(if_false);
                    } else {
                        exits.push(if_false);
                    }
                    self.expr(operand, is_tail && at + 1 == links.len());
                }
                let end = self.jump(Op::Jump(0));
                exits.into_iter().for_each(|exit| self.land(exit));
                self.constant(Value::Bool(operator == Operator::Or));
                self.land(end);
            }
            _ if links.iter().all(|(operator, ..)| *operator == Operator::Concat) => {
                self.values(operands);
                self.emit(Op::Concat(links.len() as u32 + 1));
            }
            operator if operator.groups_right() => {
                self.values(operands);
                links.iter().rev().for_each(|(operator, at, _)| self.emit_at(Op::Binary(*operator), *at));
            }
            _ => {
                for (operator, at, operand) in links {
                    self.expr(*operand, false);
                    self.emit_at(Op::Binary(*operator), *at);
                }
            }
        }
    }

    fn conditional(&mut self, branches: &[(ExprId, ExprId)], otherwise: Option<ExprId>, is_tail: bool) {
        let mut exits = Vec::new();
        for (at, &(condition, branch)) in branches.iter().enumerate() {
            self.expr(condition, false);
            let next = self.jump(Op::JumpUnless(0));
            if otherwise.is_none() && at + 1 == branches.len() {
                self.unary(branch, Op::Pop);
            } else {
                self.expr(branch, is_tail);
                exits.push(self.jump(Op::Jump(0)));
            }
            self.land(next);
        }
        match otherwise {
            Some(otherwise) => self.expr(otherwise, is_tail),
            None => self.constant(Value::Unit),
        }
        exits.into_iter().for_each(|exit| self.land(exit));
    }

    fn dynamic(&mut self, expr: ExprId) {
        let Some((inference, ty)) =
            self.types.as_mut().and_then(|(it, sites)| Some((it, *sites.get(&expr)?)))
        else {
            return self.emit(Op::Wrong);
        };
        let mut is_closed = true;
        let (scheme, _) = inference.store.export(ty, |_, node| {
            is_closed &= node.level == GENERIC;
            None
        });
        let mut used = std::collections::BTreeMap::new();
        for head in scheme.heads() {
            let Head::Skolem { id, .. } = head else { continue };
            match inference.skolems[id as usize].role {
                Role::Existential { case, position } => _ = used.insert(id, (case, position)),
                _ => is_closed = false,
            }
        }
        if !is_closed {
            return self.emit(Op::Wrong);
        }
        for (case, _) in used.values() {
            if let Some(&(rule, depth)) = self.prefixed.get(case) {
                self.program.rules[rule as usize].is_captured |= self.frame.depth > depth;
            }
            self.load(Variable::Types(*case));
        }
        let skolems = used.into_iter().map(|(id, (_, position))| (id, position)).collect();
        let site = add(&mut self.program.sites, Site { scheme: Rc::new(scheme), skolems });
        self.emit(Op::Dynamic(site));
    }

    fn group(&mut self, group: &Group) {
        if group.is_recursive {
            return self.recursive_group(group);
        }
        for binding in &group.bindings {
            self.expr(binding.value.expr, false);
            self.irrefutable(binding.pattern);
        }
    }

    /// Takes the top value apart, or raises `Match_failure`.
    pub(super) fn irrefutable(&mut self, pattern: PatternId) {
        if let Some(local) = self.body.variable_of(pattern) {
            return self.store(Variable::Local(local));
        }
        let rule = self.rule(&[], pattern);
        self.emit_at(Op::Match { rule, otherwise: 1 }, self.body.pattern_range(pattern));
        self.emit(Op::Jump(1));
        self.emit_at(Op::NoMatch, self.body.pattern_range(pattern));
    }

    pub(super) fn cases(&mut self, cases: &[Case], failure: Op, is_tail: bool) {
        let mut exits = Vec::new();
        for case in cases {
            self.reusing_slots(|this| {
                let rule = this.rule(&case.prefix, case.pattern);
                let next = this.jump(Op::Match { rule, otherwise: 0 });
                this.expr(case.body, is_tail);
                exits.push(this.jump(Op::Jump(0)));
                this.land(next);
            });
        }
        self.emit(failure);
        exits.into_iter().for_each(|exit| self.land(exit));
    }

    fn rule(&mut self, prefix: &[Quantified], pattern: PatternId) -> u32 {
        let (test, mut types_slot) = (self.test(pattern), 0);
        if !prefix.is_empty() {
            types_slot = self.slot(Variable::Types(pattern));
            self.prefixed.insert(pattern, (self.program.rules.len() as u32, self.frame.depth));
        }
        let prefix = prefix.iter().map(|variable| variable.is_universal).collect();
        add(&mut self.program.rules, Rule { test, prefix, types_slot, is_captured: false })
    }

    fn tests(&mut self, patterns: &[PatternId]) -> Vec<Test> {
        patterns.iter().map(|pattern| self.test(*pattern)).collect()
    }

    fn test(&mut self, pattern: PatternId) -> Test {
        let body = self.body;
        with_stack(|| match &body[pattern] {
            Pattern::Wildcard => Test::Any,
            Pattern::Broken(_) => Test::Wrong,
            Pattern::Bind(local) => Test::Bind(self.slot(Variable::Local(*local))),
            Pattern::Constant(constant) => Test::Equal(value_of(constant)),
            Pattern::Construct { constructor, argument, .. } => {
                Test::Tag(self.tag(*constructor), argument.map(|argument| Box::new(self.test(argument))))
            }
            Pattern::Annotated(inner, _) => self.test(*inner),
            Pattern::Tuple(items) => Test::Tuple(self.tests(items)),
            Pattern::List(items, tail) => {
                Test::List(self.tests(items), tail.map(|tail| Box::new(self.test(tail))))
            }
            Pattern::Record(fields) => {
                Test::Record(fields.iter().map(|(label, inner)| (label.name, self.test(*inner))).collect())
            }
            Pattern::Dynamic { pattern, written, own } => Test::Dynamic {
                scheme: body[*written].scheme.clone(),
                own: own.len(),
                inner: Box::new(self.test(*pattern)),
            },
        })
    }
}
