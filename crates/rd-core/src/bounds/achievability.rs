//! The tight achievability: draw a weight t with probability w_t, then a uniform word of that weight.

use ndarray::{Array1, Array2, Axis};
use rayon::prelude::*;

use super::Weights;
use super::coverage::{Coverage, NO_CAP};
use super::space::{NEGLIGIBLE, Space};
use super::window::Window;
use crate::log_space::{Chance, ln_sum};
use crate::simplex::{Concave, Expansion, maximise};
use crate::spectrum::Class;
use crate::tails::{Binomial, LogConcave};

/// How one codeword is drawn.
pub(super) enum Law {
    /// Each bit is 1 with this probability.
    Independent(f64),
    /// A weight is drawn in proportion to these, and then a uniform word of that weight.
    ByWeight(Weights),
}

impl Law {
    /// The law of a codeword's weight, up to a factor.
    pub(super) fn weights(&self, space: &Space) -> Weights {
        match self {
            Self::ByWeight(w) => w.clone(),
            &Self::Independent(q) => {
                let law = Binomial::new(&space.factorials, space.n, q);
                law.support().map(|t| (t, law.ln_mass(t).exp())).filter(|&(_, w)| w > 0.0).collect()
            }
        }
    }
}

/// A law of codewords, and the bound that it proves.
pub(super) struct RandomCode {
    /// ln M, rounded up.
    pub(super) ln_size: f64,
    pub(super) law: Law,
    pub(super) coverage: Coverage,
}

impl RandomCode {
    pub(super) fn new(space: &Space, law: Law, coverage: Coverage) -> Self {
        Self { ln_size: coverage.ln_size(space, NO_CAP), law, coverage }
    }
}

/// The code of the best w that the search finds.
pub(super) fn tight(space: &Space, window: &Window) -> Option<RandomCode> {
    fit(space, window, NO_CAP)
}

/// The same, for the w that is best if no word counts for more than e^`ln_cap`.
pub(super) fn fit(space: &Space, window: &Window, ln_cap: f64) -> Option<RandomCode> {
    let w = search(space, window, ln_cap)?;
    let coverage = coverage(space, &w);
    Some(RandomCode::new(space, Law::ByWeight(w), coverage))
}

/// The best w on the window, with a little more for the weights outside it.
fn search(space: &Space, window: &Window, ln_cap: f64) -> Option<Weights> {
    let ln_mass = |k: usize| space.ln_capped_mass(k, ln_cap) - window.ln_allowance;
    let ln_masses = window.weights.iter().map(|&k| ln_mass(k)).collect();
    let mut economy = Economy { coverage: &window.coverage, ln_masses };
    let uniform = Array1::from_elem(window.centres.len(), 1.0 / window.centres.len() as f64);
    if !economy.value(&uniform).is_finite() {
        return None;
    }
    let (law, _) = maximise(&mut economy, uniform, 1e-6);
    let ln_size = window.ln_size - economy.value(&law);
    let mut w: Vec<(usize, f64)> = window.centres.iter().copied().zip(law).collect();

    for &k in window.cheap.iter().rev() {
        // Covered this many times over, the weight fails far less often than ε.
        let ln_needed = (ln_mass(k) + 20.0).max(1.0).ln() - ln_size;
        if !w.iter().rev().any(|&(t, w)| w.ln() + space.covered(k, t).ln() >= ln_needed) {
            let (t, ln_covered) = space.best_centre(k);
            w.push((t, (ln_needed - ln_covered).exp().max(1e-12)));
        }
    }
    let mut merged = Weights::new();
    w.into_iter().for_each(|(t, w)| *merged.entry(t).or_default() += w);
    merged.values().all(|w| w.is_finite() && *w > 0.0).then_some(merged)
}

/// −ln M as a function of w, with (1 − b)^M taken as e^(−Mb). The codes that suffice then form a
/// convex set, which makes this concave.
struct Economy<'a> {
    coverage: &'a Array2<f64>,
    /// ln of each weight's mass, over the mass that may be missed.
    ln_masses: Array1<f64>,
}

impl Economy<'_> {
    /// The M with Σ mass · e^(−Mb) = 1, and those terms. Newton's method climbs to it from 0,
    /// because the logarithm of the sum is convex.
    fn size(&self, covered: &Array1<f64>) -> (f64, Array1<f64>) {
        let mut size = 0.0;
        let mut failures = Array1::zeros(covered.len());
        for _ in 0..100 {
            let exponents = &self.ln_masses - size * covered;
            let ln_total = ln_sum(exponents.iter().copied());
            failures = exponents.mapv(|exponent| (exponent - ln_total).exp());
            let step = ln_total / failures.dot(covered);
            size += step;
            if step <= 1e-13 * size || !size.is_finite() {
                break;
            }
        }
        (size, failures)
    }
}

impl Concave for Economy<'_> {
    fn value(&mut self, w: &Array1<f64>) -> f64 {
        -self.size(&self.coverage.dot(w)).0.ln()
    }

    fn expand(&mut self, w: &Array1<f64>) -> Expansion {
        let covered = self.coverage.dot(w);
        let (size, failures) = self.size(&covered);
        let prices = &failures / failures.dot(&covered);
        let gradient = prices.dot(self.coverage);
        let mut curvature = Array2::zeros((covered.len() + 1, w.len()));
        for (k, shares) in
            self.coverage.axis_iter(Axis(0)).enumerate().filter(|&(k, _)| prices[k] > 1e-60)
        {
            curvature
                .row_mut(k)
                .assign(&((&shares - covered[k] * &gradient) * (size * prices[k]).sqrt()));
        }
        let excess = gradient - 1.0;
        curvature.row_mut(covered.len()).assign(&excess);
        Expansion { excess, curvature, scale: 1.0 }
    }
}

/// The b_k of `w`, over the whole space.
fn coverage(space: &Space, w: &Weights) -> Coverage {
    let ln_total = w.values().sum::<f64>().ln();
    let law: Vec<(usize, f64)> = w.iter().map(|(&t, w)| (t, w.ln() - ln_total)).collect();
    let covered = |k: usize| {
        let mean = |side: fn(Chance) -> Chance| {
            ln_sum(law.iter().map(|&(t, ln_w)| ln_w + side(space.covered(k, t)).ln()))
        };
        (k, Chance::from_sides(mean(|hit| hit), || mean(Chance::complement)))
    };
    let (first, last) = space.likely_weights(NEGLIGIBLE).into_inner();
    let by_weight = (first..last + 1).into_par_iter().with_min_len(256).map(covered).collect();
    let ln_mass = ln_sum([space.ln_below(first), space.ln_above(last)]);
    Coverage { by_weight, rest: vec![Class { ln_mass, covered: Chance::NEVER }] }
}
