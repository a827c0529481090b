//! Tails of the binomial and hypergeometric laws, summed term by term.
//!
//! statrs's own `Binomial::cdf` is wrong for large n; its factorials are good.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use crate::numeric::log_space::{Chance, LN_ZERO, first_where, ln_sum};

/// One table of ln k! up to here is shared by all.
const ALWAYS_TABULATED: usize = 4096;

/// ln k!, by Stirling's series where k! is too large for a float. Its next term is under 1e-18.
fn ln_factorial(k: usize) -> f64 {
    if k <= statrs::function::factorial::MAX_FACTORIAL {
        return statrs::function::factorial::ln_factorial(k as u64);
    }
    let (x, inverse) = (k as f64, (k as f64).recip());
    let square = inverse * inverse;
    let series = inverse * (1.0 / 12.0 - square * (1.0 / 360.0 - square / 1260.0));
    (x + 0.5) * x.ln() - x + (0.5 * TAU.ln() + series)
}

/// ln k!, from a table as far as it goes.
#[derive(Debug, Default)]
pub(crate) struct Factorials(Vec<f64>);

impl Factorials {
    pub(crate) const UNTABULATED: Self = Self(Vec::new());

    pub(crate) fn up_to(n: usize) -> Self {
        Self((0..=n).map(ln_factorial).collect())
    }

    pub(crate) fn ln(&self, k: usize) -> f64 {
        static SMALL: LazyLock<Factorials> = LazyLock::new(|| Factorials::up_to(ALWAYS_TABULATED));
        self.0.get(k).or_else(|| SMALL.0.get(k)).copied().unwrap_or_else(|| ln_factorial(k))
    }

    pub(crate) fn ln_choose(&self, n: usize, k: usize) -> f64 {
        self.ln(n) - self.ln(k) - self.ln(n - k)
    }
}

/// A law on consecutive integers whose terms fall ever faster away from the mode.
pub(crate) trait LogConcave {
    fn support(&self) -> RangeInclusive<usize>;
    fn mode(&self) -> usize;
    fn ln_mass(&self, j: usize) -> f64;
    /// mass(j + 1) / mass(j).
    fn step(&self, j: usize) -> f64;

    /// P(J ≥ j), summed on the side that does not hold the mode.
    fn at_least(&self, j: usize) -> Chance {
        let (first, last) = self.support().into_inner();
        if j <= first {
            Chance::ALWAYS
        } else if j > last {
            Chance::NEVER
        } else if j > self.mode() {
            Chance::Of(self.ln_mass(j) + ln_series((j..last).map(|i| self.step(i))))
        } else {
            let steps = (first..j - 1).rev().map(|i| self.step(i).recip());
            Chance::Against(self.ln_mass(j - 1) + ln_series(steps))
        }
    }

    /// P(J ≤ j).
    fn at_most(&self, j: usize) -> Chance {
        self.at_least(j + 1).complement()
    }

    /// The values of mass e^`ln_least` or more, and the mode in any case; and ln of the mass of
    /// the others.
    fn above(&self, ln_least: f64) -> (RangeInclusive<usize>, f64) {
        let ((first, last), mode) = (self.support().into_inner(), self.mode());
        let low = first_where(first..mode, |j| self.ln_mass(j) >= ln_least);
        let high = first_where(mode..last, |j| self.ln_mass(j + 1) < ln_least);
        (low..=high, ln_sum([self.at_least(low).complement().ln(), self.at_least(high + 1).ln()]))
    }

    /// An upper bound on ln P(J ≥ j) in constant time: the tail under a geometric series.
    fn ln_at_least_ceiling(&self, j: usize) -> f64 {
        if j > *self.support().end() {
            LN_ZERO
        } else if j > self.mode() {
            (self.ln_mass(j) - (1.0 - self.step(j)).ln()).min(0.0)
        } else {
            0.0
        }
    }
}

