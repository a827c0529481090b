//! The small part of the covering problem in which anything is undecided.
//!
//! B(k, t) spans thousands of orders of magnitude. Most weights are either so cheap to cover that
//! they cost nothing, or so unrewarding that no good code tries. The searches see only the rest.
//! Nothing here can make a bound wrong: what they find is evaluated on the whole space.

use ndarray::Array2;
use rayon::prelude::*;

use super::classical;
use super::space::Space;
use crate::log_space::{LN_ZERO, ln_difference};
use crate::tails::LogConcave;

/// A cost or a reward this many nats under that of the whole code is beneath notice.
const MINOR: f64 = 10.0;
const MAX_CENTRES: usize = 192;

pub(super) struct Window {
    /// The source weights k that are in question.
    pub(super) weights: Vec<usize>,
    /// Source weights that must be covered, and take next to no codewords.
    pub(super) cheap: Vec<usize>,
    /// Source weights from this one on are given up.
    pub(super) abandoned_from: usize,
    /// The codeword weights t that are tried.
    pub(super) centres: Vec<usize>,
    /// ln of a rough size of the code.
    pub(super) ln_size: f64,
    /// B(k, t) times that size.
    pub(super) coverage: Array2<f64>,
    /// ln of the mass that may be missed within the window.
    pub(super) ln_allowance: f64,
}

impl Window {
    pub(super) fn new(space: &Space) -> Option<Self> {
        let weight = space.weight();
        let edge = space.quantile(space.ln_epsilon);
        let depth = MINOR + 4.0 - ln_difference(0.0, space.ln_epsilon);
        let likely = space.likely_weights(depth);
        let ln_cost = |k: usize| -space.best_centre(k).1;
        let ln_size =
            classical::converse(space).max(ln_cost(edge.min(space.n / 2).saturating_sub(1)));

        let ln_reward = |k: usize| weight.ln_mass(k) - ln_cost(k);
        let least_reward = ln_reward(edge) - MINOR;
        let abandoned_from = (edge + 1..=*likely.end())
            .find(|&k| ln_reward(k) < least_reward)
            .unwrap_or(likely.end() + 1);
        // A random code must cover a weight about ln(1/ε) times over.
        let least_cost = ln_size - MINOR - (1.0 - space.ln_epsilon).ln();
        let (weights, cheap): (Vec<_>, Vec<_>) =
            (*likely.start()..abandoned_from).partition(|&k| ln_cost(k) >= least_cost);

        let centres = centres(space, *weights.first()?, *weights.last()?);
        let row = |&k: &usize| {
            centres.iter().map(move |&t| (space.covered(k, t).ln() + ln_size).min(60.0).exp())
        };
        let cells = weights.par_iter().with_min_len(64).flat_map_iter(row).collect();
        let coverage = Array2::from_shape_vec((weights.len(), centres.len()), cells).ok()?;
        let ln_allowance = ln_difference(space.ln_epsilon, weight.at_least(abandoned_from).ln());
        (ln_allowance > LN_ZERO).then_some(Self {
            weights,
            cheap,
            abandoned_from,
            centres,
            ln_size,
            coverage,
            ln_allowance,
        })
    }
}

/// The codeword weights that suit the source weights from `first` to `last`. Where B changes
/// slowly they are thinned, in adjacent pairs, because a ball favours one parity of k + t.
fn centres(space: &Space, first: usize, last: usize) -> Vec<usize> {
    let (low, high) = (space.best_centre(first).0, space.best_centre(last).0);
    let share = space.radius as f64 / space.n as f64;
    let ones = (low + high) as f64 / (2 * space.n) as f64;
    // The standard deviation, in t, of B(k, t).
    let spread = (4.0 * space.radius as f64 * (1.0 - share) * ones * (1.0 - ones)).sqrt()
        / (1.0 - 2.0 * share);
    let spread = if share < 0.5 { spread.min(space.n as f64) } else { 0.0 };
    let margin = 3 + (spread / 4.0) as usize;
    let (low, high) = (low.saturating_sub(margin), (high + margin).min(space.n));
    let stride = ((spread / 8.0) as usize)
        .min((high - low) / 8)
        .max(2 * (high - low).div_ceil(MAX_CENTRES))
        .max(2);
    (low..=high).filter(|t| (t - low) % stride < 2 || t + 2 > high).collect()
}
