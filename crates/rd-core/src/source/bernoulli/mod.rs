//! Bits, judged by the share that is wrong: their closed forms, bounds and real codes.

mod bounds;
mod closed_forms;
mod code_search;
mod codebook;
pub(super) mod exact;

pub(crate) use bounds::Balls;
pub use bounds::{Block, BlockBounds, MeanDistortion};
pub use closed_forms::Bernoulli;
pub use codebook::{Codebook, Encoding, NamedCode};

use std::f64::consts::LN_2;
use std::sync::Arc;

use super::model::{Model, Number, Parameter};
use super::search::Asked;
use super::{
    AlongLengths, Bracket, Criterion, CriterionKind, DistortionLevel, Limit, Method, Need, Problem,
    Source, finite, search,
};
use crate::information::entropy_of_share;
use crate::lemmas::Margin;
use crate::numeric::tails::Factorials;
use crate::numeric::univariate::crossing;
use crate::problem::{check_rate, fits, log2_allowed_codewords};
use crate::{BlockLength, Distortion, DistortionBracket, Epsilon, Error, LengthBracket};
use bounds::{excess, mean, methods, variable};

pub(super) const MODEL: Model = Model {
    name: "bernoulli",
    help: "Independent bits under bit error",
    title: "Bernoulli({p}) source",
    phrase: "a Bernoulli source",
    parameters: &[Parameter {
        name: "p",
        help: "The probability that a source bit is 1",
        label: "Probability of a one",
        symbol: "p",
        range: (0.0, 1.0),
        usual_range: (0.01, 0.5),
        is_whole: false,
        default: None,
    }],
    build: |values| Ok(Arc::new(Bernoulli::new(values[0].probability()?))),
};

impl Source for Bernoulli {
    fn name(&self) -> &'static str {
        "Bernoulli source"
    }

    fn as_bernoulli(&self) -> Option<Bernoulli> {
        Some(*self)
    }

    fn declaration(&self) -> Option<(&'static Model, Vec<Number>)> {
        Some((&MODEL, vec![self.p().into()]))
    }

    fn distortion_range(&self) -> (f64, f64) {
        (0.0, self.max_distortion())
    }

    fn limit(&self, distortion: DistortionLevel) -> Result<Limit, Error> {
        let share = distortion.share()?;
        Ok(Limit { rate: self.rate_distortion(share), dispersion: self.dispersion(share) })
    }

    fn bounds(&self, problem: &Problem) -> Result<Bracket, Error> {
        // Refuses a level that is no share, whatever the length.
        problem.distortion.share()?;
        match problem.criterion {
            Criterion::Mean => mean::bounds(*self, problem),
            Criterion::Variable(epsilon) => variable::bounds(*self, problem, epsilon),
            Criterion::Excess(epsilon) => {
                let mut bracket = excess::bounds(*self, problem, epsilon)?;
                let n = problem.n.get();
                let margin = Margin::new(epsilon.get(), Factorials::default().ln(n));
                let is_read = problem.scope.has_best() && problem.need != Need::RoughConverse;
                if is_read && margin.is_swamped(n) {
                    finite::add_bounds_by_sums(&mut bracket, &(*self).into(), problem, epsilon)?;
                }
                Ok(bracket)
            }
        }
    }

    fn methods(&self, criterion: CriterionKind) -> &'static [Method] {
        match criterion {
            CriterionKind::Excess => methods::EXCESS,
            CriterionKind::Mean => mean::METHODS,
            CriterionKind::Variable => variable::METHODS,
        }
    }

    fn longest_search(&self, criterion: Criterion) -> usize {
        match criterion {
            Criterion::Excess(_) => Block::MAX_LENGTH,
            Criterion::Mean => mean::MAX_LENGTH,
            Criterion::Variable(_) => variable::MAX_LENGTH,
        }
    }

    fn distortion_step(&self) -> Option<f64> {
        Some(1.0)
    }

    fn distortion_limit(&self, rate: f64) -> Result<f64, Error> {
        Ok(self.distortion_rate(check_rate(rate)?))
    }

    /// KL(q‖p) for the q from p to ½ whose own R(D) is the rate.
    fn exponent(&self, distortion: DistortionLevel, rate: f64) -> Option<f64> {
        let (share, p) = (distortion.share().ok()?, self.max_distortion());
        let entropy = rate + entropy_of_share(share.get().min(0.5));
        if entropy >= 1.0 || p == 0.0 {
            return Some(f64::INFINITY);
        }
        if entropy <= self.entropy() {
            return Some(0.0);
        }
        let q = crossing(|q| entropy - entropy_of_share(q), (p, 0.1), (p, 0.5), 0.0).1;
        Some(((q * (q / p).ln() + (1.0 - q) * ((-q).ln_1p() - (-p).ln_1p())) / LN_2).max(0.0))
    }

    fn along_lengths(&self, problem: &Problem) -> Result<AlongLengths<'_>, Error> {
        Ok(self.own_lengths(problem))
    }

    fn distortion_bracket(
        &self,
        n: BlockLength,
        criterion: Criterion,
        rate: f64,
    ) -> Result<DistortionBracket, Error> {
        match criterion {
            // These bounds are on the distortion in the first place, and need no search.
            Criterion::Mean => mean_bracket(*self, n, check_rate(rate)?),
            _ => search::distortion_bracket(Asked::best(self, criterion), n, rate),
        }
    }
}

