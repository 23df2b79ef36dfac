//! A watchdog that interrupts an evaluation when it takes too much time or memory.

use std::{
    fmt,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use hop_base::language::Interrupt;

const POLL: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) time: Option<Duration>,
    /// How far the process may grow, beyond what it held when the evaluation began.
    pub(crate) megabytes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exceeded {
    Time(Duration),
    Memory { megabytes: usize },
}

impl fmt::Display for Exceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Time(time) => write!(f, "stopped at the time limit of {} s", time.as_secs_f64()),
            Self::Memory { megabytes } => write!(f, "stopped at the memory limit of {megabytes} MB"),
        }
    }
}

impl Limits {
    /// Does `work` on this thread, and raises `interrupt` if it passes a limit. Says which limit that was.
    pub(crate) fn enforce<T>(self, interrupt: &Interrupt, work: impl FnOnce() -> T) -> (T, Option<Exceeded>) {
        let (start, baseline) = (Instant::now(), resident_bytes());
        let (running, finished) = mpsc::channel::<()>();
        thread::scope(|scope| {
            let watchdog = scope.spawn(move || {
                while finished.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                    if let Some(exceeded) = self.exceeded(start, baseline) {
                        interrupt.raise();
                        return Some(exceeded);
                    }
                }
                None
            });
            let result = work();
            drop(running);
            (result, watchdog.join().unwrap_or(None))
        })
    }

    fn exceeded(self, start: Instant, baseline: usize) -> Option<Exceeded> {
        if resident_bytes().saturating_sub(baseline) >> 20 >= self.megabytes {
            return Some(Exceeded::Memory { megabytes: self.megabytes });
        }
        self.time.filter(|time| start.elapsed() >= *time).map(Exceeded::Time)
    }
}

fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}
