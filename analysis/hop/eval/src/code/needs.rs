//! What the rest of a block can still read, which is all that the collector keeps on its account.

use super::{Address, BlockId, Code, Instruction, Operand};
use crate::builtins::BUILTINS;

#[derive(Default)]
pub(crate) struct Needs {
    /// In rising order. It includes those that are yet to be written, which lie above the frame's top.
    pub(crate) slots: Vec<usize>,
    pub(crate) constants: Vec<usize>,
    pub(crate) blocks: Vec<BlockId>,
    /// How many instructions were read to find this.
    pub(crate) cost: usize,
}

impl Needs {
    pub(crate) fn at(code: &Code, start: Address) -> Self {
        let mut needs = Self::default();
        let mut furthest = start;
        for address in start.. {
            needs.cost += 1;
            if needs.add(&code.instructions[address as usize], &mut furthest) && address >= furthest {
                break;
            }
        }
        for list in [&mut needs.slots, &mut needs.constants] {
            list.sort_unstable();
            list.dedup();
        }
        needs
    }

    /// Tells whether the instruction ends a path, and moves `furthest` up to where it may jump.
    fn add(&mut self, instruction: &Instruction, furthest: &mut Address) -> bool {
        use Instruction::*;
        match instruction {
            Halt | Leave | Fail(_) => {}
            Builtin(index) => self.slots.extend(0..BUILTINS[*index].arity),
            Force(operand) | LeftOperand(_, operand) | Return(operand) => self.read([operand]),
            Select { record, .. } => self.read([record]),
            Operate(operation) | Add(operation) | Subtract(operation) => {
                self.read([&operation.left, &operation.right])
            }
            Concatenate { left, right, .. } => self.read([left, right]),
            Fill { reserved, value } => self.read([reserved, value]),
            Branch { left, right, target, .. } => {
                self.read([left, right]);
                *furthest = (*furthest).max(*target);
            }
            Object { kind, info, parts, .. } => {
                self.read(parts);
                self.blocks.extend(kind.has_block().then_some(*info));
            }
            Record { fields, .. } => self.read(fields),
            Call { block, arguments, .. } | TailCall { block, arguments, .. } => {
                self.read(arguments);
                self.blocks.push(*block);
            }
            Apply { function, steps, .. } | TailApply { function, steps } => {
                self.read(steps.iter().map(|step| &step.1).chain([function]));
            }
            Case { subject, arms, .. } => {
                self.read([subject]);
                *furthest = arms.iter().map(|arm| arm.entry).fold(*furthest, Address::max);
            }
        }
        matches!(
            instruction,
            Halt | TailCall { .. } | TailApply { .. } | Case { .. } | Return(_) | Builtin(_) | Fail(_)
        )
    }

    fn read<'a>(&mut self, operands: impl IntoIterator<Item = &'a Operand>) {
        for &Operand(number) in operands {
            // Slots count up from 0, and constants down from the largest number.
            if number < !number {
                self.slots.push(number as usize)
            } else {
                self.constants.push(!number as usize)
            }
        }
    }
}
