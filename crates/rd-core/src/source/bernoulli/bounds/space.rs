//! The Hamming space of one block: the mass of each weight, and how balls meet it.

use std::f64::consts::LN_2;
use std::ops::RangeInclusive;
use std::sync::atomic::AtomicUsize;

use statrs::distribution::{ContinuousCDF, Normal};

use crate::lemmas::Margin;
use crate::numeric::log_space::{Chance, first_near, first_where};
use crate::numeric::tails::{Binomial, Factorials, LogConcave, Overlap};

/// Mass this many nats under ε is left out of a sum, on the safe side.
pub(super) const NEGLIGIBLE: f64 = 36.0;

/// The error allowed in a logarithm, as a share of its largest term: ten terms of a few last places.
const RELATIVE_ERROR: f64 = 1e-14;
/// The terms are taken to be at least this large, to cover the rounding of the sums in a short block.
const LEAST_TERM: f64 = 100.0;

pub(super) struct Space {
    pub(super) factorials: Factorials,
    pub(super) n: usize,
    pub(super) radius: usize,
    pub(super) p: f64,
    pub(super) ln_epsilon: f64,
    /// A bound on the rounding error of any logarithm computed here. Each is a sum of about ten
    /// terms of size at most ln n! + n + |ln ε|, each good to a few last places.
    pub(super) rounding: f64,
    /// How many values of B have been swept, as a measure of work that is the same on every run.
    pub(super) work: AtomicUsize,
}

impl Space {
    pub(super) fn new(
        factorials: Factorials,
        n: usize,
        radius: usize,
        p: f64,
        epsilon: f64,
    ) -> Self {
        let largest_term = factorials.ln(n) + n as f64 - epsilon.ln() + LEAST_TERM;
        let rounding = RELATIVE_ERROR * largest_term;
        Self {
            factorials,
            n,
            radius,
            p,
            ln_epsilon: epsilon.ln(),
            rounding,
            work: AtomicUsize::new(0),
        }
    }

    pub(super) fn margin(&self) -> Margin {
        Margin { ln_epsilon: self.ln_epsilon, rounding: self.rounding }
    }

    /// The law P_k of a source word's weight.
    pub(super) fn weight(&self) -> Binomial<'_> {
        Binomial::new(&self.factorials, self.n, self.p)
    }

    /// ln P_k, if no word counts for more than e^`ln_cap`.
    pub(super) fn ln_capped_mass(&self, k: usize, ln_cap: f64) -> f64 {
        self.factorials.ln_choose(self.n, k) + self.weight().ln_word(k).min(ln_cap)
    }

    /// ln P(K > k).
    pub(super) fn ln_above(&self, k: usize) -> f64 {
        self.weight().at_least(k + 1).ln()
    }

    /// ln P(K < k).
    pub(super) fn ln_below(&self, k: usize) -> f64 {
        self.weight().at_least(k).complement().ln()
    }

    /// The least k with ln P(K > k) ≤ `ln_tail`.
    pub(super) fn quantile(&self, ln_tail: f64) -> usize {
        // A tail near the mean takes √n terms, so the search starts from the Gaussian's answer.
        let z = -Normal::standard().inverse_cdf(ln_tail.exp().clamp(f64::MIN_POSITIVE, 1.0));
        let mean = self.n as f64 * self.p;
        let guess = mean + z * (mean * (1.0 - self.p)).sqrt();
        first_near(guess as usize, 0..self.n, |k| self.ln_above(k) <= ln_tail)
    }

    /// The weights outside which each tail is `depth` nats under ε.
    pub(super) fn likely_weights(&self, depth: f64) -> RangeInclusive<usize> {
        let ln_tail = self.ln_epsilon - depth;
        first_where(0..self.n, |k| self.ln_below(k + 1) > ln_tail)..=self.quantile(ln_tail)
    }

    /// ln of the number of words with fewer than `k` ones.
    pub(super) fn ln_words_below(&self, k: usize) -> f64 {
        Binomial::new(&self.factorials, self.n, 0.5).at_least(k).complement().ln()
            + self.n as f64 * LN_2
    }

    /// ln of the number of words in a ball.
    pub(super) fn ln_volume(&self) -> f64 {
        self.ln_words_below(self.radius + 1)
    }

    /// B(k, t): the share of the words of weight k within the radius of a word of weight t.
    pub(super) fn covered(&self, k: usize, t: usize) -> Chance {
        let (overlap, needed) = self.overlap(k, t);
        overlap.at_least(needed)
    }

    /// The law of the ones that two words share, and the fewest that bring them within the radius:
    /// words that share j ones are k + t − 2j apart.
    pub(super) fn overlap(&self, k: usize, t: usize) -> (Overlap<'_>, usize) {
        let needed = (k + t).saturating_sub(self.radius).div_ceil(2);
        (Overlap { factorials: &self.factorials, n: self.n, k, t }, needed)
    }

    /// About the best weight t for covering weight k, with ln B(k, t).
    pub(super) fn best_centre(&self, k: usize) -> (usize, f64) {
        let Self { n, radius, .. } = *self;
        if k <= radius {
            return (0, 0.0);
        }
        if k + radius >= n {
            return (n, 0.0);
        }
        // The backward channel takes t to t + r(1 − 2t/n). Parity decides among its neighbours.
        let t = ((k - radius) as f64 * n as f64 / (n - 2 * radius) as f64) as usize;
        let near = (t.saturating_sub(1)..=(t + 2).min(n)).map(|t| (t, self.covered(k, t).ln()));
        near.fold((t, f64::NEG_INFINITY), |best, next| if next.1 > best.1 { next } else { best })
    }
}
