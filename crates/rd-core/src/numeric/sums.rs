//! The sum of n independent terms of one law with finitely many values, for any n.
//!
//! The mean of a smooth function g of the sum S is found from the moment generating function M of
//! one term. If ĝ(z) = ∫ g(u) e^(−zu) du, then along a line Re z = θ,
//!
//! ```text
//! F(L) = E g(S − L) = (1/2π) ∫ ĝ(z) M(z)ⁿ e^(−zL) dt,     z = θ + it.
//! ```
//!
//! By Poisson's summation formula, the trapezoid rule of step 2π/T gives exactly
//! Σ_k e^(θkT) F(L + kT). The terms with k ≠ 0 are positive, and Chernoff's inequality bounds them.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::log_space::{ln_difference, ln_sum};
use super::special::ln_complex_gamma;
use super::univariate::{crossing, minimum};
use crate::progress;

pub(crate) struct Sum {
    n: f64,
    /// The values of one term, less their mean, each with ln of its probability.
    values: Vec<(f64, f64)>,
    mean: f64,
}

/// The law of one term, with each probability multiplied by e^(θ · value).
struct Tilted {
    /// ln M(θ).
    ln_scale: f64,
    mean: f64,
    variance: f64,
    /// The values less that mean, each with its probability.
    values: Vec<(f64, f64)>,
}

impl Sum {
    /// Each value must be finite, and each probability positive. For [`Self::ceiling`] they may sum
    /// to less than 1, and a sum with any other term is then left out.
    pub(crate) fn new(n: f64, values: impl IntoIterator<Item = f64>, pmf: &[f64]) -> Self {
        let pairs: Vec<(f64, f64)> = values.into_iter().zip(pmf.iter().copied()).collect();
        let mean = pairs.iter().map(|(value, p)| value * p).sum();
        Self { n, values: pairs.iter().map(|(value, p)| (value - mean, p.ln())).collect(), mean }
    }

    fn ln_scale(&self, tilt: f64) -> f64 {
        ln_sum(self.values.iter().map(|(value, ln_p)| ln_p + tilt * value))
    }

    fn tilted(&self, tilt: f64) -> Tilted {
        let ln_scale = self.ln_scale(tilt);
        let weigh = |&(value, ln_p): &(f64, f64)| (value, (ln_p + tilt * value - ln_scale).exp());
        let mut values: Vec<(f64, f64)> = self.values.iter().map(weigh).collect();
        let mean: f64 = values.iter().map(|(value, p)| value * p).sum();
        values.iter_mut().for_each(|(value, _)| *value -= mean);
        let variance = values.iter().map(|(value, p)| p * value * value).sum();
        Tilted { ln_scale, mean, variance, values }
    }

    /// A bound on the rounding error of M(z) over M(Re z), and of ln M, given |z|.
    fn rounding(&self, tilted: &Tilted, size: f64) -> f64 {
        let terms = self.values.iter().zip(&tilted.values);
        let largest: f64 =
            terms.map(|((value, ln_p), (_, p))| p * (size * value.abs() - ln_p)).sum();
        f64::EPSILON * (self.values.len() as f64 + 16.0 + 8.0 * largest)
    }

    /// The standard deviation of the sum.
    pub(crate) fn deviation(&self) -> f64 {
        (self.n * self.tilted(0.0).variance).sqrt()
    }

    /// A value that the sum exceeds with probability at most e^(−`depth`), by Chernoff's inequality.
    pub(crate) fn ceiling(&self, depth: f64) -> f64 {
        let greatest = self.n * self.values.iter().map(|it| it.0).fold(f64::MIN, f64::max);
        let at = |ln_tilt: f64| (self.n * self.ln_scale(ln_tilt.exp()) + depth) / ln_tilt.exp();
        let usual = ((2.0 * depth).sqrt() / self.deviation()).ln();
        let above_mean = if usual.is_finite() {
            let (ln_tilt, value) = minimum(at, (usual - 12.0, usual + 4.0), 0.05);
            let tilt = ln_tilt.exp();
            greatest.min(value + self.n * self.rounding(&self.tilted(tilt), tilt) / tilt)
        } else {
            greatest
        };
        let mean = self.n * self.mean;
        mean + above_mean + 8.0 * f64::EPSILON * (mean.abs() + above_mean.abs())
    }

