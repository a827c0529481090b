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
mod parse;
mod pipeline;
mod waiting;

pub use claims::{Claim, claims};
pub use cli::{Defaults, ask, run};
pub use config::Config;
pub use failure::{Diagnostic, Failure};
pub use interrupt::interruptibly;
