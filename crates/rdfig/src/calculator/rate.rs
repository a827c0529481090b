//! `rdfig rate`.

use std::path::PathBuf;

use clap::Args;
use rd_core::{
    Bernoulli, Block, BlockLength, Criterion, Distortion, Limit, Problem, Source, q_inverse,
};
use serde::Serialize;

use super::bounds::Bounds;
use super::criterion::{CriterionFlags, CriterionInputs};
use super::model::{ModelFlags, ModelInputs};
use super::{Calculation, DistortionFlag, RATE, Report, Table, certificate, six_digits};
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
    /// The block length
    #[arg(long, value_parser = |text: &str| parse::length(text, BlockLength::MAX))]
    n: Option<BlockLength>,
    /// Write the proof of a Bernoulli source's tight bounds to this file, as JSON
    #[arg(long, value_name = "FILE", requires = "n")]
    certificate: Option<PathBuf>,
}

#[derive(Serialize)]
pub(crate) struct Answer {
    #[serde(skip)]
    heading: String,
    #[serde(skip)]
    block: Option<(BlockLength, Criterion)>,
    #[serde(flatten)]
    model: ModelInputs,
    distortion: f64,
    #[serde(flatten)]
    criterion: CriterionInputs,
    n: Option<usize>,
    rate_distortion: Option<f64>,
    dispersion: Option<f64>,
    #[serde(flatten)]
    closed_forms: Option<ClosedForms>,
    q_inverse: Option<f64>,
    normal_approximation: Option<f64>,
    type_rate: Option<f64>,
    radius: Option<usize>,
    /// Null if neither is proved.
    code_exists: Option<bool>,
    bounds: Option<Bounds>,
    notes: Vec<String>,
}

/// What a Bernoulli source has beside R(D) and V.
#[derive(Serialize)]
struct ClosedForms {
    entropy: f64,
    slope: f64,
    reproduction_one: f64,
    tilted_zero: f64,
    tilted_one: f64,
    forward_channel: [[f64; 2]; 2],
    backward_channel: [[f64; 2]; 2],
}

impl ClosedForms {
    fn new(source: Bernoulli, distortion: Distortion) -> Self {
        let [tilted_zero, tilted_one] = source.tilted_information(distortion);
        Self {
            entropy: source.entropy(),
            slope: source.slope(distortion).bits(),
            reproduction_one: source.reproduction(distortion)[1],
            tilted_zero,
            tilted_one,
            forward_channel: source.forward_channel(distortion),
            backward_channel: source.backward_channel(distortion),
        }
    }
}

impl Calculation for Question {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let mut notes = Vec::new();
        let (model, distortion) = (self.model.get(&mut notes)?, self.allowed.distortion);
        let (source, block) = (&*model.source, self.criterion.with_length(self.n)?);
        let limit = model.limit(distortion, block.is_some(), &mut notes)?;
        notes.extend(limit.and_then(|limit| self.remark(source, limit)));
        if block.is_none() {
            let flags = self.criterion.block_flags();
            notes.push(format!("The approximations and the bounds need {flags}."));
        }
        let bounded = block.map(|(n, criterion)| self.bounds(source, n, criterion, &mut notes));
        let (bounds, code_exists) = bounded.transpose()?.unzip();

        let share = distortion.share().ok().filter(|_| source.counts_errors());
        let bernoulli = source.as_bernoulli().zip(share);
        let epsilon = block.and_then(|(_, criterion)| criterion.epsilon());
        let finite_limit = limit.filter(|limit| (limit.rate + limit.dispersion).is_finite());
        Ok(Answer {
            heading: format!("{} at distortion D = {distortion}", model.title),
            block,
            distortion: model.echo(distortion, self.n),
            model: model.inputs,
            criterion: self.criterion.inputs(),
            n: self.n.map(BlockLength::get),
            rate_distortion: limit.map(|limit| limit.rate),
            dispersion: limit.map(|limit| limit.dispersion),
            closed_forms: bernoulli.map(|(source, share)| ClosedForms::new(source, share)),
            q_inverse: epsilon.map(q_inverse),
            normal_approximation: (finite_limit.zip(block))
                .map(|(limit, (n, criterion))| limit.approximation(n, criterion)),
            type_rate: match (bernoulli, block) {
                (Some((source, share)), Some((n, Criterion::Excess(epsilon)))) => {
                    Some(source.type_rate(share, n, epsilon))
                }
                _ => None,
            },
            radius: epsilon.and(share).zip(self.n).map(|(share, n)| share.radius(n)),
            code_exists: code_exists.flatten(),
            bounds,
            notes,
        })
    }
}

