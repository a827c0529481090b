//! The tight achievability: draw a weight t with probability w_t, then a uniform word of that weight.

use ndarray::{Array1, Array2, ArrayView1, Axis};
use rayon::prelude::*;

use super::Weights;
use super::coverage::{Coverage, NO_CAP};
use super::random_code::{Law, RandomCode};
use super::space::{NEGLIGIBLE, Space};
use super::window::Window;
use crate::lemmas::Class;
use crate::numeric::log_space::{Chance, ln_sum};
use crate::numeric::simplex::{Concave, Expansion, largest, maximise};

/// The search for w ends within this many nats of the least size.
const TOLERANCE: f64 = 1e-5;
/// The first guess weighs a centre by this power of how well it covers a group, against the best.
const SHARPNESS: i32 = 16;
/// It gives each centre at least this share of the largest, so that none starts at the boundary.
const LEAST_FIRST_SHARE: f64 = 1e-3;
/// Where it gives less than this share, the sparser choice of centres is enough.
const LEAST_DENSE_SHARE: f64 = 0.02;
/// All centres are tried after all if they might save more than this many nats.
const LEAST_GAIN: f64 = 1e-3;
/// The mass missed in a cheap weight is kept this many nats under what may be missed in all.
const CHEAP_MARGIN: f64 = 20.0;
/// The least share of codewords that is set aside for a cheap weight. It costs nothing that shows,
/// and covers many lighter weights at once.
const LEAST_SHARE: f64 = 1e-12;
/// The size for one w is found to this share of itself, in a few steps as a rule.
const SIZE_TOLERANCE: f64 = 1e-13;
const MAX_SIZE_STEPS: usize = 100;
/// A group that matters less than this adds only slow subnormal numbers to the curvature.
const LEAST_PRICE: f64 = 1e-60;
/// The weights that one thread takes at a time when a law is evaluated.
const WEIGHTS_PER_TASK: usize = 512;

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
    let ln_masses = window.ln_masses(space, ln_cap) - window.ln_allowance;
    let guess = first_guess(window, &ln_masses);
    let mut objective = SizeObjective { coverage: window.coverage.clone(), ln_masses };
    let is_promising =
        |centre: usize| guess[centre] > LEAST_DENSE_SHARE || window.centres.is_sparse[centre];
    let mut law = objective.best_law(&guess, is_promising)?;
    // The gradient shows whether the centres that were left out could gain anything.
    if largest(&objective.expand(&law).excess) > LEAST_GAIN && !(0..law.len()).all(is_promising) {
        law = objective.best_law(&guess, |_| true)?;
    }
    let ln_size = window.ln_size - objective.value(&law);
    let by_centre = window.centres.all.iter().zip(law);
    let by_weight =
        by_centre.flat_map(|(centre, w)| centre.iter().map(move |&(t, share)| (t, share * w)));
    let mut w: Vec<(usize, f64)> = by_weight.filter(|&(_, w)| w != 0.0).collect();

    for &k in &window.cheap {
        // A weight that is covered x times over is missed with probability e^−x.
        let ln_needed = (ln_mass(k) + CHEAP_MARGIN).max(1.0).ln() - ln_size;
        if !w.iter().rev().any(|&(t, w)| w.ln() + space.covered(k, t).ln() >= ln_needed) {
            let (t, ln_covered) = space.best_centre(k);
            w.push((t, (ln_needed - ln_covered).exp().max(LEAST_SHARE)));
        }
    }
    let mut merged = Weights::new();
    w.into_iter().for_each(|(t, w)| *merged.entry(t).or_default() += w);
    merged.values().all(|w| w.is_finite() && *w > 0.0).then_some(merged)
}

/// About the share of codewords that each centre will get, against the largest.
fn first_guess(window: &Window, ln_masses: &Array1<f64>) -> Vec<f64> {
    let peaks = window.peaks();
    // A group takes codewords in inverse proportion to its peak, unless it yields so little for
    // them that it is given up. In these units that is where it yields less than about 1.
    let yields = (ln_masses + peaks.ln()).exp();
    let needs = yields.mapv(|it| it.min(1.0).powi(2)) / &peaks;
    // Only centres that come near a group's peak serve it.
    let serves = |column: ArrayView1<f64>| {
        let served = column.iter().zip(&peaks).zip(&needs);
        served
            .map(|((covered, peak), need)| need * (covered / peak).powi(SHARPNESS))
            .fold(0.0, f64::max)
    };
    let shares: Vec<f64> = window.coverage.columns().into_iter().map(serves).collect();
    let most = shares.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    shares.into_iter().map(|share| (share / most).max(LEAST_FIRST_SHARE)).collect()
}

