//! The loop over instructions. It takes the direct paths, and leaves the rest to [`Machine::unwind`].

use std::ops::Range;

use super::{Continuation, Machine, Point, operators, read};
use crate::{
    builtins::BUILTINS,
    code::{Action, Address, Arm, Instruction, Operand, Slot, slice},
    failure::Result,
    heap::Kind,
    value::{Label, Value},
};

/// Up to so many arms are searched one by one.
const FEW_ARMS: usize = 8;

impl Machine<'_> {
    /// Gives a value to the continuations, and runs until one of them halts.
    pub(super) fn run(&mut self, value: Value, base: usize) -> Result<Value> {
        let code = self.code;
        let Point { mut address, mut base } = self.unwind(value, base)?;
        loop {
            let here = address;
            address += 1;

            macro_rules! go {
                ($point:expr) => {{
                    Point { address, base } = $point;
                    continue;
                }};
            }
            // The evaluated value of an operand, with its header. If it has none yet, this instruction runs again.
            macro_rules! need {
                ($operand:expr) => {{
                    let (value, header) = self.heap.resolve(self.read($operand, base));
                    if !header.kind().is_evaluated() {
                        go!(self.evaluate_and_retry(value, here, base)?);
                    }
                    (value, header)
                }};
            }
            // As in the calculus, a function on the left is an error whatever is on the right.
            macro_rules! need_left {
                ($operator:expr, $operand:expr) => {{
                    let (value, header) = need!($operand);
                    if !header.kind().is_constant() {
                        return Err(self.misfit($operator, value, here));
                    }
                    value
                }};
            }

            match code.instructions[here as usize] {
                Instruction::Halt => return Ok(self.stack[base]),
                Instruction::Force(operand) => _ = need!(operand),
                Instruction::LeftOperand { operator, operand } => _ = need_left!(operator, operand),
                Instruction::Binary { operator, to, left, right } => {
                    let quick = operators::on_small(operator, self.read(left, base), self.read(right, base));
                    self.stack[base + to as usize] = match quick {
                        Some(result) => result,
                        None => {
                            let (left, right) = (need_left!(operator, left), need!(right).0);
                            self.operate(operator, left, right, here)?
                        }
                    };
                }
                Instruction::Branch { operator, when, left, right, target } => {
                    let (a, b) = (self.read(left, base), self.read(right, base));
                    let holds = if a.is_small() && b.is_small() {
                        operators::holds(operator, a.to_small().cmp(&b.to_small()))
                    } else {
                        let (left, right) = (need_left!(operator, left), need!(right).0);
                        self.operate(operator, left, right, here)? == Value::boolean(true)
                    };
                    if holds == when {
                        address = target;
                    }
                }
                Instruction::Select { to, record, label } => {
                    let record = need!(record).0;
                    let to = base + to as usize;
                    match self.select(record, label) {
                        Some(field) => self.stack[to] = field,
                        None => {
                            self.wait(Continuation::Resume { address, base }, to);
                            self.push_step(Action::Apply, Value::tag(label), here);
                            go!(self.unwind(record, to)?);
                        }
                    }
                }
                Instruction::TryBinary { operator, skip, to, left, right } => {
                    let (left, right) = (self.read(left, base), self.read(right, base));
                    let result = operators::on_small(operator, left, right)
                        .or_else(|| self.try_to_operate(operator, left, right));
                    address += self.speculated(result, base, to, skip);
                }
                Instruction::TrySelect { skip, to, record, label } => {
                    let field = self.select(self.read(record, base), label);
                    address += self.speculated(field, base, to, skip);
                }
                Instruction::Attempt(thunk) => self.attempt(self.read(thunk, base), here, base),
                Instruction::Object { kind, to, info, ref parts } => {
                    let parts = slice(&code.operands, parts).iter();
                    let parts = parts.map(|&part| read(&self.stack, &self.constants, part, base));
                    self.stack[base + to as usize] = self.heap.allocate_from(kind, info, parts);
                }
                Instruction::Record { kind, to, shape, ref fields } => {
                    let fields = slice(&code.operands, fields).iter();
                    let fields = fields.map(|&field| read(&self.stack, &self.constants, field, base));
                    self.stack[base + to as usize] = self.heap.record(kind, shape, fields);
                }
                Instruction::Concatenate { to, left, right } => {
                    self.stack[base + to as usize] =
                        self.concatenate(self.read(left, base), self.read(right, base), here);
                }
                Instruction::Fill { reserved, value } => {
                    self.heap.redirect(self.read(reserved, base), self.read(value, base));
                }
                Instruction::Call { to, block, ref arguments } => {
                    let above = base + to as usize;
                    self.wait(Continuation::Resume { address, base }, above);
                    self.pass(slice(&code.operands, arguments), base, above);
                    go!(self.enter(block, above)?);
                }
                Instruction::Apply { to, function, ref arguments } => {
                    let above = base + to as usize;
                    self.wait(Continuation::Resume { address, base }, above);
                    self.push_steps(arguments, base, here);
                    go!(self.unwind(self.read(function, base), above)?);
                }
                Instruction::Leave => match self.continuations.last_mut() {
                    Some(Continuation::Left(site)) => *site = here,
                    _ => self.continuations.push(Continuation::Left(here)),
                },
                Instruction::TailCall { staging, block, ref arguments } => {
                    let arguments = slice(&code.operands, arguments);
                    let staged = base + staging as usize;
                    self.pass(arguments, base, staged);
                    if staging > 0 {
                        self.stack.copy_within(staged..staged + arguments.len(), base);
                    }
                    go!(self.enter(block, base)?);
                }
                Instruction::TailApply { function, ref arguments } => {
                    self.push_steps(arguments, base, here);
                    go!(self.unwind(self.read(function, base), base)?);
                }
                Instruction::Case { to, subject, ref arms } => {
                    let ((subject, header), arms) = (need!(subject), slice(&code.arms, arms));
                    if header.kind() == Kind::VARIANT
                        && let Some(arm) = find_arm(arms, Label(header.info()))
                        && let block = &code.blocks[arm.block as usize]
                        && block.parameters as usize == header.length()
                    {
                        self.unpack(subject, header.length(), base + to as usize);
                        address = block.entry;
                    } else {
                        self.push_cases(subject, arms, here, base);
                        go!(self.unwind(subject, base)?);
                    }
                }
                Instruction::Return(result) => {
                    let result = self.read(result, base);
                    if !result.is_object()
                        && let Some(&Continuation::Resume { address, base: below }) =
                            self.continuations.last()
                    {
                        self.continuations.pop();
                        self.stack[base] = result;
                        go!(Point { address, base: below });
                    }
                    go!(self.unwind(result, base)?);
                }
                Instruction::Builtin(index) => {
                    self.floor = base;
                    let result = BUILTINS[index].call(self)?;
                    go!(self.unwind(result, base)?);
                }
                Instruction::Fail(gap) => return Err(self.gap(gap, here)),
            }
        }
    }

    #[inline]
    fn evaluate_and_retry(&mut self, value: Value, address: Address, base: usize) -> Result<Point> {
        let above = base + self.code.sites[address as usize].top as usize;
        self.wait(Continuation::Retry { address, base }, above);
        self.unwind(value, above)
    }

    /// A field, if the value is already a record that has it.
    #[inline(always)]
    fn select(&self, record: Value, label: Label) -> Option<Value> {
        let (record, header) = self.heap.resolve(record);
        if header.kind() != Kind::RECORD {
            return None;
        }
        self.heap.field(record, label).map(|field| self.heap.resolve(field).0)
    }

    /// Stores the outcome of a speculation, and gives the number of instructions to skip.
    #[inline(always)]
    fn speculated(&mut self, result: Option<Value>, base: usize, to: Slot, skip: u8) -> Address {
        self.stack[base + to as usize] = result.unwrap_or(Value::ABSENT);
        if result.is_some() { skip.into() } else { 0 }
    }

    #[inline(always)]
    fn pass(&mut self, arguments: &[Operand], base: usize, to: usize) {
        for (index, &argument) in arguments.iter().enumerate() {
            self.stack[to + index] = self.read(argument, base);
        }
    }

    #[inline(always)]
    fn push_steps(&mut self, steps: &Range<u32>, base: usize, site: Address) {
        let code = self.code;
        for (&action, &operand) in slice(&code.actions, steps).iter().zip(slice(&code.operands, steps)).rev()
        {
            self.push_step(action, self.read(operand, base), site);
        }
    }

    /// The evaluated argument of the built-in that is running. It is stale after [`Machine::force`].
    pub(crate) fn argument(&self, index: usize) -> Value {
        self.heap.resolve(self.stack[self.floor + index]).0
    }
}

#[inline(always)]
pub(super) fn find_arm(arms: &[Arm], label: Label) -> Option<&Arm> {
    if arms.len() <= FEW_ARMS {
        return arms.iter().find(|arm| arm.label == label);
    }
    arms.binary_search_by_key(&label, |arm| arm.label).ok().map(|index| &arms[index])
}
