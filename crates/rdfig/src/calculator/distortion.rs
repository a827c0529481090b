//! `rdfig distortion`.

use clap::Args;
use rd_core::{Quantity, Side};
use serde::Serialize;

use super::channel::{CarrierFlags, OverChannel, carrier};
use super::digits::{Rounding, share_as_float, share_of_errors, six_digits_outward};
use super::problem::{CriterionInputs, EpsilonFlag, LengthFlag, Posed, ProblemFlags};
use super::subject::SourceInputs;
use super::{Calculation, Report, Table};
use crate::Failure;

#[derive(Args)]
pub(crate) struct Flags {
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    carrier: CarrierFlags,
    #[command(flatten)]
    excess: EpsilonFlag,
    #[command(flatten)]
    block: LengthFlag,
}

/// What `rdfig distortion` reports.
#[derive(Serialize)]
pub struct Answer {
    #[serde(skip)]
    heading: String,
    #[serde(skip)]
    unit: &'static str,
    #[serde(flatten)]
    source: SourceInputs,
    #[serde(flatten)]
    criterion: CriterionInputs,
    n: Option<usize>,
    rate: Option<f64>,
    lower: Option<f64>,
    upper: Option<f64>,
    lower_radius: Option<usize>,
    upper_radius: Option<usize>,
    normal_approximation: Option<f64>,
    shannon_limit: Option<f64>,
    #[serde(flatten)]
    channel: Option<OverChannel<f64>>,
    notes: Vec<String>,
}

impl Calculation for Flags {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let posed = self.problem.pose(None, self.excess.epsilon, self.block.n)?;
        Answer::new(&self.carrier.add_to(posed)?)
    }
}

impl Answer {
    /// Answers the question.
    pub fn new(posed: &Posed) -> Result<Self, Failure> {
        let Posed { subject, question, .. } = posed;
        let (source, n) = (question.source(), question.length().map(|n| n.get()));
        let lacking = posed.without_block()?;
        let answer = question.find(Quantity::Distortion)?;
        let counted = question
            .length()
            .filter(|_| source.counts_errors() && question.criterion().has_epsilon());
        let as_float = |end: f64| counted.map_or(end, |n| share_as_float(end, n));
        let [lower, upper] = Side::BOTH.map(|side| answer.bounds()?.end(side).map(as_float));
        let radius = |share: Option<f64>| Some((share? * counted?.get() as f64).round() as usize);
        let setting =
            n.zip(posed.phrase()).map(|(n, criterion)| format!("n = {n}, {criterion} and "));
        Ok(Self {
            heading: posed.heading(format_args!(
                "{}{}",
                setting.unwrap_or_default(),
                carrier(posed)?
            )),
            unit: if source.counts_errors() { "errors/symbol" } else { "per symbol" },
            source: subject.inputs.clone(),
            criterion: posed.criterion(),
            n,
            rate: question.given(Quantity::Rate),
            lower,
            upper,
            lower_radius: radius(lower),
            upper_radius: radius(upper),
            normal_approximation: answer.approximation(),
            shannon_limit: match question.given(Quantity::Rate) {
                Some(rate) => Some(source.distortion_limit(rate)?),
                None => answer.asymptote(),
            },
            channel: OverChannel::new(posed, &answer, as_float),
            notes: posed.notes(
                &answer,
                lacking.map(|flags| format!("The bounds for a block need {flags}.")),
            ),
        })
    }
}

impl Report for Answer {
    fn tables(&self) -> Vec<Table> {
        let mut table = Table::new(&self.heading);
        for (claim, end, radius, rounding) in [
            ("no code does better than", self.lower, self.lower_radius, Rounding::Down),
            ("a code exists with", self.upper, self.upper_radius, Rounding::Up),
        ] {
            if let Some((radius, n)) = radius.zip(self.n) {
                let unit = format!("{} ({radius} in a block)", self.unit);
                table = table.row([claim, &share_of_errors(radius, n), &unit]);
            } else if let Some(end) = end {
                table = table.row([claim, &six_digits_outward(end, rounding), self.unit]);
            }
        }
        let table = table.quantity("approximation", self.normal_approximation, self.unit);
        let table = table.quantity("Shannon limit D(R)", self.shannon_limit, self.unit);
        let schemes =
            self.channel.as_ref().map(|it| it.table(|end| six_digits_outward(end, Rounding::Up)));
        [table].into_iter().chain(schemes).collect()
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}
