//! Hands values to continuations, and evaluates thunks and concatenations on the way.

use super::{Continuation, Machine, Point, calls::Next};
use crate::{
    code::{Action, Address, BlockId},
    failure::Result,
    heap::Kind,
    value::Value,
};

impl Machine<'_> {
    /// Evaluates a value for the continuations, until there is code to run. The stack from `base` up is free.
    #[inline(always)]
    pub(super) fn unwind(&mut self, mut value: Value, base: usize) -> Result<Point> {
        loop {
            let header;
            (value, header) = self.heap.resolve(value);
            match header.kind() {
                kind if kind.is_evaluated() => {}
                Kind::THUNK => return self.enter_thunk(value, header.info(), base),
                Kind::MISSING => return Err(self.missing_argument(value)),
                _ => return Err(self.circular(value)),
            }
            match self.continuations.pop().expect("the last continuation halts") {
                Continuation::Resume { address, base: below }
                | Continuation::Retry { address, base: below } => {
                    self.stack[base] = value;
                    return Ok(Point { address, base: below });
                }
                Continuation::Update { thunk, .. } => self.heap.redirect(thunk, value),
                Continuation::Left(_) => {}
                Continuation::Merge(concatenation) => value = self.merge(concatenation)?,
                Continuation::Step { action, value: operand, site } => {
                    match self.take_step(value, action, operand, site, base)? {
                        Next::Block(block) => return self.enter(block, base),
                        // Records and variants alone can loop, without any block.
                        Next::Value(next) => value = self.tick_holding(next, base)?,
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn enter_thunk(&mut self, thunk: Value, block: BlockId, base: usize) -> Result<Point> {
        self.unpack(thunk, self.code.blocks[block as usize].captures as usize, base);
        match *self.continuations.as_slice() {
            // This thunk's value is that of one under evaluation. Joining them lets a loop pass through thunks
            // without the stack growing. An attempt must be able to put both back, so it keeps them apart.
            [.., Continuation::Update { thunk: outer, .. }]
            | [.., Continuation::Update { thunk: outer, .. }, Continuation::Left(_)]
                if !self.is_attempting =>
            {
                self.heap.redirect(thunk, outer);
                if self.code.blocks[block as usize].name.is_some() {
                    self.heap.mark(outer, Kind::BLACK_HOLE, block);
                }
            }
            _ => {
                self.heap.mark(thunk, Kind::BLACK_HOLE, block);
                self.continuations.push(Continuation::Update { thunk, block });
            }
        }
        self.enter(block, base)
    }

    /// Starts a frame with what a closure has captured.
    #[inline(always)]
    pub(super) fn unpack(&mut self, closure: Value, count: usize, base: usize) {
        self.heap.unpack(closure, &mut self.stack[base..base + count]);
    }

    #[inline(always)]
    pub(super) fn push_step(&mut self, action: Action, value: Value, site: Address) {
        self.continuations.push(Continuation::Step { action, value, site });
    }

    /// `left << right`, which evaluates neither. If both happen to be evaluated, their fields merge at once.
    #[inline]
    pub(super) fn concatenate(&mut self, left: Value, right: Value, site: Address) -> Value {
        let ((left, lower), (right, upper)) = (self.heap.resolve(left), self.heap.resolve(right));
        if lower.kind().has_fields() && upper.kind() == Kind::EXTENSION {
            return self.heap.overlay(left, right);
        }
        self.heap.allocate(Kind::CONCATENATION, site, &[left, right])
    }

    /// Starts to find out what a concatenation amounts to, and gives the value to evaluate for that.
    pub(super) fn start_merge(&mut self, concatenation: Value) -> Result<Value> {
        let header = self.heap.header(concatenation);
        if header.kind() == Kind::MERGING {
            return Err(self.circular(concatenation));
        }
        self.heap.mark(concatenation, Kind::MERGING, header.info());
        self.continuations.push(Continuation::Merge(concatenation));
        Ok(self.heap.part(concatenation, 0))
    }

    /// Applying `a << b` evaluates `a`, and if that is a record or an extension, `b` next. So evaluating them in
    /// this order, and stopping at anything else, does nothing that the translation would not.
    fn merge(&mut self, concatenation: Value) -> Result<Value> {
        let operands = [0, 1].map(|index| self.heap.resolve(self.heap.part(concatenation, index)));
        for (index, (operand, header)) in operands.into_iter().enumerate() {
            match header.kind() {
                Kind::EXTENSION => {}
                Kind::RECORD if index == 0 => {}
                Kind::CONCATENATION | Kind::MERGING => {
                    self.continuations.push(Continuation::Merge(concatenation));
                    return self.start_merge(operand);
                }
                kind if !kind.is_evaluated() => {
                    self.continuations.push(Continuation::Merge(concatenation));
                    return Ok(operand);
                }
                _ => {
                    self.heap.mark(concatenation, Kind::COMPOSITION, 0);
                    return Ok(concatenation);
                }
            }
        }
        let merged = self.heap.overlay(operands[0].0, operands[1].0);
        self.heap.redirect(concatenation, merged);
        Ok(merged)
    }
}
