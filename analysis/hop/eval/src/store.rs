//! A compiled program, and the values that it has worked out so far.

use hop_terms::GlobalId;
use rustc_hash::FxHashMap;

use crate::{code::Code, heap::Heap, value::Value};

/// What one evaluation leaves for the next. It serves one program, which may grow in between.
#[derive(Default)]
pub struct Store {
    pub(crate) code: Code,
    pub(crate) data: Data,
}

/// All that running changes.
#[derive(Default)]
pub(crate) struct Data {
    pub(crate) heap: Heap,
    pub(crate) constants: Vec<Value>,
    /// The closure, thunk or value of each definition that has been compiled.
    pub(crate) definitions: FxHashMap<GlobalId, Value>,
}

impl Data {
    /// A copy that is good only for [`restore`](Self::restore).
    pub(crate) fn snapshot(&self) -> Self {
        Self {
            heap: self.heap.snapshot(),
            constants: self.constants.clone(),
            definitions: self.definitions.clone(),
        }
    }

    pub(crate) fn restore(&mut self, snapshot: Self) {
        self.heap.restore(snapshot.heap);
        (self.constants, self.definitions) = (snapshot.constants, snapshot.definitions);
    }
}
