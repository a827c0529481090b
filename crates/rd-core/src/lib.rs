//! Rate-distortion theory at finite block length.
//!
//! Rates and information are in bits. A slope is a [`Slope`], which names its unit. Inputs are
//! checked once, when a [`Probability`], [`Distortion`], [`Epsilon`] or [`BlockLength`] is made.
//!
//! | to find | use |
//! |---|---|
//! | R(D), test channels, ȷ, V, the normal approximation | [`Bernoulli`] |
//! | bounds on the size of the best code of length n | [`Block`] |
//! | the length or distortion that a rate allows | [`required_length`], [`least_distortion`] |
//! | real codes for short blocks: named, given or searched for | [`Codebook`] |
//! | R(D), ȷ and V for any finite source | [`FiniteSource`] |
//! | R(D), V and the best bounds for any source and [`Criterion`] | [`Source`] |
//!
//! ```
//! use rd_core::{Bernoulli, Block, BlockLength, Distortion, Epsilon, Probability};
//!
//! let source = Bernoulli::new(Probability::new(0.3)?);
//! let distortion = Distortion::new(0.1)?;
//! assert!((source.rate_distortion(distortion) - 0.4123).abs() < 1e-4);
//!
//! // The best code for 100 symbols that fails one time in ten needs 48 or 49 bits.
//! let block = Block::new(source, BlockLength::new(100)?, distortion, Epsilon::new(0.1)?)?;
//! assert!(block.tight_converse()?.bound().log2_codewords() > 48.1);
//! assert!(block.tight_achievability()?.bound().log2_codewords() < 49.1);
//! # Ok::<(), rd_core::Error>(())
//! ```
//!
//! The notation follows B. Krishnamachari, *Finite Block Length Rate-Distortion Theory for the
//! Bernoulli Source with Hamming Distortion: A Tutorial* (2026).

mod approximation;
mod error;
mod information;
mod interrupt;
mod lemmas;
mod numeric;
mod problem;
mod progress;
mod quantity;
mod source;

pub use approximation::{design_length, normal_approximation, q_inverse};
pub use error::Error;
pub use information::{binary_entropy, entropy, mutual_information};
pub use interrupt::Interrupt;
pub use problem::{
    Bound, Bracket, Certified, Criterion, CriterionKind, DistortionBracket, DistortionLevel,
    LengthBracket, Limit, Method, Problem, Selection, Side,
};
pub use progress::steps_taken;
pub use quantity::{BlockLength, Distortion, Epsilon, Probability, Slope};
pub use source::{
    Bernoulli, Block, BlockBounds, Codebook, Encoding, Erased, FiniteSource, Gaussian, Iterate,
    MeanDistortion, Model, NamedCode, Number, Parameter, Solution, Source, Uniform,
    least_distortion, required_length,
};
