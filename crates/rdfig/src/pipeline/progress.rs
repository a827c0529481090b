//! A line for each figure as it finishes, and a bar on a terminal once the wait is long.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rd_plot::Figure;

use super::build::Outcome;
use super::request::Request;
use super::store::State;
use crate::failure::warning;
use crate::{Failure, console, waiting};

/// Runs `work`, which announces each outcome through the function that it is given.
pub(super) fn follow<T>(
    request: &Request,
    figures: &[(&str, &Figure)],
    work: impl FnOnce(&(dyn Fn(&Outcome) + Sync)) -> T,
) -> Result<T, Failure> {
    let style =
        ProgressStyle::with_template("{spinner} [{bar:30}] {prefix} figures, {msg}, {elapsed}")
            .map_err(Failure::failed)?;
    let bar =
        ProgressBar::with_draw_target(Some(figures.len() as u64), ProgressDrawTarget::hidden())
            .with_style(style.progress_chars("=> "));
    let width = figures.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let (trouble, finished) = (OnceLock::new(), AtomicU64::new(0));
    bar.set_prefix(format!("0/{}", figures.len()));
    let announced = || {
        work(&|outcome| {
            if let Err(failure) = bar.suspend(|| announce(request, outcome, width)) {
                trouble.get_or_init(|| failure);
            }
            let finished = finished.fetch_add(1, Ordering::Relaxed) + 1;
            bar.set_prefix(format!("{finished}/{}", figures.len()));
            bar.set_length(figures.len() as u64);
            bar.set_position(finished);
        })
    };
    let result = if request.quiet { announced() } else { waiting::with_bar(&bar, announced) };
    trouble.into_inner().map_or(Ok(result), Err)
}

fn announce(
    request: &Request,
    Outcome { name, time, built, .. }: &Outcome,
    width: usize,
) -> Result<(), Failure> {
    let built = match built {
        Ok(built) => built,
        Err(cause) => {
            console::tell(&Failure::failed(format!("{name}: {cause}")).styled());
            return Ok(());
        }
    };
    built
        .warnings
        .iter()
        .for_each(|message| console::tell(&warning(&format!("{name}: {message}"))));
    if request.quiet || request.check.is_some() {
        return Ok(());
    }
    let verdict = if built.files.iter().all(|file| file.1 == State::Current) {
        "unchanged"
    } else {
        "written"
    };
    console::print(&format!("{name:width$}  {verdict:9}  {:4} ms", time.as_millis()))
}
