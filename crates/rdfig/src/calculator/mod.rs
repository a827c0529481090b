//! The commands that answer a question, each as a table or as JSON.
//!
//! In JSON, rates are in bits per symbol. What is infinite or does not apply is null, with the
//! reason in `notes`.

pub(crate) mod blocklength;
mod bounds;
mod certificate;
mod channel;
pub(crate) mod codebook;
mod digits;
pub(crate) mod distortion;
pub(crate) mod epsilon;
mod face;
mod model;
pub(crate) mod problem;
pub(crate) mod rate;
pub(crate) mod solve;
pub(crate) mod subject;
mod table;
pub(crate) mod uses;
pub(crate) mod verify;

use clap::Args;
use rd_core::{BlockLength, Epsilon};
use serde::Serialize;

use crate::parse;
use crate::{Failure, console};
use digits::six_digits;
pub use face::Face;
use table::Table;

const RATE: &str = "bits/symbol";

/// A block length and an ε: both, or neither.
#[derive(Args)]
struct BlockFlags {
    /// The allowed probability that a block exceeds the distortion; needs --n
    #[arg(long, value_name = "E", requires = "n", value_parser = parse::share::<Epsilon>)]
    epsilon: Option<Epsilon>,
    /// The block length; needs --epsilon
    #[arg(long, requires = "epsilon", value_parser = |text: &str| parse::length(text, BlockLength::MAX))]
    n: Option<BlockLength>,
}

impl BlockFlags {
    fn get(&self) -> Option<(BlockLength, Epsilon)> {
        self.n.zip(self.epsilon)
    }
}

/// A question that the calculator takes.
pub(crate) trait Calculation {
    type Answer: Report;

    /// Computes the answer, and prints nothing.
    fn answer(&self) -> Result<Self::Answer, Failure>;
}

/// An answer. It serialises to what `--json` prints, with its `notes`.
pub(crate) trait Report: Serialize {
    fn tables(&self) -> Vec<Table>;
    fn notes(&self) -> &[String];

    /// A failure that the answer shows, which the command reports after printing it.
    fn verdict(&self) -> Result<(), Failure> {
        Ok(())
    }
}

/// A question on the command line.
#[derive(Args)]
pub(crate) struct Asked<Q: Args> {
    #[command(flatten)]
    pub(crate) question: Q,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
}

/// Any question that was asked.
pub(crate) trait Answering {
    fn json(&self) -> Result<String, Failure>;
    fn print_answer(&self) -> Result<(), Failure>;
}

impl<Q: Args + Calculation> Answering for Asked<Q> {
    fn json(&self) -> Result<String, Failure> {
        serde_json::to_string(&self.question.answer()?).map_err(Failure::failed)
    }

    fn print_answer(&self) -> Result<(), Failure> {
        let answer = crate::waiting::with_spinner(|| self.question.answer())?;
        if self.json {
            console::print_json(&answer)?;
        } else {
            console::print(&table::text(&answer.tables(), answer.notes()))?;
        }
        answer.verdict()
    }
}
