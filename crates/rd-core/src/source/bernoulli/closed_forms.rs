//! Closed forms for a Bernoulli source under Hamming distortion.

use crate::information::entropy_of_share;
use crate::numeric::log_space::{first_where, ln_difference};
use crate::numeric::tails::{Binomial, Factorials, LogConcave};
use crate::{BlockLength, Distortion, Epsilon, Error, Probability, Slope, binary_entropy};

/// A source of independent bits, each 1 with probability p, judged by the share of bits in error.
///
/// From D_max = min(p, 1 − p) on, a constant guess is good enough, and R, λ, ȷ and V are all 0.
///
/// ```
/// # use rd_core::{Bernoulli, Distortion, Probability};
/// let source = Bernoulli::new(Probability::new(0.3)?);
/// let distortion = Distortion::new(0.1)?;
/// let [zero, one] = source.tilted_information(distortion);
/// assert!((0.7 * zero + 0.3 * one - source.rate_distortion(distortion)).abs() < 1e-15);
/// # Ok::<(), rd_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bernoulli(Probability);

impl Bernoulli {
    /// The source whose bits are 1 with probability `p`.
    pub fn new(p: Probability) -> Self {
        Self(p)
    }

    /// The probability of a 1.
    pub fn p(self) -> Probability {
        self.0
    }

    /// P(0) and P(1).
    pub fn pmf(self) -> [f64; 2] {
        [self.0.complement(), self.0.get()]
    }

    /// H(p).
    pub fn entropy(self) -> f64 {
        binary_entropy(self.0)
    }

    /// D_max = min(p, 1 − p).
    pub fn max_distortion(self) -> f64 {
        self.0.get().min(self.0.complement())
    }

    pub(crate) fn ones_are_likelier(self) -> bool {
        self.0.get() > 0.5
    }

    fn below_max(self, distortion: Distortion) -> Option<f64> {
        Some(distortion.get()).filter(|&d| d < self.max_distortion())
    }

    /// R(D) = H(p) − H(D).
    pub fn rate_distortion(self, distortion: Distortion) -> f64 {
        self.below_max(distortion).map_or(0.0, |d| (self.entropy() - entropy_of_share(d)).max(0.0))
    }

