//! The bounds of a finite source.

mod block;
mod costs;
mod independent;
mod joint;
mod moments;
mod slopes;
mod subset;
mod tilt;
mod tilted_sum;
mod types;

use crate::source::{
    AlongLengths, Bracket, Criterion, CriterionKind, DistortionLevel, Limit, Method, ONE_CODEWORD,
    Problem, Source, Uniform, excess_only, if_excess, search,
};
use crate::{Bernoulli, BlockLength, DistortionBracket, Epsilon, Error, FiniteSource, Probability};
use block::FiniteBlock;
pub(in crate::source) use block::{OWN_SLOPE, TILTED_SUM};
use costs::Costs;

/// Probabilities that differ by less than this share are taken to be equal, as three of 1/3 are.
const EQUAL_WITHIN: f64 = 4.0 * f64::EPSILON;

const METHODS: &[Method] = &[
    Method::converse("weighted covering"),
    Method::converse("sphere covering"),
    block::TILTED,
    TILTED_SUM,
    Method::converse(crate::lemmas::moments::METHOD),
    Method::achievability("random coding by type"),
    Method::achievability("random coding"),
    OWN_SLOPE,
    Method::achievability("Shannon's random coding"),
    Method::achievability("scalar quantiser"),
    block::LISTING,
    Method::achievability("sending the symbols"),
    ONE_CODEWORD,
];

/// The bounds by the general method, even if the source has closed forms.
fn bounds(source: &FiniteSource, problem: &Problem, epsilon: Epsilon) -> Result<Bracket, Error> {
    let costs = Costs::for_distortion(source, problem.distortion);
    let block = FiniteBlock::new(&costs, problem, epsilon)?;
    Ok(block.bounds(&block.central_tilt()))
}

/// Takes in [`TILTED_SUM`] and [`OWN_SLOPE`], for a source that is a finite one in disguise.
pub(in crate::source) fn add_bounds_by_sums(
    bracket: &mut Bracket,
    source: &FiniteSource,
    problem: &Problem,
    epsilon: Epsilon,
) -> Result<(), Error> {
    let costs = Costs::for_distortion(source, problem.distortion);
    let block = FiniteBlock::new(&costs, problem, epsilon)?;
    block.add_bounds_by_sums(bracket, &block.tilts(&block.central_tilt()));
    Ok(())
}

impl FiniteSource {
    /// The same source as one with closed forms, if it is, so that both get the same answers.
    fn simpler(&self) -> Option<Box<dyn Source>> {
        if let Some(source) = self.as_bernoulli() {
            return Some(Box::new(source));
        }
        let costs = Costs::new(self);
        let is_even = costs.pmf.iter().all(|p| p - costs.pmf[0] <= EQUAL_WITHIN * p);
        let uniform = Uniform::new(costs.pmf.len()).ok().filter(|_| is_even && costs.is_hamming());
        Some(Box::new(uniform?))
    }

    /// The same for the source whose errors cost 1, if all errors of this one cost the same.
    fn unscaled(&self) -> Option<Box<dyn Source>> {
        let costs = Costs::new(self);
        costs.is_like_hamming().then(|| Self::hamming(&costs.pmf).ok()?.simpler())?
    }
}

/// The short decimal or the simple fraction, such as 1/6, that `p` was rounded from. Exact ties
/// with ε depend on it.
fn as_typed(p: f64) -> Option<Probability> {
    const MAX_DENOMINATOR: f64 = 1e6;
    let is_near = |value: f64| (value - p).abs() <= EQUAL_WITHIN * p;
    let decimal = format!("{p:.12e}").parse::<Probability>().ok();
    let fraction = || {
        // The denominators of the continued fraction's convergents.
        let (mut rest, mut before, mut below) = (p, 0.0, 1.0);
        while below <= MAX_DENOMINATOR {
            let above = (p * below).round();
            if is_near(above / below) {
                return format!("{above}/{below}").parse().ok();
            }
            rest = rest.fract().recip();
            (before, below) = (below, before + rest.floor() * below);
        }
        None
    };
    decimal.filter(|it| is_near(it.get())).or_else(fraction).or_else(|| Probability::new(p).ok())
}

