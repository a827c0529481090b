//! What is asked of a source at one block length, and what it answers.

mod bound;
mod bracket;
mod rate;

use std::fmt;
use std::str::FromStr;

pub use bound::{Bound, Certified};
pub use bracket::{Bracket, DistortionBracket, LengthBracket, Limit};
pub(crate) use rate::{bits, check_rate, fits, log2_allowed_codewords};

use crate::{BlockLength, Distortion, Epsilon, Error};

/// What a code must achieve.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Criterion {
    /// Codewords of one length; a block exceeds the distortion with probability at most ε.
    Excess(Epsilon),
    /// Codewords of one length; the distortion is met on average.
    Mean,
    /// As [`Self::Excess`], but any binary string may be sent, and the rate is its mean length.
    /// There is no prefix condition, and the encoder may randomise.
    Variable(Epsilon),
}

impl Criterion {
    /// `excess`, `mean` or `variable`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Excess(_) => "excess",
            Self::Mean => "mean",
            Self::Variable(_) => "variable",
        }
    }

    /// The probability with which a block may exceed the distortion, if the criterion has one.
    pub fn epsilon(self) -> Option<Epsilon> {
        match self {
            Self::Excess(epsilon) | Self::Variable(epsilon) => Some(epsilon),
            Self::Mean => None,
        }
    }
}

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
        Self { n, distortion, criterion, need: Need::Both }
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

    /// The number of symbols that may be wrong.
    pub(crate) fn radius(&self) -> Result<usize, Error> {
        Ok(self.distortion.share()?.radius(self.n))
    }
}