impl Question {
    /// What is special about this point of the curve.
    fn remark(&self, source: &dyn Source, limit: Limit) -> Option<String> {
        let (distortion, most) = (self.allowed.distortion.get(), source.distortion_range().1);
        if distortion >= most {
            Some(format!(
                "D is not below D_max = {}, so a constant guess meets it on average and R(D) is 0.",
                six_digits(most)
            ))
        } else if limit.rate.is_infinite() {
            Some("R(D) is infinite at D = 0.".into())
        } else if limit.dispersion.is_infinite() {
            Some("V is infinite at the least mean distortion, so there is no approximation.".into())
        } else {
            (distortion == 0.0 && source.as_bernoulli().is_some())
                .then(|| "The slope is infinite at D = 0.".into())
        }
    }

    /// The bounds, and whether a code exists at any rate.
    fn bounds(
        &self,
        source: &dyn Source,
        n: BlockLength,
        criterion: Criterion,
        notes: &mut Vec<String>,
    ) -> Result<(Bounds, Option<bool>), Failure> {
        let classical = match criterion {
            Criterion::Excess(epsilon) => source.as_bernoulli().zip(Some(epsilon)),
            _ => None,
        };
        if let Some((source, epsilon)) = classical.filter(|_| n.get() <= Block::MAX_LENGTH) {
            let share = self.allowed.distortion.share()?;
            let bounds = Block::new(source, n, share, epsilon)?.bounds();
            if let Some(path) = &self.certificate {
                certificate::write(path, (source, n, share, epsilon), &bounds)?;
            }
            return Ok((Bounds::new(&bounds), Some(true)));
        }
        if self.certificate.is_some() {
            return Err(Failure::usage(format!(
                "a certificate proves the tight bounds, which are for a Bernoulli source under the \
                 excess criterion, up to n = {}",
                Block::MAX_LENGTH
            )));
        }
        let bracket = source.bounds(&Problem::new(n, self.allowed.distortion, criterion))?;
        notes.extend(bracket.left_out().map(String::from));
        let code_exists = if bracket.is_impossible() {
            notes.push(
                "No code exists, at any rate: even the best reproduction of each block exceeds \
                 the distortion more often than ε."
                    .into(),
            );
            Some(false)
        } else if bracket.achievability().is_none() {
            notes.push("No code was found, which does not show that none exists.".into());
            None
        } else {
            Some(true)
        };
        let bounds = Bounds::best(&bracket, criterion);
        Ok((if classical.is_some() { bounds.with_pairs_left_out() } else { bounds }, code_exists))
    }
}

impl Report for Answer {
    fn tables(&self) -> Vec<Table> {
        let forms = self.closed_forms.as_ref();
        let mut source = Table::new(&self.heading)
            .quantity("entropy H(p)", forms.map(|forms| forms.entropy), RATE)
            .quantity("rate-distortion R(D)", self.rate_distortion, RATE);
        if let Some(forms) = forms {
            source = source
                .quantity("slope λ", forms.slope, "bits per unit of D")
                .quantity("reproduction Q(1)", forms.reproduction_one, "")
                .quantity("forward P(y=1 | x=0)", forms.forward_channel[0][1], "")
                .quantity("forward P(y=0 | x=1)", forms.forward_channel[1][0], "")
                .quantity("backward P(x≠y | y)", forms.backward_channel[0][1], "")
                .quantity("tilted ȷ(0, D)", forms.tilted_zero, "bits")
                .quantity("tilted ȷ(1, D)", forms.tilted_one, "bits");
        }
        let source = source.quantity("dispersion V", self.dispersion, "bits²");
        [source].into_iter().chain(self.block_table()).collect()
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl Answer {
    fn block_table(&self) -> Option<Table> {
        let (n, criterion) = self.block.map(|(n, criterion)| (n.get(), criterion))?;
        let (kind, approximation) = match criterion {
            Criterion::Excess(_) => (None, "normal approximation"),
            Criterion::Variable(_) => (Some("variable length"), "approximation"),
            _ => (Some("the distortion is met on average"), "approximation"),
        };
        let facts = [
            kind.map(String::from),
            self.radius.map(|radius| format!("radius ⌊nD⌋ = {radius}")),
            criterion.epsilon().map(|epsilon| format!("failure probability ε = {epsilon}")),
            self.q_inverse.map(|quantile| format!("Q⁻¹(ε) = {}", six_digits(quantile))),
        ];
        let facts: Vec<String> = facts.into_iter().flatten().collect();
        let heading = format!("Blocks of n = {n}: {}", facts.join(", "));
        if self.code_exists == Some(false) {
            return Some(Table::new(heading).row(["no code exists"]));
        }
        let mut table = self.bounds.as_ref()?.table(heading);
        for (name, rate) in
            [(approximation, self.normal_approximation), ("type-based rate", self.type_rate)]
        {
            let Some(rate) = rate else { continue };
            table =
                table.row([name, "≈", &format!("{rate:.6}"), &format!("{:.3}", rate * n as f64)]);
        }
        Some(table)
    }
}
