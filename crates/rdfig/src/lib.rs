//! The config, pipeline and command line of rdfig.
//!
//! [`run`] is the whole command, and [`ask`] gives a calculator's answer without printing it.
//! [`Config`] reads a config without building it, and [`claims`]
//! evaluates the tutorial's statements. The mathematics is in [`rd_core`], the drawing in
//! [`rd_plot`].
//!
//! ```
//! let config = rdfig::Config::built_in();
//! assert!(config.figures().any(|(name, _)| name == "binary_entropy"));
//! ```

mod calculator;
mod claims;
mod cli;
mod config;
mod console;
mod explorer;
mod failure;
mod interrupt;
mod models;
mod parse;
mod pipeline;
mod waiting;

pub use claims::{Claim, claims};
pub use cli::{Defaults, ask, run};
pub use config::Config;
pub use failure::{Diagnostic, Failure};
pub use interrupt::interruptibly;

/// What the Python module needs in order to give the command's answers and figures. It serves that
/// module alone, and may change in any release.
#[doc(hidden)]
pub mod bindings {
    pub use crate::calculator::Face;
    pub use crate::calculator::blocklength::Answer as BlocklengthAnswer;
    pub use crate::calculator::codebook::{Answer as CodebookAnswer, Code, Listing, Request};
    pub use crate::calculator::distortion::Answer as DistortionAnswer;
    pub use crate::calculator::epsilon::Answer as EpsilonAnswer;
    pub use crate::calculator::problem::Posed;
    pub use crate::calculator::rate::Answer as RateAnswer;
    pub use crate::calculator::solve::{Answer as SolveAnswer, Target};
    pub use crate::calculator::subject::{Finite, Matrix, Naming, Subject};
    pub use crate::calculator::uses::Answer as UsesAnswer;
    pub use crate::calculator::verify::Answer as VerifyAnswer;
    pub use crate::config::memory::{Memory, column_keys, every_figure};
    pub use crate::models::named_parameters;

    /// The readers of numbers that are given as text.
    pub mod parse {
        pub use crate::parse::{count, length, not_negative, number, parameter, share};
    }
}
