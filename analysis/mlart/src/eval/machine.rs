//! The loop that runs instructions.

use std::io::Write;

use hop_base::{
    Span,
    language::{Interrupt, Stop},
};

use super::{
    Runtime, Value,
    code::{ARGUMENT, CLOSURE, DISCARD, MAP_RESULTS, Op, Program},
    dynamics::{self, Counters},
    fault::{Fault, MAX_CALLS, poll},
    matching, primitives,
    value::Block,
};
use crate::{body::Operator, builtins::BuiltinException};

/// How high the stack may be at a call, so that a [`Cursor`] can index any frame above it.
const MAX_STACK: usize = i32::MAX as usize;
/// How many places an error shows: its own, and the calls around it.
const TRACE_LENGTH: usize = 4;

/// A place in the code, and where its frame starts.
#[derive(Clone, Copy)]
struct Cursor {
    function: u32,
    next: u32,
    base: u32,
}

/// Where a `try` goes on after an exception, and how high the stacks were when it began.
struct Handler {
    cursor: Cursor,
    calls: usize,
    stack: usize,
}

struct Machine<'a> {
    program: &'a Program,
    globals: &'a mut [Value],
    counters: &'a mut Counters,
    out: &'a mut dyn Write,
    interrupt: &'a Interrupt,
    stack: Vec<Value>,
    cursor: Cursor,
    calls: Vec<Cursor>,
    handlers: Vec<Handler>,
}

pub(super) fn run(
    runtime: &mut Runtime,
    function: u32,
    out: &mut dyn Write,
    interrupt: &Interrupt,
) -> Result<Value, Stop> {
    let Runtime { program, globals, counters } = runtime;
    let stack = vec![Value::Unit; program.functions[function as usize].slots as usize];
    let (cursor, calls, handlers) = (Cursor { function, next: 0, base: 0 }, Vec::new(), Vec::new());
    let mut machine = Machine { program, globals, counters, out, interrupt, stack, cursor, calls, handlers };
    let mut trace = Vec::new();
    loop {
        let fault = match machine.execute() {
            Ok(value) => return Ok(value),
            Err(fault) => fault,
        };
        // An exception that no case of a `try` takes still lies where it was first raised.
        if !matches!(machine.last_op(), Op::Reraise) {
            trace = machine.trace();
        }
        match (fault, machine.handlers.pop()) {
            (Fault::Raised(exception), Some(handler)) => {
                machine.calls.truncate(handler.calls);
                machine.stack.truncate(handler.stack);
                machine.stack.push(exception);
                machine.cursor = handler.cursor;
            }
            (fault, _) => return Err(fault.into_stop(program, trace[0], &trace[1..])),
        }
    }
}