/// −ln M as a function of w, with (1 − b)^M taken as e^(−Mb). The codes that suffice then form a
/// convex set, which makes this concave.
struct SizeObjective {
    coverage: Array2<f64>,
    /// ln of each group's mass, over the mass that may be missed.
    ln_masses: Array1<f64>,
}

impl SizeObjective {
    /// The best w among the centres that are `tried`. None if no code of them suffices.
    fn best_law(&self, guess: &[f64], tried: impl Fn(usize) -> bool) -> Option<Array1<f64>> {
        let tried: Vec<usize> = (0..guess.len()).filter(|&centre| tried(centre)).collect();
        let shape = (self.coverage.nrows(), tried.len());
        let coverage = Array2::from_shape_fn(shape, |(group, i)| self.coverage[[group, tried[i]]]);
        let mut part = Self { coverage, ln_masses: self.ln_masses.clone() };
        let mut start: Array1<f64> = tried.iter().map(|&centre| guess[centre]).collect();
        start /= start.sum();
        if !part.value(&start).is_finite() {
            return None;
        }
        let (found, mut law) =
            (maximise(&mut part, start, TOLERANCE).0, Array1::zeros(guess.len()));
        tried.into_iter().zip(found).for_each(|(centre, w)| law[centre] = w);
        Some(law)
    }

    /// The M with Σ mass · e^(−Mb) = 1, and those terms. Newton's method climbs to it from 0,
    /// because the logarithm of the sum is convex.
    fn size(&self, covered: &Array1<f64>) -> (f64, Array1<f64>) {
        let mut size = 0.0;
        let mut failures = Array1::zeros(covered.len());
        for _ in 0..MAX_SIZE_STEPS {
            let exponents = &self.ln_masses - size * covered;
            let ln_total = ln_sum(exponents.iter().copied());
            failures = exponents.mapv(|exponent| (exponent - ln_total).exp());
            let step = ln_total / failures.dot(covered);
            size += step;
            if step <= SIZE_TOLERANCE * size || !size.is_finite() {
                break;
            }
        }
        (size, failures)
    }
}

impl Concave for SizeObjective {
    fn value(&mut self, w: &Array1<f64>) -> f64 {
        -self.size(&self.coverage.dot(w)).0.ln()
    }

    fn expand(&mut self, w: &Array1<f64>) -> Expansion {
        let covered = self.coverage.dot(w);
        let (size, failures) = self.size(&covered);
        // How much each group's coverage lowers ln M.
        let prices = &failures / failures.dot(&covered);
        let mut gradient = Array1::zeros(w.len());
        self.coverage
            .rows()
            .into_iter()
            .zip(&prices)
            .for_each(|(row, &price)| gradient.scaled_add(price, &row));
        // A row for each group, and a last one for the logarithm.
        let mut curvature = Array2::zeros((covered.len() + 1, w.len()));
        for (k, shares) in
            self.coverage.axis_iter(Axis(0)).enumerate().filter(|&(k, _)| prices[k] > LEAST_PRICE)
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
    let (first, last) = space.likely_weights(NEGLIGIBLE).into_inner();
    let task = |start: usize| {
        let weights = start..=last.min(start + WEIGHTS_PER_TASK - 1);
        let reaches = |&&(t, _): &&(usize, f64)| {
            t + space.radius >= start && t <= weights.end() + space.radius
        };
        let (law, far): (Vec<(usize, f64)>, Vec<_>) = law.iter().partition(reaches);
        let ln_far = ln_sum(far.into_iter().map(|(_, ln_w)| ln_w));
        let along = |&(t, _): &(usize, f64)| space.covered_along(weights.clone(), t).collect();
        let columns: Vec<Vec<Chance>> = law.iter().map(along).collect();
        weights.map(move |k| {
            let mean = |side: fn(Chance) -> Chance| {
                let shares = columns.iter().map(|column| side(column[k - start]).ln());
                ln_sum(law.iter().zip(shares).map(|(&(_, ln_w), ln_share)| ln_w + ln_share))
            };
            (k, Chance::from_sides(mean(|hit| hit), || ln_sum([mean(Chance::complement), ln_far])))
        })
    };
    let by_weight =
        (first..last + 1).into_par_iter().step_by(WEIGHTS_PER_TASK).flat_map_iter(task).collect();
    let ln_mass = ln_sum([space.ln_below(first), space.ln_above(last)]);
    Coverage { by_weight, rest: vec![Class { ln_mass, covered: Chance::NEVER }] }
}
