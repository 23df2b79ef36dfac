//! Finds the roots for a collection.
//!
//! A slot or a constant is a root only while code that can still run reads it. So a stream is freed as it is
//! consumed, even one that a caller's frame or a top-level definition names. Definitions that are [`Kept`] for a
//! later evaluation are roots too, up to a size.

use std::mem;

use hop_terms::GlobalId;
use rustc_hash::FxHashMap;

use super::{Continuation, Machine, Point};
use crate::{
    code::{Address, BlockId, Code, Needs},
    heap::{Copying, Heap},
    value::Value,
};

/// How much one evaluation may add to what is kept for later ones, in words: 32 MB.
const MOST_KEPT: usize = 4 << 20;

/// The definitions that a later evaluation may want. They are forgotten if they alone hold too much memory, as a
/// stream does while it is consumed.
pub(super) struct Kept {
    pub(super) definitions: FxHashMap<GlobalId, Value>,
    pub(super) is_forgotten: bool,
    most_words: usize,
}

impl Kept {
    pub(super) fn new(definitions: FxHashMap<GlobalId, Value>, heap: &Heap) -> Self {
        Self { definitions, is_forgotten: false, most_words: heap.size_with_text() + MOST_KEPT }
    }

    /// Copies what only the definitions reach, after all else. Gives the work that their code took.
    fn trace(&mut self, copying: &mut Copying, live: &mut LiveCode, cache: &mut NeedsCache) -> usize {
        let needed = copying.size();
        for value in self.definitions.values_mut() {
            *value = copying.keep(*value);
        }
        let work = live.trace(copying, cache) + self.definitions.len();
        if copying.size() - needed > self.most_words {
            (self.definitions, self.is_forgotten) = (FxHashMap::default(), true);
        }
        work
    }
}

#[derive(Default)]
pub(super) struct NeedsCache {
    known: FxHashMap<Address, Needs>,
    /// The cost of all that is known, which bounds its size.
    cost: usize,
}

impl NeedsCache {
    pub(super) fn at(&mut self, code: &Code, address: Address) -> &Needs {
        self.known.entry(address).or_insert_with(|| {
            let needs = Needs::at(code, address);
            self.cost += needs.cost;
            needs
        })
    }

    /// Each place in a long block has its own long answer, so they cannot all be kept.
    fn trim(&mut self, code: &Code) {
        if self.cost > 16 * code.instructions.len() {
            *self = Self::default();
        }
    }
}

/// Keeps the constants of the code that can still run.
struct LiveCode<'a> {
    code: &'a Code,
    constants: &'a mut [Value],
    is_constant_kept: Vec<bool>,
    is_address_seen: Vec<bool>,
    unvisited: Vec<Address>,
}

impl LiveCode<'_> {
    fn reach(&mut self, address: Address) {
        if !mem::replace(&mut self.is_address_seen[address as usize], true) {
            self.unvisited.push(address);
        }
    }

    fn reach_block(&mut self, block: BlockId) {
        self.reach(self.code.blocks[block as usize].entry);
    }

    /// Copies everything that is reachable through objects and code, and gives the work that the code took.
    fn trace(&mut self, copying: &mut Copying, cache: &mut NeedsCache) -> usize {
        let mut work = 0;
        loop {
            copying.scan(|block| self.reach_block(block));
            let Some(address) = self.unvisited.pop() else { return work };
            let needs = cache.at(self.code, address);
            work += needs.cost;
            needs.blocks.iter().for_each(|&block| self.reach_block(block));
            for &index in &needs.constants {
                if !mem::replace(&mut self.is_constant_kept[index], true) {
                    self.constants[index] = copying.keep(self.constants[index]);
                }
            }
        }
    }
}

impl Machine<'_> {
    /// The running frame ends at `top`, and each of the others where the next starts. Counts the suspended values.
    pub(super) fn collect(&mut self, running: Point, mut top: usize) -> usize {
        let code = self.code;
        let mut copying = Copying::start(&mut self.heap);
        let mut live = LiveCode {
            code,
            is_constant_kept: vec![false; self.constants.len()],
            constants: &mut self.constants,
            is_address_seen: vec![false; code.instructions.len()],
            unvisited: Vec::new(),
        };
        let mut running = Continuation::Resume { address: running.address, base: running.base };
        for continuation in [&mut running].into_iter().chain(self.continuations.iter_mut().rev()) {
            match continuation {
                Continuation::Resume { address, base } | Continuation::Retry { address, base } => {
                    let frame = &mut self.stack[*base..top];
                    for &slot in &self.needs.at(code, *address).slots {
                        let Some(value) = frame.get_mut(slot) else { break };
                        *value = copying.keep(*value);
                    }
                    live.reach(*address);
                    top = *base;
                }
                Continuation::Update { thunk: value, .. }
                | Continuation::Step { value, .. }
                | Continuation::Merge(value) => *value = copying.keep(*value),
                Continuation::Left(_) => {}
            }
        }
        for value in &mut self.pinned {
            *value = copying.keep(*value);
        }
        let mut work = code.instructions.len() / size_of::<Value>();
        work += live.trace(&mut copying, &mut self.needs);
        work += self.kept.trace(&mut copying, &mut live, &mut self.needs);
        self.needs.trim(code);
        copying.finish(work + self.continuations.len() + self.pinned.len())
    }
}
