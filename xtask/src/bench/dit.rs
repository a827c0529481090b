//! The solver against the Python package dit, on a problem with a closed form.

use std::process::{Command, Stdio};
use std::time::Instant;

use rd_core::{FiniteSource, Slope};

use crate::Result;

const SYMBOLS: u32 = 16;

/// R(D) under symbol error by V. Erokhin's reverse water-filling, for a pmf in falling order.
fn exact_rate(pmf: &[f64], distortion: f64) -> f64 {
    let information = |p: f64| if p > 0.0 { -p * p.log2() } else { 0.0 };
    for used in (2..=pmf.len()).rev() {
        let level = (pmf[..used].iter().sum::<f64>() - 1.0 + distortion) / (used - 1) as f64;
        if level <= pmf[used - 1] {
            return pmf[..used].iter().map(|&p| information(p)).sum::<f64>()
                - information(1.0 - distortion)
                - (used - 1) as f64 * information(level);
        }
    }
    0.0
}

pub(super) fn compare(mut dit: Command) -> Result {
    let total: f64 = (1..=SYMBOLS).map(|rank| 1.0 / f64::from(rank)).sum();
    let pmf: Vec<f64> = (1..=SYMBOLS).map(|rank| 1.0 / f64::from(rank) / total).collect();
    let slopes: Vec<f64> = (1..=20).map(|step| 0.5 + 0.25 * f64::from(step)).collect();
    let report = |name: &str, seconds: f64, points: &[f64]| {
        let errors = points
            .as_chunks()
            .0
            .iter()
            .map(|&[distortion, rate]| (rate - exact_rate(&pmf, distortion)).abs());
        println!(
            "  {name:22} {seconds:7.3} s, at most {:.1e} bit from the closed form",
            errors.fold(0.0, f64::max)
        );
    };
    println!(
        "\n{} slopes of a Zipf source on {SYMBOLS} symbols under symbol error, without start-up",
        slopes.len()
    );

    let (source, started, mut points) = (FiniteSource::hamming(&pmf)?, Instant::now(), Vec::new());
    for &slope in &slopes {
        let point = source.at_slope(Slope::from_nats(slope)?)?;
        points.extend([point.distortion(), point.rate()]);
    }
    report("rd-core", started.elapsed().as_secs_f64(), &points);

    let listed = |numbers: &[f64]| numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(",");
    let output = dit.args([listed(&pmf), listed(&slopes)]).stderr(Stdio::inherit()).output()?;
    let numbers: Vec<f64> = str::from_utf8(&output.stdout)?
        .split_whitespace()
        .map(str::parse)
        .collect::<std::result::Result<_, _>>()?;
    let (&seconds, points) = numbers
        .split_last()
        .filter(|_| output.status.success())
        .ok_or("dit did not run; is it installed?")?;
    report("dit", seconds, points);
    Ok(())
}
