//! Asks for types before they are needed: to keep salsa's stack shallow, and to use every core.
//!
//! Salsa checks a memo by recursion, which nothing can give more stack. Asked in dependency order, it never
//! goes deep.

use std::{
    sync::atomic::{AtomicUsize, Ordering},
    thread,
};

use hop_base::{Db, File, STACK_SIZE, language::Progress, with_stack};

use super::{
    order::{needed_files, plan},
    problems, typed,
};

/// A chain of dependencies this long fits the stack with room to spare.
const SAFE_DEPTH: u32 = 2000;
/// How many definitions a thread takes at a time.
const BATCH: usize = 128;
const MOST_THREADS: usize = 8;

#[salsa::tracked(returns(copy))]
fn is_deep(db: &dyn Db, file: File) -> bool {
    depth(db, file) > SAFE_DEPTH
}

#[salsa::tracked(returns(copy))]
fn depth(db: &dyn Db, file: File) -> u32 {
    let below = with_stack(|| needed_files(db, file).map(|needed| depth(db, needed)).max());
    below.unwrap_or(0).saturating_add(plan(db, file).depth)
}

#[salsa::tracked]
fn type_in_order(db: &dyn Db, file: File) {
    with_stack(|| prepare_imports(db, file));
    plan(db, file).order.iter().for_each(|&def| _ = typed(db, def));
}

/// Makes it safe to ask for the type of any definition in a file. It does nothing unless chains are long.
pub fn prepare(db: &dyn Db, file: File) {
    if is_deep(db, file) {
        type_in_order(db, file);
    }
}

pub(super) fn prepare_imports(db: &dyn Db, file: File) {
    needed_files(db, file).for_each(|needed| prepare(db, needed));
}

/// Checks a file's definitions on every core.
pub fn warm_up(db: &dyn Db, file: File, progress: Progress<'_>) {
    prepare_imports(db, file);
    let (count, next) = (plan(db, file).order.len(), AtomicUsize::new(0));
    if count < 4 * BATCH {
        return;
    }
    let work = |db: &dyn Db| {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(batch) = plan(db, file).order.chunks(BATCH).nth(index) else { return };
            let doubtful = batch.iter().filter(|&&def| !typed(db, def).verdict.is_clean);
            doubtful.for_each(|&def| _ = problems(db, def));
            progress(index * BATCH + batch.len(), count);
        }
    };

    thread::scope(|scope| {
        let helpers = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS) - 1;
        let spawn = |_| {
            let (fork, work) = (db.fork(), &work);
            thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, move || work(&fork)).ok()
        };
        let helpers: Vec<_> = (0..helpers).filter_map(spawn).collect();
        work(db);
        for helper in helpers {
            helper.join().unwrap_or_else(|cancellation| std::panic::resume_unwind(cancellation));
        }
    });
}
