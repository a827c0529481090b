//! Bounds from the moments of one symbol. They are loose, but cost nothing at any length.

use super::costs::Costs;
use super::tilt::{Tilt, mean};
use crate::log_space::LN_ZERO;
use crate::spectrum::Margin;
use crate::univariate::crossing;
use crate::{Epsilon, q_inverse};

/// A valid constant of the Berry–Esseen theorem for identically distributed terms.
const BERRY_ESSEEN: f64 = 0.56;
/// Allows for the error of the Gaussian quantile, as a probability.
const QUANTILE_ERROR: f64 = 1e-9;

/// ln M, rounded down, from M ≥ e^β (P(J ≥ β) − ε). The probability is bounded by the inequalities
/// of Berry and Esseen and of Cantelli.
pub(super) fn ln_converse(costs: &Costs, tilt: &Tilt, n: f64, total: f64, margin: Margin) -> f64 {
    let scores = tilt.scores(costs).into_iter().zip(&costs.floors);
    let scores: Vec<f64> = scores.map(|(score, floor)| score + tilt.slope * floor).collect();
    let centre = mean(&costs.pmf, &scores);
    let moment = |power: i32| {
        mean(&costs.pmf, &scores.iter().map(|s| (s - centre).abs().powi(power)).collect::<Vec<_>>())
    };
    let (epsilon, variance) = (margin.ln_epsilon.exp(), moment(2));
    let error = BERRY_ESSEEN * moment(3) / (variance.powi(3) * n).sqrt() + QUANTILE_ERROR;
    let by_spare_mass = (1..160).map(|quarters| {
        let spare = (1.0 - epsilon) * (-f64::from(quarters) / 4.0).exp2();
        let needed = epsilon + spare;
        let cantelli = -(needed / (1.0 - needed)).sqrt() * (1.0 + QUANTILE_ERROR / (1.0 - epsilon));
        let deviations =
            Epsilon::new(needed + error).map_or(cantelli, |it| q_inverse(it).max(cantelli));
        deviations * (n * variance).sqrt() + spare.ln()
    });
    let (gain, loss) = (n * centre, tilt.slope * total);
    let rounding = 3.0 * margin.rounding + 1e-13 * (gain.abs() + loss.abs());
    by_spare_mass.fold(LN_ZERO, f64::max) + gain - loss - rounding
}

/// ln M, rounded up, by Shannon's random-coding bound. A test channel may fail by its cost, or by
/// its information density, or the code may be unlucky; each gets a third of ε.
pub(super) fn ln_achievability(
    costs: &Costs,
    tilt: &Tilt,
    n: f64,
    total: f64,
    margin: Margin,
) -> f64 {
    let depth = 3.0_f64.ln() - margin.ln_epsilon;
    // Bernstein's inequality, for the cost and for the information density of n pairs.
    let quantiles = |slope: f64| {
        let tilt = tilt.with_slope(slope);
        let mut pairs: Vec<(f64, [f64; 2])> = Vec::new();
        for (x, partition) in tilt.partitions(costs).into_iter().enumerate() {
            let pair = |(&cost, q): (&f64, &f64)| {
                let mass = costs.pmf[x] * q * tilt.discount(cost) / partition;
                (mass, [costs.floors[x] + cost, -slope * cost - partition.ln()])
            };
            pairs
                .extend(costs.extra[x].iter().zip(&tilt.law).map(pair).filter(|pair| pair.0 > 0.0));
        }
        [0, 1].map(|which| {
            let centre: f64 = pairs.iter().map(|pair| pair.0 * pair.1[which]).sum();
            let variance: f64 =
                pairs.iter().map(|pair| pair.0 * (pair.1[which] - centre).powi(2)).sum();
            let most = pairs.iter().map(|pair| pair.1[which] - centre).fold(0.0, f64::max);
            let quantile =
                n * centre + (2.0 * n * variance * depth).sqrt() + 2.0 / 3.0 * most * depth;
            quantile + 1e-10 * (quantile.abs() + n * centre.abs())
        })
    };
    /// At this slope every pair with an extra cost underflows, and leaves the channel.
    const LOSSLESS: f64 = 800.0;
    let excess = |slope: f64| quantiles(slope)[0] - total;
    let slope = crossing(excess, (tilt.slope, 0.05), (0.0, LOSSLESS), 0.01 / n.sqrt()).1;
    match quantiles(slope) {
        [cost, information] if cost <= total => information + depth.ln() + margin.rounding,
        _ => f64::INFINITY,
    }
}
