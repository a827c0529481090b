//! `rdfig blocklength`.

use clap::Args;
use rd_core::{Block, BlockLength, Epsilon, LengthBracket, design_length, required_length};
use rd_plot::number::plain;
use serde::Serialize;

use super::digits::distortion_as_float;
use super::{Calculation, DistortionFlag, RATE, Report, SourceFlag, Table, six_digits};
use crate::Failure;
use crate::cli::parse;

#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    source: SourceFlag,
    #[command(flatten)]
    allowed: DistortionFlag,
    /// The allowed probability that a block exceeds the distortion
    #[arg(long, value_name = "E", value_parser = parse::share::<Epsilon>)]
    epsilon: Epsilon,
    /// The rate, in bits per symbol
    #[arg(long, value_name = "R", value_parser = parse::not_negative)]
    rate: f64,
}

#[derive(Serialize)]
pub(crate) struct Answer {
    #[serde(skip)]
    heading: String,
    p: f64,
    distortion: f64,
    epsilon: f64,
    rate: f64,
    rate_distortion: f64,
    estimate: Option<f64>,
    impossible_below: Option<usize>,
    achievable_at: Option<usize>,
    notes: Vec<String>,
}

impl Calculation for Question {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let (source, distortion) = (self.source.get(), self.allowed.distortion);
        let Self { epsilon, rate, .. } = *self;
        let limit = source.rate_distortion(distortion);
        let bracket = required_length(source, distortion, epsilon, rate)?;
        let estimate = design_length(source.dispersion(distortion), epsilon, rate - limit);

        let mut notes = Vec::from_iter(self.remark(bracket, limit));
        if estimate.is_none() {
            notes.push(
                "The design rule gives no estimate: it needs V > 0, ε < 1/2 and a rate above R(D)."
                    .into(),
            );
        }
        // Under the Shannon limit there is no reason to think that some longer block would do.
        let has_threshold = rate >= limit || bracket.impossible_below <= Block::MAX_LENGTH;
        let found = bracket.achievable_at.map(BlockLength::new).transpose()?;
        Ok(Answer {
            heading: format!(
                "Bernoulli({}) source at D = {distortion}, ε = {epsilon} and {} {RATE}",
                source.p(),
                plain(rate)
            ),
            p: source.p().get(),
            distortion: distortion_as_float(distortion, found),
            epsilon: epsilon.get(),
            rate,
            rate_distortion: limit,
            estimate,
            impossible_below: has_threshold.then_some(bracket.impossible_below),
            achievable_at: bracket.achievable_at,
            notes,
        })
    }
}

impl Question {
    /// What the search showed beyond its two numbers, and no more than it showed.
    fn remark(&self, bracket: LengthBracket, shannon_limit: f64) -> Option<String> {
        let (distortion, most) = (self.allowed.distortion.get(), Block::MAX_LENGTH);
        if bracket.achievable_at.is_some() {
            let steps =
                "A longer block need not work: the allowed number of errors, ⌊nD⌋, rises in steps.";
            return (self.rate < 1.0 && distortion > 0.0).then(|| steps.into());
        }
        let shown = if bracket.impossible_below > most {
            format!("The converse rules out every n up to {most}, the limit of the bounds.")
        } else {
            format!("No code was found up to n = {most}, the limit of the bounds.")
        };
        let limit = format!("the Shannon limit R(D) = {}", six_digits(shannon_limit));
        let outlook = if distortion > self.source.get().max_distortion() {
            "D is above D_max, so one codeword is enough for a long enough block.".into()
        } else if self.rate > shannon_limit {
            format!("The rate is above {limit}, so a long enough block works.")
        } else if self.rate < shannon_limit {
            format!(
                "The rate is under {limit}, so all long enough blocks fail too. Raise the rate or the distortion."
            )
        } else {
            format!("The rate is just at {limit}.")
        };
        Some(format!("{shown} {outlook}"))
    }
}

impl Report for Answer {
    fn tables(&self) -> Vec<Table> {
        let length = |n: Option<usize>| n.map(|n| n as f64);
        vec![
            Table::new(&self.heading)
                .quantity("Shannon limit R(D)", self.rate_distortion, RATE)
                .quantity("the design rule's estimate", self.estimate.map(f64::ceil), "symbols")
                .quantity("no code exists below length", length(self.impossible_below), "symbols")
                .quantity("a code exists at length", length(self.achievable_at), "symbols"),
        ]
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}
