//! A converse from the moments of one symbol. It loses about log n bits, but costs nothing.

use crate::lemmas::Margin;
use crate::numeric::log_space::LN_ZERO;
use crate::{Epsilon, q_inverse};

/// The method, as a bound names it.
pub(crate) const METHOD: &str = "moments of the tilted information";

/// A valid constant of the Berry–Esseen theorem for any independent terms.
pub(crate) const BERRY_ESSEEN: f64 = 0.56;
/// Allows for the error of the Gaussian quantile, as a probability.
const QUANTILE_ERROR: f64 = 1e-9;

/// ln M, rounded down, where J is the sum of n independent scores, less `loss`. `scores` lists each
/// value with its probability. The words in any ball must have Σ P(word) e^J ≤ 1.
///
/// Then M ≥ e^β (P(J ≥ β) − ε), and the inequalities of Berry and Esseen and of Cantelli bound the
/// probability.
pub(crate) fn ln_converse(scores: &[(f64, f64)], n: f64, loss: f64, margin: Margin) -> f64 {
    let centre: f64 = scores.iter().map(|(score, p)| p * score).sum();
    let moment = |power: i32| -> f64 {
        scores.iter().map(|(score, p)| p * (score - centre).abs().powi(power)).sum()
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
    let gain = n * centre;
    let rounding = 3.0 * margin.rounding + 1e-13 * (gain.abs() + loss.abs());
    by_spare_mass.fold(LN_ZERO, f64::max) + gain - loss - rounding
}
