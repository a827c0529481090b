//! `rdfig epsilon`.

use clap::Args;
use rd_core::{Quantity, Side};
use serde::Serialize;

use super::channel::{CarrierFlags, OverChannel, carrier};
use super::digits::{Rounding, distortion_as_float, six_digits_outward};
use super::problem::{DistortionFlag, LengthFlag, Posed, ProblemFlags};
use super::subject::SourceInputs;
use super::{Calculation, RATE, Report, Table};
use crate::Failure;

#[derive(Args)]
pub(crate) struct Flags {
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    allowed: DistortionFlag,
    #[command(flatten)]
    block: LengthFlag,
    #[command(flatten)]
    carrier: CarrierFlags,
}

/// What `rdfig epsilon` reports.
#[derive(Serialize)]
pub struct Answer {
    #[serde(skip)]
    heading: String,
    #[serde(flatten)]
    source: SourceInputs,
    distortion: f64,
    criterion: &'static str,
    n: usize,
    rate: Option<f64>,
    rate_distortion: Option<f64>,
    dispersion: Option<f64>,
    lower: Option<f64>,
    upper: Option<f64>,
    normal_approximation: Option<f64>,
    exponent: Option<f64>,
    #[serde(flatten)]
    channel: Option<OverChannel<f64>>,
    notes: Vec<String>,
}

impl Calculation for Flags {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let posed = self.problem.pose(Some(self.allowed.distortion), None, self.block.n)?;
        Answer::new(&self.carrier.add_to(posed)?)
    }
}

impl Answer {
    /// Answers the question.
    pub fn new(posed: &Posed) -> Result<Self, Failure> {
        let Posed { subject, question, .. } = posed;
        let answer = question.find(Quantity::Epsilon)?;
        let (distortion, n) = (posed.distortion()?, posed.given(Quantity::Length)?);
        let [lower, upper] = Side::BOTH.map(|side| answer.bounds()?.end(side));
        let criterion = posed.phrase().map(|phrase| format!(", {phrase}")).unwrap_or_default();
        Ok(Self {
            heading: posed.heading(format_args!(
                "D = {distortion}, n = {n}{criterion} and {}",
                carrier(posed)?
            )),
            source: subject.inputs.clone(),
            distortion: distortion_as_float(distortion),
            criterion: question.criterion().name(),
            n: n as usize,
            rate: question.given(Quantity::Rate),
            rate_distortion: answer.limit().map(|limit| limit.rate),
            dispersion: answer.limit().map(|limit| limit.dispersion),
            lower,
            upper,
            normal_approximation: answer.approximation(),
            exponent: answer.exponent(),
            channel: OverChannel::new(posed, &answer, |end| end),
            notes: posed.notes(&answer, None),
        })
    }
}

impl Report for Answer {
    fn tables(&self) -> Vec<Table> {
        let mut table = Table::new(&self.heading);
        for (claim, end, rounding) in [
            ("no code has a smaller ε than", self.lower, Rounding::Down),
            ("a code exists with ε", self.upper, Rounding::Up),
        ] {
            if let Some(end) = end {
                table = table.row([claim, &six_digits_outward(end, rounding)]);
            }
        }
        let table = table
            .quantity("approximation", self.normal_approximation, "")
            .quantity("Marton's exponent", self.exponent, RATE)
            .quantity("Shannon limit R(D)", self.rate_distortion, RATE);
        let schemes =
            self.channel.as_ref().map(|it| it.table(|end| six_digits_outward(end, Rounding::Up)));
        [table].into_iter().chain(schemes).collect()
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}
