//! The progress bar of a check, which appears on a terminal once the check has taken a while.

use std::{
    io::{self, IsTerminal},
    sync::OnceLock,
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::terminal::harmless;

const DELAY: Duration = Duration::from_millis(300);
const STEPS_PER_FILE: usize = 1000;

pub(super) struct Progress {
    files: usize,
    due: Option<Instant>,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub(super) fn new(files: usize) -> Self {
        Self { files, due: io::stderr().is_terminal().then(|| Instant::now() + DELAY), bar: OnceLock::new() }
    }

    /// `done` out of `total` steps are done in the file with this index and name.
    pub(super) fn show(&self, index: usize, name: &str, done: usize, total: usize) {
        if self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        let bar = self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template("checking {bar:24} {percent:>3}% {wide_msg}");
            ProgressBar::new((self.files * STEPS_PER_FILE) as u64)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
                .with_finish(ProgressFinish::AndClear)
        });
        bar.set_position((index * STEPS_PER_FILE + done * STEPS_PER_FILE / total.max(1)) as u64);
        bar.set_message(harmless(name).into_owned());
    }

    /// Takes the bar off the screen while `print` prints.
    pub(super) fn hiding(&self, print: impl FnOnce()) {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}
