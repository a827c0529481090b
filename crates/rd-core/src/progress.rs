//! A sign of life from long computations, for a caller who shows progress.

use std::sync::atomic::{AtomicU64, Ordering};

static STEPS: AtomicU64 = AtomicU64::new(0);

/// The steps that all bounds and searches of this process have taken. Only its rise has a meaning:
/// read it from another thread to show that a long call is moving.
pub fn steps_taken() -> u64 {
    STEPS.load(Ordering::Relaxed)
}

/// Counts a step, and stops here if this thread is interrupted.
pub(crate) fn step() {
    crate::interrupt::stop_if_raised();
    STEPS.fetch_add(1, Ordering::Relaxed);
}
