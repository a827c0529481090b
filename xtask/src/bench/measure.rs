//! Wall time and peak memory of child processes.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::Result;

#[derive(Default)]
pub(super) struct Timing {
    /// In rising order.
    seconds: Vec<f64>,
    peak_bytes: u64,
    cpu_seconds: f64,
}

impl Timing {
    pub(super) fn add(&mut self, seconds: f64) {
        self.seconds.insert(self.seconds.partition_point(|&earlier| earlier < seconds), seconds);
    }

    pub(super) fn median(&self) -> f64 {
        f64::midpoint(
            self.seconds[(self.seconds.len() - 1) / 2],
            self.seconds[self.seconds.len() / 2],
        )
    }
}

/// Runs the commands in turn, so that a drift in the machine's speed falls on all alike, each
/// with `out` removed first. Prints a line for each.
pub(super) fn in_turn(
    mut commands: Vec<(&str, Command)>,
    runs: u16,
    out: &Path,
) -> Result<Vec<Timing>> {
    let mut timings: Vec<Timing> = commands.iter().map(|_| Timing::default()).collect();
    for round in 0..=runs {
        for ((name, command), timing) in commands.iter_mut().zip(&mut timings) {
            if out.exists() {
                std::fs::remove_dir_all(out)?;
            }
            let started = Instant::now();
            let child = command.stdout(Stdio::null()).spawn().map_err(|error| {
                format!("cannot run {}: {error}", command.get_program().display())
            })?;
            let used = child.wait4()?;
            if !used.status.success() {
                return Err(format!("the run of {name} failed: {}", used.status).into());
            }
            if round > 0 {
                timing.add(started.elapsed().as_secs_f64());
                timing.cpu_seconds += (used.rusage.utime + used.rusage.stime).as_secs_f64();
                timing.peak_bytes = timing.peak_bytes.max(used.rusage.maxrss);
            }
        }
    }
    for ((name, _), timing) in commands.iter().zip(&timings) {
        let busy = timing.cpu_seconds / timing.seconds.iter().sum::<f64>();
        let (least, most) = (timing.seconds[0], timing.seconds[timing.seconds.len() - 1]);
        println!(
            "  {name:22} {:7.3} s ({least:.3} to {most:.3}) {:4} MiB, {busy:.2} cores busy",
            timing.median(),
            timing.peak_bytes >> 20
        );
    }
    Ok(timings)
}

/// Whether one run succeeds; None if it had to be stopped after so many seconds.
pub(super) fn once_within(mut command: Command, seconds: u64) -> Result<Option<bool>> {
    const POLL: Duration = Duration::from_millis(20);
    let started = Instant::now();
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    while started.elapsed().as_secs() < seconds {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status.success()));
        }
        std::thread::sleep(POLL);
    }
    child.kill()?;
    child.wait()?;
    Ok(None)
}
