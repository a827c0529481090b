//! The inputs of the theory, each checked once.

mod fraction;

use std::f64::consts::LN_2;
use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

use crate::Error;
use fraction::Fraction;

/// A probability, from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Probability {
    exact: Fraction,
    complement: f64,
}

impl Probability {
    /// Takes `value` as the shortest decimal that rounds to it.
    ///
    /// # Errors
    /// If `value` is not from 0 to 1.
    pub fn new(value: f64) -> Result<Self, Error> {
        Fraction::from_f64("a probability", value).map(Self::from_exact)
    }

    fn from_exact(exact: Fraction) -> Self {
        Self { exact, complement: exact.complement() }
    }

    /// The value.
    pub fn get(self) -> f64 {
        self.exact.get()
    }

    /// One minus the value, subtracted exactly: the complement of 0.7 is 0.3.
    pub fn complement(self) -> f64 {
        self.complement
    }

    pub(crate) fn ratio(self) -> (BigUint, BigUint) {
        self.exact.ratio()
    }
}

/// A Hamming distortion: the share of symbols that may be wrong, held exactly.
///
/// Like a [`Probability`] or an [`Epsilon`], it parses from a decimal or a fraction, such as `0.1` or
/// `1/3`, and prints as text that parses back to it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Distortion(Fraction);

impl Distortion {
    /// Takes `value` as the shortest decimal that rounds to it.
    ///
    /// # Errors
    /// If `value` is not from 0 to 1.
    pub fn new(value: f64) -> Result<Self, Error> {
        Fraction::from_f64("the distortion", value).map(Self)
    }

    /// The value.
    pub fn get(self) -> f64 {
        self.0.get()
    }

    /// The number of errors allowed in a block, ⌊nD⌋. A float that is under k/n by only a few last
    /// places counts as k/n, since that is what a computed D was meant to be.
    ///
    /// ```
    /// # use rd_core::{BlockLength, Distortion};
    /// assert_eq!(Distortion::new(0.29)?.radius(BlockLength::new(100)?), 29);
    /// assert_eq!(Distortion::new(0.09999999999999999)?.radius(BlockLength::new(100)?), 10);
    /// assert_eq!(Distortion::new(0.0999999999999)?.radius(BlockLength::new(100)?), 9);
    /// # Ok::<(), rd_core::Error>(())
    /// ```
    pub fn radius(self, n: BlockLength) -> usize {
        /// The relative error of a float after a dozen operations.
        const FLOAT_ERROR: f64 = 16.0 * f64::EPSILON;
        let floor = self.0.floor_times(n.get());
        let is_just_short = n.get() as f64 * self.get() >= (floor + 1) as f64 * (1.0 - FLOAT_ERROR);
        floor + usize::from(is_just_short && self.0.is_float())
    }

    /// The fraction k/n that [`Self::radius`] takes this distortion for, if that is not the
    /// distortion itself.
    pub fn rounded_up(self, n: BlockLength) -> Option<Self> {
        let radius = self.radius(n);
        let is_rounded = radius > self.0.floor_times(n.get());
        is_rounded.then(|| format!("{radius}/{}", n.get()).parse().ok())?
    }

    /// The shortest block that allows `radius` errors, ⌈r/D⌉, if there is one.
    pub fn shortest_block(self, radius: usize) -> Option<BlockLength> {
        let n = if radius == 0 { 1 } else { self.0.ceil_quotient(radius)? };
        let shorter =
            BlockLength::new(n - 1).ok().filter(|&shorter| self.radius(shorter) >= radius);
        shorter.or(BlockLength::new(n).ok())
    }
}

/// The allowed probability that a block exceeds its distortion.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Epsilon(Probability);

impl Epsilon {
    /// The least value.
    pub const MIN: f64 = 1e-300;
    /// The greatest value.
    pub const MAX: f64 = 0.999_999;

    /// Takes `value` as the shortest decimal that rounds to it.
    ///
    /// # Errors
    /// If `value` is not from [`Self::MIN`] to [`Self::MAX`].
    pub fn new(value: f64) -> Result<Self, Error> {
        if !(Self::MIN..=Self::MAX).contains(&value) {
            let allowed = format!("from {:e} to {}", Self::MIN, Self::MAX);
            return Err(Error::out_of_range("epsilon", allowed, value));
        }
        Probability::new(value).map(Self)
    }

    /// The value.
    pub fn get(self) -> f64 {
        self.0.get()
    }

    pub(crate) fn complement(self) -> f64 {
        self.0.complement()
    }

    pub(crate) fn ratio(self) -> (BigUint, BigUint) {
        self.0.ratio()
    }
}

/// The number of symbols in a block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockLength(usize);

impl BlockLength {
    /// The greatest value.
    pub const MAX: usize = 1_000_000_000;
    /// The longest block for which a sum over all weights is taken.
    pub(crate) const MAX_SUMMED: usize = 1_000_000;

    /// # Errors
    /// If `n` is not from 1 to [`Self::MAX`].
    pub fn new(n: usize) -> Result<Self, Error> {
        Self(n).at_most(Self::MAX)
    }

    /// The value.
    pub fn get(self) -> usize {
        self.0
    }

    pub(crate) fn whole(n: f64) -> Result<Self, Error> {
        if n.fract() == 0.0 && (1.0..=Self::MAX as f64).contains(&n) {
            return Ok(Self(n as usize));
        }
        Err(Error::out_of_range(
            "the block length",
            format!("a whole number from 1 to {}", Self::MAX),
            n,
        ))
    }

    pub(crate) fn at_most(self, limit: usize) -> Result<Self, Error> {
        if (1..=limit).contains(&self.0) {
            Ok(self)
        } else {
            Err(Error::out_of_range("the block length", format!("from 1 to {limit}"), self.0))
        }
    }
}

/// The steepness −R′(D) of a rate-distortion curve, from 0 to ∞.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Slope(pub(crate) f64);

impl Slope {
    /// # Errors
    /// If `nats` is negative or not a number.
    pub fn from_nats(nats: f64) -> Result<Self, Error> {
        if nats >= 0.0 {
            Ok(Self(nats))
        } else {
            Err(Error::out_of_range("the slope", "0 or more", nats))
        }
    }

    /// In nats per unit of distortion: the s of Blahut-Arimoto.
    pub fn nats(self) -> f64 {
        self.0
    }

    /// In bits per unit of distortion: the multiplier λ.
    pub fn bits(self) -> f64 {
        self.0 / LN_2
    }
}

impl FromStr for Probability {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Fraction::parse("a probability", text).map(Self::from_exact)
    }
}

impl FromStr for Distortion {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Fraction::parse("the distortion", text).map(Self)
    }
}

impl FromStr for Epsilon {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let float = |part: &str| part.trim().parse::<f64>();
        // First, so that the error gives the range of ε and not that of any probability.
        if let (Ok(above), Ok(below)) = (float(above), float(below)) {
            Self::new(above / below)?;
        }
        text.parse().map(Self)
    }
}

impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.exact.fmt(f)
    }
}

impl fmt::Display for Distortion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for Epsilon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
