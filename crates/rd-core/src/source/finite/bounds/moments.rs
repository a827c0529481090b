//! Bounds from the moments of one symbol. They are loose, but cost nothing at any length.

use super::costs::Costs;
use super::tilt::Tilt;
use crate::lemmas::Margin;
use crate::lemmas::moments;
use crate::numeric::univariate::crossing;

/// ln M, rounded down.
pub(super) fn ln_converse(costs: &Costs, tilt: &Tilt, n: f64, total: f64, margin: Margin) -> f64 {
    let scores = tilt.scores(costs).into_iter().zip(&costs.floors);
    let scores =
        scores.map(|(score, floor)| score + tilt.slope * floor).zip(costs.pmf.iter().copied());
    moments::ln_converse(&scores.collect::<Vec<_>>(), n, tilt.slope * total, margin)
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
