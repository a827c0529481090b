//! `rdfig rate`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;
use rd_core::{Block, BlockLength, Bound, Certified, Epsilon, q_inverse};
use serde::Serialize;

use super::{BlockFlags, DistortionFlag, OutputFlag, RATE, SourceFlag, Table, six_digits};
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
    #[command(flatten)]
    output: OutputFlag,
}

#[derive(Serialize)]
struct Answer {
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
}

#[derive(Serialize, Default)]
struct Bounds {
    classical_converse: Option<Size>,
    classical_achievability: Option<Size>,
    tight_converse: Option<Size>,
    tight_achievability: Option<Size>,
}

#[derive(Serialize, Clone, Copy)]
struct Size {
    rate: f64,
    log2_codewords: f64,
}

impl From<Bound> for Size {
    fn from(bound: Bound) -> Self {
        Self { rate: bound.rate(), log2_codewords: bound.log2_codewords() }
    }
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

impl Question {
    pub(crate) fn answer(&self) -> Result<(), Failure> {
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
        let answer = Answer {
            p: source.p().get(),
            distortion: distortion.get(),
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
        };
        self.output.print(&answer, &notes, describe)
    }

    fn bounds(
        &self,
        n: BlockLength,
        epsilon: Epsilon,
        notes: &mut Vec<String>,
    ) -> Result<Bounds, Failure> {
        let (most, most_tight) = (Block::MAX_LENGTH, Block::MAX_TIGHT_LENGTH);
        if self.certificate.is_some() && n.get() > most_tight {
            return Err(Failure::usage(format!(
                "a certificate proves the tight bounds, whose limit is n = {most_tight}"
            )));
        }
        if n.get() > most {
            notes.push(format!("The bounds are left out: the limit is n = {most} for the classical pair, and {most_tight} for the tight pair."));
            return Ok(Bounds::default());
        }
        let block = Block::new(self.source.get(), n, self.allowed.distortion, epsilon)?;
        let mut bounds = Bounds {
            classical_converse: Some(block.classical_converse().into()),
            classical_achievability: Some(block.classical_achievability().into()),
            ..Bounds::default()
        };
        if n.get() > most_tight {
            notes.push(format!("The tight pair is left out: its limit is n = {most_tight}."));
            return Ok(bounds);
        }
        let (converse, achievability) = (block.tight_converse()?, block.tight_achievability()?);
        if achievability.bound().rate() > 1.0 {
            notes.push(
                "Random codes do poorly here: sending the bits as they are has rate 1.".into(),
            );
        }
        if let Some(path) = &self.certificate {
            self.certify(path, n, epsilon, &converse, &achievability)?;
        }
        (bounds.tight_converse, bounds.tight_achievability) =
            (Some(converse.bound().into()), Some(achievability.bound().into()));
        Ok(bounds)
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

fn describe(answer: &Answer) -> Vec<Table> {
    let mut tables = vec![
        Table::new(format!(
            "Bernoulli({}) source at distortion D = {}",
            six_digits(answer.p),
            six_digits(answer.distortion)
        ))
        .quantity("entropy H(p)", answer.entropy, RATE)
        .quantity("rate-distortion R(D)", answer.rate_distortion, RATE)
        .quantity("slope λ", answer.slope, "bits per unit of D")
        .quantity("reproduction Q(1)", answer.reproduction_one, "")
        .quantity("forward P(y=1 | x=0)", answer.forward_channel[0][1], "")
        .quantity("forward P(y=0 | x=1)", answer.forward_channel[1][0], "")
        .quantity("backward P(x≠y | y)", answer.backward_channel[0][1], "")
        .quantity("tilted ȷ(0, D)", answer.tilted_zero, "bits")
        .quantity("tilted ȷ(1, D)", answer.tilted_one, "bits")
        .quantity("dispersion V", answer.dispersion, "bits²"),
    ];
    let (Some(n), Some(epsilon), Some(radius), Some(bounds)) =
        (answer.n, answer.epsilon, answer.radius, &answer.bounds)
    else {
        return tables;
    };
    let heading = format!(
        "Blocks of n = {n}: radius ⌊nD⌋ = {radius}, failure probability ε = {}, Q⁻¹(ε) = {}",
        six_digits(epsilon),
        six_digits(answer.q_inverse.unwrap_or_default())
    );
    let mut table = Table::new(heading).row(["", "", RATE, "bits/block"]);
    for (name, rate) in [
        ("normal approximation", answer.normal_approximation),
        ("type-based rate", answer.type_rate),
    ] {
        let rate = rate.unwrap_or_default();
        table = table.row([name, "≈", &format!("{rate:.6}"), &format!("{:.3}", rate * n as f64)]);
    }
    for (name, is_lower, size) in [
        ("classical converse", true, bounds.classical_converse),
        ("tight converse", true, bounds.tight_converse),
        ("tight achievability", false, bounds.tight_achievability),
        ("classical achievability", false, bounds.classical_achievability),
    ] {
        // Rounded outward, so that what is printed is still a bound.
        let outward = |value: f64, decimals: usize| {
            let scaled = value * 10_f64.powi(decimals as i32);
            format!(
                "{:.decimals$}",
                if is_lower { scaled.floor() } else { scaled.ceil() }
                    / 10_f64.powi(decimals as i32)
            )
        };
        if let Some(size) = size {
            table = table.row([
                name,
                if is_lower { "≥" } else { "≤" },
                &outward(size.rate, 6),
                &outward(size.log2_codewords, 3),
            ]);
        }
    }
    tables.push(table);
    tables
}
