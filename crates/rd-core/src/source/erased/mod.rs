//! Fair bits, some of which are erased before the encoder sees them.

mod classes;

use std::f64::consts::LN_2;
use std::sync::Arc;

use super::model::{Model, Number, Parameter};
use super::{
    Bracket, Criterion, CriterionKind, DistortionLevel, Limit, Method, Need, ONE_CODEWORD, Problem,
    Source, excess_only, finite, if_excess,
};
use crate::information::entropy_of_share;
use crate::lemmas::{Margin, moments};
use crate::numeric::tails::{Binomial, Factorials, LogConcave};
use crate::source::bernoulli::exact::ExactMasses;
use crate::{Bernoulli, Bound, Epsilon, Error, FiniteSource, Probability, Side};
use classes::{ErasedBlock, Grain};

/// Mass this many nats under ε is left out of a sum, on the safe side.
const DEPTH: f64 = 34.0;
/// The same for a search's many converses.
const QUICK_DEPTH: f64 = 12.0;
/// About how fast those are.
const SYMBOLS_PER_MILLISECOND: usize = 20_000;

pub(super) const MODEL: Model = Model {
    name: "erased",
    help: "Fair bits, some erased before the encoder sees them",
    title: "Fair bits erased with probability {erasure}",
    phrase: "erased bits",
    parameters: &[Parameter {
        name: "erasure",
        help: "The probability that a bit is erased",
        label: "Erasure probability",
        symbol: "\\alpha",
        range: (0.0, 1.0),
        usual_range: (0.0, 0.5),
        is_whole: false,
        default: None,
    }],
    build: |values| Ok(Arc::new(Erased::new(values[0].probability()?))),
};

const METHODS: &[Method] = &[
    Method::converse("covering by erasures").classical(),
    Method::converse("sphere covering"),
    Method::converse(moments::METHOD),
    Method::achievability("random coding").classical(),
    Method::achievability("sending every bit"),
    finite::TILTED_SUM,
    finite::OWN_SLOPE,
    ONE_CODEWORD,
];

/// Fair bits that are each erased with probability α before the encoder sees them. Errors are
/// counted on all the bits, so half of the erased ones are wrong whatever the code.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Erased {
    erasure: Probability,
}

impl Erased {
    /// The longest block at which a search for a length looks. A longer one has the same bounds,
    /// with classes that are nearly alike taken together.
    pub const MAX_LENGTH: usize = 100_000;

    /// The source whose bits are erased with this probability.
    pub fn new(erasure: Probability) -> Self {
        Self { erasure }
    }

    /// The probability that a bit is erased.
    pub fn erasure(self) -> Probability {
        self.erasure
    }

    /// δ, the share of the seen bits that may be wrong, from 0 to ½.
    fn seen_share(self, distortion: f64) -> f64 {
        ((distortion - self.erasure.get() / 2.0).max(0.0) / self.erasure.complement()).min(0.5)
    }

    /// Whether the guesses fail with probability ε or less, in whole numbers if they are not too long.
    fn settle_floor(self, n: usize, radius: usize, epsilon: Epsilon) -> Option<bool> {
        let (above, below) = self.erasure.ratio();
        let wrong: Probability = format!("{above}/{}", below * 2_u8).parse().ok()?;
        Some(ExactMasses::new(Bernoulli::new(wrong), n, epsilon)?.suffices_up_to(radius))
    }

    /// The finite source with the same classes: a seen 0, a seen 1, and an erased bit on which the
    /// codeword is right, or wrong, whichever bit it has there.
    fn as_finite(self) -> Result<FiniteSource, Error> {
        let (seen, erased) = (self.erasure.complement() / 2.0, self.erasure.get() / 2.0);
        FiniteSource::new(
            &[seen, seen, erased, erased],
            &[[0.0, 1.0], [1.0, 0.0], [0.0; 2], [1.0; 2]],
        )
    }

    /// By Chernoff's bound, at any slope λ ≥ 0, the share of a class that a ball holds is at most
    /// e^(λ(r − j)) ((1 + e^(−λ))/2)^(n − k).
    fn ln_by_moments(self, n: usize, radius: usize, margin: Margin) -> f64 {
        let (n, radius, erased) = (n as f64, radius as f64, self.erasure.get());
        let share = self.seen_share(radius / n).max(0.5 / n);
        let slope = ((1.0 - share) / share).ln();
        let seen = (LN_2 - (-slope).exp().ln_1p(), self.erasure.complement());
        let scores = [seen, (0.0, erased / 2.0), (slope, erased / 2.0)];
        moments::ln_converse(&scores, n, slope * radius, margin)
    }
}

