//! `rdfig rate`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;
use rd_core::{Block, BlockLength, Certified, Distortion, Epsilon, Probability, q_inverse};
use serde::Serialize;

use super::bounds::Bounds;
use super::digits::distortion_as_float;
use super::{BlockFlags, Calculation, DistortionFlag, RATE, Report, SourceFlag, Table, six_digits};
use crate::Failure;

#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    source: SourceFlag,
    #[command(flatten)]
    allowed: DistortionFlag,
    #[command(flatten)]
    block: BlockFlags,
    /// Write the proof of the tight bounds to this file, as JSON
    #[arg(long, value_name = "FILE", requires = "n")]
    certificate: Option<PathBuf>,
}

#[derive(Serialize)]
pub(crate) struct Answer {
    /// The inputs as they were typed, for the headings.
    #[serde(skip)]
    typed: Typed,
    p: f64,
    distortion: f64,
    epsilon: Option<f64>,
    n: Option<usize>,
    entropy: f64,
    rate_distortion: f64,
    slope: f64,
    reproduction_one: f64,
    tilted_zero: f64,
    tilted_one: f64,
    dispersion: f64,
    forward_channel: [[f64; 2]; 2],
    backward_channel: [[f64; 2]; 2],
    q_inverse: Option<f64>,
    normal_approximation: Option<f64>,
    type_rate: Option<f64>,
    radius: Option<usize>,
    bounds: Option<Bounds>,
    notes: Vec<String>,
}

struct Typed {
    p: Probability,
    distortion: Distortion,
    epsilon: Option<Epsilon>,
}

/// The format is in `docs/bounds.md`.
#[derive(Serialize)]
struct Certificate<'a> {
    version: u32,
    p: String,
    distortion: String,
    epsilon: String,
    n: usize,
    log2_codewords: Bracket,
    converse: &'a BTreeMap<usize, f64>,
    achievability: &'a BTreeMap<usize, f64>,
}

#[derive(Serialize)]
struct Bracket {
    at_least: f64,
    at_most: f64,
}

impl Calculation for Question {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let (source, distortion, block) =
            (self.source.get(), self.allowed.distortion, self.block.get());
        let mut notes = Vec::new();
        if distortion.get() >= source.max_distortion() {
            notes.push(format!(
                "D is not below D_max = {}, so a constant guess meets it on average and R(D) is 0.",
                six_digits(source.max_distortion())
            ));
        } else if distortion.get() == 0.0 {
            notes.push("The slope is infinite at D = 0.".into());
        }
        if block.is_none() {
            notes.push("The approximations and the bounds need --n and --epsilon.".into());
        }
        let [tilted_zero, tilted_one] = source.tilted_information(distortion);
        Ok(Answer {
            typed: Typed { p: source.p(), distortion, epsilon: self.block.epsilon },
            p: source.p().get(),
            distortion: distortion_as_float(distortion, self.block.n),
            epsilon: self.block.epsilon.map(Epsilon::get),
            n: self.block.n.map(BlockLength::get),
            entropy: source.entropy(),
            rate_distortion: source.rate_distortion(distortion),
            slope: source.slope(distortion).bits(),
            reproduction_one: source.reproduction(distortion)[1],
            tilted_zero,
            tilted_one,
            dispersion: source.dispersion(distortion),
            forward_channel: source.forward_channel(distortion),
            backward_channel: source.backward_channel(distortion),
            q_inverse: self.block.epsilon.map(q_inverse),
            normal_approximation: block
                .map(|(n, epsilon)| source.normal_approximation(distortion, n, epsilon)),
            type_rate: block.map(|(n, epsilon)| source.type_rate(distortion, n, epsilon)),
            radius: self.block.n.map(|n| distortion.radius(n)),
            bounds: block.map(|(n, epsilon)| self.bounds(n, epsilon, &mut notes)).transpose()?,
            notes,
        })
    }
}

impl Question {
    fn bounds(
        &self,
        n: BlockLength,
        epsilon: Epsilon,
        notes: &mut Vec<String>,
    ) -> Result<Bounds, Failure> {
        let most = Block::MAX_LENGTH;
        if n.get() > most {
            if self.certificate.is_some() {
                return Err(Failure::usage(format!(
                    "a certificate proves the tight bounds, whose limit is n = {most}"
                )));
            }
            notes.push(format!("The bounds are left out: their limit is n = {most}."));
            return Ok(Bounds::default());
        }
        let bounds = Block::new(self.source.get(), n, self.allowed.distortion, epsilon)?.bounds();
        if let Some(path) = &self.certificate {
            self.certify(
                path,
                n,
                epsilon,
                &bounds.tight_converse(),
                &bounds.tight_achievability(),
            )?;
        }
        Ok(Bounds::new(&bounds))
    }

    fn certify(
        &self,
        path: &Path,
        n: BlockLength,
        epsilon: Epsilon,
        converse: &Certified,
        achievability: &Certified,
    ) -> Result<(), Failure> {
        let certificate = Certificate {
            version: 1,
            p: self.source.p.to_string(),
            distortion: self.allowed.distortion.to_string(),
            epsilon: epsilon.to_string(),
            n: n.get(),
            log2_codewords: Bracket {
                at_least: converse.bound().log2_codewords(),
                at_most: achievability.bound().log2_codewords(),
            },
            converse: converse.certificate(),
            achievability: achievability.certificate(),
        };
        let text = serde_json::to_string_pretty(&certificate).map_err(Failure::failed)? + "\n";
        // A link, a pipe or a device is written through, not replaced.
        if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
            return std::fs::write(path, text).map_err(|error| {
                Failure::failed(format!("cannot write {}: {error}", path.display()))
            });
        }
        crate::pipeline::replace(path, text.as_bytes()).map_err(Failure::failed)
    }
}

impl Report for Answer {
    fn tables(&self) -> Vec<Table> {
        let Typed { p, distortion, .. } = self.typed;
        let source = Table::new(format!("Bernoulli({p}) source at distortion D = {distortion}"))
            .quantity("entropy H(p)", self.entropy, RATE)
            .quantity("rate-distortion R(D)", self.rate_distortion, RATE)
            .quantity("slope λ", self.slope, "bits per unit of D")
            .quantity("reproduction Q(1)", self.reproduction_one, "")
            .quantity("forward P(y=1 | x=0)", self.forward_channel[0][1], "")
            .quantity("forward P(y=0 | x=1)", self.forward_channel[1][0], "")
            .quantity("backward P(x≠y | y)", self.backward_channel[0][1], "")
            .quantity("tilted ȷ(0, D)", self.tilted_zero, "bits")
            .quantity("tilted ȷ(1, D)", self.tilted_one, "bits")
            .quantity("dispersion V", self.dispersion, "bits²");
        [source].into_iter().chain(self.block_table()).collect()
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl Answer {
    fn block_table(&self) -> Option<Table> {
        let (n, radius, epsilon) = (self.n?, self.radius?, self.typed.epsilon?);
        let heading = format!(
            "Blocks of n = {n}: radius ⌊nD⌋ = {radius}, failure probability ε = {epsilon}, Q⁻¹(ε) = {}",
            six_digits(self.q_inverse?)
        );
        let mut table = self.bounds.as_ref()?.table(heading);
        for (name, rate) in [
            ("normal approximation", self.normal_approximation?),
            ("type-based rate", self.type_rate?),
        ] {
            table =
                table.row([name, "≈", &format!("{rate:.6}"), &format!("{:.3}", rate * n as f64)]);
        }
        Some(table)
    }
}
