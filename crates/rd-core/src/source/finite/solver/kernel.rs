//! The weights A(x, y) = e^(−s d(x, y)) at one slope, and what a reproduction law q makes of them.
//!
//! Z(x) = Σ q(y) A(x, y) and c(y) = Σ P(x) A(x, y)/Z(x), as in R. Blahut, *Computation of channel
//! capacity and rate-distortion functions* (1972).

use std::f64::consts::LN_2;

use ndarray::{Array1, Array2, Zip};

use super::{FiniteSource, Iterate, Solution};
use crate::Slope;
use crate::numeric::simplex::largest;

/// Smaller weights count as 0: subnormal products are very slow, and change no result.
const LEAST_EXPONENT: f64 = -600.0;

pub(super) struct Kernel<'a> {
    pub(super) source: &'a FiniteSource,
    pub(super) slope: f64,
    /// 1 for a row whose weights are all near 1, else 0. At a tiny slope the information is in
    /// A − 1, which A itself would round away.
    offset: Array1<f64>,
    /// A less the row's offset.
    weights: Array2<f64>,
}

impl<'a> Kernel<'a> {
    pub(super) fn new(source: &'a FiniteSource, slope: f64) -> Self {
        let mut weights = source.extra.mapv(|d| match d {
            0.0 => 0.0,
            f64::INFINITY => f64::NEG_INFINITY,
            _ => -slope * d,
        });
        let offset = weights.rows_mut().into_iter().map(|mut row| {
            if row.iter().all(|&exponent| exponent > -0.5) {
                row.mapv_inplace(f64::exp_m1);
                1.0
            } else {
                row.mapv_inplace(
                    |exponent| if exponent < LEAST_EXPONENT { 0.0 } else { exponent.exp() },
                );
                0.0
            }
        });
        Self { source, slope, offset: offset.collect(), weights }
    }

    /// ln Z(x).
    pub(super) fn ln_partition(&self, law: &Array1<f64>) -> Array1<f64> {
        Zip::from(&self.weights.dot(law))
            .and(&self.offset)
            .map_collect(|&sum, &offset| if offset == 1.0 { sum.ln_1p() } else { sum.ln() })
    }

    /// A(x, y)/Z(x) − 1, whose mean over x is c(y) − 1. Rows of impossible symbols are 0.
    pub(super) fn advantage(&self, law: &Array1<f64>) -> Array2<f64> {
        let mut advantage = self.weights.clone();
        Zip::from(advantage.rows_mut()).and(&self.offset).and(&self.source.pmf).for_each(
            |mut row, offset, &p| {
                let sum = row.dot(law);
                let inverse = if p > 0.0 { (sum + offset).recip() } else { 0.0 };
                row.mapv_inplace(|weight| (weight - sum) * inverse);
            },
        );
        advantage
    }

    /// A(x, y)/Z(x) for one x. The advantage plus 1 would leave a rounding error where this is 0,
    /// and a huge cost would magnify it.
    pub(super) fn relative_weights(&self, x: usize, law: &Array1<f64>) -> Array1<f64> {
        let weights = &self.weights.row(x) + self.offset[x];
        &weights / weights.dot(law)
    }

    /// The row P(y | x) ∝ q(y) A(x, y). A symbol that q cannot reproduce goes to its nearest.
    fn channel_row(&self, x: usize, law: &Array1<f64>) -> Array1<f64> {
        let mut row = (&self.weights.row(x) + self.offset[x]) * law;
        if row.sum() == 0.0 {
            row = self.source.extra.row(x).mapv(|d| f64::from(d == 0.0));
        }
        let sum = row.sum();
        row / sum
    }

    /// The mean and variance of the extra distortion, for each source symbol.
    pub(super) fn moments(&self, law: &Array1<f64>) -> (Array1<f64>, Array1<f64>) {
        let moments = self.source.extra.rows().into_iter().enumerate().map(|(x, costs)| {
            let row = self.channel_row(x, law);
            let used = || row.iter().zip(&costs).filter(|&(&w, _)| w > 0.0);
            let mean: f64 = used().map(|(w, d)| w * d).sum();
            (mean, used().map(|(w, d)| w * (d - mean).powi(2)).sum::<f64>())
        });
        let (means, variances): (Vec<_>, Vec<_>) = moments.unzip();
        (means.into(), variances.into())
    }

    /// s times a distortion, where ∞ · 0 is 0.
    fn priced(&self, extra: f64) -> f64 {
        if extra == 0.0 { 0.0 } else { self.slope * extra }
    }

    /// The channel that q gives, and the law q·c of its output.
    pub(super) fn step(&self, law: &Array1<f64>) -> (Iterate, Array1<f64>) {
        let source = self.source;
        let excess = source.pmf.dot(&self.advantage(law));
        let output = Zip::from(law).and(&excess).map_collect(|q, e| (q * (1.0 + e)).max(0.0));
        let drift = Zip::from(&output)
            .and(&excess)
            .fold(0.0, |sum, &q, e| if q > 0.0 { sum + q * e.ln_1p() } else { sum });
        let extra = source.mean(self.moments(law).0);
        let information = -source.mean(self.ln_partition(law));
        // Each of the two terms of the rate carries its own rounding.
        let rounding = 16.0 * f64::EPSILON * information;
        let iterate = Iterate {
            rate: ((information - self.priced(extra) - drift) / LN_2).max(0.0) + 0.0,
            distortion: source.min_distortion() + extra,
            gap: ((largest(&excess).ln_1p() - drift).max(0.0) + rounding) / LN_2,
        };
        (iterate, output)
    }

    pub(super) fn solution(&self, law: &Array1<f64>, iterations: usize) -> Solution {
        let source = self.source;
        let (point, output) = self.step(law);
        let means = self.moments(law).0;
        let extra = source.mean(means);
        let mean_floor = source.min_distortion();
        let tilted =
            Zip::from(&self.ln_partition(law)).and(&source.floor).map_collect(|ln_z, floor| {
                let above_mean = floor - mean_floor;
                let offset = if above_mean.abs() <= 4.0 * f64::EPSILON * source.floor_size() {
                    0.0
                } else {
                    above_mean
                };
                if ln_z.is_finite() {
                    (self.priced(offset - extra) - ln_z) / LN_2 + 0.0
                } else {
                    f64::INFINITY
                }
            });
        let mean = source.mean(tilted.iter().copied());
        let dispersion = if mean.is_finite() {
            source.mean(tilted.iter().map(|j| (j - mean).powi(2)))
        } else {
            f64::INFINITY
        };
        Solution {
            point,
            slope: Slope(self.slope),
            iterations,
            reproduction: output.to_vec(),
            forward_channel: (0..source.pmf.len())
                .map(|x| self.channel_row(x, law).to_vec())
                .collect(),
            tilted: tilted.to_vec(),
            // A spread in the last places of ȷ is no spread.
            dispersion: if dispersion < 1e-29 { 0.0 } else { dispersion },
        }
    }
}
