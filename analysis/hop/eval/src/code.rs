//! The compiled form of a program: blocks of instructions for a register machine.
//!
//! A block is the code of a function or a thunk. Its frame starts with what it captures, then its arguments.
//! Jumps go only forward and branches never meet again, and each slot is written once on any path. So what a
//! frame still needs can be read off the code that follows (see [`Needs`]).

mod needs;

use std::ops::Range;

use hop_base::Name;
use hop_terms::Operator;
pub(crate) use needs::Needs;

use crate::{
    failure::Location,
    heap::{Kind, Shape},
    value::{Label, Labels},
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
pub(crate) struct Operand(i32);

pub(crate) enum Source {
    Slot(usize),
    Constant(usize),
}

impl Operand {
    pub(crate) fn slot(slot: Slot) -> Self {
        Self(slot as i32)
    }

    pub(crate) fn constant(index: usize) -> Self {
        Self(!(index as i32))
    }

    #[inline(always)]
    pub(crate) fn source(self) -> Source {
        if self.0 >= 0 { Source::Slot(self.0 as usize) } else { Source::Constant(!self.0 as usize) }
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

/// An instruction that needs an operand's value and finds a thunk evaluates it, and then runs again.
#[derive(Clone, Debug)]
pub(crate) enum Instruction {
    /// Gives the value in slot 0 to the Rust code that asked for it.
    Halt,
    Force(Operand),
    /// Evaluates the left operand of an operator before the code of the right one runs.
    LeftOperand {
        operator: Operator,
        operand: Operand,
    },
    /// Any operator but `&&`, `||` and `<<`.
    Binary {
        operator: Operator,
        to: Slot,
        left: Operand,
        right: Operand,
    },
    /// Jumps if a comparison comes out as `when`.
    Branch {
        operator: Operator,
        when: bool,
        left: Operand,
        right: Operand,
        target: Address,
    },
    /// Leaves the field unevaluated.
    Select {
        to: Slot,
        record: Operand,
        label: Label,
    },
    /// As `Binary`, but only if that needs no evaluation and cannot fail. It then skips the instructions that
    /// would make a thunk, and otherwise writes [`Value::ABSENT`](crate::value::Value::ABSENT).
    TryBinary {
        operator: Operator,
        skip: u8,
        to: Slot,
        left: Operand,
        right: Operand,
    },
    /// As `Select`, in the way of `TryBinary`.
    TrySelect {
        skip: u8,
        to: Slot,
        record: Operand,
        label: Label,
    },
    /// Evaluates a thunk if that turns out to be quick and harmless.
    Attempt(Operand),
    Object {
        kind: Kind,
        to: Slot,
        info: u32,
        parts: Range<u32>,
    },
    Record {
        kind: Kind,
        to: Slot,
        shape: Shape,
        fields: Range<u32>,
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
        arguments: Range<u32>,
    },
    /// Applies an unknown function, with a frame that starts at `to`. `arguments` indexes the actions too.
    Apply {
        to: Slot,
        function: Operand,
        arguments: Range<u32>,
    },
    /// Notes that the tail call which follows leaves the user's code, so that an error can be located here.
    Leave,

    // The rest end a path through the block.
    /// The arguments are gathered at `staging`, which is 0 if none would overwrite a later one.
    TailCall {
        staging: Slot,
        block: BlockId,
        arguments: Range<u32>,
    },
    TailApply {
        function: Operand,
        arguments: Range<u32>,
    },
    /// Applies a record that is written out, without making it. Payloads go to the slots from `to`.
    Case {
        to: Slot,
        subject: Operand,
        arms: Range<u32>,
    },
    Return(Operand),
    /// Runs the built-in with this index on the evaluated arguments in the frame.
    Builtin(usize),
    Fail(Gap),
}

/// A field of a record that is applied where it is written. The arms of a case are sorted by label.
#[derive(Clone, Copy)]
pub(crate) struct Arm {
    pub(crate) label: Label,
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
    pub(crate) operands: Vec<Operand>,
    /// One per operand.
    pub(crate) actions: Vec<Action>,
    pub(crate) arms: Vec<Arm>,
    pub(crate) labels: Labels,
    /// No block touches a slot beyond this.
    pub(crate) largest_frame: usize,
}

/// The part of one of [`Code`]'s lists that an instruction names.
#[inline(always)]
pub(crate) fn slice<'a, T>(list: &'a [T], range: &Range<u32>) -> &'a [T] {
    &list[range.start as usize..range.end as usize]
}