impl Machine<'_> {
    fn last_op(&self) -> Op {
        self.program.functions[self.cursor.function as usize].code[self.cursor.next as usize - 1]
    }

    /// The current place and the innermost calls. The phrase itself makes no tail call, so there is a place.
    fn trace(&self) -> Vec<Span> {
        let span = |at: &Cursor| {
            self.program.functions[at.function as usize].spans.get(at.next.checked_sub(1)? as usize).copied()
        };
        let mut trace: Vec<_> =
            [self.cursor].iter().chain(self.calls.iter().rev()).filter_map(span).take(TRACE_LENGTH).collect();
        trace.dedup();
        trace
    }

    fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or(Value::Unit)
    }

    fn take(&mut self, count: usize) -> std::vec::Drain<'_, Value> {
        self.stack.drain(self.stack.len() - count..)
    }

    fn slot(&mut self, slot: u32) -> &mut Value {
        &mut self.stack[(self.cursor.base + slot) as usize]
    }

    fn jump(&mut self, distance: i32) {
        self.cursor.next = self.cursor.next.wrapping_add_signed(distance);
    }

    fn captured(&mut self, position: u32) -> Result<Value, Fault> {
        let Value::Closure(_, captures) = self.slot(CLOSURE) else { return Err(Fault::needs("a closure")) };
        Ok(captures.0[position as usize].clone())
    }

    fn execute(&mut self) -> Result<Value, Fault> {
        let program = self.program;
        loop {
            let op = program.functions[self.cursor.function as usize].code[self.cursor.next as usize];
            self.cursor.next += 1;
            let value = match op {
                Op::Constant(constant) => program.constants[constant as usize].clone(),
                Op::Load(slot) => self.slot(slot).clone(),
                Op::Captured(position) => self.captured(position)?,
                Op::Global(global) => self.globals[global as usize].clone(),
                Op::Closure { function, captures } => {
                    Value::Closure(function, Block::of(self.take(captures as usize)))
                }
                Op::Sibling(function) => match self.pop() {
                    Value::Closure(_, captures) => Value::Closure(function, captures),
                    _ => return Err(Fault::needs("a closure")),
                },
                Op::Return => {
                    let result = self.pop();
                    self.stack.truncate(self.cursor.base as usize);
                    let Some(caller) = self.calls.pop() else { return Ok(result) };
                    self.cursor = caller;
                    result
                }
                Op::Tuple(count) => Value::Tuple(Block::of(self.take(count as usize))),
                Op::List(count) => {
                    self.take(count as usize).rfold(Value::Nil, |tail, head| Value::cons(head, tail))
                }
                Op::Tagged(tag) => Value::Tagged(tag, Block::of([self.pop()])),
                Op::Extend(extension) => {
                    let labels = &program.extensions[extension as usize];
                    primitives::extend(labels, self.take(labels.len() + 1))?
                }
                Op::Field(label) => self.pop().field(label).cloned().ok_or_else(|| Fault::lacks(label))?,
                Op::Binary(operator) => {
                    let (right, left) = (self.pop(), self.pop());
                    primitives::binary(operator, left, right, self.interrupt)?
                }
                Op::Concat(count) => primitives::concat(self.take(count as usize).as_slice())?,
                Op::Negate => {
                    primitives::binary(Operator::Subtract, Value::Int(0), self.pop(), self.interrupt)?
                }
                Op::Deref => match self.pop() {
                    Value::Cell(cell) => cell.borrow().0[0].clone(),
                    _ => return Err(Fault::needs("a cell")),
                },
                Op::Dynamic(site) => {
                    let (site, cells) = (&program.sites[site as usize], self.counters.cells);
                    let scheme = dynamics::type_at(site, self.take(site.skolems.len()).as_slice(), cells)?;
                    Value::Dynamic(Block::of([self.pop(), Value::Type(scheme)]))
                }
                _ => {
                    self.control(op)?;
                    continue;
                }
            };
            self.stack.push(value);
        }
    }

    /// Runs an instruction that does not simply give a value.
    #[inline]
    fn control(&mut self, op: Op) -> Result<(), Fault> {
        match op {
            Op::Store(slot) => *self.slot(slot) = self.pop(),
            Op::SetGlobal(global) => self.globals[global as usize] = self.pop(),
            Op::Pop => _ = self.pop(),
            Op::Call | Op::TailCall => self.call(matches!(op, Op::TailCall))?,
            Op::DiscardResult => {
                if self.calls.last().is_none_or(|caller| caller.function != DISCARD) {
                    self.calls.push(Cursor { function: DISCARD, next: 0, ..self.cursor });
                }
            }
            Op::Jump(distance) => {
                poll(self.interrupt)?;
                self.jump(distance);
            }
            Op::JumpUnless(distance) => match self.pop() {
                Value::Bool(true) => {}
                Value::Bool(false) => self.jump(distance),
                _ => return Err(Fault::needs("a boolean")),
            },
            Op::Match { rule, otherwise } => {
                let value = self.pop();
                let slots = &mut self.stack[self.cursor.base as usize..];
                if !matching::matches(self.program, rule, &value, slots, self.counters)? {
                    self.stack.push(value);
                    self.jump(otherwise);
                }
            }
            Op::NoMatch => return Err(Fault::raise(BuiltinException::MatchFailure, None)),
            Op::Try(distance) => {
                let cursor = Cursor { next: self.cursor.next.wrapping_add_signed(distance), ..self.cursor };
                self.handlers.push(Handler { cursor, calls: self.calls.len(), stack: self.stack.len() });
            }
            Op::EndTry => _ = self.handlers.pop(),
            Op::Reraise => return Err(Fault::Raised(self.pop())),
            Op::MapNext { done } => match self.slot(ARGUMENT).clone() {
                Value::Cons(pair) => {
                    *self.slot(ARGUMENT) = pair.0[1].clone();
                    let function = self.captured(0)?;
                    self.stack.extend([function, pair.0[0].clone()]);
                }
                Value::Nil => {
                    let results = primitives::reversed(self.slot(MAP_RESULTS));
                    self.stack.push(results);
                    self.jump(done);
                }
                _ => return Err(Fault::needs("a list")),
            },
            Op::MapKeep => *self.slot(MAP_RESULTS) = Value::cons(self.pop(), self.slot(MAP_RESULTS).clone()),
            // Only `Op::Wrong` is left.
            _ => return Err(Fault::Stuck("this has an error, and cannot run".into())),
        }
        Ok(())
    }

    fn call(&mut self, is_tail: bool) -> Result<(), Fault> {
        poll(self.interrupt)?;
        let mut base = self.stack.len() - 2;
        let function = match self.stack[base] {
            Value::Closure(function, _) => function,
            Value::Primitive(primitive) => {
                self.stack[base] = primitives::apply(primitive, self.pop(), self.out, self.counters)?;
                return Ok(());
            }
            _ => return Err(Fault::needs("a function")),
        };
        if is_tail {
            self.stack.drain(self.cursor.base as usize..base);
            base = self.cursor.base as usize;
        } else if self.calls.len() < MAX_CALLS && base < MAX_STACK {
            self.calls.push(self.cursor);
        } else {
            return Err(Fault::TooDeep);
        }
        self.stack.resize(base + self.program.functions[function as usize].slots as usize, Value::Unit);
        self.cursor = Cursor { function, next: 0, base: base as u32 };
        Ok(())
    }
}
