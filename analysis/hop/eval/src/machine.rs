//! The state of a running program. Both of its stacks are vectors, so recursion is bounded only by memory.

mod calls;
mod chains;
mod collect;
mod errors;
mod execute;
mod operators;
#[cfg(test)]
mod tests;
mod unwind;

use hop_base::language::Interrupt;

use crate::{
    code::{Action, Address, BlockId, Code, HALT},
    failure::{Halt, Result},
    heap::{Heap, Kind},
    store::Data,
    value::Value,
};

/// How many calls go by between two looks at the heap's size and at the interrupt.
const CALLS_BETWEEN_POLLS: u32 = 128;

/// The slots that are added to the stack beyond those that are needed now.
const STACK_GROWTH: usize = 1024;

/// A place in running code.
#[derive(Clone, Copy)]
struct Point {
    address: Address,
    /// Where its frame starts in the stack of values.
    base: usize,
}

/// What is to be done with the value that is being worked out.
#[derive(Clone, Copy)]
enum Continuation {
    /// Write it where the finished frame started, and go on after a call.
    Resume { address: Address, base: usize },
    /// Run an instruction again, now that an operand is evaluated.
    Retry { address: Address, base: usize },
    /// Make a thunk stand for it.
    Update { thunk: Value, block: BlockId },
    /// Take a step with it as the function.
    Step { action: Action, value: Value, site: Address },
    /// Look again at a concatenation, now that an operand is evaluated.
    Merge(Value),
    /// Nothing. This remembers a tail call into the library.
    Left(Address),
}

pub(crate) struct Machine<'a> {
    pub(crate) code: &'a Code,
    pub(crate) heap: Heap,
    /// Values that Rust code needs after an evaluation, which may move them.
    pub(crate) pinned: Vec<Value>,
    constants: Vec<Value>,
    kept: collect::Kept,
    /// The frames, with room above the last for the largest. A slot that its code no longer needs is stale.
    stack: Vec<Value>,
    continuations: Vec<Continuation>,
    /// Where the frames of an evaluation that Rust code asks for may start.
    floor: usize,
    /// Calls left until the next poll.
    fuel: u32,
    /// How many there have been: a measure of work that is the same on every machine.
    pub(crate) polls: u64,
    interrupt: &'a Interrupt,
    needs: collect::NeedsCache,
    /// A thunk is being evaluated ahead of need.
    is_attempting: bool,
    chains: chains::Chains,
    /// Collect at every call and attempt any thunk, so that tests find what either gets wrong.
    is_stressed: bool,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(code: &'a Code, data: Data, interrupt: &'a Interrupt, is_stressed: bool) -> Self {
        Self {
            code,
            kept: collect::Kept::new(data.definitions, &data.heap),
            heap: data.heap,
            pinned: Vec::new(),
            constants: data.constants,
            stack: vec![Value::ABSENT; code.largest_frame],
            continuations: Vec::new(),
            floor: 0,
            fuel: 1,
            polls: 0,
            interrupt,
            needs: collect::NeedsCache::default(),
            is_attempting: false,
            chains: chains::Chains::new(is_stressed),
            is_stressed,
        }
    }

    /// Frees all but the definitions, once every evaluation has succeeded. Tells whether it still has those.
    pub(crate) fn settle(&mut self) -> bool {
        self.collect(Point { address: HALT, base: 0 }, 0);
        !self.kept.is_forgotten
    }

    pub(crate) fn into_data(self) -> Data {
        Data { heap: self.heap, constants: self.constants, definitions: self.kept.definitions }
    }

    /// Evaluates as far as the outermost form. A `<<` becomes the record or extension that it amounts to.
    pub(crate) fn force(&mut self, value: Value) -> Result<Value> {
        let base = self.floor;
        let value = self.tick_holding(value, base)?;
        let (mut value, header) = self.heap.resolve(value);
        if !header.kind().is_evaluated() {
            self.continuations.push(Continuation::Resume { address: HALT, base });
            value = self.run(value, base)?;
        }
        if matches!(self.heap.kind(value), Kind::CONCATENATION | Kind::MERGING) {
            self.continuations.push(Continuation::Resume { address: HALT, base });
            let operand = self.start_merge(value)?;
            value = self.run(operand, base)?;
        }
        self.floor = base;
        Ok(value)
    }

    /// Unpins a value and evaluates it.
    pub(crate) fn force_pinned(&mut self) -> Result<Value> {
        let value = self.unpin();
        self.force(value)
    }

    pub(crate) fn unpin(&mut self) -> Value {
        self.pinned.pop().expect("a value was pinned")
    }

    /// The evaluated argument of the built-in that is running. It is stale after [`Machine::force`].
    pub(crate) fn argument(&self, index: usize) -> Value {
        self.heap.resolve(self.stack[self.floor + index]).0
    }

    /// Leaves the running frame to wait, and makes room for one that starts at `above`.
    #[inline(always)]
    fn wait(&mut self, continuation: Continuation, above: usize) {
        self.continuations.push(continuation);
        if above + self.code.largest_frame > self.stack.len() {
            self.grow_stack(above);
        }
    }

    #[cold]
    fn grow_stack(&mut self, above: usize) {
        self.stack.resize(above + self.code.largest_frame + STACK_GROWTH, Value::ABSENT);
    }

    /// Starts a block whose captures and arguments are in place.
    #[inline(always)]
    fn enter(&mut self, block: BlockId, base: usize) -> Result<Point> {
        let block = &self.code.blocks[block as usize];
        let point = Point { address: block.entry, base };
        self.fuel -= 1;
        if self.fuel == 0 {
            self.poll(point, base + (block.captures + block.parameters) as usize)?;
        }
        Ok(point)
    }

    /// Counts a step that is taken outside any block, where only `value` is in hand. Gives it back, maybe moved.
    #[inline]
    fn tick_holding(&mut self, value: Value, base: usize) -> Result<Value> {
        self.fuel -= 1;
        if self.fuel > 0 {
            return Ok(value);
        }
        self.pinned.push(value);
        let polled = self.poll(Point { address: HALT, base }, base);
        let value = self.unpin();
        polled.map(|()| value)
    }

    /// The running frame ends at `top`.
    #[cold]
    fn poll(&mut self, point: Point, top: usize) -> Result<()> {
        self.fuel = if self.is_stressed { 1 } else { CALLS_BETWEEN_POLLS };
        self.polls += 1;
        if self.is_attempting || self.interrupt.is_raised() {
            return Err(Box::new(Halt::Interrupted));
        }
        if self.is_stressed || self.heap.is_full() {
            let suspended = self.collect(point, top);
            self.shorten_chains(suspended, point, top);
        }
        Ok(())
    }
}
