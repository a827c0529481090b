//! Stopping a long computation whose result is no longer wanted.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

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
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Stops the bounds, searches and solvers of each thread that heeds it, at their next step.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// From now on the calling thread heeds this flag.
    pub fn heed_on_this_thread(&self) {
        HEEDED.set(Some(self.clone()));
    }
}

pub(crate) fn stop_if_raised() {
    if HEEDED
        .with_borrow(|heeded| heeded.as_ref().is_some_and(|flag| flag.0.load(Ordering::Relaxed)))
    {
        std::panic::resume_unwind(Box::new("interrupted"));
    }
}
