//! Stopping a long computation whose result is no longer wanted.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

thread_local! {
    static HEEDED: RefCell<Option<Interrupt>> = const { RefCell::new(None) };
}

/// A flag that one thread raises to stop the computations of others. Its clones share the flag.
///
/// A computation stops by unwinding, as from a panic that prints nothing, so no partial result
/// can be taken for an answer.
///
/// ```
/// let interrupt = rd_core::Interrupt::default();
/// interrupt.raise();
/// let worker = std::thread::spawn(move || {
///     interrupt.heed_on_this_thread();
///     rd_core::FiniteSource::hamming(&[0.7, 0.3])?.at_distortion(0.1)
/// });
/// assert!(worker.join().is_err());
/// ```
#[derive(Debug, Clone, Default)]
pub struct Interrupt(Arc<(AtomicBool, Tally)>);

/// Questions that have been answered, and that have been asked.
#[derive(Debug, Default)]
pub(crate) struct Tally([AtomicU64; 2]);

impl Tally {
    pub(crate) const fn new() -> Self {
        Self([AtomicU64::new(0), AtomicU64::new(0)])
    }

    pub(crate) fn add(&self, answered: usize, asked: usize) {
        self.0[1].fetch_add(asked as u64, Ordering::Relaxed);
        self.0[0].fetch_add(answered as u64, Ordering::Relaxed);
    }

    pub(crate) fn get(&self) -> (u64, u64) {
        (self.0[0].load(Ordering::Relaxed), self.0[1].load(Ordering::Relaxed))
    }
}

impl Interrupt {
    /// Stops the bounds, searches and solvers of each thread that heeds it, at their next step.
    pub fn raise(&self) {
        self.0.0.store(true, Ordering::Relaxed);
    }

    /// From now on the calling thread heeds this flag.
    pub fn heed_on_this_thread(&self) {
        HEEDED.set(Some(self.clone()));
    }

    /// As [`questions_answered`](crate::questions_answered), for the threads that heed this flag alone.
    pub fn progress(&self) -> (u64, u64) {
        self.0.1.get()
    }
}

/// Adds to the tally of the flag that this thread heeds, if it heeds one.
pub(crate) fn tally(answered: usize, asked: usize) {
    HEEDED.with_borrow(|heeded| heeded.iter().for_each(|flag| flag.0.1.add(answered, asked)));
}

pub(crate) fn stop_if_raised() {
    if HEEDED
        .with_borrow(|heeded| heeded.as_ref().is_some_and(|flag| flag.0.0.load(Ordering::Relaxed)))
    {
        std::panic::resume_unwind(Box::new("interrupted"));
    }
}
