//! Bounds on M*(n, D, ε), the fewest codewords that keep a block within distortion D with
//! probability 1 − ε, for a Bernoulli source.
//!
//! Inside this module the rarer symbol is called 1, so p ≤ ½; certificates are mirrored on the
//! way out. A weight is a number of ones: k for a source word, t for a codeword.

mod achievability;
mod balls;
mod best;
mod centres;
mod classical;
mod constructions;
mod converse;
mod coverage;
pub(super) mod excess;
mod fullest_ball;
mod independent;
pub(crate) mod mean;
pub(super) mod methods;
mod misses;
mod patched;
mod perfect;
mod program;
mod random_code;
mod recurrence;
mod space;
pub(crate) mod variable;
mod window;

pub(crate) use balls::Balls;
pub use best::BlockBounds;
pub use mean::MeanDistortion;

use crate::problem::{Bound, Bracket, Certified, Need, Problem};
use crate::{Bernoulli, BlockLength, Distortion, Epsilon, Error};

/// The problem of coding one block, from which the bounds on M*(n, D, ε) are asked.
///
/// Every bound is a theorem about the block, not an approximation, and its rounding errs on the
/// safe side: a converse low, an achievability high.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Block {
    source: Bernoulli,
    n: usize,
    radius: usize,
    /// Only chooses the law of the classical random code.
    distortion: f64,
    epsilon: Epsilon,
}

impl Block {
    /// The longest block that this type takes, and that has a certificate.
    /// [`Source::bounds`](crate::Source::bounds) gives the same bounds for longer ones.
    pub const MAX_LENGTH: usize = BlockLength::MAX_SUMMED;
    /// The longest block for the tight bounds, which reach as far as the others.
    pub const MAX_TIGHT_LENGTH: usize = Self::MAX_LENGTH;

    /// # Errors
    /// If `n` is above [`Self::MAX_LENGTH`].
    pub fn new(
        source: Bernoulli,
        n: BlockLength,
        distortion: Distortion,
        epsilon: Epsilon,
    ) -> Result<Self, Error> {
        Ok(Self::of_any_length(source, n.at_most(Self::MAX_LENGTH)?, distortion, epsilon))
    }

    fn of_any_length(
        source: Bernoulli,
        n: BlockLength,
        distortion: Distortion,
        epsilon: Epsilon,
    ) -> Self {
        Self {
            source,
            n: n.get(),
            radius: distortion.radius(n),
            distortion: distortion.get(),
            epsilon,
        }
    }

    /// The sphere-covering converse of V. Kostina and S. Verdú, *Fixed-length lossy compression in
    /// the finite blocklength regime* (2012): the likeliest words of mass 1 − ε, over the volume
    /// of a ball.
    pub fn classical_converse(&self) -> Bound {
        self.bounds().classical_converse()
    }

    /// Their random-coding bound, with codewords drawn i.i.d. from the optimal reproduction law.
    /// From D_max on that law is degenerate, and the best i.i.d. law is searched for.
    pub fn classical_achievability(&self) -> Bound {
        self.bounds().classical_achievability()
    }

    /// The weighted covering converse, with the weights u that prove it. It is never below the
    /// classical converse.
    ///
    /// # Errors
    /// If the block is longer than [`Self::MAX_TIGHT_LENGTH`].
    pub fn tight_converse(&self) -> Result<Certified, Error> {
        BlockLength::new(self.n)?.at_most(Self::MAX_TIGHT_LENGTH)?;
        Ok(self.bounds().tight_converse())
    }

    /// The random-coding bound for the best law w of a codeword's weight, with that law. It is
    /// never above the classical achievability.
    ///
    /// # Errors
    /// If the block is longer than [`Self::MAX_TIGHT_LENGTH`].
    pub fn tight_achievability(&self) -> Result<Certified, Error> {
        BlockLength::new(self.n)?.at_most(Self::MAX_TIGHT_LENGTH)?;
        Ok(self.bounds().tight_achievability())
    }

    /// The best lower bound that rdfig can prove. It is exact if no error is allowed.
    pub fn best_converse(&self) -> Bound {
        self.bounds().best_converse()
    }

    /// The smallest code that rdfig can show to exist: a plain list, perfect codes, a random code,
    /// or up to n = 16 a searched one. It is exact if no error is allowed, and its rate is never above 1.
    pub fn best_achievability(&self) -> Bound {
        self.bounds().best_achievability()
    }

    /// All the bounds, for a caller who wants more than one.
    pub fn bounds(&self) -> BlockBounds {
        BlockBounds::new(*self)
    }
}

/// A positive value for some weights; the others have 0.
type Weights = std::collections::BTreeMap<usize, f64>;
