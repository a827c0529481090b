//! How far long computations have come, for a caller who shows progress.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::interrupt::Tally;

static STEPS: AtomicU64 = AtomicU64::new(0);
pub(crate) static QUESTIONS: Tally = Tally::new();

/// The steps that all bounds and searches of this process have taken. Only its rise has a meaning:
/// read it from another thread to show that a long call is moving.
pub fn steps_taken() -> u64 {
    STEPS.load(Ordering::Relaxed)
}

/// How many questions [`Question::find_each`](crate::Question::find_each) has answered in this
/// process, and how many it has been given.
pub fn questions_answered() -> (u64, u64) {
    QUESTIONS.get()
}

/// Counts a step, and stops here if this thread is interrupted.
pub(crate) fn step() {
    crate::interrupt::stop_if_raised();
    STEPS.fetch_add(1, Ordering::Relaxed);
}
