//! The compiled form of a program: blocks of instructions for a register machine.
//!
//! A block is the code of a function or a thunk. Its frame starts with what it captures, then its arguments.
//! Jumps go only forward and branches never meet again, and each slot is written once on any path. So what a
//! frame still needs can be read off the code that follows (see [`Needs`]).

mod needs;

use hop_base::Name;
use hop_terms::Operator;
pub(crate) use needs::Needs;

use crate::{
    failure::Location,
    heap::{Kind, Selector, Shape},
    value::{Label, Labels, Value},
};

/// The index of an instruction.
pub(crate) type Address = u32;
/// An offset in a frame.
pub(crate) type Slot = u32;
pub(crate) type BlockId = u32;

/// The address of [`Instruction::Halt`].
pub(crate) const HALT: Address = 0;
/// The block of a thunk that applies its first capture to its second.
pub(crate) const APPLICATION: BlockId = 0;

/// A slot, or the complement of an index among the constants. Its value need not be evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operand(u32);

impl Operand {
    pub(crate) fn slot(slot: Slot) -> Self {
        Self(slot)
    }

    pub(crate) fn constant(index: usize) -> Self {
        Self(!(index as u32))
    }

    /// A constant's number lies beyond any frame, so one comparison both tells the two apart and checks a bound.
    #[inline(always)]
    pub(crate) fn read(self, frame: &[Value], constants: &[Value]) -> Value {
        match frame.get(self.0 as usize) {
            Some(&value) => value,
            None => constants[!self.0 as usize],
        }
    }

    /// Replaces a slot's value by what it stands for, so that the next reader finds that at once.
    #[inline(always)]
    pub(crate) fn refresh(self, frame: &mut [Value], value: Value) {
        if let Some(slot) = frame.get_mut(self.0 as usize) {
            *slot = value;
        }
    }
}

/// What a step does with its value. For the last two, that is an extension of the names to bind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Apply,
    Bind,
    /// Binds, then closes.
    Close,
}

impl Action {
    pub(crate) const ALL: [Self; 3] = [Self::Apply, Self::Bind, Self::Close];
}

/// Why evaluation cannot go on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Gap {
    Hole,
    /// Text that did not parse, or a name that is not defined.
    Broken,
}

/// `left operator right`, for any operator but `&&`, `||` and `<<`.
#[derive(Clone, Copy)]
pub(crate) struct Operation {
    pub(crate) operator: Operator,
    pub(crate) left: Operand,
    pub(crate) right: Operand,
    pub(crate) destination: Destination,
}

#[derive(Clone, Copy)]
pub(crate) struct Destination {
    pub(crate) slot: Slot,
    pub(crate) mode: Mode,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Needed,
    /// The value is not needed yet, so it is worked out only if that takes no evaluation and cannot fail.
    /// Otherwise the slot gets [`Value::ABSENT`].
    Speculative,
    /// Likewise. The next instruction makes a thunk for the same slot, and is skipped if there is a value.
    InsteadOfThunk,
}

/// An instruction that needs an operand's value and finds a thunk evaluates it, and then runs again.
#[repr(u8)]
pub(crate) enum Instruction {
    /// Gives the value in slot 0 to the Rust code that asked for it.
    Halt,
    Force(Operand),
    /// Evaluates the left operand of an operator before the code of the right one runs.
    LeftOperand(Operator, Operand),
    Operate(Operation),
    /// The two commonest operations are spared a second look at the operator.
    Add(Operation),
    Subtract(Operation),
    /// Jumps if the comparison comes out as `when`, which for integers is if their order is among `orders`.
    Branch {
        operator: Operator,
        when: bool,
        orders: Orders,
        left: Operand,
        right: Operand,
        target: Address,
    },
    /// Leaves the field unevaluated.
    Select {
        record: Operand,
        selector: Box<Selector>,
        destination: Destination,
    },
    Object {
        kind: Kind,
        to: Slot,
        info: u32,
        parts: Box<[Operand]>,
    },
    Record {
        kind: Kind,
        to: Slot,
        shape: Shape,
        fields: Box<[Operand]>,
    },
    Concatenate {
        to: Slot,
        left: Operand,
        right: Operand,
    },
    /// Gives a value to the black hole that stood for a recursive definition.
    Fill {
        reserved: Operand,
        value: Operand,
    },
    /// Calls a block with a frame that starts at `to`.
    Call {
        to: Slot,
        block: BlockId,
        arguments: Box<[Operand]>,
    },
    /// Takes steps from an unknown function, with a frame that starts at `to`.
    Apply {
        to: Slot,
        function: Operand,
        steps: Box<[(Action, Operand)]>,
    },
    /// Notes that the tail call which follows leaves the user's code, so that an error can be located here.
    Leave,

