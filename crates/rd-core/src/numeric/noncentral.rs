//! The noncentral χ² law, as a Poisson mixture of central ones. Every term is positive.

use std::f64::consts::LN_2;

use statrs::function::gamma::ln_gamma;

use super::concave::ln_chord_integral;
use super::log_space::{Total, ln_sum};
use super::special::gamma_tail;
use super::tails::ln_series;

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

    /// A lower bound on ln of the density at x > 0, which is within 1e-4 of it. With two dimensions
    /// or more, ln of the density is concave.
    pub(crate) fn ln_density_below(&self, x: f64) -> f64 {
        /// If the terms have a larger standard deviation, too many of them matter to be summed.
        const WIDEST_SUMMED: f64 = 500.0;
        /// Then this many are evaluated in each deviation, out to so many deviations.
        const KNOTS: i32 = 32;
        const REACH: i32 = 5;
        let (y, peak) = (x / 2.0, self.peak(x / 2.0).floor());
        let ln_term = |j: f64| self.ln_weight(j) + Self::ln_step(self.shape + j - 1.0, y) - LN_2;
        let deviation = ((peak + 1.0).recip() + (self.shape + peak).recip()).sqrt().recip();
        if deviation > WIDEST_SUMMED {
            // The terms are log-concave, so their sum is above the integral of their chords.
            let stride = (deviation / f64::from(KNOTS)).floor();
            let places = (-KNOTS * REACH..=KNOTS * REACH).map(|i| peak + f64::from(i) * stride);
            let knots: Vec<f64> = places.map(ln_term).collect();
            return ln_sum(knots.windows(2).map(|it| ln_chord_integral(stride, [it[0], it[1]])));
        }
        let rise = |j: u64| self.mean * y / ((j as f64 + 1.0) * (self.shape + j as f64));
        let lower = ln_series((0..peak as u64).rev().map(|j| rise(j).recip()));
        let upper = ln_series((peak as u64..).map(rise));
        // Each of the two has the peak.
        ln_term(peak) + (lower.exp() + upper.exp() - 1.0).ln()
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
            let loss = density - (2.0 * root).ln() - law.ln_density_below(x);
            assert!(loss.abs() < 1e-7, "{mean} {root}");
        }
    }

    #[test]
    fn chords_bound_a_density_of_many_terms_from_below() {
        for (mean, root) in [(1100.0, 1103.0), (5000.0, 4970.0)] {
            let law = NoncentralChiSquared::new(1.0, mean * mean);
            let loss =
                ln_density(root - mean) - f64::ln(2.0 * root) - law.ln_density_below(root * root);
            assert!((0.0..1e-4).contains(&loss), "{mean}: {loss}");
        }
    }
}
