//! The config, pipeline and command line of rdfig.
//!
//! [`run`] is the whole command. [`Config`] reads a config without building it, and [`claims`]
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
mod failure;
mod input;
mod pipeline;

pub use claims::{Claim, claims};
pub use cli::{Defaults, run};
pub use config::Config;
pub use failure::{Diagnostic, Failure};
