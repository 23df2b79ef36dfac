//! Runs the A-normal form. Its stack is on the heap, and a call that ends a body takes the caller's place.

use std::rc::{Rc, Weak};

use hop_base::{
    Diagnostic, File, Span,
    language::{Interrupt, Stop},
};

use super::{
    matcher::Matcher,
    show,
    value::{Object, Value},
};
use crate::program::{FunctionId, Label, Op, Operator, Place, Program, Role, TOP, Var};

#[derive(Default)]
pub(super) struct Machine {
    /// One value for each clause that has run in each frame, starting with the top level.
    stack: Vec<Value>,
    /// Only a cell can make a cycle, so emptying these frees everything.
    cells: Vec<Weak<Object>>,
}

/// The next clause of a frame is the one whose slot is the top of the stack.
struct Frame {
    function: FunctionId,
    base: usize,
    closure: Value,
}

/// What a machine held at some moment.
pub(super) struct Checkpoint {
    globals: usize,
    /// The contents of each cell, and the cell.
    cells: Vec<(Value, Value)>,
}

enum Fault {
    /// With the value that a clause cannot use, and the words that introduce it.
    Stuck(Value, &'static str),
    Missing,
    Overflow,
}

impl Machine {
    pub(super) fn global(&self, slot: usize) -> &Value {
        &self.stack[slot]
    }

    pub(super) fn forget_last_global(&mut self) {
        self.stack.pop();
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        let contents = |cell: Value| Some((cell.cell()?.borrow().clone(), cell.clone()));
        Checkpoint { globals: self.stack.len(), cells: self.live_cells().filter_map(contents).collect() }
    }

    pub(super) fn restore(&mut self, checkpoint: Checkpoint) {
        self.stack.truncate(checkpoint.globals);
        self.stack.shrink_to_fit();
        for (contents, cell) in checkpoint.cells {
            cell.cell().map(|cell| cell.replace(contents));
        }
    }

    fn live_cells(&self) -> impl Iterator<Item = Value> {
        self.cells.iter().filter_map(Weak::upgrade).map(Value::Object)
    }

    /// Runs the clauses of the top level that have not run yet.
    pub(super) fn run(&mut self, program: &Program, file: File, interrupt: &Interrupt) -> Result<(), Stop> {
        let booleans =
            [Label::FALSE, Label::TRUE].map(|label| Value::from(Object::Label(label, Value::Unit)));
        let (mut frame, mut callers) =
            (Frame { function: TOP, base: 0, closure: Value::Unit }, Vec::<Frame>::new());
        let mut bindings = Vec::new();
        loop {
            let clauses = &program.functions[frame.function].clauses;
            let slot = self.stack.len() - frame.base;
            let Some(&clause) = clauses.get(slot) else {
                let Some(caller) = callers.pop() else { return Ok(()) };
                let result = self.stack.pop().unwrap_or_default();
                self.stack.truncate(frame.base);
                self.stack.push(result);
                frame = caller;
                continue;
            };
            let fail = |fault| Stop::Failed(vec![report(program, file, clause, fault)]);
            let Op::Apply(callee, argument, role) = program.op(clause) else {
                let value = self.compute(program, &frame, program.op(clause), &booleans).map_err(fail)?;
                self.stack.push(value);
                continue;
            };
            let [callee, argument] =
                [callee, argument].map(|var| &self.stack[frame.base + program.slot(var)]);
            let entered = Matcher { program, bindings: &mut bindings, interrupt }.dispatch(callee, argument);
            if interrupt.is_raised() {
                return Err(Stop::Interrupted);
            }
            let (function, closure) =
                entered.ok_or_else(|| fail(Fault::Stuck(argument.clone(), need_of(role))))?;
            // The top level is never replaced: its slots are the globals.
            let is_tail_call = slot + 1 == clauses.len() && frame.function != TOP;
            if is_tail_call {
                self.stack.truncate(frame.base);
                frame = Frame { function, base: frame.base, closure };
            } else {
                callers
                    .push(std::mem::replace(&mut frame, Frame { function, base: self.stack.len(), closure }));
            }
            self.stack.append(&mut bindings);
        }
    }

