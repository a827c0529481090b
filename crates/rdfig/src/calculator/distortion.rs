//! `rdfig distortion`.

use clap::Args;
use rd_core::{BlockLength, Epsilon, least_distortion};
use rd_plot::number::plain;
use serde::Serialize;

use super::digits::{radius_as_float, share_of_errors};
use super::{BlockFlags, Calculation, RATE, Report, SourceFlag, Table};
use crate::Failure;
use crate::cli::parse;

#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    source: SourceFlag,
    /// The rate, in bits per symbol
    #[arg(long, value_name = "R", value_parser = parse::not_negative)]
    rate: f64,
    #[command(flatten)]
    block: BlockFlags,
}

#[derive(Serialize)]
pub(crate) struct Answer {
    #[serde(skip)]
    heading: String,
    p: f64,
    epsilon: Option<f64>,
    n: Option<usize>,
    rate: f64,
    lower: Option<f64>,
    upper: Option<f64>,
    lower_radius: Option<usize>,
    upper_radius: Option<usize>,
    shannon_limit: f64,
    notes: Vec<String>,
}

impl Calculation for Question {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let (source, rate, block) = (self.source.get(), self.rate, self.block.get());
        let bracket =
            block.map(|(n, epsilon)| least_distortion(source, n, epsilon, rate)).transpose()?;
        let ends = bracket.zip(self.block.n).map(|(bracket, n)| {
            let radii =
                [bracket.lower, bracket.upper].map(|it| (it * n.get() as f64).round() as usize);
            (radii.into(), radii.map(|radius| radius_as_float(radius, n)).into())
        });
        let (radii, shares) = ends.unzip();
        let ((lower_radius, upper_radius), (lower, upper)) = (radii.unzip(), shares.unzip());
        let shannon_limit = source.distortion_rate(rate);

        let mut notes = Vec::new();
        if block.is_none() {
            notes.push("The bounds for a block need --n and --epsilon.".into());
        } else if upper.is_some_and(|upper: f64| upper < shannon_limit) {
            notes.push("The Shannon limit bounds the mean distortion; a block that may fail ε of the time can beat it.".into());
        }
        let setting = block.map(|(n, epsilon)| format!("n = {}, ε = {epsilon} and ", n.get()));
        Ok(Answer {
            heading: format!(
                "Bernoulli({}) source at {}{} {RATE}",
                source.p(),
                setting.unwrap_or_default(),
                plain(rate)
            ),
            p: source.p().get(),
            epsilon: self.block.epsilon.map(Epsilon::get),
            n: self.block.n.map(BlockLength::get),
            rate,
            lower,
            upper,
            lower_radius,
            upper_radius,
            shannon_limit,
            notes,
        })
    }
}

impl Report for Answer {
    fn tables(&self) -> Vec<Table> {
        let mut table = Table::new(&self.heading);
        for (claim, radius) in [
            ("no code does better than", self.lower_radius),
            ("a code exists with", self.upper_radius),
        ] {
            if let Some((radius, n)) = radius.zip(self.n) {
                let unit = format!("errors/symbol ({radius} in a block)");
                table = table.row([claim, &share_of_errors(radius, n), &unit]);
            }
        }
        vec![table.quantity("Shannon limit D(R)", self.shannon_limit, "errors/symbol")]
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}
