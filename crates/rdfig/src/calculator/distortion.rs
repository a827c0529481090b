//! `rdfig distortion`.

use clap::Args;
use rd_core::{BlockLength, Criterion, DistortionBracket, DistortionLevel, Problem};
use rd_plot::number::plain;
use serde::Serialize;

use super::criterion::{CriterionFlags, CriterionInputs, phrase};
use super::digits::{Rounding, radius_as_float, share_of_errors, six_digits_outward};
use super::model::{ModelFlags, ModelInputs};
use super::{Calculation, RATE, Report, Table};
use crate::Failure;
use crate::parse;

#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    model: ModelFlags,
    /// The rate, in bits per symbol
    #[arg(long, value_name = "R", value_parser = parse::not_negative)]
    rate: f64,
    #[command(flatten)]
    criterion: CriterionFlags,
    /// The block length
    #[arg(long, value_parser = |text: &str| parse::length(text, BlockLength::MAX))]
    n: Option<BlockLength>,
}

#[derive(Serialize)]
pub(crate) struct Answer {
    #[serde(skip)]
    heading: String,
    #[serde(skip)]
    unit: &'static str,
    #[serde(flatten)]
    model: ModelInputs,
    #[serde(flatten)]
    criterion: CriterionInputs,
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
        let mut notes = Vec::new();
        let (model, block) = (self.model.get(&mut notes)?, self.criterion.with_length(self.n)?);
        let (source, rate) = (&*model.source, self.rate);
        let shannon_limit = source.distortion_limit(rate)?;
        let mut ends = [None; 2];
        if let Some((n, criterion)) = block {
            let bracket = source.distortion_bracket(n, criterion, rate)?;
            notes.extend(remark(bracket, criterion, shannon_limit).map(String::from));
            ends = [bracket.lower, bracket.upper].map(|end| end.is_finite().then_some(end));
            if let Some(lower) = ends[0].map(DistortionLevel::new).transpose()? {
                notes.extend(source.left_out(&Problem::new(n, lower, criterion))?);
            }
        } else {
            notes.push(format!("The bounds for a block need {}.", self.criterion.block_flags()));
        }
        let counted = block.filter(|block| source.counts_errors() && block.1 != Criterion::Mean);
        let [(lower, lower_radius), (upper, upper_radius)] =
            ends.map(|end| match end.zip(counted) {
                Some((share, (n, _))) => {
                    let radius = (share * n.get() as f64).round() as usize;
                    (Some(radius_as_float(radius, n)), Some(radius))
                }
                None => (end, None),
            });
        let setting =
            block.map(|(n, criterion)| format!("n = {}, {} and ", n.get(), phrase(criterion)));
        Ok(Answer {
            heading: format!(
                "{} at {}{} {RATE}",
                model.title,
                setting.unwrap_or_default(),
                plain(rate)
            ),
            unit: if source.counts_errors() { "errors/symbol" } else { "per symbol" },
            model: model.inputs,
            criterion: self.criterion.inputs(),
            n: self.n.map(BlockLength::get),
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

fn remark(
    bracket: DistortionBracket,
    criterion: Criterion,
    shannon_limit: f64,
) -> Option<&'static str> {
    if bracket.lower.is_infinite() {
        Some(
            "No code of this rate exists, at any distortion: too many reproductions are forbidden.",
        )
    } else if bracket.upper.is_infinite() {
        Some("No code of this rate was found, which does not show that none exists.")
    } else {
        (criterion != Criterion::Mean && bracket.upper < shannon_limit).then_some(
            "The Shannon limit bounds the mean distortion; a block that may fail ε of the time can beat it.",
        )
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
        vec![table.quantity("Shannon limit D(R)", self.shannon_limit, self.unit)]
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}
