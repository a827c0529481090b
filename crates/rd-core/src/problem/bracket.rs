//! What a source answers.

use std::time::Duration;

use statrs::distribution::{Continuous, Normal};

use super::{Bound, Criterion, Method, Selection, Side};
use crate::approximation::second_order;
use crate::{BlockLength, Error, q_inverse};

/// The method of [`Bracket::add_one_codeword`].
pub(crate) const ONE_CODEWORD: Method = Method::exact("one codeword");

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
        self.approximation_at(n.get() as f64, criterion)
    }

    pub(crate) fn is_finite(self) -> bool {
        (self.rate + self.dispersion).is_finite()
    }

    /// The same for a length that need not be whole.
    pub(crate) fn approximation_at(self, length: f64, criterion: Criterion) -> f64 {
        match criterion {
            Criterion::Excess(epsilon) => second_order(self.rate, self.dispersion, length, epsilon),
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
    /// The best bound of each method that was tried.
    by_method: Vec<(Side, Bound)>,
    /// Whether the optimum was known at once, so that every selection gives it.
    is_exact: bool,
    left_out: Option<String>,
    /// About how many milliseconds a quick converse of this size takes. A search budgets by it, and
    /// not by the clock, so that its answer is the same on every run.
    pub(crate) effort: usize,
    /// About how long this very bracket took, from a source that counts its work.
    pub(crate) time: Option<Duration>,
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
        Self {
            n: n.get(),
            converse: None,
            achievability: None,
            by_method: Vec::new(),
            is_exact: false,
            left_out: None,
            effort: 0,
            time: None,
        }
    }

    pub(crate) fn impossible(n: BlockLength) -> Self {
        let mut bracket = Self::new(n);
        bracket.rule_out_any_code();
        bracket
    }

    /// Takes in a proof that no code exists.
    pub(crate) fn rule_out_any_code(&mut self) {
        self.at_least(f64::INFINITY, "no code exists");
    }

    /// Takes in a proof that one codeword is enough. The converses should still be taken in: one
    /// that contradicts it shows a fault.
    pub(crate) fn add_one_codeword(&mut self) {
        let bound = Bound::new(self.n, 0.0, ONE_CODEWORD.text());
        self.add_converse(bound);
        self.record(Side::Achievability, bound);
        (self.achievability, self.is_exact) = (Some(bound), true);
    }

    /// Whether a code of one word is known, so that no other need be looked for.
    pub(crate) fn has_one_codeword(&self) -> bool {
        self.is_exact && self.achievability.is_some_and(|bound| bound.log2_codewords() == 0.0)
    }

    /// Both ends are known to be this bound.
    pub(crate) fn exact(n: BlockLength, bound: Bound) -> Self {
        let mut bracket = Self { is_exact: true, ..Self::new(n) };
        bracket.add_converse(bound);
        bracket.add_achievability(bound);
        bracket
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
        self.record(Side::Converse, bound);
        keep_better(&mut self.converse, Side::Converse, bound);
    }

    pub(crate) fn add_achievability(&mut self, bound: Bound) {
        self.record(Side::Achievability, bound);
        keep_better(&mut self.achievability, Side::Achievability, bound);
    }

    /// Keeps a bound for those who ask for its method by name, and leaves the best pair as it is.
    pub(crate) fn record(&mut self, side: Side, bound: Bound) {
        debug_assert!(!bound.log2_real().is_nan(), "{bound:?}");
        let is_same =
            |kept: &&mut (Side, Bound)| kept.0 == side && kept.1.method() == bound.method();
        match self.by_method.iter_mut().find(is_same) {
            Some(kept) if is_better(side, bound, kept.1) => kept.1 = bound,
            Some(_) => {}
            None => self.by_method.push((side, bound)),
        }
    }

    /// The finite bound of each method that was tried.
    pub(crate) fn by_method(&self) -> impl Iterator<Item = (Side, Bound)> {
        self.by_method.iter().copied().filter(|(_, bound)| bound.rate().is_finite())
    }

    /// The bracket of a selection among the source's `methods`. Where the optimum is known at once,
    /// every selection gives it.
    pub(crate) fn only(&self, selection: Selection, methods: &[Method]) -> Self {
        let mut chosen = self.clone();
        if selection == Selection::Best || self.is_impossible() {
            return chosen;
        }
        if !self.is_exact {
            let is_chosen = |bound: Bound| {
                methods.iter().any(|&it| it.text() == bound.method() && selection.includes(it))
            };
            (chosen.converse, chosen.achievability) = (None, None);
            for &(side, bound) in self.by_method.iter().filter(|it| is_chosen(it.1)) {
                match side {
                    Side::Converse => keep_better(&mut chosen.converse, side, bound),
                    Side::Achievability => keep_better(&mut chosen.achievability, side, bound),
                }
            }
        }
        chosen.converse = chosen.converse.filter(|_| selection.has(Side::Converse));
        chosen.achievability = chosen.achievability.filter(|_| selection.has(Side::Achievability));
        chosen
    }

    /// The same bracket, unless some converse exceeds some achievability. Then a proof or its code
    /// is wrong, and no number of the bracket can be trusted.
    pub(crate) fn checked(self) -> Result<Self, Error> {
        /// Two methods may round the logarithm of the same whole number differently.
        const ROUNDING: f64 = 4.0 * f64::EPSILON;
        let on = |side| self.by_method.iter().filter(move |it| it.0 == side).map(|it| it.1);
        let crossed = on(Side::Converse)
            .flat_map(|lower| on(Side::Achievability).map(move |upper| (lower, upper)))
            .find(|(lower, upper)| {
                lower.log2_codewords() > upper.log2_codewords() * (1.0 + ROUNDING)
            });
        let Some((lower, upper)) = crossed else { return Ok(self) };
        Err(Error::Internal(format!(
            "at n = {} the converse by {} ({} bits) exceeds the achievability by {} ({} bits)",
            self.n,
            lower.method(),
            lower.log2_codewords(),
            upper.method(),
            upper.log2_codewords()
        )))
    }

    pub(crate) fn leave_out(&mut self, sentence: String) {
        self.left_out = Some(sentence);
    }

    /// The converse in bits per block, from 0 to ∞.
    pub(crate) fn least_bits(&self) -> f64 {
        self.converse.map_or(0.0, Bound::log2_codewords)
    }
}

/// Compares by whole codewords, and then by the real number that was rounded to them.
fn is_better(side: Side, bound: Bound, other: Bound) -> bool {
    let [bound, other] = [bound, other].map(|it| (it.log2_codewords(), it.log2_real()));
    match side {
        Side::Converse => bound > other,
        Side::Achievability => bound < other,
    }
}

fn keep_better(best: &mut Option<Bound>, side: Side, bound: Bound) {
    if best.is_none_or(|best| is_better(side, bound, best)) {
        *best = Some(bound);
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_converse_above_an_achievability_is_an_error() {
        let mut bracket = Bracket::new(BlockLength::new(10).unwrap());
        bracket.at_least(5.0, "counting");
        bracket.at_most(5.0, "guessing");
        assert!(bracket.clone().checked().is_ok());
        bracket.record(Side::Achievability, Bound::new(10, 4.9, "wishing"));
        let message = bracket.checked().unwrap_err().to_string();
        assert!(message.contains("counting") && message.contains("wishing"), "{message}");
    }
}
