//! A limit on how many connections or drawings there are at once.

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

pub(super) const PAUSE: Duration = Duration::from_millis(5);

pub(super) struct Slots {
    most: usize,
    /// Each slot that is taken holds a clone.
    token: Arc<()>,
    turn: Mutex<()>,
}

impl Slots {
    pub(super) fn new(most: usize) -> Self {
        Self { most, token: Arc::default(), turn: Mutex::default() }
    }

    /// Waits for a slot, unless `check` fails first. Dropping the result frees it.
    pub(super) fn take(&self, check: impl Fn() -> io::Result<()>) -> io::Result<Arc<()>> {
        loop {
            let turn = self.turn.lock();
            if Arc::strong_count(&self.token) <= self.most {
                return Ok(self.token.clone());
            }
            drop(turn);
            std::thread::sleep(PAUSE);
            check()?;
        }
    }
}
