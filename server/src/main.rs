//! The `hop` binary: a command line and a language server over the same queries.

mod arguments;
mod commands;
mod disk;
mod encoding;
mod explanations;
mod languages;
mod limits;
mod lsp;
mod project;
mod report;
mod sources;
mod terminal;

use std::{panic, process::ExitCode, thread};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    // The allocator asks for huge pages, and clearing one can take longer than a keystroke or a small run.
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
    // The main thread's stack is too small for the deepest trees that the parsers accept.
    match thread::Builder::new().stack_size(hop_base::STACK_SIZE).spawn(commands::run) {
        Ok(worker) => worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
        Err(error) => {
            terminal::complain(format!("cannot start a thread: {}", disk::reason(&error)));
            ExitCode::from(2)
        }
    }
}
