//! Quantisers of one standard Gaussian sample, under the mean squared error.

use std::f64::consts::LN_2;

use statrs::distribution::{ContinuousCDF, Normal};

use crate::numeric::concave::evenly;
use crate::numeric::log_space::first_near;
use crate::numeric::normal::ln_density;
use crate::numeric::special::gamma_tail;

/// Up to this many levels, a quantiser is built and evaluated.
const MAX_BUILT: usize = 4096;
/// Up to this many, Lloyd's steps improve it.
const MAX_IMPROVED: usize = 64;
const LLOYD_STEPS: usize = 60;
/// The best error of K levels tends to this over K².
const ASYMPTOTE: f64 = 2.721;

/// The fewest levels that are shown to meet an error.
pub(super) struct Levels {
    /// ln K. K is a whole number, or too large for that to matter.
    pub(super) ln_count: f64,
    /// For a built quantiser, the share of samples that can have one level fewer.
    spare: f64,
}

impl Levels {
    pub(super) fn for_error(ln_error: f64) -> Self {
        let wanted = ln_error.exp() * (1.0 - 8.0 * f64::EPSILON);
        let guess = (ASYMPTOTE.ln() - ln_error) / 2.0;
        if guess.exp() > 0.99 * MAX_BUILT as f64 {
            return Self { ln_count: ln_uniform_in_pieces(ln_error), spare: 0.0 };
        }
        let count =
            first_near(guess.exp() as usize, 1..2 * MAX_BUILT, |count| error(count) <= wanted);
        let (least, more) = (error(count), error((count - 1).max(1)));
        let spare = if more > least { (wanted - least) / (more - least) } else { 0.0 };
        Self { ln_count: (count as f64).ln(), spare }
    }

    /// ln of the number of codewords for n samples.
    pub(super) fn ln_product(&self, n: f64) -> f64 {
        let coarser = (n * self.spare).floor();
        let ln_fewer = if coarser > 0.0 { (self.ln_count.exp().round() - 1.0).ln() } else { 0.0 };
        (n - coarser) * self.ln_count + coarser * ln_fewer
    }
}

/// Q(x), to nearly its last place.
fn tail(x: f64) -> f64 {
    let half = (gamma_tail(0.5, x * x / 2.0).ln() - LN_2).exp();
    if x < 0.0 { 1.0 - half } else { half }
}

/// The mean squared error of a good quantiser with so many levels, rounded up.
fn error(count: usize) -> f64 {
    const ROUNDING: f64 = 1e-11;
    if count == 1 {
        return 1.0;
    }
    // For many levels, the best density of them is that of a Gaussian of variance 3.
    let quantile = |i: usize| Normal::standard().inverse_cdf((i as f64 + 0.5) / count as f64);
    let mut levels: Vec<f64> = (0..count).map(|i| 3_f64.sqrt() * quantile(i)).collect();
    // The tail and the density at each threshold.
    let thresholds = |levels: &[f64]| -> Vec<(f64, f64)> {
        let middles = levels.windows(2).map(|pair| f64::midpoint(pair[0], pair[1]));
        middles.map(|x| (tail(x), ln_density(x).exp())).collect()
    };
    for _ in 0..if count <= MAX_IMPROVED { LLOYD_STEPS } else { 0 } {
        let edges = [vec![(1.0, 0.0)], thresholds(&levels), vec![(0.0, 0.0)]].concat();
        levels = edges
            .windows(2)
            .map(|ends| (ends[0].1 - ends[1].1) / (ends[0].0 - ends[1].0))
            .collect();
    }
    // The error with the first level alone, and what each further one changes above its threshold.
    let changes = levels.windows(2).zip(thresholds(&levels));
    let changes = changes.map(|(pair, (tail, density))| {
        (pair[1] - pair[0]) * ((pair[1] + pair[0]) * tail - 2.0 * density)
    });
    1.0 + levels[0] * levels[0] + changes.sum::<f64>() + ROUNDING
}

/// ln K for a quantiser that is uniform within each of a few hundred pieces of the line. A step δ
/// on a piece of length w, where the density is at most f, adds at most f w δ²/12 to the error.
fn ln_uniform_in_pieces(ln_error: f64) -> f64 {
    const PIECES: usize = 128;
    /// The share of the error that is left for the samples beyond the pieces.
    const OVERLOAD: f64 = 0.002;
    // With a level at ±L, those add at most 4φ(L)/L³, and L > 1.
    let reach = (2.0 * (2.0_f64.ln() - OVERLOAD.ln() - ln_error)).sqrt();
    let starts = &evenly((0.0, reach), PIECES)[..PIECES];
    // The steps are in proportion to f^(−1/3), and each piece rounds its count up.
    let roots: f64 = starts.iter().map(|&x| (ln_density(x) / 3.0).exp()).sum();
    let ln_integral = (2.0 * reach / PIECES as f64 * roots).ln();
    let ln_steps = (3.0 * ln_integral - (12.0 * (1.0 - 2.0 * OVERLOAD)).ln() - ln_error) / 2.0;
    if ln_steps > 40.0 {
        ln_steps
    } else {
        (ln_steps.exp().ceil() + 2.0 * PIECES as f64 + 2.0).ln()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_levels_have_the_errors_of_lloyd_and_max() {
        assert!((error(2) - (1.0 - 2.0 / std::f64::consts::PI)).abs() < 1e-10);
        for (count, expected) in [(3, 0.1902), (4, 0.1175), (8, 0.03455), (16, 0.0095)] {
            assert!((error(count) / expected - 1.0).abs() < 2e-3, "{count} {}", error(count));
        }
    }

    #[test]
    fn many_levels_are_near_the_asymptote() {
        for error in [1e-4, 2e-7, 1e-7, 1e-12, 1e-100] {
            let ratio =
                Levels::for_error(f64::ln(error)).ln_count.exp() / (ASYMPTOTE / error).sqrt();
            assert!((0.99..1.13).contains(&ratio), "{error} {ratio}");
        }
    }
}
