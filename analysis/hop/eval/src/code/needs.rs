//! What the rest of a block can still read, which is all that the collector keeps on its account.

use super::{Address, BlockId, Code, Instruction, Operand, Source, slice};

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
            if needs.add(code, &code.instructions[address as usize], &mut furthest) && address >= furthest {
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
    fn add(&mut self, code: &Code, instruction: &Instruction, furthest: &mut Address) -> bool {
        use Instruction::*;
        match instruction {
            Halt | Leave | Fail(_) => {}
            Builtin(index) => self.slots.extend(0..crate::builtins::BUILTINS[*index].arity),
            Force(operand) | LeftOperand { operand, .. } | Attempt(operand) | Return(operand) => {
                self.read(&[*operand])
            }
            Select { record, .. } | TrySelect { record, .. } => self.read(&[*record]),
            Binary { left, right, .. } | TryBinary { left, right, .. } | Concatenate { left, right, .. } => {
                self.read(&[*left, *right]);
            }
            Fill { reserved, value } => self.read(&[*reserved, *value]),
            Branch { left, right, target, .. } => {
                self.read(&[*left, *right]);
                *furthest = (*furthest).max(*target);
            }
            Object { kind, info, parts, .. } => {
                self.read(slice(&code.operands, parts));
                self.blocks.extend(kind.has_block().then_some(*info));
            }
            Record { fields, .. } => self.read(slice(&code.operands, fields)),
            Call { block, arguments, .. } | TailCall { block, arguments, .. } => {
                self.read(slice(&code.operands, arguments));
                self.blocks.push(*block);
            }
            Apply { function, arguments, .. } | TailApply { function, arguments } => {
                self.read(&[*function]);
                self.read(slice(&code.operands, arguments));
            }
            Case { subject, arms, .. } => {
                self.read(&[*subject]);
                let entries = slice(&code.arms, arms).iter().map(|arm| code.blocks[arm.block as usize].entry);
                *furthest = entries.fold(*furthest, Address::max);
            }
        }
        matches!(
            instruction,
            Halt | TailCall { .. } | TailApply { .. } | Case { .. } | Return(_) | Builtin(_) | Fail(_)
        )
    }

    fn read(&mut self, operands: &[Operand]) {
        for operand in operands {
            match operand.source() {
                Source::Slot(slot) => self.slots.push(slot),
                Source::Constant(index) => self.constants.push(index),
            }
        }
    }
}
