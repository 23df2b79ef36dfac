//! Evaluates long chains of thunks and `<<` ahead of need, so that a loop's accumulator takes constant memory.
//!
//! An attempt that fails, or that runs for long, is undone. So it changes no program's outcome.

use rustc_hash::FxHashMap;

use super::{Continuation, Machine, Point};
use crate::{
    code::HALT,
    failure::{Halt, Result},
    heap::Kind,
    value::Value,
};

/// Work on a string of more bytes than this is not quick.
const MOST_BYTES: usize = 4096;

/// After so many failures among the links that one piece of code made, the rest are left alone.
const MOST_FAILURES: u32 = 2;

pub(super) struct Chains {
    /// Chains are looked for when so many suspended values survive a collection.
    fewest_links: usize,
    /// A link is attempted if it heads a chain of this length.
    shortest: u8,
    /// The calls that an attempt may make. Nothing is collected meanwhile, so its thunks keep their captures.
    fuel: u32,
    /// Each time that a search frees nothing, the next is put off for twice as many collections.
    pause: u64,
    paused_for: u64,
}

impl Chains {
    pub(super) fn new(is_stressed: bool) -> Self {
        let usual = Self { fewest_links: 2000, shortest: 8, fuel: 20_000, pause: 0, paused_for: 0 };
        if is_stressed { Self { fewest_links: 1, shortest: 1, fuel: 8, ..usual } } else { usual }
    }
}

impl Machine<'_> {
    /// Runs just after a collection that has left so many suspended values. The running frame ends at `top`.
    pub(super) fn shorten_chains(&mut self, suspended: usize, running: Point, top: usize) {
        if suspended < self.chains.fewest_links {
            return;
        }
        if self.chains.paused_for > 0 {
            self.chains.paused_for -= 1;
            return;
        }
        let size = self.heap.size();
        // Merging a chain of overlays lays bare the chain of their fields, so it may take a second pass.
        for _ in 0..2 {
            if !self.attempt_links(running, top) || self.collect(running, top) < self.chains.fewest_links {
                break;
            }
        }
        let is_worthwhile = self.heap.size() + self.chains.fewest_links < size;
        self.chains.pause = if is_worthwhile { 0 } else { self.chains.pause * 2 + 1 };
        self.chains.paused_for = self.chains.pause;
    }

    /// Tells whether there were any.
    fn attempt_links(&mut self, running: Point, top: usize) -> bool {
        let others = self.pinned.len();
        self.pinned.extend(self.heap.chain_links(self.chains.shortest));
        let has_links = self.pinned.len() > others;
        // For each block or `<<` that made links.
        let mut failures = FxHashMap::<u32, u32>::default();
        while self.pinned.len() > others && !self.interrupt.is_raised() {
            let link = self.unpin();
            let header = self.heap.header(link);
            if header.kind().is_suspended() {
                let failures = failures.entry(header.info()).or_default();
                if *failures < MOST_FAILURES && !self.attempt(link, top) {
                    *failures += 1;
                }
            }
            if self.heap.is_full() {
                self.collect(running, top);
            }
        }
        self.pinned.truncate(others);
        has_links
    }

    /// Tells whether the link is now evaluated. The stack is free from `base` up.
    fn attempt(&mut self, link: Value, base: usize) -> bool {
        let (height, floor, fuel) = (self.continuations.len(), self.floor, self.fuel);
        self.wait(Continuation::Resume { address: HALT, base }, base);
        (self.is_attempting, self.fuel) = (true, self.chains.fuel);
        let first = if self.heap.kind(link) == Kind::THUNK { Ok(link) } else { self.start_merge(link) };
        let has_succeeded = first.and_then(|first| self.run(first, base)).is_ok();
        (self.is_attempting, self.floor, self.fuel) = (false, floor, fuel);
        for unfinished in self.continuations.drain(height..) {
            match unfinished {
                Continuation::Update { thunk, block } => self.heap.mark(thunk, Kind::THUNK, block),
                Continuation::Merge(merging) => {
                    self.heap.mark(merging, Kind::CONCATENATION, self.heap.header(merging).info());
                }
                _ => {}
            }
        }
        has_succeeded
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