    /// The line θ for a kernel, and about the L at which `share(θ)` · E g(S − L) is e^`ln_wanted`,
    /// by the saddle-point approximation. It is no bound.
    pub(crate) fn saddle(
        &self,
        kernel: Kernel,
        ln_wanted: f64,
        share: impl Fn(f64) -> f64,
    ) -> Saddle {
        /// The step of a difference quotient, as a share of θ.
        const STEP: f64 = 1e-3;
        let at = |ln_size: f64| {
            let tilt = kernel.sign() * ln_size.exp();
            let (tilted, step) = (self.tilted(tilt), STEP * tilt);
            let [before, here, after] =
                [-step, 0.0, step].map(|by| kernel.ln_transform((tilt + by).into()).re);
            let place = self.n * tilted.mean + (after - before) / (2.0 * step);
            let bend =
                self.n * tilted.variance + (after - 2.0 * here + before).abs() / (step * step);
            let ln_mean = self.n * tilted.ln_scale + here - tilt * place - (TAU * bend).ln() / 2.0;
            let saddle = Saddle { kernel, tilt, place: self.n * self.mean + place };
            (saddle, ln_mean + share(tilt).ln())
        };
        let scale = -(1.0 + self.deviation()).ln();
        let limits = (scale - 3.0, kernel.steepest().ln());
        at(crossing(|x| at(x).1 - ln_wanted, (scale, 0.5), limits, 1e-6).1).0
    }
}

/// A smooth step, from 0 to 1 or from 1 to 0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Kernel {
    pub(crate) step: Step,
    /// Whether it is 1 less the step. That has the opposite transform, to the left of 0.
    pub(crate) is_falling: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Step {
    /// exp(−e^(−u)), whose transform is Γ(z).
    Gumbel,
    /// e^u/(1 + e^(ku))^(1/k), which is just under min(e^u, 1). Its transform is
    /// B(z/k, (1 − z)/k)/k.
    Clipped,
}

/// The k of [`Step::Clipped`]. The work grows with it, and at 8 a converse loses 0.034 bit.
const SHARPNESS: f64 = 8.0;

impl Kernel {
    fn sign(self) -> f64 {
        if self.is_falling { -1.0 } else { 1.0 }
    }

    /// How far from 0 the line may lie. Except for the rising Gumbel step, whose mean gets no lower
    /// bound, the kernel is at most e^(θu) for each θ of its sign up to this size.
    fn reach(self) -> f64 {
        match (self.step, self.is_falling) {
            (Step::Gumbel, false) => 1e3,
            (Step::Clipped, true) => SHARPNESS,
            _ => 1.0,
        }
    }

    /// The largest size of θ that is used, which stays clear of the transform's next pole.
    fn steepest(self) -> f64 {
        0.9 * self.reach()
    }

    fn ln_transform(self, z: Complex64) -> Complex64 {
        let ln_rising = match self.step {
            Step::Gumbel => ln_complex_gamma(z),
            Step::Clipped => {
                let constant =
                    SHARPNESS.ln() + statrs::function::gamma::ln_gamma(SHARPNESS.recip());
                ln_complex_gamma(z / SHARPNESS) + ln_complex_gamma((1.0 - z) / SHARPNESS) - constant
            }
        };
        if self.is_falling { ln_rising + Complex64::new(0.0, PI) } else { ln_rising }
    }

    /// From z on up the line, ln |ĝ| falls at least this fast, since ln |Γ(a + it)| falls at least
    /// as fast as arctan(t/a) for a > 0.
    fn decay(self, z: Complex64) -> f64 {
        match self.step {
            Step::Gumbel => (z.im / (z.re + 1.0)).atan(),
            Step::Clipped => (z.im / (1.0 - z.re)).atan() / SHARPNESS,
        }
    }
}

/// A line of integration, and the L that it suits.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Saddle {
    kernel: Kernel,
    tilt: f64,
    pub(crate) place: f64,
}

/// Bounds on E g(S − L) for any L. They are tight near the saddle's place.
pub(crate) struct SmoothedTail {
    tilt: f64,
    /// The sum's mean under the tilt, from which L is measured.
    centre: f64,
    /// ln of the factor of all the terms at that L, and a bound on its error.
    ln_factor: (f64, f64),
    /// The points t ≥ 0 of the trapezoid rule that matter, each with its term.
    terms: Vec<(f64, Complex64)>,
    /// A bound on the other terms, and on the rounding of these.
    error: f64,
    /// Σ t · |term|, by which an error in L moves their sum.
    sensitivity: f64,
    /// Bounds on the terms k < 0 and k > 0 of Poisson's formula: a tilt, and ln of each at the centre.
    aliases: Option<[(f64, f64); 2]>,
    /// How far from the saddle's place it is worth looking.
    pub(crate) reach: f64,
}