impl Source for Erased {
    fn name(&self) -> &'static str {
        "erased source"
    }

    fn as_bernoulli(&self) -> Option<Bernoulli> {
        Probability::new(0.5).ok().filter(|_| self.erasure.get() == 0.0).map(Bernoulli::new)
    }

    fn declaration(&self) -> Option<(&'static Model, Vec<Number>)> {
        Some((&MODEL, vec![self.erasure.into()]))
    }

    fn distortion_range(&self) -> (f64, f64) {
        (self.erasure.get() / 2.0, 0.5)
    }

    /// The bits that are seen may be wrong with probability δ = (D − α/2)/(1 − α). With
    /// λ = ln((1 − δ)/δ), R = (1 − α)(1 − H(δ)) and V = α(1 − α) ln² cosh(λ/2) + αλ²/4 in nats².
    fn limit(&self, distortion: DistortionLevel) -> Result<Limit, Error> {
        let (d, erased, seen) =
            (distortion.share()?.get(), self.erasure.get(), self.erasure.complement());
        if d >= 0.5 {
            return Ok(Limit::FREE);
        }
        if d < erased / 2.0 {
            return Err(Error::Unreachable { requested: d, least: erased / 2.0 });
        }
        let share = self.seen_share(d);
        let slope = (-share).ln_1p() - share.ln();
        let nats = erased * (seen * (slope / 2.0).cosh().ln().powi(2) + slope * slope / 4.0);
        let dispersion = if erased == 0.0 { 0.0 } else { nats / (LN_2 * LN_2) };
        Ok(Limit { rate: (seen * (1.0 - entropy_of_share(share))).max(0.0), dispersion })
    }

    fn bounds(&self, problem: &Problem) -> Result<Bracket, Error> {
        if let Some(coin) = self.as_bernoulli() {
            return coin.bounds(problem);
        }
        let (epsilon, n, radius) =
            (excess_only(self, problem)?, problem.n.get(), problem.radius()?);
        let (is_rough, is_long) = (problem.need == Need::RoughConverse, n > Self::MAX_LENGTH);
        let factorials = Factorials::up_to(if is_rough || is_long { 0 } else { n });
        let margin = Margin::new(epsilon.get(), factorials.ln(n) + 2.0 * n as f64);
        let errors = |p: f64| Binomial::new(&factorials, n, p).at_most(radius);
        // Even with every seen bit right, the guesses of the erased ones fail this often.
        let ln_floor = errors(self.erasure.get() / 2.0).complement().ln();
        let has_code = if margin.allows(ln_floor) || margin.forbids(ln_floor) {
            Some(margin.allows(ln_floor))
        } else {
            self.settle_floor(n, radius, epsilon)
        };
        if has_code == Some(false) {
            return Ok(Bracket::impossible(problem.n));
        }
        let mut bracket = Bracket::new(problem.n);
        let needs_one_codeword = margin.allows(errors(0.5).complement().ln());
        if needs_one_codeword {
            bracket.add_one_codeword();
        }
        // A code for the erased bits is also one for the bits themselves.
        bracket.at_least(margin.ln_union(0.0, || errors(0.5).ln()), "sphere covering");
        bracket.at_least(self.ln_by_moments(n, radius, margin), moments::METHOD);
        if has_code == Some(true) {
            bracket.add_achievability(Bound::whole(n, n as f64, "sending every bit"));
        }
        if is_rough {
            return Ok(bracket);
        }
        bracket.effort = n / SYMBOLS_PER_MILLISECOND;
        let depth = if problem.need == Need::QuickConverse { QUICK_DEPTH } else { DEPTH };
        let grain = if is_long { Grain::MERGED } else { Grain::Exact };
        let (erasure, ln_guess) = (self.erasure, bracket.least_bits() * LN_2);
        let block =
            ErasedBlock { factorials: &factorials, erasure, n, radius, margin, depth, grain };
        if problem.needs_converse() {
            bracket.at_least(block.ln_converse(ln_guess), "covering by erasures");
        }
        if problem.needs_achievability() && !needs_one_codeword {
            bracket.at_most(block.ln_achievability(ln_guess), "random coding");
        }
        let is_named = problem.names(finite::TILTED_SUM, Side::Converse)
            || problem.names(finite::OWN_SLOPE, Side::Achievability);
        if is_long && is_named || margin.is_swamped(n) {
            let problem = Problem { distortion: format!("{radius}/{n}").parse()?, ..*problem };
            finite::add_bounds_by_sums(&mut bracket, &self.as_finite()?, &problem, epsilon)?;
        }
        Ok(bracket)
    }

    fn methods(&self, criterion: CriterionKind) -> &'static [Method] {
        self.as_bernoulli().map_or(if_excess(criterion, METHODS), |coin| coin.methods(criterion))
    }

    fn longest_search(&self, _: Criterion) -> usize {
        Self::MAX_LENGTH
    }

    fn distortion_step(&self) -> Option<f64> {
        Some(1.0)
    }
}
