//! Rate-distortion theory at finite block length.
//!
//! Rates and information are in bits. A slope is a [`Slope`], which names its unit. Inputs are
//! checked once, when a [`Probability`], [`Distortion`], [`Epsilon`] or [`BlockLength`] is made.
//!
//! | to find | use |
//! |---|---|
//! | bounds on the rate, distortion, ε or length of the best code, given the others | [`Question`] |
//! | a source to ask about | [`Bernoulli`], [`FiniteSource`], [`Gaussian`], [`Erased`], [`Uniform`] |
//! | test channels, ȷ and the other closed forms | [`Bernoulli`] |
//! | the same for any finite source | [`FiniteSource`] |
//! | the weights that prove a Bernoulli source's tight bounds | [`Block`] |
//! | real codes for short blocks: named, given or searched for | [`Codebook`] |
//!
//! ```
//! use rd_core::{Gaussian, Quantity, Question};
//!
//! let answer = Question::new(Gaussian::new(1.0)?)
//!     .with(Quantity::Distortion, 0.25)?
//!     .with(Quantity::Epsilon, 0.1)?
//!     .with(Quantity::Length, 1000.0)?
//!     .find(Quantity::Rate)?;
//! assert_eq!(answer.asymptote(), Some(1.0));
//!
//! // The best code for 1000 samples that fails one time in ten needs 1044 or 1045 bits.
//! let bounds = answer.bounds().unwrap();
//! assert!(bounds.lower() > Some(1.044) && bounds.upper() < Some(1.045));
//! # Ok::<(), rd_core::Error>(())
//! ```
//!
//! The notation follows B. Krishnamachari, *Finite Block Length Rate-Distortion Theory for the
//! Bernoulli Source with Hamming Distortion: A Tutorial* (2026).

mod approximation;
mod channel;
mod error;
mod information;
mod interrupt;
mod lemmas;
mod numeric;
mod problem;
mod progress;
mod quantity;
mod question;
mod source;
mod unknown;

pub use approximation::{design_length, normal_approximation, q_function, q_inverse};
pub use channel::Channel;
pub use error::Error;
pub use information::{binary_entropy, entropy, mutual_information};
pub use interrupt::Interrupt;
pub use problem::{
    Bound, Bracket, Certified, Criterion, CriterionKind, DistortionBracket, DistortionLevel,
    LengthBracket, Limit, Method, Problem, Selection, Side,
};
pub use progress::{questions_answered, steps_taken};
pub use quantity::{BlockLength, Distortion, Epsilon, Probability, Slope};
pub use question::{Answer, Interval, Question};
pub use source::{
    Bernoulli, Block, BlockBounds, Codebook, Encoding, Erased, FiniteSource, Gaussian, Iterate,
    MeanDistortion, Model, NamedCode, Number, Parameter, Solution, Source, Uniform,
    least_distortion, required_length,
};
pub use unknown::Quantity;