impl Source for FiniteSource {
    fn name(&self) -> &'static str {
        "finite source"
    }

    fn as_bernoulli(&self) -> Option<Bernoulli> {
        let pmf = self.pmf();
        let possible: Vec<f64> = pmf.iter().copied().filter(|&p| p > 0.0).collect();
        let ((&[zero, one], _) | (_, &[zero, one])) = (pmf.as_slice(), possible.as_slice()) else {
            return None;
        };
        let rare = as_typed(zero.min(one))?;
        // The bounds need only the rarer symbol, so it is called 1 if 1 − p would round to 1.
        let (above, below) = rare.ratio();
        let mirrored = format!("{}/{below}", &below - above).parse::<Probability>().ok();
        let p = mirrored.filter(|p| zero < one && (p.get() < 1.0 || zero == 0.0)).unwrap_or(rare);
        Costs::new(self).is_hamming().then(|| Bernoulli::new(p))
    }

    fn distortion_range(&self) -> (f64, f64) {
        (self.min_distortion(), self.max_distortion())
    }

    fn limit(&self, distortion: DistortionLevel) -> Result<Limit, Error> {
        if let Some(source) = self.simpler() {
            return source.limit(distortion);
        }
        let point = self.at_distortion(distortion.get())?;
        Ok(Limit { rate: point.rate(), dispersion: point.dispersion() })
    }

    fn bounds(&self, problem: &Problem) -> Result<Bracket, Error> {
        if let Some(source) = self.simpler() {
            return source.bounds(problem);
        }
        let epsilon = excess_only(self, problem)?;
        let Some(source) = self.unscaled() else { return bounds(self, problem, epsilon) };
        match Costs::new(self).share(problem.distortion) {
            ..0.0 => Ok(Bracket::impossible(problem.n)),
            share => {
                let distortion = DistortionLevel::new(share.min(1.0))?;
                source.bounds(&Problem { distortion, ..*problem })
            }
        }
    }

    fn methods(&self, criterion: CriterionKind) -> &'static [Method] {
        if let Some(source) = self.simpler() {
            return source.methods(criterion);
        }
        if_excess(criterion, self.unscaled().map_or(METHODS, |source| source.methods(criterion)))
    }

    fn longest_search(&self, criterion: Criterion) -> usize {
        const LONGEST: usize = 100_000;
        self.simpler().map_or(LONGEST, |source| source.longest_search(criterion))
    }

    fn counts_errors(&self) -> bool {
        Costs::new(self).is_hamming()
    }

    fn distortion_step(&self) -> Option<f64> {
        Costs::new(self).step()
    }

    fn cost_range(&self) -> (f64, f64) {
        let costs = Costs::new(self);
        (costs.offset, costs.greatest)
    }

    fn distortion_limit(&self, rate: f64) -> Result<f64, Error> {
        match self.simpler() {
            Some(source) => source.distortion_limit(rate),
            None => Ok(self.at_rate(search::check_rate(rate)?)?.distortion()),
        }
    }

    fn exponent(&self, distortion: DistortionLevel, rate: f64) -> Option<f64> {
        self.simpler()?.exponent(distortion, rate)
    }

    fn along_lengths(&self, problem: &Problem) -> Result<AlongLengths<'_>, Error> {
        if let Some(source) = self.as_bernoulli() {
            return Ok(source.own_lengths(problem));
        }
        if let Some(source) = self.simpler() {
            return Ok(Box::new(move |problem| source.bounds(problem)));
        }
        if self.unscaled().is_some() {
            return Ok(Box::new(|problem| self.bounds(problem)));
        }
        let costs = Costs::for_distortion(self, problem.distortion);
        let long = Problem { n: BlockLength::new(BlockLength::MAX)?, ..*problem };
        let epsilon = excess_only(self, &long)?;
        // A large matrix is solved once, for all lengths.
        let shared = FiniteBlock::new(&costs, &long, epsilon)?.central_tilt();
        Ok(Box::new(move |problem| {
            let block = FiniteBlock::new(&costs, problem, epsilon)?;
            let own = costs.is_quickly_solved().then(|| block.central_tilt());
            Ok(block.bounds(own.as_ref().unwrap_or(&shared)))
        }))
    }

    fn distortion_bracket(
        &self,
        n: BlockLength,
        criterion: Criterion,
        rate: f64,
    ) -> Result<DistortionBracket, Error> {
        match self.simpler() {
            Some(source) => source.distortion_bracket(n, criterion, rate),
            None => search::distortion_bracket(search::Asked::best(self, criterion), n, rate),
        }
    }
}
