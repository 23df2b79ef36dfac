//! Room for recursion over deep terms and types.

/// The stack of every thread that analyses: enough to parse and drop a tree nested to the limit.
pub const STACK_SIZE: usize = 128 << 20;

/// Runs one step of a recursion whose depth the input decides, on a new piece of stack if need be.
#[inline]
pub fn with_stack<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, step)
}