/// ln(1 + a + ab + abc + …) for falling ratios a, b, c, …
pub(super) fn ln_series(ratios: impl Iterator<Item = f64>) -> f64 {
    let (mut term, mut sum) = (1.0, 1.0);
    for ratio in ratios {
        term *= ratio;
        sum += term;
        if term < 1e-16 * sum {
            break;
        }
    }
    f64::ln(sum)
}

/// The number of successes in `n` tries.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Binomial<'a> {
    factorials: &'a Factorials,
    n: usize,
    ln_success: f64,
    ln_failure: f64,
    odds: f64,
}

impl<'a> Binomial<'a> {
    /// Each try succeeds with probability `p` ≤ ½.
    pub(crate) fn new(factorials: &'a Factorials, n: usize, p: f64) -> Self {
        Self { factorials, n, ln_success: p.ln(), ln_failure: (-p).ln_1p(), odds: p / (1.0 - p) }
    }

    /// The number of failures. Needs p > 0.
    pub(crate) fn mirrored(self) -> Self {
        Self {
            ln_success: self.ln_failure,
            ln_failure: self.ln_success,
            odds: self.odds.recip(),
            ..self
        }
    }

    /// ln of the probability of one particular sequence with `k` successes.
    pub(crate) fn ln_word(&self, k: usize) -> f64 {
        let successes = if k == 0 { 0.0 } else { k as f64 * self.ln_success };
        successes + (self.n - k) as f64 * self.ln_failure
    }
}

impl LogConcave for Binomial<'_> {
    fn support(&self) -> RangeInclusive<usize> {
        0..=if self.odds == 0.0 { 0 } else { self.n }
    }

    fn mode(&self) -> usize {
        (((self.n + 1) as f64 / (1.0 + self.odds.recip())) as usize).min(self.n)
    }

    fn ln_mass(&self, k: usize) -> f64 {
        self.factorials.ln_choose(self.n, k) + self.ln_word(k)
    }

    fn step(&self, k: usize) -> f64 {
        (self.n - k) as f64 / (k + 1) as f64 * self.odds
    }
}

/// The number of ones that a uniform word of weight `k` shares with a fixed word of weight `t`.
pub(crate) struct Overlap<'a> {
    pub(crate) factorials: &'a Factorials,
    pub(crate) n: usize,
    pub(crate) k: usize,
    pub(crate) t: usize,
}

impl LogConcave for Overlap<'_> {
    fn support(&self) -> RangeInclusive<usize> {
        (self.k + self.t).saturating_sub(self.n)..=self.k.min(self.t)
    }

    fn mode(&self) -> usize {
        ((self.k as u64 + 1) * (self.t as u64 + 1) / (self.n as u64 + 2)) as usize
    }

    fn ln_mass(&self, j: usize) -> f64 {
        let Self { factorials, n, k, t } = *self;
        factorials.ln_choose(t, j) + factorials.ln_choose(n - t, k - j) - factorials.ln_choose(n, k)
    }

    fn step(&self, j: usize) -> f64 {
        let Self { n, k, t, .. } = *self;
        (t - j) as f64 * (k - j) as f64 / ((j + 1) as f64 * (n + j + 1 - t - k) as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_median_of_two_million_tosses_is_right() {
        // By symmetry P(K ≤ n/2) = ½ + ½ P(K = n/2), and Stirling gives the latter.
        let factorials = Factorials::default();
        let found = Binomial::new(&factorials, 2_000_000, 0.5).at_most(1_000_000).ln().exp();
        let expected = 0.5 + 0.5 / (std::f64::consts::PI * 1e6).sqrt();
        assert!((found - expected).abs() < 1e-8, "{found}");
    }

    /// The rounding allowance of the bounds assumes this accuracy.
    #[test]
    fn factorials_are_good_to_a_few_last_places() {
        let (mut sum, mut lost) = (0.0_f64, 0.0);
        for k in 2..=1_000_000 {
            let term = (k as f64).ln() - lost;
            lost = ((sum + term) - sum) - term;
            sum += term;
            assert!((Factorials::default().ln(k) - sum).abs() <= 1e-15 * sum, "{k}");
        }
    }
}