impl SmoothedTail {
    pub(crate) fn new(sum: &Sum, Saddle { kernel, tilt, place }: Saddle) -> Self {
        /// What is left out is aimed to be this many nats under the result.
        const DEPTH: f64 = 20.0;
        progress::step();
        let (n, tilted) = (sum.n, sum.tilted(tilt));
        let (deviation, centre) = ((n * tilted.variance).sqrt(), n * (sum.mean + tilted.mean));
        let ln_chernoff = |tilt: f64| n * (sum.ln_scale(tilt) - tilt * tilted.mean);
        let (ln_central, ln_peak) = (ln_chernoff(tilt), kernel.ln_transform(tilt.into()).re);

        let shift = tilt.abs().min(kernel.reach() - tilt.abs()).min(6.0 / (1.0 + deviation));
        let sides = [tilt - shift, tilt + shift].map(|side| (side, ln_chernoff(side)));
        let rise = |(side, ln): (f64, f64)| ln - ln_central - (side - tilt) * (place - centre);
        let depth = DEPTH + (3.0 + deviation).ln() + rise(sides[0]).max(rise(sides[1])).max(0.0);
        let step = TAU * shift / depth;
        // The factor 2 covers the geometric series and the rounding.
        let aliases = sides.map(|(side, ln)| (side, ln - depth + 2_f64.ln()));
        let is_bounded = kernel != Kernel { step: Step::Gumbel, is_falling: false };

        let (terms, error) = trapezoid_terms(sum, &tilted, kernel, (tilt, step));
        let size = terms.iter().map(|(t, term)| t * term.norm());
        Self {
            tilt,
            centre,
            ln_factor: (
                ln_central + ln_peak + (step / PI).ln(),
                n * sum.rounding(&tilted, tilt.abs()) + 1e-12 * (1.0 + ln_peak.abs()),
            ),
            sensitivity: size.sum(),
            terms,
            error,
            aliases: is_bounded.then_some(aliases),
            reach: 15.0 + 2.0 * deviation,
        }
    }

    /// ln of a lower and an upper bound on E g(S − L). The rounding of the sum's mean, a few last
    /// places, is left for the caller to allow for in L.
    pub(crate) fn at(&self, place: f64) -> (f64, f64) {
        let offset = place - self.centre;
        let turned = |(t, term): &(f64, Complex64)| (term * Complex64::cis(-t * offset)).re;
        let total: f64 = self.terms.iter().map(turned).sum();
        let error = self.error + 4.0 * f64::EPSILON * offset.abs() * self.sensitivity;
        let (ln_factor, rounding) = (self.ln_factor.0 - self.tilt * offset, self.ln_factor.1);
        let ln_aliases = self.aliases.map_or(f64::INFINITY, |aliases| {
            ln_sum(aliases.map(|(tilt, ln_central)| ln_central - tilt * offset))
        });
        let ln_lower = ln_factor + (total - error).max(0.0).ln() - rounding;
        let ln_upper = ln_factor + (total + error).ln() + rounding;
        // Values too far apart for a float give NaN, and then nothing is known.
        (ln_difference(ln_lower, ln_aliases).max(f64::NEG_INFINITY), ln_upper.min(0.0))
    }
}