    #[inline]
    fn compute(
        &mut self,
        program: &Program,
        frame: &Frame,
        op: Op,
        booleans: &[Value; 2],
    ) -> Result<Value, Fault> {
        let local = |var| &self.stack[frame.base + program.slot(var)];
        let read = |place| match (place, frame.closure.object()) {
            (Place::Local(slot), _) => self.stack[frame.base + slot as usize].clone(),
            (Place::Global(slot), _) => self.stack[slot as usize].clone(),
            (Place::Captured(index), Some(Object::Closure(_, captures))) => captures[index as usize].clone(),
            (Place::Captured(_), _) => unreachable!("only a closure captures"),
        };
        Ok(match op {
            Op::Int(value) => Value::Int(value),
            Op::Unit => Value::Unit,
            Op::Label(label, payload) => Object::Label(label, local(payload).clone()).into(),
            Op::Onion(left, right) => Object::Onion(local(left).clone(), local(right).clone()).into(),
            Op::Function(id) => {
                Object::Closure(id, program.functions[id].captures.iter().copied().map(read).collect()).into()
            }
            Op::Copy(_, place) => read(place),
            Op::Binary(operator, left, right) => {
                let int = |value: &Value| {
                    value.int().ok_or_else(|| Fault::Stuck(value.clone(), "an integer is needed, not"))
                };
                operate(operator, int(local(left))?, int(local(right))?, booleans)?
            }
            Op::Ref(initial) => {
                let initial = local(initial).clone();
                self.new_cell(initial)
            }
            Op::Assign(target, value) => {
                let cell = local(target)
                    .cell()
                    .ok_or_else(|| Fault::Stuck(local(target).clone(), need_of(Role::Read)))?;
                cell.replace(local(value).clone());
                Value::Unit
            }
            Op::Missing => return Err(Fault::Missing),
            Op::Apply(..) | Op::Pattern(_) => unreachable!("a call fills these slots"),
        })
    }

    fn new_cell(&mut self, contents: Value) -> Value {
        if self.cells.len() == self.cells.capacity() {
            self.cells.retain(|cell| cell.strong_count() > 0);
            self.cells.reserve(self.cells.len());
        }
        let cell = Rc::new(Object::Cell(contents.into()));
        self.cells.push(Rc::downgrade(&cell));
        Value::Object(cell)
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        for cell in self.live_cells() {
            cell.cell().map(std::cell::RefCell::take);
        }
    }
}

/// `booleans` are false and true, which every comparison shares.
#[inline]
fn operate(operator: Operator, left: i64, right: i64, booleans: &[Value; 2]) -> Result<Value, Fault> {
    let holds = match operator {
        Operator::Add => return left.checked_add(right).map(Value::Int).ok_or(Fault::Overflow),
        Operator::Subtract => return left.checked_sub(right).map(Value::Int).ok_or(Fault::Overflow),
        Operator::Equal => left == right,
        Operator::AtMost => left <= right,
        Operator::AtLeast => left >= right,
        Operator::Less => left < right,
        Operator::Greater => left > right,
    };
    Ok(booleans[usize::from(holds)].clone())
}

fn need_of(role: Role) -> &'static str {
    match role {
        Role::Written => "no clause matches",
        Role::If | Role::And => "a boolean is needed, not",
        Role::Select(_) => "there is no such field in",
        Role::Read => "a cell is needed, not",
    }
}

fn report(program: &Program, file: File, clause: Var, fault: Fault) -> Diagnostic {
    let span = Span { file, range: program.range(clause) };
    match fault {
        Fault::Stuck(value, need) => Diagnostic::error(
            "stuck",
            span,
            format!("the program is stuck: {need} `{}`", show::excerpt(program, &value)),
        ),
        Fault::Missing => Diagnostic::error("stuck", span, "the program is stuck: this is not defined"),
        Fault::Overflow => {
            Diagnostic::error("overflow", span, "integer overflow: the result does not fit in 64 bits")
        }
    }
}
