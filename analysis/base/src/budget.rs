//! A bound on work, counted in steps so that a result never depends on the machine.

const STEPS_BETWEEN_POLLS: u64 = 4096;

/// The budget ran out. The work is unfinished, so its result must never count as an acceptance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

pub struct Budget<'a> {
    limit: u64,
    spent: u64,
    next_poll: u64,
    poll: &'a dyn Fn(),
}

impl<'a> Budget<'a> {
    /// `poll` is called now and then, and unwinds to cancel: pass `&|| db.check_cancelled()`.
    pub fn new(limit: u64, poll: &'a dyn Fn()) -> Self {
        Self { limit, spent: 0, next_poll: STEPS_BETWEEN_POLLS, poll }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.spent += steps as u64;
        if self.spent >= self.next_poll {
            self.next_poll = self.spent + STEPS_BETWEEN_POLLS;
            (self.poll)();
        }
        if self.spent > self.limit { Err(Exhausted) } else { Ok(()) }
    }

    /// Raises the limit, for work that turns out to have a larger input.
    pub fn grant(&mut self, steps: u64) {
        self.limit = self.limit.saturating_add(steps);
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }
}
