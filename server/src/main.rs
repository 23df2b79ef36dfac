//! The `hop` binary: a command line and a language server over the same queries.

mod disk;
mod encoding;
mod explanations;
mod languages;
mod limits;
mod sources;

use std::{process::ExitCode, thread};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    // The main thread's stack is too small for the deepest trees that the parsers accept.
    let worker = thread::Builder::new().stack_size(hop_base::STACK_SIZE).spawn(run);
    worker.ok().and_then(|worker| worker.join().ok()).unwrap_or(ExitCode::from(2))
}

fn run() -> ExitCode {
    ExitCode::from(2)
}