    // The rest end a path through the block.
    /// The arguments are gathered at `staging`, which is 0 if none would overwrite a later one.
    TailCall {
        staging: Slot,
        block: BlockId,
        arguments: Box<[Operand]>,
    },
    TailApply {
        function: Operand,
        steps: Box<[(Action, Operand)]>,
    },
    /// Applies a record that is written out, without making it. Payloads go to the slots from `to`.
    Case {
        to: Slot,
        subject: Operand,
        arms: Box<[Arm]>,
    },
    Return(Operand),
    /// Runs the built-in with this index on the evaluated arguments in the frame.
    Builtin(usize),
    Fail(Gap),
}

impl From<Operation> for Instruction {
    fn from(operation: Operation) -> Self {
        match operation.operator {
            Operator::Add => Self::Add(operation),
            Operator::Subtract => Self::Subtract(operation),
            _ => Self::Operate(operation),
        }
    }
}

/// Some of less, equal and greater, a bit each.
#[derive(Clone, Copy)]
pub(crate) struct Orders(u8);

impl Orders {
    /// Those of two integers for which a comparison comes out as `when`.
    #[inline]
    pub(crate) fn of(comparison: Operator, when: bool) -> Self {
        let holding = match comparison {
            Operator::Less => 0b001,
            Operator::Equal => 0b010,
            Operator::LessOrEqual => 0b011,
            Operator::Greater => 0b100,
            Operator::NotEqual => 0b101,
            Operator::GreaterOrEqual => 0b110,
            _ => unreachable!("only a comparison has orders"),
        };
        Self(if when { holding } else { !holding })
    }

    #[inline(always)]
    pub(crate) fn include(self, a: i64, b: i64) -> bool {
        u32::from(self.0) >> (u32::from(a >= b) + u32::from(a > b)) & 1 == 1
    }
}

/// A field of a record that is applied where it is written. The arms of a case are sorted by label.
#[derive(Clone, Copy)]
pub(crate) struct Arm {
    pub(crate) label: Label,
    /// Copies of its block's, which spare the direct path a look-up.
    pub(crate) entry: Address,
    pub(crate) parameters: u32,
    /// It shares the frame of the case, so all of that counts as captured.
    pub(crate) block: BlockId,
}

#[derive(Default)]
pub(crate) struct Block {
    pub(crate) entry: Address,
    pub(crate) captures: u32,
    pub(crate) parameters: u32,
    /// The parameters' labels, if they are named.
    pub(crate) labels: Box<[Label]>,
    /// The definition or field whose value this thunk is.
    pub(crate) name: Option<Name>,
    pub(crate) location: Option<Location>,
}

/// What is seldom needed of an instruction.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub(crate) block: BlockId,
    /// The first slot that is not in use.
    pub(crate) top: Slot,
    /// `None` in the library, whose errors are located where it was called.
    pub(crate) location: Option<Location>,
}

#[derive(Default)]
pub(crate) struct Code {
    pub(crate) instructions: Vec<Instruction>,
    /// One per instruction.
    pub(crate) sites: Vec<Site>,
    pub(crate) blocks: Vec<Block>,
    pub(crate) labels: Labels,
    /// No block touches a slot beyond this.
    pub(crate) largest_frame: usize,
}
