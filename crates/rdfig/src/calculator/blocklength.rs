//! `rdfig blocklength`.

use clap::Args;
use rd_core::{CriterionKind, Quantity, Side};
use rd_plot::number::plain;
use serde::Serialize;

use super::digits::distortion_as_float;
use super::problem::{CriterionInputs, DistortionFlag, EpsilonFlag, Posed, ProblemFlags};
use super::subject::SourceInputs;
use super::{Calculation, RATE, Report, Table};
use crate::Failure;
use crate::parse;

#[derive(Args)]
pub(crate) struct Flags {
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    allowed: DistortionFlag,
    #[command(flatten)]
    excess: EpsilonFlag,
    /// The rate, in bits per symbol
    #[arg(long, value_name = "R", value_parser = parse::not_negative)]
    rate: f64,
}

/// What `rdfig blocklength` reports.
#[derive(Serialize)]
pub struct Answer {
    #[serde(skip)]
    heading: String,
    #[serde(flatten)]
    source: SourceInputs,
    distortion: f64,
    #[serde(flatten)]
    criterion: CriterionInputs,
    rate: f64,
    rate_distortion: Option<f64>,
    estimate: Option<f64>,
    impossible_below: Option<usize>,
    achievable_at: Option<usize>,
    notes: Vec<String>,
}

impl Calculation for Flags {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let posed = self.problem.pose(Some(self.allowed.distortion), self.excess.epsilon, None)?;
        Answer::new(&posed.with(Quantity::Rate, self.rate)?)
    }
}

impl Answer {
    /// Answers the question.
    pub fn new(posed: &Posed) -> Result<Self, Failure> {
        let Posed { subject, question, .. } = posed;
        let answer = question.find(Quantity::Length)?;
        let (distortion, rate) = (posed.distortion()?, posed.given(Quantity::Rate)?);
        let (estimate, needs) = match question.criterion() {
            CriterionKind::Excess => {
                (answer.approximation(), "a finite V > 0, ε < 1/2 and a rate above R(D)")
            }
            _ => (None, "the excess criterion"),
        };
        let why_none = estimate
            .is_none()
            .then(|| format!("The design rule gives no estimate: it needs {needs}."));
        let [impossible_below, achievable_at] =
            Side::BOTH.map(|side| answer.bounds()?.end(side).map(|n| n as usize));
        let criterion = posed.phrase().unwrap_or_default();
        Ok(Self {
            heading: posed
                .heading(format_args!("D = {distortion}, {criterion} and {} {RATE}", plain(rate))),
            source: subject.inputs.clone(),
            distortion: distortion_as_float(distortion),
            criterion: posed.criterion(),
            rate,
            rate_distortion: answer.limit().map(|limit| limit.rate),
            estimate,
            impossible_below,
            achievable_at,
            notes: posed.notes(&answer, why_none),
        })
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
