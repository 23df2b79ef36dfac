//! Evaluates a loop's accumulator ahead of need, so that no chain of thunks builds up.
//!
//! An attempt that fails, or that runs for long, is undone. So it changes no program's outcome.

use std::mem;

use super::{Continuation, Machine};
use crate::{
    code::{Address, HALT},
    failure::{Halt, Result},
    heap::Kind,
    value::Value,
};

/// The calls that an attempt may make. Nothing is collected meanwhile, so its thunks keep their captures.
const FUEL: u32 = 2000;

/// The bytes of a string that an attempt may read.
const MOST_BYTES: usize = 1024;

/// Each time that the attempts at one place are undone, they pause for twice as long.
#[derive(Default)]
pub(super) struct Setback {
    pause: u64,
    remaining: u64,
}

impl Machine<'_> {
    pub(super) fn attempt(&mut self, thunk: Value, site: Address, base: usize) {
        if self.is_attempting {
            return;
        }
        if let Some(Setback { remaining: remaining @ 1.., .. }) = self.setbacks.get_mut(&site) {
            *remaining -= 1;
            return;
        }
        let (height, floor) = (self.continuations.len(), self.floor);
        let above = base + self.code.sites[site as usize].top as usize;
        self.wait(Continuation::Resume { address: HALT, base: above }, above);
        let fuel = mem::replace(&mut self.fuel, FUEL);
        self.is_attempting = true;
        if self.run(thunk, above).is_err() {
            self.undo(height);
            let setback = self.setbacks.entry(site).or_default();
            setback.remaining = setback.pause;
            setback.pause = setback.pause * 2 + 1;
        }
        self.fuel = fuel.saturating_sub(FUEL - self.fuel).max(1);
        (self.is_attempting, self.floor) = (false, floor);
    }

    fn undo(&mut self, height: usize) {
        for continuation in self.continuations.drain(height..) {
            match continuation {
                Continuation::Update { thunk, block } => self.heap.mark(thunk, Kind::THUNK, block),
                Continuation::Merge(merging) => {
                    self.heap.mark(merging, Kind::CONCATENATION, self.heap.header(merging).info());
                }
                _ => {}
            }
        }
    }

    /// Announces work on so many bytes, which the count of calls does not measure.
    pub(crate) fn spend_bytes(&mut self, bytes: usize) -> Result<()> {
        if bytes > MOST_BYTES {
            if self.is_attempting {
                return Err(Box::new(Halt::Interrupted));
            }
            self.fuel = 1;
        }
        Ok(())
    }
}
