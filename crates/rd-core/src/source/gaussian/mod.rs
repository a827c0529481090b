//! Gaussian samples under squared error.

mod block;
mod mean;
mod scalar;
mod shells;

use std::f64::consts::LOG2_E;
use std::sync::Arc;

use super::model::{Model, Number, Parameter};
use super::search::check_rate;
use super::{
    Bracket, Criterion, CriterionKind, DistortionLevel, Limit, Method, Need, ONE_CODEWORD, Problem,
    Side, Source, excess_only, if_excess,
};
use crate::{Block, Bound, Error};
use block::GaussianBlock;

pub(super) const MODEL: Model = Model {
    name: "gaussian",
    help: "Gaussian samples under squared error",
    title: "Gaussian source of variance {variance}",
    phrase: "a Gaussian source",
    parameters: &[Parameter {
        name: "variance",
        help: "The variance of a Gaussian source",
        label: "Variance",
        symbol: "\\sigma^2",
        range: Gaussian::VARIANCES,
        usual_range: (0.25, 4.0),
        is_whole: false,
        default: Some(1.0),
    }],
    build: |values| Ok(Arc::new(Gaussian::new(values[0].get())?)),
};

const VOLUME: Method = Method::converse("volume").classical();
const SHELLS: Method = Method::converse("covering by shells");
const FIXED_SPHERE: Method = Method::achievability("random coding on a fixed sphere").classical();
const CUBES: Method = Method::achievability("uniform quantiser");
const METHODS: &[Method] = &[
    VOLUME,
    SHELLS,
    FIXED_SPHERE,
    CUBES,
    Method::achievability("random coding in a ball"),
    Method::achievability("random coding on a sphere"),
    Method::achievability("random coding on several spheres"),
    ONE_CODEWORD,
];

/// A source of independent Gaussian samples of mean 0, judged by the squared error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gaussian {
    variance: f64,
}

impl Gaussian {
    /// The least and the greatest variance.
    pub const VARIANCES: (f64, f64) = (1e-100, 1e100);

    /// # Errors
    /// If `variance` is outside [`Self::VARIANCES`].
    pub fn new(variance: f64) -> Result<Self, Error> {
        let (least, most) = Self::VARIANCES;
        if (least..=most).contains(&variance) {
            return Ok(Self { variance });
        }
        Err(Error::out_of_range("the variance", format!("from {least:e} to {most:e}"), variance))
    }

    /// σ².
    pub fn variance(self) -> f64 {
        self.variance
    }

    /// log₂(D/σ²), on which alone everything depends.
    fn log2_ratio(self, distortion: DistortionLevel) -> Result<f64, Error> {
        let (d, ratio) = (distortion.get(), distortion.get() / self.variance);
        if d < 0.0 {
            return Err(Error::out_of_range("a squared error", "0 or more", d));
        }
        Ok(if ratio.is_normal() { ratio.log2() } else { d.log2() - self.variance.log2() })
    }
}

impl Source for Gaussian {
    fn name(&self) -> &'static str {
        "Gaussian source"
    }

    fn declaration(&self) -> Option<(&'static Model, Vec<Number>)> {
        Some((&MODEL, vec![self.variance.into()]))
    }

    fn distortion_range(&self) -> (f64, f64) {
        (0.0, self.variance)
    }

    /// R(D) = ½ log(σ²/D), and V = ½ log² e.
    fn limit(&self, distortion: DistortionLevel) -> Result<Limit, Error> {
        Ok(match self.log2_ratio(distortion)? {
            0.0.. => Limit::FREE,
            log2_ratio => Limit { rate: -log2_ratio / 2.0, dispersion: LOG2_E * LOG2_E / 2.0 },
        })
    }

    fn bounds(&self, problem: &Problem) -> Result<Bracket, Error> {
        let ln_ratio = self.log2_ratio(problem.distortion)? / LOG2_E;
        let epsilon = match problem.criterion {
            Criterion::Mean => None,
            _ => Some(excess_only(self, problem)?),
        };
        if problem.distortion.get() == 0.0 {
            return Ok(Bracket::impossible(problem.n));
        }
        let Some(epsilon) = epsilon else { return Ok(mean::bounds(problem, ln_ratio)) };
        let block = GaussianBlock::new(problem.n.get(), ln_ratio, epsilon);
        let (mut bracket, needs_one_codeword) =
            (Bracket::new(problem.n), block.needs_one_codeword());
        if needs_one_codeword {
            bracket.add_one_codeword();
        }
        bracket.at_least(block.ln_by_volume(), VOLUME.text());
        if problem.names(FIXED_SPHERE, Side::Achievability) && !needs_one_codeword {
            let ln_size = block.ln_by_fixed_sphere().max(0.0);
            bracket.record(
                Side::Achievability,
                Bound::new(problem.n.get(), ln_size, FIXED_SPHERE.text()),
            );
        }
        let needs_others = problem.scope.has_best()
            || METHODS
                .iter()
                .any(|&it| problem.scope.has(it) && it != VOLUME && it != FIXED_SPHERE);
        if problem.need == Need::RoughConverse || !needs_others {
            return Ok(bracket);
        }
        let rounds = if problem.needs_best_converse() { shells::SMOOTH } else { shells::COARSE };
        bracket.at_least(block.ln_by_shells(rounds), SHELLS.text());
        if problem.needs_achievability() && !needs_one_codeword {
            bracket.add_achievability(block.by_cubes(problem.n.get(), CUBES.text()));
            bracket.at_most(block.ln_by_ball(), "random coding in a ball");
            if let Some((ln_size, method)) = block.ln_by_norms(bracket.least_bits() / LOG2_E) {
                bracket.at_most(ln_size, method);
            }
        }
        Ok(bracket)
    }

    fn methods(&self, criterion: CriterionKind) -> &'static [Method] {
        if criterion == CriterionKind::Mean { mean::METHODS } else { if_excess(criterion, METHODS) }
    }

    fn longest_search(&self, _: Criterion) -> usize {
        Block::MAX_LENGTH
    }

    fn distortion_step(&self) -> Option<f64> {
        None
    }

    fn cost_range(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }

    /// (x − 1 − ln x)/2 nats, where x is the variance whose own R(D) is the rate, over σ².
    fn exponent(&self, distortion: DistortionLevel, rate: f64) -> Option<f64> {
        let ln_x = ((self.log2_ratio(distortion).ok()? + 2.0 * rate) / LOG2_E).max(0.0);
        Some((ln_x.exp_m1() - ln_x) / 2.0 * LOG2_E)
    }

    fn distortion_limit(&self, rate: f64) -> Result<f64, Error> {
        Ok(self.variance * (-2.0 * check_rate(rate)?).exp2())
    }
}
