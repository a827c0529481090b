//! Work that its caller may stop waiting for.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use rd_core::Interrupt;

use crate::Failure;

/// How often the caller is asked whether it still wants the result.
const PAUSE: Duration = Duration::from_millis(20);

/// Runs `work` on threads of its own, and meanwhile calls `check` many times a second. If that
/// fails, this returns its error at once, and the work stops at its next step.
///
/// # Errors
/// The outer error is that of `check`, and the inner one that of `work`.
pub fn interruptibly<T: Send + 'static, E>(
    work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    check: impl FnMut() -> Result<(), E>,
) -> Result<Result<T, Failure>, E> {
    heeding(&Interrupt::default(), work, check)
}

/// As [`interruptibly`], with a flag from which the caller can read the work's progress.
pub(crate) fn heeding<T: Send + 'static, E>(
    interrupt: &Interrupt,
    work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    mut check: impl FnMut() -> Result<(), E>,
) -> Result<Result<T, Failure>, E> {
    let heeded = interrupt.clone();
    let pool = rayon::ThreadPoolBuilder::new().start_handler(move |_| heeded.heed_on_this_thread());
    let pool = match pool.build() {
        Ok(pool) => pool,
        Err(error) => return Ok(Err(Failure::failed(error))),
    };
    let (sender, receiver) = channel();
    pool.spawn(move || {
        // After an interrupt nobody is listening.
        let _ = catch_unwind(AssertUnwindSafe(work)).map(|outcome| sender.send(outcome));
    });
    loop {
        match receiver.recv_timeout(PAUSE) {
            Ok(outcome) => return Ok(outcome),
            Err(RecvTimeoutError::Timeout) => check().inspect_err(|_| interrupt.raise())?,
            Err(RecvTimeoutError::Disconnected) => {
                return Ok(Err(Failure::failed("a fault in rdfig stopped the computation")));
            }
        }
    }
}
