//! How far each drawing has come. The page gives a request a ticket, and asks by that.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rd_core::Interrupt;

/// The ticket and the flag of each drawing that is under way.
#[derive(Default)]
pub(super) struct Progress(Mutex<Vec<(String, Interrupt)>>);

impl Progress {
    fn drawings(&self) -> MutexGuard<'_, Vec<(String, Interrupt)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs `work` with a flag that counts its progress.
    pub(super) fn track<T>(&self, ticket: &str, work: impl FnOnce(&Interrupt) -> T) -> T {
        let interrupt = Interrupt::default();
        self.drawings().push((ticket.into(), interrupt.clone()));
        let result = work(&interrupt);
        self.drawings().retain(|drawing| drawing.0 != ticket);
        result
    }

    /// The points that are computed, and those that are asked for so far. Both are 0 if unknown.
    pub(super) fn of(&self, ticket: &str) -> (u64, u64) {
        let drawings = self.drawings();
        drawings
            .iter()
            .find(|drawing| drawing.0 == ticket)
            .map_or((0, 0), |drawing| drawing.1.progress())
    }
}
