//! What is asked of a source at one block length, and what it answers.

mod bound;
mod bracket;
mod criterion;
mod method;
mod rate;

use std::fmt;
use std::str::FromStr;

pub use bound::{Bound, Certified};
pub(crate) use bracket::ONE_CODEWORD;
pub use bracket::{Bracket, DistortionBracket, LengthBracket, Limit};
pub use criterion::{Criterion, CriterionKind};
pub(crate) use method::Scope;
pub use method::{Method, Selection, Side};
pub(crate) use rate::{check_rate, fits, log2_allowed_codewords};

use crate::{BlockLength, Distortion, Error};

/// A distortion per symbol, in the source's own measure: any finite number.
///
/// From 0 to 1 it is held exactly, as a [`Distortion`] is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DistortionLevel {
    value: f64,
    share: Option<Distortion>,
}

impl DistortionLevel {
    /// # Errors
    /// If `value` is not finite.
    pub fn new(value: f64) -> Result<Self, Error> {
        if !value.is_finite() {
            return Err(Error::out_of_range("the distortion", "a finite number", value));
        }
        Ok(Self { value: value + 0.0, share: Distortion::new(value).ok() })
    }

    /// The value.
    pub fn get(self) -> f64 {
        self.value
    }

    /// The level as a share of symbols that may be wrong.
    ///
    /// # Errors
    /// If it is not from 0 to 1.
    pub fn share(self) -> Result<Distortion, Error> {
        self.share.map_or_else(|| Distortion::new(self.value), Ok)
    }
}

impl From<Distortion> for DistortionLevel {
    fn from(share: Distortion) -> Self {
        Self { value: share.get(), share: Some(share) }
    }
}

impl FromStr for DistortionLevel {
    type Err = Error;

    /// Reads a decimal, or two of them with a `/` between.
    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse::<Distortion>().map(Self::from).or_else(|error| {
            let (above, below) = text.split_once('/').unwrap_or((text, "1"));
            let float = |part: &str| part.trim().parse::<f64>().ok();
            match float(above).zip(float(below)).map(|(above, below)| above / below) {
                Some(value) if !(0.0..=1.0).contains(&value) => Self::new(value),
                _ => Err(error),
            }
        })
    }
}

impl fmt::Display for DistortionLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.share {
            Some(share) => share.fmt(f),
            None => self.value.fmt(f),
        }
    }
}

/// The problem of coding blocks of one length to a distortion, under a criterion.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Problem {
    pub(crate) n: BlockLength,
    pub(crate) distortion: DistortionLevel,
    pub(crate) criterion: Criterion,
    pub(crate) need: Need,
    pub(crate) scope: Scope,
}

/// The part of the answer that will be read. A source may skip the rest.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Need {
    Both,
    Converse,
    Achievability,
    /// A converse that takes milliseconds: a search asks this hundreds of times.
    QuickConverse,
    /// One that takes microseconds.
    RoughConverse,
}

impl Problem {
    /// The problem, of which both a converse and an achievability are wanted.
    pub fn new(n: BlockLength, distortion: DistortionLevel, criterion: Criterion) -> Self {
        Self { n, distortion, criterion, need: Need::Both, scope: Scope::One(Selection::Best) }
    }

    pub(crate) fn needs_converse(&self) -> bool {
        self.need != Need::Achievability
    }

    pub(crate) fn needs_best_converse(&self) -> bool {
        matches!(self.need, Need::Both | Need::Converse)
    }

    pub(crate) fn needs_achievability(&self) -> bool {
        matches!(self.need, Need::Both | Need::Achievability)
    }

    /// Whether this method's own bound will be read on this side, even if it is not the best.
    pub(crate) fn names(&self, method: Method, side: Side) -> bool {
        let is_needed = match side {
            Side::Converse => self.needs_converse(),
            Side::Achievability => self.needs_achievability(),
        };
        is_needed && method.proves(side) && self.scope.has(method)
    }

    /// The number of symbols that may be wrong.
    pub(crate) fn radius(&self) -> Result<usize, Error> {
        Ok(self.distortion.share()?.radius(self.n))
    }
}
