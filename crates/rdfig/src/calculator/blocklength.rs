//! `rdfig blocklength`.

use clap::Args;
use rd_core::{Block, design_length, required_length};
use serde::Serialize;

use super::{DistortionFlag, OutputFlag, RATE, SourceFlag, Table, TargetFlags, six_digits};
use crate::Failure;

#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    source: SourceFlag,
    #[command(flatten)]
    allowed: DistortionFlag,
    #[command(flatten)]
    target: TargetFlags,
    #[command(flatten)]
    output: OutputFlag,
}

#[derive(Serialize)]
struct Answer {
    p: f64,
    distortion: f64,
    epsilon: f64,
    rate: f64,
    rate_distortion: f64,
    estimate: Option<f64>,
    impossible_below: Option<usize>,
    achievable_at: Option<usize>,
}

impl Question {
    pub(crate) fn answer(&self) -> Result<(), Failure> {
        let (source, distortion, TargetFlags { epsilon, rate }) =
            (self.source.get(), self.allowed.distortion, &self.target);
        let (limit, dispersion, most) =
            (source.rate_distortion(distortion), source.dispersion(distortion), Block::MAX_LENGTH);
        let bracket = required_length(source, distortion, *epsilon, *rate)?;
        let estimate = design_length(dispersion, *epsilon, rate - limit);
        let out_of_reach = *rate <= limit && bracket.impossible_below > most;

        let mut notes = Vec::new();
        if out_of_reach {
            notes.push(format!(
                "This rate cannot be reached: it is not above the Shannon limit R(D) = {}, which long blocks only approach, \
                 and the converse rules out every n up to {most}. Raise the rate or the distortion.",
                six_digits(limit)
            ));
        } else if bracket.achievable_at.is_none() {
            notes.push(format!("No code was found up to n = {most}, the limit of the bounds."));
        } else if *rate < 1.0 && distortion.get() > 0.0 {
            notes.push(
                "A longer block need not work: the allowed number of errors, ⌊nD⌋, rises in steps."
                    .into(),
            );
        }
        if estimate.is_none() {
            notes.push(
                "The design rule gives no estimate: it needs V > 0, ε < 1/2 and a rate above R(D)."
                    .into(),
            );
        }
        let answer = Answer {
            p: source.p().get(),
            distortion: distortion.get(),
            epsilon: epsilon.get(),
            rate: *rate,
            rate_distortion: limit,
            estimate,
            impossible_below: (!out_of_reach).then_some(bracket.impossible_below),
            achievable_at: bracket.achievable_at,
        };
        self.output.print(&answer, &notes, describe)
    }
}

fn describe(answer: &Answer) -> Vec<Table> {
    let [p, distortion, epsilon, rate] =
        [answer.p, answer.distortion, answer.epsilon, answer.rate].map(six_digits);
    let length = |n: Option<usize>| n.map(|n| n as f64);
    vec![
        Table::new(format!(
            "Bernoulli({p}) source at D = {distortion}, ε = {epsilon} and {rate} {RATE}"
        ))
        .quantity("Shannon limit R(D)", answer.rate_distortion, RATE)
        .quantity("the design rule's estimate", answer.estimate.map(f64::ceil), "symbols")
        .quantity("no code exists below length", length(answer.impossible_below), "symbols")
        .quantity("a code exists at length", length(answer.achievable_at), "symbols"),
    ]
}
