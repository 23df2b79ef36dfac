//! Compiles functions: their slots, what they capture, and `let rec`.

use std::rc::Rc;

use hop_base::with_stack;
use rustc_hash::FxHashMap;

use super::{Compiler, Position};
use crate::{
    body::{Expr, ExprId, Group, LocalId, PatternId},
    eval::code::{ARGUMENT, CLOSURE, FIRST_VARIABLE, Function, Op, add},
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    Local(LocalId),
    /// The types that the case with this pattern bound.
    Types(PatternId),
}

/// What a variable of a `let rec` is to the functions of its group.
#[derive(Clone, Copy)]
enum Member {
    Function(u32),
    /// A record of them, which is made anew at each use.
    Record(ExprId),
}

/// The function that is being compiled.
pub(super) struct Frame {
    pub(super) function: Function,
    pub(super) depth: u32,
    slots: FxHashMap<Variable, u32>,
    next_slot: u32,
    captures: Captures,
    members: Rc<FxHashMap<LocalId, Member>>,
}

#[derive(Default)]
struct Captures {
    order: Vec<Variable>,
    positions: FxHashMap<Variable, u32>,
}

impl Default for Frame {
    fn default() -> Self {
        let (slots, captures, members) = Default::default();
        Self {
            function: Function { slots: FIRST_VARIABLE, ..Function::default() },
            depth: 0,
            slots,
            next_slot: FIRST_VARIABLE,
            captures,
            members,
        }
    }
}

impl Compiler<'_> {
    pub(super) fn slot(&mut self, variable: Variable) -> u32 {
        let frame = &mut self.frame;
        frame.slots.insert(variable, frame.next_slot);
        frame.next_slot += 1;
        frame.function.slots = frame.function.slots.max(frame.next_slot);
        frame.next_slot - 1
    }

    pub(super) fn reusing_slots(&mut self, step: impl FnOnce(&mut Self)) {
        let next_slot = self.frame.next_slot;
        step(self);
        self.frame.next_slot = next_slot;
    }

    pub(super) fn store(&mut self, variable: Variable) {
        let slot = self.slot(variable);
        self.emit(Op::Store(slot));
    }

    pub(super) fn load(&mut self, variable: Variable) {
        let frame = &mut self.frame;
        let member =
            if let Variable::Local(local) = variable { frame.members.get(&local).copied() } else { None };
        match (frame.slots.get(&variable).copied(), member) {
            (Some(slot), _) => self.emit(Op::Load(slot)),
            (None, Some(Member::Function(function))) => {
                self.emit(Op::Load(CLOSURE));
                self.emit(Op::Sibling(function));
            }
            (None, Some(Member::Record(literal))) => self.value(literal),
            // Only a program that does not check can miss a variable.
            (None, None) if frame.depth == 0 => self.emit(Op::Wrong),
            (None, None) => {
                let Captures { order, positions } = &mut frame.captures;
                let position = *positions.entry(variable).or_insert_with(|| add(order, variable));
                self.emit(Op::Captured(position));
            }
        }
    }

    /// Compiles `body` in `frame`, as the function of that number, and tells what it has captured.
    fn function(&mut self, number: u32, frame: Frame, body: impl FnOnce(&mut Self)) -> Captures {
        let inner = Frame { depth: self.frame.depth + 1, ..frame };
        let outer = std::mem::replace(&mut self.frame, inner);
        with_stack(|| body(self));
        self.emit(Op::Return);
        let inner = std::mem::replace(&mut self.frame, outer);
        self.program.functions[number as usize] = inner.function;
        inner.captures
    }

    fn close(&mut self, function: u32, captures: &Captures) {
        captures.order.iter().for_each(|variable| self.load(*variable));
        self.emit(Op::Closure { function, captures: captures.order.len() as u32 });
    }

    pub(super) fn closure(&mut self, body: impl FnOnce(&mut Self)) {
        let number = add(&mut self.program.functions, Function::default());
        let captures = self.function(number, Frame::default(), body);
        self.close(number, &captures);
    }

    pub(super) fn function_body(&mut self, function: ExprId) {
        let body = self.body;
        match &body[function] {
            Expr::Fun(parameters, inside) => self.curried(parameters, *inside),
            Expr::Function(cases) => {
                self.range = body.range(function);
                self.emit(Op::Load(ARGUMENT));
                self.cases(cases, Op::NoMatch, Position::Tail);
            }
            _ => self.emit(Op::Wrong),
        }
    }

    fn curried(&mut self, parameters: &[PatternId], inside: ExprId) {
        let Some((first, rest)) = parameters.split_first() else { return self.emit(Op::Wrong) };
        if let Some(local) = self.body.variable_of(*first) {
            self.frame.slots.insert(Variable::Local(local), ARGUMENT);
        } else {
            self.emit(Op::Load(ARGUMENT));
            self.irrefutable(*first);
        }
        if rest.is_empty() {
            self.expr(inside, Position::Tail)
        } else {
            self.closure(|this| this.curried(rest, inside))
        }
    }

    /// The functions of a group share one list of captures, so that each can be made from any other.
    pub(super) fn recursive_group(&mut self, group: &Group) {
        let (body, mut functions, mut records, mut members) =
            (self.body, Vec::new(), Vec::new(), FxHashMap::default());
        for binding in &group.bindings {
            let (Some(local), value) = (body.variable_of(binding.pattern), body.bare(binding.value.expr))
            else {
                continue;
            };
            let member = if matches!(body[value], Expr::Extend { .. }) {
                records.push((local, value));
                Member::Record(value)
            } else {
                let number = add(&mut self.program.functions, Function::default());
                functions.push((local, value, number));
                Member::Function(number)
            };
            members.insert(local, member);
        }
        let (members, mut captures) = (Rc::new(members), Captures::default());
        for &(_, value, number) in &functions {
            let frame = Frame { captures, members: members.clone(), ..Frame::default() };
            captures = self.function(number, frame, |this| this.function_body(value));
        }
        for &(local, _, number) in &functions {
            if local == functions[0].0 {
                self.close(number, &captures);
            } else {
                self.load(Variable::Local(functions[0].0));
                self.emit(Op::Sibling(number));
            }
            self.store(Variable::Local(local));
        }
        for (local, literal) in records {
            self.value(literal);
            self.store(Variable::Local(local));
        }
    }
}
