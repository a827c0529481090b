//! What a source answers.

use statrs::distribution::{Continuous, Normal};

use super::Criterion;
use crate::{BlockLength, Bound, normal_approximation, q_inverse};

/// What long blocks tend to, at one distortion.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// R(D), in bits per symbol.
    pub rate: f64,
    /// V(D), in bits².
    pub dispersion: f64,
}

impl Limit {
    /// From D_max on, a constant guess is good enough.
    pub(crate) const FREE: Self = Self { rate: 0.0, dispersion: 0.0 };

    /// From R(D) and V(D).
    pub fn new(rate: f64, dispersion: f64) -> Self {
        Self { rate, dispersion }
    }

    /// About the least rate for blocks of length `n`, cut off at 0. It is not a bound.
    ///
    /// | criterion | approximation |
    /// |---|---|
    /// | excess | R + √(V/n) Q⁻¹(ε) |
    /// | mean | R + log₂(n)/(2n), if R > 0 |
    /// | variable | (1 − ε) R − √(V/n) φ(Q⁻¹(ε)) |
    pub fn approximation(self, n: BlockLength, criterion: Criterion) -> f64 {
        let length = n.get() as f64;
        match criterion {
            Criterion::Excess(epsilon) => {
                normal_approximation(self.rate, self.dispersion, n, epsilon)
            }
            Criterion::Mean if self.rate == 0.0 => 0.0,
            Criterion::Mean => self.rate + length.log2() / (2.0 * length),
            Criterion::Variable(epsilon) => {
                let density = Normal::standard().pdf(q_inverse(epsilon));
                let saving = (self.dispersion / length).sqrt() * density;
                (epsilon.complement() * self.rate - saving).max(0.0)
            }
        }
    }
}

/// The best bounds that are proved on the least rate of a [`Problem`](super::Problem).
///
/// Under [`Criterion::Variable`], a bound's bits per block are a mean length.
#[derive(Debug, Clone, PartialEq)]
pub struct Bracket {
    n: usize,
    converse: Option<Bound>,
    achievability: Option<Bound>,
    left_out: Option<String>,
    /// About how many milliseconds a quick converse of this size takes. A search budgets by it, and
    /// not by the clock, so that its answer is the same on every run.
    pub(crate) effort: usize,
}

impl Bracket {
    /// No code has a lower rate. `None` if no code exists at all, or the block is out of reach.
    pub fn converse(&self) -> Option<Bound> {
        self.converse.filter(|bound| bound.rate().is_finite())
    }

    /// Some code has this rate. `None` if none was found, which does not show that none exists.
    pub fn achievability(&self) -> Option<Bound> {
        self.achievability.filter(|bound| bound.rate().is_finite())
    }

    /// Whether it is proved that no code exists, at any rate.
    pub fn is_impossible(&self) -> bool {
        self.converse.is_some_and(|bound| bound.rate() == f64::INFINITY)
    }

    /// A sentence on the bounds that were out of reach, if any were.
    pub fn left_out(&self) -> Option<&str> {
        self.left_out.as_deref()
    }

    /// Nothing is known yet.
    pub(crate) fn new(n: BlockLength) -> Self {
        Self { n: n.get(), converse: None, achievability: None, left_out: None, effort: 0 }
    }

    pub(crate) fn impossible(n: BlockLength) -> Self {
        let mut bracket = Self::new(n);
        bracket.at_least(f64::INFINITY, "no code exists");
        bracket
    }

    /// Both ends are known to be this bound.
    pub(crate) fn exact(n: BlockLength, bound: Bound) -> Self {
        Self { converse: Some(bound), achievability: Some(bound), ..Self::new(n) }
    }

    pub(crate) fn one_codeword(n: BlockLength) -> Self {
        Self::exact(n, Bound::new(n.get(), 0.0, "one codeword"))
    }

    /// Takes in a converse on ln M, if it is the best so far.
    pub(crate) fn at_least(&mut self, ln_size: f64, method: &'static str) {
        self.add_converse(Bound::new(self.n, ln_size, method));
    }

    /// Takes in an achievability on ln M, if it is the best so far.
    pub(crate) fn at_most(&mut self, ln_size: f64, method: &'static str) {
        self.add_achievability(Bound::new(self.n, ln_size.clamp(0.0, f64::INFINITY), method));
    }

    pub(crate) fn add_converse(&mut self, bound: Bound) {
        debug_assert!(!bound.log2_real().is_nan(), "{bound:?}");
        if self.converse.is_none_or(|best| order(bound) > order(best)) {
            self.converse = Some(bound);
        }
    }

    pub(crate) fn add_achievability(&mut self, bound: Bound) {
        debug_assert!(!bound.log2_real().is_nan(), "{bound:?}");
        if self.achievability.is_none_or(|best| order(bound) < order(best)) {
            self.achievability = Some(bound);
        }
    }

    pub(crate) fn leave_out(&mut self, sentence: String) {
        self.left_out = Some(sentence);
    }

    /// The converse in bits per block, from 0 to ∞.
    pub(crate) fn least_bits(&self) -> f64 {
        self.converse.map_or(0.0, Bound::log2_codewords)
    }
}

/// By whole codewords, and then by the real number that was rounded to them.
fn order(bound: Bound) -> (f64, f64) {
    (bound.log2_codewords(), bound.log2_real())
}

/// What is known of the shortest block that works at a rate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct LengthBracket {
    /// No shorter block works. It is [`Block::MAX_LENGTH`](crate::Block::MAX_LENGTH) + 1 if every length tried is ruled out.
    pub impossible_below: usize,
    /// A code of this length exists, if one was found. A longer block need not work.
    pub achievable_at: Option<usize>,
}

/// What is known of the least distortion at a length and a rate. Both ends are multiples of 1/n,
/// to the nearest float: to get the number of errors, multiply by n and round.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct DistortionBracket {
    /// No code does better.
    pub lower: f64,
    /// Some code does this well.
    pub upper: f64,
}
