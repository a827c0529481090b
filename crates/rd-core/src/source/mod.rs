//! Sources, and the one trait through which each is asked.
//!
//! To add a source, implement [`Source`] in a file here: give its R(D) and V, hand its classes of
//! words to the lemmas of [`crate::lemmas`], and declare its [`Model`]. Then list that in
//! [`Model::NAMED`]. The searches, the calculator and the figures ask for nothing else.

mod bernoulli;
mod erased;
mod finite;
mod gaussian;
mod model;
pub(crate) mod search;
mod uniform;

use std::fmt;

pub(crate) use bernoulli::Balls;
pub use bernoulli::{
    Bernoulli, Block, BlockBounds, Codebook, Encoding, MeanDistortion, NamedCode, least_distortion,
    required_length,
};
pub use erased::Erased;
pub use finite::{FiniteSource, Iterate, Solution};
pub use gaussian::Gaussian;
pub use model::{Model, Number, Parameter};
pub use uniform::Uniform;

use crate::problem::{
    Bracket, Criterion, CriterionKind, DistortionLevel, Limit, Method, Need, ONE_CODEWORD, Problem,
    Side,
};
use crate::{BlockLength, DistortionBracket, Epsilon, Error, LengthBracket};

impl Model {
    /// The sources that are chosen by `p` alone.
    pub const BERNOULLI: &Self = &bernoulli::MODEL;
    /// The models that are chosen by name.
    pub const NAMED: &[&Self] = &[&gaussian::MODEL, &erased::MODEL, &uniform::MODEL];

    /// The one of [`Self::NAMED`] that has this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::NAMED.iter().copied().find(|model| model.name() == name)
    }
}

type AlongLengths<'a> = Box<dyn Fn(&Problem) -> Result<Bracket, Error> + 'a>;

/// A memoryless source with its measure of distortion.
///
/// ```
/// use rd_core::{BlockLength, Criterion, DistortionLevel, Epsilon, Gaussian, Problem, Source};
///
/// let (source, distortion) = (Gaussian::new(1.0)?, DistortionLevel::new(0.25)?);
/// assert_eq!(source.limit(distortion)?.rate, 1.0);
///
/// // The best code for 1000 samples that fails one time in ten needs 1044 or 1045 bits.
/// let criterion = Criterion::Excess(Epsilon::new(0.1)?);
/// let bracket = source.bounds(&Problem::new(BlockLength::new(1000)?, distortion, criterion))?;
/// assert!(bracket.converse().is_some_and(|bound| bound.log2_codewords() > 1044.1));
/// assert!(bracket.achievability().is_some_and(|bound| bound.log2_codewords() < 1044.8));
/// # Ok::<(), rd_core::Error>(())
/// ```
pub trait Source: fmt::Debug + Send + Sync {
    /// What a message calls it, such as "Gaussian source".
    fn name(&self) -> &'static str;

    /// Its model and the values of that model's parameters, if it has one.
    fn declaration(&self) -> Option<(&'static Model, Vec<Number>)> {
        None
    }

    /// The least mean distortion of any code, and D_max, from which on the rate is 0. D_max is
    /// infinite if the rate never is.
    fn distortion_range(&self) -> (f64, f64);

    /// R(D) and V(D). At the least distortion either may be infinite.
    ///
    /// # Errors
    /// [`Error::Unreachable`] below the least distortion; others if the level has no meaning for
    /// the source, or a solver fails.
    fn limit(&self, distortion: DistortionLevel) -> Result<Limit, Error>;

    /// The best bounds on the least rate. Each is a theorem, and errs on the safe side. Where a
    /// block is too long for some of them, the others are given.
    ///
    /// # Errors
    /// [`Error::Uncovered`] if there are none for this criterion; others if the level has no
    /// meaning for the source.
    fn bounds(&self, problem: &Problem) -> Result<Bracket, Error>;

    /// The methods by which [`Self::bounds`] may prove a bound under this criterion. There are none
    /// if the source has no bounds under it.
    fn methods(&self, _criterion: CriterionKind) -> &'static [Method] {
        &[]
    }

    /// What [`Bracket::left_out`] would say of the problem, without the work of the bounds.
    ///
    /// # Errors
    /// As [`Self::bounds`].
    fn left_out(&self, problem: &Problem) -> Result<Option<String>, Error> {
        let quick = Problem { need: Need::QuickConverse, ..*problem };
        Ok(self.bounds(&quick)?.left_out().map(String::from))
    }

    /// The longest block at which [`Self::length_bracket`] looks.
    fn longest_search(&self, criterion: Criterion) -> usize;

    /// Whether the distortion of a block is its number of wrong symbols.
    fn counts_errors(&self) -> bool {
        self.distortion_step() == Some(1.0)
    }

    /// A number of which every block's total distortion is a whole multiple, if there is one.
    fn distortion_step(&self) -> Option<f64>;

    /// The least and the greatest distortion of one symbol, forbidden pairs aside.
    fn cost_range(&self) -> (f64, f64) {
        (0.0, 1.0)
    }

    /// The Bernoulli source that this one is, if it is one.
    fn as_bernoulli(&self) -> Option<Bernoulli> {
        None
    }

    /// D(R), the inverse of R(D): the least mean distortion at `rate` bits per symbol.
    ///
    /// # Errors
    /// If `rate` is negative or not finite, or a solver fails.
    fn distortion_limit(&self, rate: f64) -> Result<f64, Error> {
        search::distortion_limit(self, rate)
    }

    /// Marton's exponent in bits per symbol, if it has a closed form: for long blocks at `rate`, the
    /// least ε falls as 2 to minus n times this. It is 0 up to R(D), and infinite if ε can be 0.
    fn exponent(&self, _distortion: DistortionLevel, _rate: f64) -> Option<f64> {
        None
    }

    /// Brackets the shortest block with which `rate` bits per symbol meet the distortion.
    ///
    /// # Errors
    /// If `rate` is negative or not finite, or as [`Self::bounds`].
    fn length_bracket(
        &self,
        distortion: DistortionLevel,
        criterion: Criterion,
        rate: f64,
    ) -> Result<LengthBracket, Error> {
        search::length_bracket(search::Asked::best(self, criterion), distortion, rate)
    }

    /// [`Self::bounds`] for a search that asks about this problem at many lengths. A source may
    /// share work between them.
    ///
    /// # Errors
    /// As [`Self::bounds`].
    #[doc(hidden)]
    fn along_lengths(&self, _problem: &Problem) -> Result<AlongLengths<'_>, Error> {
        Ok(Box::new(|problem| self.bounds(problem)))
    }

    /// Brackets the least distortion of blocks of length `n` at `rate` bits per symbol. The upper
    /// end is infinite if no code was found.
    ///
    /// # Errors
    /// If `rate` is negative or not finite, or as [`Self::bounds`].
    fn distortion_bracket(
        &self,
        n: BlockLength,
        criterion: Criterion,
        rate: f64,
    ) -> Result<DistortionBracket, Error> {
        search::distortion_bracket(search::Asked::best(self, criterion), n, rate)
    }
}

/// The ε of a problem, for a source that has bounds under the excess criterion alone.
fn excess_only(source: &impl Source, problem: &Problem) -> Result<Epsilon, Error> {
    match problem.criterion {
        Criterion::Excess(epsilon) => Ok(epsilon),
        other => Err(Error::Uncovered { criterion: other.name(), model: source.name() }),
    }
}

/// The methods of such a source.
fn if_excess(criterion: CriterionKind, methods: &'static [Method]) -> &'static [Method] {
    if criterion == CriterionKind::Excess { methods } else { &[] }
}
