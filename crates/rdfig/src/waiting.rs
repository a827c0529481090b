//! Shows on a terminal that long work is moving.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::Failure;

/// Work that ends sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);

/// Runs `work`, with a count of its steps once the wait is long.
pub(crate) fn with_spinner<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    let style =
        ProgressStyle::with_template("{spinner} {msg}, {elapsed}").map_err(Failure::failed)?;
    with_bar(&ProgressBar::hidden().with_style(style), work)
}

/// Runs `work`, and reveals `bar` once the wait is long. While there are points to compute it
/// follows them, and otherwise its message counts the steps taken.
pub(crate) fn with_bar<T>(bar: &ProgressBar, work: impl FnOnce() -> T) -> T {
    let (finished, waiting) = channel::<()>();
    let lasts = move |time| waiting.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    let (before, (earlier, _)) = (rd_core::steps_taken(), rd_core::questions_answered());
    let result = std::thread::scope(|scope| {
        scope.spawn(move || {
            if lasts(PATIENCE) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while lasts(REDRAW) {
                    let (answered, asked) = rd_core::questions_answered();
                    let (answered, asked) = (answered - earlier, asked - earlier);
                    if answered < asked {
                        bar.set_length(asked);
                        bar.set_position(answered);
                        bar.set_message(format!("{answered}/{asked} points"));
                    } else {
                        bar.set_message(format!(
                            "{} steps",
                            HumanCount(rd_core::steps_taken() - before)
                        ));
                    }
                    bar.tick();
                }
            }
        });
        let _ends_the_wait = finished;
        work()
    });
    bar.finish_and_clear();
    result
}
