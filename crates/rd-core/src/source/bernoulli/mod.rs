//! Bits, judged by the share that is wrong: their closed forms, bounds and real codes.

mod bounds;
mod closed_forms;
mod code_search;
mod codebook;
pub(super) mod exact;

pub use bounds::{Block, BlockBounds, MeanDistortion, least_distortion, required_length};
pub use closed_forms::Bernoulli;
pub use codebook::{Codebook, Encoding, NamedCode};

use super::{
    Bracket, Criterion, CriterionKind, DistortionLevel, Limit, Method, Need, Problem, Source,
    finite, search,
};
use crate::problem::{fits, log2_allowed_codewords};
use crate::{BlockLength, DistortionBracket, Error, LengthBracket};
use bounds::{excess, mean, methods, variable};

impl Source for Bernoulli {
    fn name(&self) -> &'static str {
        "Bernoulli source"
    }

    fn as_bernoulli(&self) -> Option<Bernoulli> {
        Some(*self)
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
            Criterion::Excess(epsilon) if problem.n.get() <= Block::MAX_LENGTH => {
                excess::bounds(*self, problem, epsilon)
            }
            Criterion::Excess(epsilon) => {
                let mut bracket = finite::bounds(&(*self).into(), problem, epsilon)?;
                bracket.leave_out(format!(
                    "The classical and tight pairs are left out: their limit is n = {}. Looser \
                     bounds stand in.",
                    Block::MAX_LENGTH
                ));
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
        Ok(self.distortion_rate(search::check_rate(rate)?))
    }

    fn length_bracket(
        &self,
        distortion: DistortionLevel,
        criterion: Criterion,
        rate: f64,
    ) -> Result<LengthBracket, Error> {
        match criterion {
            Criterion::Excess(epsilon) => {
                required_length(*self, distortion.share()?, epsilon, rate)
            }
            _ => search::length_bracket(self, distortion, criterion, rate),
        }
    }

    fn distortion_bracket(
        &self,
        n: BlockLength,
        criterion: Criterion,
        rate: f64,
    ) -> Result<DistortionBracket, Error> {
        match criterion {
            Criterion::Excess(epsilon) if n.get() <= Block::MAX_LENGTH => {
                least_distortion(*self, n, epsilon, rate)
            }
            Criterion::Mean => mean_bracket(*self, n, search::check_rate(rate)?),
            _ => search::distortion_bracket(self, n, criterion, rate),
        }
    }
}

/// The bounds at a distortion search for their law afresh, and may find a slightly worse one. So the
/// upper end is raised until they confirm it, and it can be given back as an input.
fn mean_bracket(source: Bernoulli, n: BlockLength, rate: f64) -> Result<DistortionBracket, Error> {
    /// In errors per block.
    const RISES: [f64; 4] = [0.0, 1e-6, 1e-5, 1e-4];
    let mean = source.mean_distortion(n, log2_allowed_codewords(n.get(), rate))?;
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
