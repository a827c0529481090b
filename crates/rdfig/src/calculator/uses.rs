//! `rdfig uses`.

use clap::Args;
use rd_core::{Channel, Quantity, Side};
use serde::Serialize;

use super::channel::{CHANNEL_HELP, OverChannel};
use super::digits::distortion_as_float;
use super::problem::{
    CriterionInputs, DistortionFlag, EpsilonFlag, LengthFlag, Posed, ProblemFlags,
};
use super::subject::SourceInputs;
use super::{Calculation, Report, Table};
use crate::Failure;

#[derive(Args)]
pub(crate) struct Flags {
    #[command(flatten)]
    problem: ProblemFlags,
    #[arg(long, value_name = "C", help = CHANNEL_HELP)]
    channel: Channel,
    #[command(flatten)]
    allowed: DistortionFlag,
    #[command(flatten)]
    excess: EpsilonFlag,
    #[command(flatten)]
    block: LengthFlag,
}

/// What `rdfig uses` reports.
#[derive(Serialize)]
pub struct Answer {
    #[serde(skip)]
    heading: String,
    #[serde(flatten)]
    source: SourceInputs,
    distortion: f64,
    #[serde(flatten)]
    criterion: CriterionInputs,
    n: usize,
    rate_distortion: Option<f64>,
    lower: Option<usize>,
    upper: Option<usize>,
    normal_approximation: Option<f64>,
    shannon_limit: Option<f64>,
    #[serde(flatten)]
    channel: Option<OverChannel<usize>>,
    notes: Vec<String>,
}

impl Calculation for Flags {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let posed =
            self.problem.pose(Some(self.allowed.distortion), self.excess.epsilon, self.block.n)?;
        Answer::new(&posed.with_channel(Some(self.channel)))
    }
}

impl Answer {
    /// Answers the question.
    pub fn new(posed: &Posed) -> Result<Self, Failure> {
        let Posed { subject, question, .. } = posed;
        let answer = question.find(Quantity::Uses)?;
        let (distortion, n) = (posed.distortion()?, posed.given(Quantity::Length)?);
        let [lower, upper] =
            Side::BOTH.map(|side| answer.bounds()?.end(side).map(|uses| uses as usize));
        let [epsilon, channel] = [posed.phrase(), question.channel().map(|it| it.to_string())]
            .map(Option::unwrap_or_default);
        Ok(Self {
            heading: posed
                .heading(format_args!("D = {distortion}, n = {n} and {epsilon}, over {channel}")),
            source: subject.inputs.clone(),
            distortion: distortion_as_float(distortion),
            criterion: posed.criterion(),
            n: n as usize,
            rate_distortion: answer.limit().map(|limit| limit.rate),
            lower,
            upper,
            normal_approximation: answer.approximation(),
            shannon_limit: answer.asymptote(),
            channel: OverChannel::new(posed, &answer, |uses| uses as usize),
            notes: posed.notes(&answer, None),
        })
    }
}

impl Report for Answer {
    fn tables(&self) -> Vec<Table> {
        let count = |uses: Option<usize>| uses.map(|uses| uses as f64);
        let table = Table::new(&self.heading)
            .quantity("no scheme works with fewer than", count(self.lower), "uses")
            .quantity("a scheme works with", count(self.upper), "uses")
            .quantity("approximation", self.normal_approximation, "uses")
            .quantity("Shannon limit n R(D)/C", self.shannon_limit, "uses");
        let schemes = self.channel.as_ref().map(|it| it.table(|uses| uses.to_string()));
        [table].into_iter().chain(schemes).collect()
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}
