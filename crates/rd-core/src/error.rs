use crate::Quantity;

/// Why an input was refused, or a computation gave no answer.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number lies outside the range in which it has a meaning, or past a limit.
    #[error("{name} must be {allowed}, not {value}")]
    #[non_exhaustive]
    OutOfRange {
        /// The quantity.
        name: &'static str,
        /// Its range, in words.
        allowed: String,
        /// What was given.
        value: String,
    },
    /// Text is not a decimal or a fraction that can be held exactly.
    #[error("`{0}` is not a number such as 0.1, 1e-3 or 1/3, of at most 28 digits")]
    NotDecimal(String),
    /// A law, a channel or a distortion matrix is malformed.
    #[error("{0}")]
    Malformed(String),
    /// A question lacks a quantity that its answer needs.
    #[error("the question needs a value for `{0}`")]
    Missing(Quantity),
    /// No reproduction is as faithful as was asked.
    #[error("no code reaches distortion {requested}: the least possible is {least}")]
    #[non_exhaustive]
    Unreachable {
        /// The distortion asked for.
        requested: f64,
        /// The least mean distortion of any channel.
        least: f64,
    },
    /// There are no bounds for this source under this criterion.
    #[error(
        "there are no bounds for the {model} under the `{criterion}` criterion: `mean` is covered for the Bernoulli and Gaussian sources, and `variable` only for the Bernoulli source"
    )]
    #[non_exhaustive]
    Uncovered {
        /// The name of the criterion.
        criterion: &'static str,
        /// The name of the source.
        model: &'static str,
    },
    /// There are no bounds for this source over this channel.
    #[error(
        "there are no bounds for the {model} over the {channel}: a Bernoulli source can be sent over bsc or bec, and a Gaussian source over awgn"
    )]
    #[non_exhaustive]
    Unpaired {
        /// The name of the source.
        model: &'static str,
        /// The name of the channel.
        channel: &'static str,
    },
    /// Two results contradict each other. The fault is rdfig's, and neither is given as an answer.
    #[error("internal error: {0}. This is a fault in rdfig; please report it with your input")]
    Internal(String),
    /// The solver stopped short of its tolerance.
    #[error(
        "the solver did not reach its tolerance: after {iterations} steps the duality gap is {gap:e} bit"
    )]
    #[non_exhaustive]
    NotConverged {
        /// The gap that was reached, in bits.
        gap: f64,
        /// The Newton steps taken.
        iterations: usize,
    },
}

impl Error {
    pub(crate) fn out_of_range(
        name: &'static str,
        allowed: impl Into<String>,
        value: impl std::fmt::Debug,
    ) -> Self {
        Self::OutOfRange { name, allowed: allowed.into(), value: format!("{value:?}") }
    }
}
