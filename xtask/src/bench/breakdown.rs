//! Where the time of a run goes, figure by figure, without the disk.

use std::time::Instant;

use rdfig::Config;

use super::measure::Timing;
use crate::Result;

pub(super) fn print(config: &Config, runs: u16) -> Result {
    let stages: Vec<&str> = ["mathematics", "layout"]
        .into_iter()
        .chain(config.formats().iter().map(|format| format.extension()))
        .collect();
    println!(
        "\nMilliseconds by stage, one figure at a time\n  {:26}{}",
        "",
        stages.iter().map(|stage| format!("{stage:>12}")).collect::<String>()
    );
    let row = |name: &str, seconds: &[f64]| {
        println!(
            "  {name:26}{}",
            seconds.iter().map(|time| format!("{:12.1}", 1e3 * time)).collect::<String>()
        )
    };
    let mut totals = vec![0.0; stages.len()];
    for (name, figure) in config.figures() {
        let mut timings: Vec<Timing> = stages.iter().map(|_| Timing::default()).collect();
        for _ in 0..runs {
            let started = Instant::now();
            let drawing = figure.draw()?;
            timings[1].add((started.elapsed() - drawing.time_computing()).as_secs_f64());
            timings[0].add(drawing.time_computing().as_secs_f64());
            for (&format, timing) in config.formats().iter().zip(&mut timings[2..]) {
                let started = Instant::now();
                drawing.encode(format, config.dpi())?;
                timing.add(started.elapsed().as_secs_f64());
            }
        }
        let medians: Vec<f64> = timings.iter().map(Timing::median).collect();
        totals.iter_mut().zip(&medians).for_each(|(total, median)| *total += median);
        row(name, &medians);
    }
    row("total", &totals);
    Ok(())
}
