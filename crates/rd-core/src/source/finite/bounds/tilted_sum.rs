//! The converse by tilted information without a list of types, for any alphabet and length.

use std::f64::consts::TAU;

use super::costs::Costs;
use super::tilt::Tilt;
use crate::lemmas::Margin;
use crate::lemmas::moments::BERRY_ESSEEN;
use crate::numeric::sums::Sum;

/// ln M, rounded down.
pub(super) fn ln_converse(costs: &Costs, tilt: &Tilt, n: f64, total: f64, margin: Margin) -> f64 {
    let scores = tilt.scores(costs);
    let values = scores.iter().zip(&costs.floors).map(|(score, floor)| score + tilt.slope * floor);
    let (ln_clipped, loss) =
        (margin.ln_clipped_sum(&Sum::new(n, values, &costs.pmf)), tilt.slope * total);
    let ln_load = ln_fullest_ball(costs, tilt, &scores, n);
    ln_clipped - loss - ln_load - 3.0 * margin.rounding - 1e-14 * loss
}

/// An upper bound on ln Σ P(word) e^J over a ball, which is at most 0.
///
/// The sum is the product of the loads of the codeword's symbols, times the mean of
/// e^(−s · unused budget) under their backward channels. Few words use nearly all the budget, so by
/// the Berry–Esseen theorem that mean falls as 1/√n.
fn ln_fullest_ball(costs: &Costs, tilt: &Tilt, scores: &[f64], n: f64) -> f64 {
    /// The relative error of a load or a moment.
    const ERROR: f64 = 1e-9;
    let prices: Vec<f64> =
        scores.iter().zip(&costs.pmf).map(|(it, p)| (it + p.ln()).exp()).collect();
    // The load, the variance of the cost, and its third absolute central moment over that.
    let backward = |y: usize| {
        let pair = |x: usize| {
            (prices[x] * tilt.discount(costs.extra[x][y]), costs.floors[x] + costs.extra[x][y])
        };
        let pairs: Vec<(f64, f64)> = (0..prices.len()).map(pair).filter(|it| it.0 > 0.0).collect();
        let load: f64 = pairs.iter().map(|it| it.0).sum();
        let mean = pairs.iter().map(|it| it.0 * it.1).sum::<f64>() / load;
        let moment =
            |power| pairs.iter().map(|it| it.0 * (it.1 - mean).abs().powi(power)).sum::<f64>();
        // A spread within the rounding of the mean is no spread.
        let is_spread = moment(2) > ERROR * load * mean * mean;
        if is_spread { (load, moment(2) / load, moment(3) / moment(2)) } else { (load, 0.0, 0.0) }
    };
    let mut symbols: Vec<(f64, f64, f64)> = (0..costs.reproductions()).map(backward).collect();
    symbols.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut variance, mut ratio, mut best) = (f64::MAX, 0.0_f64, 0.0_f64);
    for (place, symbol) in symbols.iter().enumerate() {
        (variance, ratio) = (variance.min(symbol.1), ratio.max(symbol.2));
        let height = (tilt.slope * TAU.sqrt()).recip() + 2.0 * BERRY_ESSEEN * ratio;
        let ln_mean = |count: f64| (height / (count.max(0.0) * variance).sqrt()).ln() + 1e3 * ERROR;
        // A codeword with more than `few` of the lighter symbols has a light load for that reason.
        let ln_lighter = symbols.get(place + 1).map_or(f64::NEG_INFINITY, |it| it.0.ln() + ERROR);
        if ln_lighter < 0.0 && ln_mean(n) < 0.0 {
            let few = (ln_mean(n) / ln_lighter).floor();
            best = best.min(ln_mean(n - few));
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::FiniteSource;
    use crate::numeric::tails::{Binomial, Factorials, LogConcave};

    /// For fair bits every word has the same J, and a ball's sum is its share of the words times e^J.
    #[test]
    fn no_ball_of_fair_bits_is_fuller_than_the_bound() {
        let (costs, factorials) =
            (Costs::new(&FiniteSource::hamming(&[0.5; 2]).unwrap()), Factorials::default());
        for (n, radius) in [(50, 5), (2000, 100), (100_000, 30_000)] {
            let tilt = Tilt::solve(&costs, costs.pmf.clone(), radius as f64 / n as f64);
            let scores = tilt.scores(&costs);
            let ln_share = Binomial::new(&factorials, n, 0.5).at_most(radius).ln();
            let exact = ln_share + n as f64 * scores[0] - tilt.slope * radius as f64;
            let slack = ln_fullest_ball(&costs, &tilt, &scores, n as f64) - exact;
            assert!((0.0..1.1).contains(&slack), "{n}: {slack}");
        }
    }
}
