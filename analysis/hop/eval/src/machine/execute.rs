//! The loop over instructions. It takes the direct paths, and leaves the rest to [`Machine::unwind`].

use hop_terms::Operator;

use super::{Continuation, Machine, Point, operators::on_small};
use crate::{
    builtins::BUILTINS,
    code::{Action, Address, Arm, Instruction, Mode, Operand, Operation},
    failure::Result,
    heap::Kind,
    value::{Label, Value},
};

/// Up to so many arms are searched one by one.
const FEW_ARMS: usize = 8;

impl Machine<'_> {
    /// Gives a value to the continuations, and runs until one of them halts.
    ///
    /// It is one function, with macros, so that the address and the frame stay in the processor's registers.
    pub(super) fn run(&mut self, mut value: Value, mut base: usize) -> Result<Value> {
        let (code, instructions) = (self.code, &self.code.instructions[..]);
        'unwind: loop {
            let mut address;
            Point { address, base } = self.unwind(value, base)?;
            let mut frame = &mut self.stack[base..];
            loop {
                let here = address;
                address += 1;

                macro_rules! read {
                    ($operand:expr) => {
                        $operand.read(frame, &self.constants)
                    };
                }
                // Calls a method, which may move the stack.
                macro_rules! outside {
                    ($call:expr) => {{
                        let result = $call;
                        frame = &mut self.stack[base..];
                        result
                    }};
                }
                // Hands a value to the continuations, with the stack free from `$base` up.
                macro_rules! unwind {
                    ($value:expr, $base:expr) => {{
                        (value, base) = ($value, $base);
                        continue 'unwind;
                    }};
                }
                // An operand's value and header. If it is not evaluated yet, this instruction runs again once it is.
                macro_rules! need {
                    ($operand:expr) => {{
                        let (needed, header) = self.heap.resolve(read!($operand));
                        if !header.kind().is_evaluated() {
                            let above = base + code.sites[here as usize].top as usize;
                            self.wait(Continuation::Retry { address: here, base }, above);
                            unwind!(needed, above);
                        }
                        (needed, header)
                    }};
                }
                // As in the calculus, a function on the left is an error whatever is on the right.
                macro_rules! need_left {
                    ($operator:expr, $operand:expr) => {{
                        let (left, header) = need!($operand);
                        if !header.kind().is_constant() {
                            return Err(self.misfit($operator, left, here));
                        }
                        $operand.refresh(frame, left);
                        left
                    }};
                }
                macro_rules! operate_slowly {
                    ($operator:expr, $left:expr, $right:expr) => {{
                        let (left, right) = (need_left!($operator, $left), need!($right).0);
                        $right.refresh(frame, right);
                        outside!(self.operate($operator, left, right, here)?)
                    }};
                }
                // `$result` is `None` if a speculation came to nothing.
                macro_rules! store {
                    ($destination:expr, $result:expr) => {
                        match $result {
                            Some(result) => {
                                frame[$destination.slot as usize] = result;
                                address += Address::from($destination.mode == Mode::InsteadOfThunk);
                            }
                            None => frame[$destination.slot as usize] = Value::ABSENT,
                        }
                    };
                }
                macro_rules! operate {
                    ($operator:expr, $operation:expr) => {{
                        let Operation { left, right, destination, .. } = $operation;
                        let (a, b) = (read!(left), read!(right));
                        match on_small($operator, a, b) {
                            Some(result) => store!(destination, Some(result)),
                            None if destination.mode != Mode::Needed => {
                                store!(destination, outside!(self.try_to_operate($operator, a, b)))
                            }
                            None => store!(destination, Some(operate_slowly!($operator, left, right))),
                        }
                    }};
                }

                match &instructions[here as usize] {
                    Instruction::Halt => return Ok(frame[0]),
                    Instruction::Force(operand) => {
                        let forced = need!(operand).0;
                        operand.refresh(frame, forced);
                    }
                    Instruction::LeftOperand(operator, operand) => {
                        if !read!(operand).is_small() {
                            need_left!(*operator, operand);
                        }
                    }
                    Instruction::Operate(operation) => operate!(operation.operator, operation),
                    Instruction::Add(operation) => operate!(Operator::Add, operation),
                    Instruction::Subtract(operation) => operate!(Operator::Subtract, operation),
                    Instruction::Branch { operator, when, orders, left, right, target } => {
                        let (a, b) = (read!(left), read!(right));
                        let is_taken = if a.is_small() && b.is_small() {
                            orders.include(a.0 as i64, b.0 as i64)
                        } else {
                            operate_slowly!(*operator, left, right) == Value::boolean(*when)
                        };
                        if is_taken {
                            // A jump that the processor predicts is faster than an address that it must wait for.
                            address = std::hint::black_box(*target);
                        }
                    }
                    Instruction::Select { record, selector, destination } => {
                        let field = self.heap.select(read!(record), selector);
                        if field.is_none() && destination.mode == Mode::Needed {
                            let (record, above) = (need!(record).0, base + destination.slot as usize);
                            self.wait(Continuation::Resume { address, base }, above);
                            self.push_step(Action::Apply, Value::tag(selector.label), here);
                            unwind!(record, above);
                        }
                        store!(destination, field);
                    }
                    Instruction::Object { kind, to, info, parts } => {
                        let parts = parts.iter().map(|part| read!(part));
                        frame[*to as usize] = self.heap.allocate_from(*kind, *info, parts);
                    }
                    Instruction::Record { kind, to, shape, fields } => {
                        frame[*to as usize] =
                            self.heap.record(*kind, *shape, fields.iter().map(|field| read!(field)));
                    }
                    Instruction::Concatenate { to, left, right } => {
                        let (left, right) = (read!(left), read!(right));
                        let result = outside!(self.concatenate(left, right, here));
                        frame[*to as usize] = result;
                    }
                    Instruction::Fill { reserved, value } => {
                        self.heap.redirect(read!(reserved), read!(value))
                    }
                    Instruction::Call { to, block, arguments } => {
                        pass(arguments, frame, &self.constants, *to as usize);
                        let above = base + *to as usize;
                        self.wait(Continuation::Resume { address, base }, above);
                        base = above;
                        address = outside!(self.enter(*block, base)?.address);
                    }
                    Instruction::Apply { to, function, steps } => {
                        let (function, above) = (read!(function), base + *to as usize);
                        self.wait(Continuation::Resume { address, base }, above);
                        self.push_steps(steps, base, here);
                        unwind!(function, above);
                    }
                    Instruction::Leave => match self.continuations.last_mut() {
                        Some(Continuation::Left(site)) => *site = here,
                        _ => self.continuations.push(Continuation::Left(here)),
                    },
                    Instruction::TailCall { staging, block, arguments } => {
                        let staging = *staging as usize;
                        pass(arguments, frame, &self.constants, staging);
                        if staging > 0 {
                            frame.copy_within(staging..staging + arguments.len(), 0);
                        }
                        address = outside!(self.enter(*block, base)?.address);
                    }
                    Instruction::TailApply { function, steps } => {
                        let function = read!(function);
                        self.push_steps(steps, base, here);
                        unwind!(function, base);
                    }
                    Instruction::Case { to, subject, arms } => {
                        let (subject, header) = need!(subject);
                        if header.kind() == Kind::VARIANT
                            && let Some(arm) = find_arm(arms, Label(header.info()))
                            && arm.parameters as usize == header.length()
                        {
                            self.heap.unpack(subject, &mut frame[*to as usize..][..header.length()]);
                            address = arm.entry;
                        } else {
                            self.push_cases(subject, arms, here, base);
                            unwind!(subject, base);
                        }
                    }
                    Instruction::Return(result) => {
                        let result = read!(result);
                        if !result.is_object()
                            && let Some(&Continuation::Resume { address: next, base: below }) =
                                self.continuations.last()
                        {
                            self.continuations.pop();
                            frame[0] = result;
                            (address, base) = (next, below);
                            frame = &mut self.stack[base..];
                        } else {
                            unwind!(result, base);
                        }
                    }
                    Instruction::Builtin(index) => {
                        self.floor = base;
                        unwind!(BUILTINS[*index].call(self)?, base);
                    }
                    Instruction::Fail(gap) => return Err(self.gap(*gap, here)),
                }
            }
        }
    }

    #[inline(always)]
    fn push_steps(&mut self, steps: &[(Action, Operand)], base: usize, site: Address) {
        for &(action, operand) in steps.iter().rev() {
            self.push_step(action, operand.read(&self.stack[base..], &self.constants), site);
        }
    }
}

#[inline(always)]
fn pass(arguments: &[Operand], frame: &mut [Value], constants: &[Value], to: usize) {
    for (index, argument) in arguments.iter().enumerate() {
        frame[to + index] = argument.read(frame, constants);
    }
}

#[inline(always)]
pub(super) fn find_arm(arms: &[Arm], label: Label) -> Option<&Arm> {
    if arms.len() <= FEW_ARMS {
        return arms.iter().find(|arm| arm.label == label);
    }
    arms.binary_search_by_key(&label, |arm| arm.label).ok().map(|index| &arms[index])
}
