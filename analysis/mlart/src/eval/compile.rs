//! Compiles a phrase into a function of the machine.

mod dynamic;
mod expression;
mod functions;
mod pattern;

use hop_base::TextRange;
use rustc_hash::FxHashMap;

use super::{
    Value,
    code::{Op, Program, add},
};
use crate::{
    analysis::Analysis,
    body::{Body, Constant, Group, LocalId, PatternId, Source, Top},
};
use dynamic::{Prefixed, Types};
use functions::{Frame, Variable};

struct Compiler<'a> {
    program: &'a mut Program,
    analysis: &'a Analysis,
    phrase: usize,
    body: &'a Body,
    frame: Frame,
    /// Of the expression that is being compiled.
    range: TextRange,
    /// Only a phrase that makes dynamics needs them.
    types: Option<Types>,
    /// By the pattern of each case that has a prefix.
    prefixed: FxHashMap<PatternId, Prefixed>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// The value is the function's result, so a call need not come back.
    Tail,
    Inner,
}

impl Position {
    /// That of the part at `at` among `count`, of which the last gives the value.
    fn of_part(self, at: usize, count: usize) -> Self {
        if at + 1 == count { self } else { Self::Inner }
    }
}

/// The function that runs a phrase.
pub(super) fn phrase(program: &mut Program, analysis: &Analysis, phrase: usize) -> u32 {
    let (entry, body) = (&analysis.phrases[phrase], &analysis.body(phrase));
    let (frame, range, prefixed) = Default::default();
    let mut compiler = Compiler { program, analysis, phrase, body, frame, range, types: None, prefixed };
    // In a program that is run unchecked, any other error is left until it is reached.
    let is_fatal = |code| entry.syntax.error.is_some() || code == "recursive-value";
    match (entry.checked.problems.iter().find(|problem| is_fatal(problem.code)), &body.top) {
        (Some(problem), _) => compiler.emit_at(Op::Wrong, problem.range),
        (None, Some(Top::Expr(operand))) => compiler.value(operand.expr),
        (None, Some(Top::Let(group))) => compiler.top_group(group),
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
    fn top_group(&mut self, group: &Group) {
        self.group(group);
        for local in group.bindings.iter().flat_map(|binding| binding.locals.clone()).map(LocalId) {
            self.load(Variable::Local(local));
            let global = self.program.global(self.phrase, self.body[local].name);
            self.emit(Op::SetGlobal(global));
        }
        self.constant(Value::Unit);
    }

    fn group(&mut self, group: &Group) {
        if group.is_recursive {
            return self.recursive_group(group);
        }
        for binding in &group.bindings {
            self.value(binding.value.expr);
            self.irrefutable(binding.pattern);
        }
    }

    fn emit(&mut self, op: Op) {
        self.emit_at(op, self.range);
    }

    fn emit_at(&mut self, op: Op, range: TextRange) {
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
}