impl Bernoulli {
    /// [`Source::along_lengths`], borrowing nothing.
    pub(super) fn own_lengths(self, problem: &Problem) -> AlongLengths<'static> {
        match problem.criterion {
            Criterion::Excess(epsilon) => Box::new(excess::along_lengths(self, epsilon)),
            _ => Box::new(move |problem| self.bounds(problem)),
        }
    }
}

/// Brackets the shortest block with which `rate` bits per symbol meet D and ε, as
/// [`Source::length_bracket`] does.
///
/// # Errors
/// If `rate` is negative or not finite.
pub fn required_length(
    source: Bernoulli,
    distortion: Distortion,
    epsilon: Epsilon,
    rate: f64,
) -> Result<LengthBracket, Error> {
    source.length_bracket(distortion.into(), Criterion::Excess(epsilon), rate)
}

/// Brackets the least D that a block of length `n` meets at `rate` bits per symbol with probability
/// 1 − ε, as [`Source::distortion_bracket`] does.
///
/// # Errors
/// If `rate` is negative or not finite, or `n` is above [`Block::MAX_LENGTH`].
pub fn least_distortion(
    source: Bernoulli,
    n: BlockLength,
    epsilon: Epsilon,
    rate: f64,
) -> Result<DistortionBracket, Error> {
    source.distortion_bracket(n.at_most(Block::MAX_LENGTH)?, Criterion::Excess(epsilon), rate)
}

/// The bounds at a distortion search for their law afresh, and may find a slightly worse one. So the
/// upper end is raised until they confirm it, and it can be given back as an input.
fn mean_bracket(source: Bernoulli, n: BlockLength, rate: f64) -> Result<DistortionBracket, Error> {
    /// In errors per block.
    const RISES: [f64; 4] = [0.0, 1e-6, 1e-5, 1e-4];
    let bits = log2_allowed_codewords(n.get(), rate);
    let mut mean = source.mean_distortion(n, bits)?;
    mean.upper = mean.upper.min(mean::of_real_codes(source, n.get(), bits));
    for upper in RISES.map(|rise| mean.upper + rise / n.get() as f64) {
        let problem = Problem::new(n, DistortionLevel::new(upper)?, Criterion::Mean);
        let code =
            source.bounds(&Problem { need: Need::Achievability, ..problem })?.achievability();
        if code.is_some_and(|code| fits(code.log2_codewords(), n.get(), rate)) {
            return Ok(DistortionBracket { lower: mean.lower, upper });
        }
    }
    Ok(DistortionBracket { lower: mean.lower, upper: mean.upper })
}