    /// D(R), the inverse of R(D): the least distortion at `rate` bits per symbol. It is NaN if
    /// `rate` is.
    pub fn distortion_rate(self, rate: f64) -> f64 {
        if rate.is_nan() {
            return rate;
        }
        if rate <= 0.0 {
            return self.max_distortion();
        }
        // Floats of one sign are ordered as their bits are, so this halves to the last place.
        let (mut low, mut high) = (0, self.max_distortion().to_bits());
        while low < high {
            let middle = low + (high - low) / 2;
            if self.entropy() - entropy_of_share(f64::from_bits(middle)) <= rate {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        f64::from_bits(low)
    }

    /// λ = −R′(D) = log((1 − D)/D), which is infinite at D = 0.
    pub fn slope(self, distortion: Distortion) -> Slope {
        Slope(self.below_max(distortion).map_or(0.0, ln_odds_against))
    }

    /// The optimal reproduction law Q(0), Q(1), where Q(1) = (p − D)/(1 − 2D).
    pub fn reproduction(self, distortion: Distortion) -> [f64; 2] {
        match self.below_max(distortion) {
            Some(d) => self.pmf().map(|p| ((p - d) / (1.0 - 2.0 * d)).min(1.0)),
            None if self.ones_are_likelier() => [0.0, 1.0],
            None => [1.0, 0.0],
        }
    }

    /// The optimal P(x | y), indexed `[y][x]`: a binary symmetric channel with crossover
    /// min(D, D_max).
    pub fn backward_channel(self, distortion: Distortion) -> [[f64; 2]; 2] {
        let d = distortion.get().min(self.max_distortion());
        [[1.0 - d, d], [d, 1.0 - d]]
    }

    /// The optimal P(y | x), indexed `[x][y]`.
    pub fn forward_channel(self, distortion: Distortion) -> [[f64; 2]; 2] {
        let q = self.reproduction(distortion);
        if self.below_max(distortion).is_none() {
            return [q, q];
        }
        let (backward, pmf) = (self.backward_channel(distortion), self.pmf());
        [0, 1].map(|x| [0, 1].map(|y| (q[y] * (backward[y][x] / pmf[x])).min(1.0)))
    }

    /// ȷ(0, D) and ȷ(1, D), where ȷ(x, D) = −log P(x) − H(D).
    pub fn tilted_information(self, distortion: Distortion) -> [f64; 2] {
        let Some(d) = self.below_max(distortion) else { return [0.0; 2] };
        let rare = self.max_distortion();
        let surprise = [-(-rare).ln_1p() / std::f64::consts::LN_2, -rare.log2()];
        let [likely, unlikely] = surprise.map(|bits| bits - entropy_of_share(d));
        if self.ones_are_likelier() { [unlikely, likely] } else { [likely, unlikely] }
    }

    /// V(D) = Var ȷ(X, D) = p(1 − p) log²((1 − p)/p), in bits².
    pub fn dispersion(self, distortion: Distortion) -> f64 {
        let rare = self.max_distortion();
        self.below_max(distortion)
            .map_or(0.0, |_| rare * (1.0 - rare) * Slope(ln_odds_against(rare)).bits().powi(2))
    }

    /// R(D) + √(V/n) Q⁻¹(ε), cut off at 0.
    pub fn normal_approximation(
        self,
        distortion: Distortion,
        n: BlockLength,
        epsilon: Epsilon,
    ) -> f64 {
        crate::normal_approximation(
            self.rate_distortion(distortion),
            self.dispersion(distortion),
            n,
            epsilon,
        )
    }

    /// The least R ≥ 0 with P(H(K/n) − H(D) > R) ≤ ε, where K counts the ones in a block.
    pub fn type_rate(self, distortion: Distortion, n: BlockLength, epsilon: Epsilon) -> f64 {
        let (n, factorials) = (n.get(), Factorials::default());
        let weight = Binomial::new(&factorials, n, self.max_distortion());
        // H(K/n) > H(j/n) just when j < K < n − j. A tie with ε must not be lost to rounding.
        let j = first_where(0..n / 2, |j| {
            let between = ln_difference(weight.at_least(j + 1).ln(), weight.at_least(n - j).ln());
            between <= epsilon.get().ln() + 1e-12
        });
        (entropy_of_share(j as f64 / n as f64) - entropy_of_share(distortion.get().min(0.5)))
            .max(0.0)
    }

    /// The exact law of a block's mean ȷ, as (value, probability) in rising order of value.
    /// Where V = 0 it is one atom.
    ///
    /// # Errors
    /// If `n` is above [`Block::MAX_LENGTH`](crate::Block::MAX_LENGTH).
    pub fn mean_tilted_law(
        self,
        distortion: Distortion,
        n: BlockLength,
    ) -> Result<Vec<(f64, f64)>, Error> {
        let n = n.at_most(BlockLength::MAX_SUMMED)?.get();
        if self.dispersion(distortion) == 0.0 {
            return Ok(vec![(self.rate_distortion(distortion), 1.0)]);
        }
        let [zero, one] = self.tilted_information(distortion);
        let factorials = Factorials::up_to(n);
        let weight = Binomial::new(&factorials, n, self.max_distortion());
        let value = |k: usize| zero.min(one) + (one - zero).abs() * k as f64 / n as f64;
        Ok((0..=n).map(|k| (value(k), weight.ln_mass(k).exp())).collect())
    }
}

/// ln((1 − x)/x) for x ≤ ½, accurate at both ends.
fn ln_odds_against(x: f64) -> f64 {
    if x < 0.25 { (-x).ln_1p() - x.ln() } else { ((1.0 - 2.0 * x) / x).ln_1p() }
}
