//! Bounds on M*(n, D, ε), the fewest codewords that keep a block within distortion D with
//! probability 1 − ε.
//!
//! Inside this module the rarer symbol is called 1, so p ≤ ½; certificates are mirrored on the
//! way out. A weight is a number of ones: k for a source word, t for a codeword.

mod achievability;
mod bound;
mod classical;
mod converse;
mod design;
mod random_code;
mod space;
mod window;

pub use bound::{Bound, Certified};
pub use design::{DistortionBracket, LengthBracket, least_distortion, required_length};

use crate::tails::Factorials;
use crate::{Bernoulli, BlockLength, Distortion, Epsilon, Error};
use space::Space;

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
    /// The longest block for the classical bounds.
    pub const MAX_LENGTH: usize = 1_000_000;
    /// The longest block for the tight bounds.
    pub const MAX_TIGHT_LENGTH: usize = 100_000;

    /// # Errors
    /// If `n` is above [`Self::MAX_LENGTH`].
    pub fn new(
        source: Bernoulli,
        n: BlockLength,
        distortion: Distortion,
        epsilon: Epsilon,
    ) -> Result<Self, Error> {
        let radius = distortion.radius(n.at_most(Self::MAX_LENGTH)?);
        Ok(Self { source, n: n.get(), radius, distortion: distortion.get(), epsilon })
    }

    fn with_radius(source: Bernoulli, n: usize, radius: usize, epsilon: Epsilon) -> Self {
        Self { source, n, radius: radius.min(n), distortion: radius as f64 / n as f64, epsilon }
    }

    /// The sphere-covering converse of V. Kostina and S. Verdú, *Fixed-length lossy compression in
    /// the finite blocklength regime* (2012): the likeliest words of mass 1 − ε, over the volume
    /// of a ball.
    pub fn classical_converse(&self) -> Bound {
        let ln_size = classical::converse(&self.space(Factorials::default()));
        Bound::new(self.n, ln_size, "sphere covering")
    }

    /// Their random-coding bound, with codewords drawn i.i.d. from the optimal reproduction law.
    /// From D_max on that law is degenerate, and the best i.i.d. law is searched for.
    pub fn classical_achievability(&self) -> Bound {
        let (ln_size, _) =
            classical::achievability(&self.space(Factorials::default()), self.distortion);
        Bound::new(self.n, ln_size, "random code of independent bits")
    }

    /// The weighted covering converse, with the weights u that prove it. It is never below the
    /// classical converse.
    ///
    /// # Errors
    /// If the block is longer than [`Self::MAX_TIGHT_LENGTH`].
    pub fn tight_converse(&self) -> Result<Certified, Error> {
        self.certify("weighted covering", converse::tight)
    }

    /// The random-coding bound for the best law w of a codeword's weight, with that law. It is
    /// never above the classical achievability.
    ///
    /// # Errors
    /// If the block is longer than [`Self::MAX_TIGHT_LENGTH`].
    pub fn tight_achievability(&self) -> Result<Certified, Error> {
        self.certify("random code", |space| achievability::tight(space, self.distortion))
    }

    fn certify(
        &self,
        method: &'static str,
        prove: impl FnOnce(&Space) -> (f64, Weights),
    ) -> Result<Certified, Error> {
        BlockLength::new(self.n)?.at_most(Self::MAX_TIGHT_LENGTH)?;
        let (ln_size, weights) = prove(&self.space(Factorials::up_to(self.n)));
        let ones = |rare: usize| if self.source.ones_are_likelier() { self.n - rare } else { rare };
        let certificate = weights.into_iter().map(|(rare, value)| (ones(rare), value)).collect();
        Ok(Certified::new(Bound::new(self.n, ln_size, method), certificate))
    }

    fn space(&self, factorials: Factorials) -> Space {
        Space::new(
            factorials,
            self.n,
            self.radius,
            self.source.max_distortion(),
            self.epsilon.get(),
        )
    }
}

/// A positive value for some weights; the others have 0.
type Weights = std::collections::BTreeMap<usize, f64>;
