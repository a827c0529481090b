//! The noncentral χ² law, as a Poisson mixture of central ones. Every term is positive.

use std::f64::consts::LN_2;

use statrs::function::gamma::ln_gamma;

use super::log_space::{Total, ln_sum};
use super::special::gamma_tail;

/// The squared norm of a Gaussian vector with unit variances.
pub(crate) struct NoncentralChiSquared {
    /// Half the number of dimensions.
    shape: f64,
    /// Half the squared norm of the mean, which is the mean of the Poisson law.
    mean: f64,
}

impl NoncentralChiSquared {
    pub(crate) fn new(dimensions: f64, noncentrality: f64) -> Self {
        Self { shape: dimensions / 2.0, mean: (noncentrality / 2.0).max(1e-300) }
    }

    /// About the values outside which each tail is e^(−`depth`).
    pub(crate) fn likely(&self, depth: f64) -> (f64, f64) {
        let centre = 2.0 * (self.shape + self.mean);
        let reach = (8.0 * (self.shape + 2.0 * self.mean) * depth).sqrt();
        ((centre - reach).max(1e-300), centre + reach + 2.0 * depth)
    }

    fn ln_weight(&self, j: f64) -> f64 {
        j * self.mean.ln() - self.mean - ln_gamma(j + 1.0)
    }

    /// ln(e^(−y) y^a / Γ(a + 1)), by which the tails of the shapes a and a + 1 differ.
    fn ln_step(a: f64, y: f64) -> f64 {
        a * y.ln() - y - ln_gamma(a + 1.0)
    }

    /// The place of the largest term of the density at 2y.
    fn peak(&self, y: f64) -> f64 {
        2.0 * self.mean * y / (self.shape + (self.shape.powi(2) + 4.0 * self.mean * y).sqrt())
    }

    /// The terms about a peak. They fall at least as fast as a Poisson law's, so the others add
    /// less than the last place.
    fn about(peak: f64) -> (u64, u64) {
        let reach = 11.0 * peak.sqrt() + 30.0;
        ((peak - reach) as u64, (peak + reach) as u64)
    }

    /// For x > 0. With two dimensions or more, it is concave.
    pub(crate) fn ln_density(&self, x: f64) -> f64 {
        let (y, peak) = (x / 2.0, self.peak(x / 2.0).floor());
        let rise = |j: u64| self.mean * y / ((j as f64 + 1.0) * (self.shape + j as f64));
        let sum = |ratios: &mut dyn Iterator<Item = f64>| {
            ratios.fold((0.0, 1.0), |(sum, term), ratio| (sum + term * ratio, term * ratio)).0
        };
        let (first, last) = Self::about(peak);
        let lower = sum(&mut (first..peak as u64).rev().map(|j| rise(j).recip()));
        let upper = sum(&mut (peak as u64..last).map(rise));
        let ln_peak = self.ln_weight(peak) + Self::ln_step(self.shape + peak - 1.0, y);
        ln_peak + (lower + upper).ln_1p() - LN_2
    }

    /// ln P(X > x), for x > 0.
    pub(crate) fn ln_above(&self, x: f64) -> f64 {
        let (y, (first, last)) = (x / 2.0, Self::about(self.peak(x / 2.0).max(self.mean)));
        let (start, mut tail) = (first as f64, Total::new());
        tail.add(gamma_tail(self.shape + start, y).ln());
        let (mut ln_weight, mut ln_step) = (0.0, 0.0);
        let (ln_first_step, ln_mean, ln_y) =
            (Self::ln_step(self.shape + start, y), self.mean.ln(), y.ln());
        let terms = (first..=last).map(|j| {
            let (next, term) = (j as f64 + 1.0, ln_weight + tail.ln());
            tail.add(ln_first_step + ln_step);
            ln_weight += ln_mean - next.ln();
            ln_step += ln_y - (self.shape + next).ln();
            term
        });
        self.ln_weight(start) + ln_sum(terms)
    }

    /// ln P(X ≤ x), for x > 0.
    pub(crate) fn ln_at_most(&self, x: f64) -> f64 {
        let (y, (first, last)) = (x / 2.0, Self::about(self.peak(x / 2.0).min(self.mean)));
        let terms = (first..=last).rev().scan(Total::new(), |head, j| {
            let a = self.shape + j as f64;
            head.add(if j == last {
                gamma_tail(a, y).complement().ln()
            } else {
                Self::ln_step(a, y)
            });
            Some(self.ln_weight(j as f64) + head.ln())
        });
        ln_sum(terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::normal::{ln_density, ln_tail};

    #[test]
    fn in_one_dimension_it_is_a_squared_normal() {
        for (mean, root) in [(0.0, 1.0), (0.5, 30.0), (40.0, 41.5), (40.0, 20.0), (900.0, 905.0)] {
            let (law, x) = (NoncentralChiSquared::new(1.0, mean * mean), root * root);
            let above = ln_sum([ln_tail(root - mean), ln_tail(root + mean)]);
            let below = ln_tail(mean - root).exp() - ln_tail(mean + root).exp();
            let density = ln_sum([ln_density(root - mean), ln_density(root + mean)]);
            assert!((law.ln_above(x) - above).abs() < 1e-7, "{mean} {root}");
            assert!((law.ln_at_most(x) - below.ln()).abs() < 1e-7, "{mean} {root}");
            assert!(
                (law.ln_density(x) - density + (2.0 * root).ln()).abs() < 1e-7,
                "{mean} {root}"
            );
        }
    }
}
