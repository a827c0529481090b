//! `rdfig blocklength`.

use clap::Args;
use rd_core::{BlockLength, Criterion, LengthBracket, Problem, Source, design_length};
use rd_plot::number::plain;
use serde::Serialize;

use super::criterion::{CriterionFlags, CriterionInputs, phrase};
use super::model::{ModelFlags, ModelInputs};
use super::{Calculation, DistortionFlag, RATE, Report, Table, six_digits};
use crate::Failure;
use crate::parse;

#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    allowed: DistortionFlag,
    #[command(flatten)]
    criterion: CriterionFlags,
    /// The rate, in bits per symbol
    #[arg(long, value_name = "R", value_parser = parse::not_negative)]
    rate: f64,
}

#[derive(Serialize)]
pub(crate) struct Answer {
    #[serde(skip)]
    heading: String,
    #[serde(flatten)]
    model: ModelInputs,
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

impl Calculation for Question {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let mut notes = Vec::new();
        let (model, criterion) = (self.model.get(&mut notes)?, self.criterion.get()?);
        let (source, distortion, rate) = (&*model.source, self.allowed.distortion, self.rate);
        let limit = model.limit(distortion, true, &mut notes)?;
        let bracket = source.length_bracket(distortion, criterion, rate)?;
        let found = bracket.achievable_at.map(BlockLength::new).transpose()?;

        // The rate that long blocks tend to. A variable-length code sends nothing when it fails.
        let long_run = limit.map_or(f64::INFINITY, |limit| match criterion {
            Criterion::Variable(epsilon) => (1.0 - epsilon.get()) * limit.rate,
            _ => limit.rate,
        });
        notes.extend(self.remark(source, criterion, bracket, long_run));
        if let Some(n) = found {
            notes.extend(source.left_out(&Problem::new(n, distortion, criterion))?);
        }
        let estimate = match (criterion, limit) {
            (Criterion::Excess(epsilon), Some(limit)) if limit.dispersion.is_finite() => {
                design_length(limit.dispersion, epsilon, rate - limit.rate)
            }
            _ => None,
        };
        if estimate.is_none() {
            let needs = match criterion {
                Criterion::Excess(_) => "a finite V > 0, ε < 1/2 and a rate above R(D)",
                _ => "the excess criterion",
            };
            notes.push(format!("The design rule gives no estimate: it needs {needs}."));
        }
        // Under the Shannon limit there is no reason to think that some longer block would do.
        let has_threshold =
            rate >= long_run || bracket.impossible_below <= source.longest_search(criterion);
        Ok(Answer {
            heading: format!(
                "{} at D = {distortion}, {} and {} {RATE}",
                model.title,
                phrase(criterion),
                plain(rate)
            ),
            distortion: model.echo(distortion, found),
            model: model.inputs,
            criterion: self.criterion.inputs(),
            rate,
            rate_distortion: limit.map(|limit| limit.rate),
            estimate,
            impossible_below: has_threshold.then_some(bracket.impossible_below),
            achievable_at: bracket.achievable_at,
            notes,
        })
    }
}

impl Question {
    /// What the search showed beyond its two numbers, and no more than it showed.
    fn remark(
        &self,
        source: &dyn Source,
        criterion: Criterion,
        bracket: LengthBracket,
        long_run: f64,
    ) -> Option<String> {
        let (distortion, most) = (self.allowed.distortion.get(), source.longest_search(criterion));
        if bracket.achievable_at.is_some() {
            let has_steps =
                source.counts_errors() && criterion != Criterion::Mean && distortion > 0.0;
            let is_lossless_rate = source.as_bernoulli().is_some() && self.rate >= 1.0;
            let reason = if has_steps {
                ": the allowed number of errors, ⌊nD⌋, rises in steps"
            } else {
                ""
            };
            return (!is_lossless_rate).then(|| format!("A longer block need not work{reason}."));
        }
        let shown = if bracket.impossible_below > most {
            format!("The converse rules out every n up to {most}, the limit of the search.")
        } else {
            format!("No code was found up to n = {most}, the limit of the search.")
        };
        let name = match criterion {
            Criterion::Variable(_) => "the limit (1 − ε) R(D)",
            _ => "the Shannon limit R(D)",
        };
        let limit = format!("{name} = {}", six_digits(long_run));
        let outlook = if long_run.is_infinite() {
            "No rate is enough for long blocks. Raise the distortion.".into()
        } else if distortion > source.distortion_range().1 {
            "D is above D_max, so one codeword is enough for a long enough block.".into()
        } else if distortion <= source.distortion_range().0 && distortion > source.cost_range().0 {
            "D is the least mean distortion, which a long block exceeds about half the time.".into()
        } else if self.rate > long_run {
            format!("The rate is above {limit}, so a long enough block works.")
        } else if self.rate < long_run {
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
