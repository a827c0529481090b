//! Equally likely symbols, judged by the share that is wrong.

use std::f64::consts::LN_2;
use std::sync::Arc;

use num_bigint::BigUint;

use super::model::{Model, Number, Parameter};
use super::{
    Bracket, Criterion, CriterionKind, DistortionLevel, Limit, Method, ONE_CODEWORD, Problem,
    Source, excess_only, if_excess,
};
use crate::information::entropy_of_share;
use crate::lemmas::Margin;
use crate::numeric::log_space::Chance;
use crate::numeric::tails::{Binomial, Factorials, LogConcave};
use crate::source::bernoulli::exact::{log2, share_of};
use crate::{Bernoulli, Block, Bound, Epsilon, Error, Probability};

pub(super) const MODEL: Model = Model {
    name: "uniform",
    help: "Equally likely symbols under symbol error",
    title: "Uniform source of {symbols} symbols",
    phrase: "a uniform source",
    parameters: &[Parameter {
        name: "symbols",
        help: "The number of symbols of a uniform source",
        label: "Alphabet size",
        symbol: "q",
        range: (2.0, Uniform::MAX_SYMBOLS as f64),
        usual_range: (2.0, 16.0),
        is_whole: true,
        default: None,
    }],
    build: |values| Ok(Arc::new(Uniform::new(values[0].get() as usize)?)),
};

const METHODS: &[Method] = &[
    Method::converse("sphere covering"),
    Method::achievability("random coding"),
    Method::exact("listing words"),
    ONE_CODEWORD,
];

/// A source of q equally likely symbols, judged by the share of symbols in error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Uniform {
    symbols: usize,
}

impl Uniform {
    /// The most symbols.
    pub const MAX_SYMBOLS: usize = 1_000_000_000;

    /// # Errors
    /// If `symbols` is not from 2 to [`Self::MAX_SYMBOLS`].
    pub fn new(symbols: usize) -> Result<Self, Error> {
        if (2..=Self::MAX_SYMBOLS).contains(&symbols) {
            return Ok(Self { symbols });
        }
        let allowed = format!("from 2 to {}", Self::MAX_SYMBOLS);
        Err(Error::out_of_range("the number of symbols", allowed, symbols))
    }

    /// The number of symbols.
    pub fn symbols(self) -> usize {
        self.symbols
    }

    /// A code with a word for enough of the prefixes of this length: ⌈(1 − ε) q^length⌉ of them.
    /// The second value tells that the count is exact, and not only an upper bound.
    fn listing(self, n: usize, length: usize, epsilon: Epsilon, margin: Margin) -> (Bound, bool) {
        const METHOD: &str = "listing words";
        /// Up to this many bits the count is taken in whole numbers.
        const MAX_EXACT_BITS: f64 = 4096.0;
        let ln_words = length as f64 * (self.symbols as f64).ln();
        if ln_words > MAX_EXACT_BITS * LN_2 {
            return (
                Bound::new(n, ln_words + epsilon.complement().ln() + margin.rounding, METHOD),
                false,
            );
        }
        let words = BigUint::from(self.symbols).pow(length as u32);
        (Bound::whole(n, log2(&(&words - share_of(epsilon, &words))), METHOD), true)
    }
}

impl Source for Uniform {
    fn name(&self) -> &'static str {
        "uniform source"
    }

    fn as_bernoulli(&self) -> Option<Bernoulli> {
        Probability::new(0.5).ok().filter(|_| self.symbols == 2).map(Bernoulli::new)
    }

    fn declaration(&self) -> Option<(&'static Model, Vec<Number>)> {
        Some((&MODEL, vec![(self.symbols as f64).into()]))
    }

    fn distortion_range(&self) -> (f64, f64) {
        (0.0, (self.symbols - 1) as f64 / self.symbols as f64)
    }

    /// R(D) = log q − H(D) − D log(q − 1), and V = 0.
    fn limit(&self, distortion: DistortionLevel) -> Result<Limit, Error> {
        let (d, symbols) = (distortion.share()?.get(), self.symbols as f64);
        if d >= self.distortion_range().1 {
            return Ok(Limit::FREE);
        }
        let rate = symbols.log2() - entropy_of_share(d.min(1.0 - d)) - d * (symbols - 1.0).log2();
        Ok(Limit { rate: rate.max(0.0), dispersion: 0.0 })
    }

    fn bounds(&self, problem: &Problem) -> Result<Bracket, Error> {
        if let Some(coin) = self.as_bernoulli() {
            return coin.bounds(problem);
        }
        let (epsilon, n, radius) =
            (excess_only(self, problem)?, problem.n.get(), problem.radius()?);
        let (factorials, symbols) = (Factorials::default(), self.symbols as f64);
        let scale = factorials.ln(n) + n as f64 * (symbols.ln() + LN_2);
        let margin = Margin::new(epsilon.get(), scale);
        let (listing, is_exact) = self.listing(n, n - radius, epsilon, margin);
        if radius == 0 && is_exact {
            return Ok(Bracket::exact(problem.n, listing));
        }
        // All words are alike, so there is one class. A ball needs n − r symbols to match.
        let covered = Binomial::new(&factorials, n, symbols.recip()).at_least(n - radius);
        let mut bracket = Bracket::new(problem.n);
        if margin.allows(covered.complement().ln()) {
            bracket.add_one_codeword();
        }
        // The class has mass 1 exactly, so no error in it can swamp an ε near 1.
        let ln_needed = epsilon.complement().ln();
        bracket.at_least(ln_needed - covered.ln() - 3.0 * margin.rounding, "sphere covering");
        let ln_times = Chance::from_sides(ln_needed, || margin.ln_epsilon).ln_hazard();
        bracket.at_most(ln_times - margin.ln_hazard(covered) + margin.rounding, "random coding");
        bracket.add_achievability(listing);
        Ok(bracket)
    }

    fn methods(&self, criterion: CriterionKind) -> &'static [Method] {
        self.as_bernoulli().map_or(if_excess(criterion, METHODS), |coin| coin.methods(criterion))
    }

    /// No other source of these symbols is harder, so above R(D) every block can be covered.
    fn exponent(&self, distortion: DistortionLevel, rate: f64) -> Option<f64> {
        Some(if rate < self.limit(distortion).ok()?.rate { 0.0 } else { f64::INFINITY })
    }

    fn longest_search(&self, _: Criterion) -> usize {
        Block::MAX_LENGTH
    }

    fn distortion_step(&self) -> Option<f64> {
        Some(1.0)
    }
}
