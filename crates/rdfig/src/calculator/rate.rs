//! `rdfig rate`.

use std::path::{Path, PathBuf};

use clap::Args;
use rd_core::{Bernoulli, Criterion, CriterionKind, Distortion, Interval, Quantity, q_inverse};
use serde::Serialize;

use super::bounds::{Bounds, NamedBound};
use super::digits::distortion_as_float;
use super::problem::{
    CriterionInputs, DistortionFlag, EpsilonFlag, LengthFlag, Posed, ProblemFlags,
};
use super::subject::SourceInputs;
use super::{Calculation, RATE, Report, Table, certificate, six_digits};
use crate::Failure;

#[derive(Args)]
pub(crate) struct Flags {
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    allowed: DistortionFlag,
    #[command(flatten)]
    excess: EpsilonFlag,
    #[command(flatten)]
    block: LengthFlag,
    /// Also list every bound that applies, by the name that a config's `bounds` takes
    #[arg(long, requires = "n")]
    all: bool,
    /// Write the proof of a Bernoulli source's tight bounds to this file, as JSON
    #[arg(long, value_name = "FILE", requires = "n")]
    certificate: Option<PathBuf>,
}

/// What `rdfig rate` reports.
#[derive(Serialize)]
pub struct Answer {
    #[serde(skip)]
    heading: String,
    #[serde(skip)]
    block: Option<(usize, Criterion)>,
    #[serde(flatten)]
    source: SourceInputs,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    all_bounds: Option<Vec<NamedBound>>,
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

impl Calculation for Flags {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let posed =
            self.problem.pose(Some(self.allowed.distortion), self.excess.epsilon, self.block.n)?;
        Answer::new(&posed, self.all, self.certificate.as_deref())
    }
}

impl Answer {
    /// Answers the question, with every bound that applies if `lists_all`. The proof of the tight
    /// bounds is written to `proof`.
    pub fn new(posed: &Posed, lists_all: bool, proof: Option<&Path>) -> Result<Self, Failure> {
        let written = proof.map(|path| certificate::write(path, &posed.question)).transpose()?;
        let mut answer = Self::find(posed, lists_all)?;
        answer.notes.extend(written.flatten());
        Ok(answer)
    }

    fn find(posed: &Posed, lists_all: bool) -> Result<Self, Failure> {
        let Posed { subject, question, .. } = posed;
        let (source, n, kind) = (question.source(), question.length(), question.criterion());
        let lacking = posed.without_block()?;
        // The fields of the classical and tight pairs are for a Bernoulli source alone.
        let has_pairs = source.as_bernoulli().is_some() && kind == CriterionKind::Excess;
        let pairs = Bounds::PAIRS;
        let asked = if has_pairs && n.is_some() { &pairs[..] } else { &pairs[..1] };
        let answer = question
            .clone()
            .with_bounds(asked.to_vec())
            .with_all_bounds(lists_all)
            .find(Quantity::Rate)?;

        let distortion = posed.distortion()?;
        let share = distortion.share().ok().filter(|_| source.counts_errors());
        let bernoulli = source.as_bernoulli().zip(share);
        let block = n.zip(question.epsilon());
        let exists = |it: &Interval| {
            (it.is_impossible() || it.upper().is_some()).then(|| !it.is_impossible())
        };
        let all =
            || answer.all_bounds().iter().map(|&bound| NamedBound::new(bound, kind)).collect();
        Ok(Self {
            heading: posed.heading(format_args!("distortion D = {distortion}")),
            block: n.map(|n| n.get()).zip(kind.with(question.epsilon())),
            source: subject.inputs.clone(),
            distortion: distortion_as_float(distortion),
            criterion: posed.criterion(),
            n: n.map(|n| n.get()),
            rate_distortion: answer.limit().map(|limit| limit.rate),
            dispersion: answer.limit().map(|limit| limit.dispersion),
            closed_forms: bernoulli.map(|(source, share)| ClosedForms::new(source, share)),
            q_inverse: question.epsilon().map(q_inverse),
            normal_approximation: answer.approximation(),
            type_rate: (bernoulli.zip(block).filter(|_| has_pairs))
                .map(|((source, share), (n, epsilon))| source.type_rate(share, n, epsilon)),
            radius: share.zip(block).map(|(share, (n, _))| share.radius(n)),
            code_exists: answer.bounds().and_then(exists),
            bounds: n.map(|_| Bounds::new(&answer, kind, has_pairs)),
            all_bounds: lists_all.then(all),
            notes: posed.notes(
                &answer,
                lacking.map(|flags| format!("The approximations and the bounds need {flags}.")),
            ),
        })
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
        let all = self.all_bounds.as_deref().filter(|all| !all.is_empty()).map(NamedBound::table);
        [source].into_iter().chain(self.block_table()).chain(all).collect()
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl Answer {
    fn block_table(&self) -> Option<Table> {
        let (n, criterion) = self.block?;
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