/// The terms ĝ(z) M(z)ⁿ up the line, over that at t = 0, which is halved; and a bound on their error,
/// which is infinite if they are too many.
fn trapezoid_terms(
    sum: &Sum,
    tilted: &Tilted,
    kernel: Kernel,
    (tilt, step): (f64, f64),
) -> (Vec<(f64, Complex64)>, f64) {
    /// The terms end when all the rest add less than this.
    const TOLERANCE: f64 = 1e-8;
    /// A term whose power of M is under e to minus this is only bounded.
    const DEPTH: f64 = 36.0;
    /// The most values of e^(it · value) that are computed.
    const WORK: usize = 4_000_000;
    /// More terms are needed only where the values are thousands of nats apart.
    const MAX_TERMS: usize = 30_000;
    /// The relative error of ĝ, and of adding up the terms.
    const ROUNDING: f64 = 1e-10;
    let (n, ln_peak) = (sum.n, kernel.ln_transform(tilt.into()).re);
    let (faint, speed) = ((-DEPTH / n).exp(), 1.001 * tilted.variance.sqrt());
    let (base, growth) = (sum.rounding(tilted, tilt.abs()), sum.rounding(tilted, 1.0));
    let (mut terms, mut error, mut index) = (vec![(0.0, Complex64::from(0.5))], ROUNDING, 1.0);
    let mut work = WORK / (tilted.values.len() + 20);
    loop {
        let z = Complex64::new(tilt, index * step);
        let ln_transform = kernel.ln_transform(z) - ln_peak;
        let transform = ln_transform.re.exp();
        let rest = transform * (1.0 + (kernel.decay(z) * step).recip());
        if rest <= TOLERANCE {
            return (terms, error + rest);
        }
        if work == 0 || terms.len() > MAX_TERMS {
            return (Vec::new(), f64::INFINITY);
        }
        work -= 1;
        let one: Complex64 =
            tilted.values.iter().map(|it| it.1 * Complex64::cis(z.im * it.0)).sum();
        let (size, rounding) = (one.norm(), base + z.im * growth);
        if size + rounding < faint {
            // |M| changes no faster than the standard deviation, so the next terms are faint too.
            let skipped = 1.0 + ((faint - size - rounding) / (speed * step)).floor();
            error += (skipped * transform).min(rest) * (-DEPTH).exp();
            index += skipped;
        } else {
            let term = (ln_transform + n * one.ln()).exp();
            let most = transform * (n * (size + rounding).ln()).exp();
            error += most * ((n * rounding / (size + rounding)).min(1.0) + ROUNDING);
            terms.push((z.im, term));
            index += 1.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::tails::{Binomial, Factorials, LogConcave};

    fn ln_kernel(kernel: Kernel, u: f64) -> f64 {
        let ln_rising = match kernel.step {
            Step::Gumbel => -(-u).exp(),
            Step::Clipped if u > 0.0 => -(-SHARPNESS * u).exp().ln_1p() / SHARPNESS,
            Step::Clipped => u - (SHARPNESS * u).exp().ln_1p() / SHARPNESS,
        };
        if kernel.is_falling { ln_difference(0.0, ln_rising) } else { ln_rising }
    }

    #[test]
    fn a_smoothed_binomial_tail_lies_between_its_bounds() {
        let factorials = Factorials::default();
        for (n, p, gap) in [(1, 0.5, 1.0), (40, 0.3, 0.0), (40, 0.01, 4.0), (30_000, 0.2, 0.7)] {
            let sum = Sum::new(n as f64, [2.0, 2.0 + gap], &[1.0 - p, p]);
            let law = Binomial::new(&factorials, n, p);
            let steps = [Step::Gumbel, Step::Clipped];
            let kernels =
                steps.map(|step| [false, true].map(|is_falling| Kernel { step, is_falling }));
            for (kernel, ln_wanted) in
                kernels.concat().into_iter().flat_map(|it| [(it, -1.0), (it, -200.0)])
            {
                let saddle = sum.saddle(kernel, ln_wanted, |_| 1.0);
                let place = saddle.place + 0.3;
                let at = |k: usize| ln_kernel(kernel, 2.0 * n as f64 + gap * k as f64 - place);
                let exact = ln_sum((0..=n).map(|k| law.ln_mass(k) + at(k)));
                let (low, high) = SmoothedTail::new(&sum, saddle).at(place);
                let case = format!("{n} {p} {gap} {saddle:?}: {low} {exact} {high}");
                assert!(low <= exact && exact <= high && high < exact + 1e-3, "{case}");
                assert!(low > exact - 1e-3 || kernel == kernels[0][0], "{case}");
            }
        }
    }

    #[test]
    fn a_binomial_count_seldom_exceeds_its_ceiling() {
        let factorials = Factorials::default();
        for (n, p, depth) in [(10, 0.5, 30.0), (1000, 0.3, 7.0), (1000, 1e-6, 60.0)] {
            let ceiling = Sum::new(n as f64, [0.0, 1.0], &[1.0 - p, p]).ceiling(depth) as usize;
            let law = Binomial::new(&factorials, n, p);
            assert!(law.at_least(ceiling + 1).ln() <= -depth, "{n} {p}");
            assert!(law.at_least(ceiling).ln() > -depth - 4.0, "{n} {p}");
        }
    }
}
