//! The bounds of any source turned around: one search each for the length, the distortion and the
//! excess probability that a rate allows.

mod distortion;
mod epsilon;
mod length;

use std::collections::HashMap;

pub(crate) use distortion::{distortion_bracket, distortion_limit};
pub(crate) use epsilon::epsilon_bracket;
pub(crate) use length::length_bracket;

pub(super) use crate::problem::check_rate;
use crate::problem::{Need, Scope, fits, log2_allowed_codewords};
use crate::{
    BlockLength, Bound, Bracket, Criterion, DistortionLevel, Error, Problem, Selection, Side,
    Source, progress,
};

/// Whose bounds a search follows, and which of them.
pub(crate) struct Asked<'a, S: ?Sized> {
    pub(crate) source: &'a S,
    pub(crate) criterion: Criterion,
    pub(crate) selection: Selection,
}

impl<'a, S: Source + ?Sized> Asked<'a, S> {
    pub(crate) fn best(source: &'a S, criterion: Criterion) -> Self {
        Self { source, criterion, selection: Selection::Best }
    }

    fn problem(&self, n: BlockLength, distortion: DistortionLevel, need: Need) -> Problem {
        Problem {
            n,
            distortion,
            criterion: self.criterion,
            need,
            scope: Scope::One(self.selection),
        }
    }

    fn chosen(&self, bracket: Bracket) -> Result<Bracket, Error> {
        Ok(bracket.checked()?.only(self.selection, self.source.methods(self.criterion.kind())))
    }

    /// The [`shortfall`] of the bound that the problem needs. A converse that is not known fits.
    fn shortfall(&self, problem: &Problem, rate: f64) -> Result<f64, Error> {
        let (bracket, n) = (self.chosen(self.source.bounds(problem)?)?, problem.n.get());
        Ok(match (problem.need, bracket.converse()) {
            (Need::Achievability, _) => shortfall(bracket.achievability(), n, rate),
            (_, None) if !bracket.is_impossible() => f64::NEG_INFINITY,
            (_, converse) => shortfall(converse, n, rate),
        })
    }

    /// Whether there is anything to search for with this kind of bound.
    fn has(&self, need: Need) -> bool {
        self.selection.has(if need == Need::Achievability {
            Side::Achievability
        } else {
            Side::Converse
        })
    }
}

/// By how many bits a bound is over the rate, for a search that steers by it. It is positive just
/// when the bound does not fit.
fn shortfall(bound: Option<Bound>, n: usize, rate: f64) -> f64 {
    let Some(bound) = bound else { return f64::INFINITY };
    let over = bound.log2_real() - log2_allowed_codewords(n, rate);
    match fits(bound.log2_codewords(), n, rate) {
        true if over < 0.0 => over,
        false if over > 0.0 => over,
        true => f64::NEG_INFINITY,
        false => f64::INFINITY,
    }
}

/// The values that a search has met, and the first error.
#[derive(Default)]
struct Tried {
    values: HashMap<u64, f64>,
    error: Option<Error>,
}

impl Tried {
    fn at(&mut self, key: u64, evaluate: impl FnOnce() -> Result<f64, Error>) -> f64 {
        progress::step();
        *self.values.entry(key).or_insert_with(|| {
            evaluate().unwrap_or_else(|error| {
                self.error.get_or_insert(error);
                f64::INFINITY
            })
        })
    }

    fn finish(self) -> Result<(), Error> {
        self.error.map_or(Ok(()), Err)
    }
}
