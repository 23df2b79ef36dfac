//! The `hop` binary.

fn main() {}
