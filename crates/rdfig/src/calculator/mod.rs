//! The commands that answer a question, each as a table or as JSON.
//!
//! In JSON, rates are in bits per symbol. What is infinite or does not apply is null, with the
//! reason in `notes`.

pub(crate) mod blocklength;
pub(crate) mod codebook;
pub(crate) mod distortion;
pub(crate) mod rate;
pub(crate) mod solve;
pub(crate) mod verify;

use clap::Args;
use rd_core::{Bernoulli, BlockLength, Distortion, Epsilon, Probability};
use rd_plot::number::{plain, round};
use serde::Serialize;

use crate::cli::parse;
use crate::{Failure, console};

const RATE: &str = "bits/symbol";

#[derive(Args)]
struct SourceFlag {
    /// The probability that a source bit is 1
    #[arg(long, value_parser = parse::share::<Probability>)]
    p: Probability,
}

impl SourceFlag {
    fn get(&self) -> Bernoulli {
        Bernoulli::new(self.p)
    }
}

#[derive(Args)]
struct DistortionFlag {
    /// The share of bits that may be wrong
    #[arg(long, value_name = "D", value_parser = parse::share::<Distortion>)]
    distortion: Distortion,
}

/// The question about a block of finite length and its target rate.
#[derive(Args)]
struct TargetFlags {
    /// The allowed probability that a block exceeds the distortion
    #[arg(long, value_name = "E", value_parser = parse::share::<Epsilon>)]
    epsilon: Epsilon,
    /// The rate, in bits per symbol
    #[arg(long, value_name = "R", value_parser = parse::not_negative)]
    rate: f64,
}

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

#[derive(Args)]
struct OutputFlag {
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
}

impl OutputFlag {
    /// Prints the answer as JSON, or else as the tables that `describe` makes of it, then the notes.
    fn print<T: Serialize>(
        &self,
        answer: &T,
        notes: &[String],
        describe: impl FnOnce(&T) -> Vec<Table>,
    ) -> Result<(), Failure> {
        #[derive(Serialize)]
        struct Noted<'a, T> {
            #[serde(flatten)]
            answer: &'a T,
            notes: &'a [String],
        }
        if self.json {
            return console::print_json(&Noted { answer, notes });
        }
        let tables = describe(answer)
            .into_iter()
            .map(|table| format!("{}\n{}", table.heading, console::table(&table.rows)));
        let notes: String =
            notes.iter().map(|note| console::wrap(&format!("Note: {note}"), 6) + "\n").collect();
        console::print(&tables.chain([notes]).collect::<Vec<_>>().join("\n"))
    }
}

struct Table {
    heading: String,
    rows: Vec<Vec<String>>,
}

impl Table {
    fn new(heading: impl Into<String>) -> Self {
        Self { heading: heading.into(), rows: Vec::new() }
    }

    fn row<S: ToString>(mut self, cells: impl IntoIterator<Item = S>) -> Self {
        self.rows.push(
            [String::new()]
                .into_iter()
                .chain(cells.into_iter().map(|cell| cell.to_string()))
                .collect(),
        );
        self
    }

    /// A named number with its unit, or nothing if there is no number.
    fn quantity(self, name: &str, value: impl Into<Option<f64>>, unit: &str) -> Self {
        match value.into() {
            Some(value) => self.row([name, &six_digits(value), unit]),
            None => self,
        }
    }
}

/// Six significant digits, and every digit before the point.
fn six_digits(value: f64) -> String {
    plain(if value.abs() >= 1e5 { value.round() } else { round(value, 6) })
}
