//! `rdfig solve`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use rd_core::{BlockLength, Epsilon, Slope};
use serde::Serialize;

use super::subject::{Finite, Matrix};
use super::{BlockFlags, Calculation, Face, RATE, Report, Table, six_digits};
use crate::Failure;
use crate::parse;

/// A wider channel is only given as JSON.
const WIDEST_TABLE: usize = 8;

#[derive(Args)]
#[command(group = ArgGroup::new("point").required(true).args(["distortion", "rate", "slope"]))]
pub(crate) struct Flags {
    /// The probability of each source symbol, as in 0.5,0.3,0.2 or 1/3,2/3
    #[arg(long, required = true, value_delimiter = ',', allow_hyphen_values = true, value_parser = parse::number)]
    pmf: Vec<f64>,
    /// A CSV file of distortions, a row for each source symbol; inf forbids a pair [default: symbol error]
    #[arg(long, value_name = "FILE")]
    matrix: Option<PathBuf>,
    /// Solve at this mean distortion
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = parse::number)]
    distortion: Option<f64>,
    /// Solve at this rate, in bits per symbol
    #[arg(long, value_name = "R", value_parser = parse::not_negative)]
    rate: Option<f64>,
    /// Solve where the curve has this slope, in nats
    #[arg(long, value_name = "S", value_parser = parse::not_negative)]
    slope: Option<f64>,
    #[command(flatten)]
    block: BlockFlags,
}

/// What chooses the point of the curve.
#[derive(Clone, Copy)]
pub enum Target {
    /// The mean distortion.
    Distortion(f64),
    /// In bits per symbol.
    Rate(f64),
    /// In nats per unit of distortion.
    Slope(f64),
}

/// What `rdfig solve` reports.
#[derive(Serialize)]
pub struct Answer {
    pmf: Vec<f64>,
    matrix: Option<String>,
    source_labels: Option<Vec<String>>,
    reproduction_labels: Option<Vec<String>>,
    target_distortion: Option<f64>,
    target_rate: Option<f64>,
    slope: Option<f64>,
    epsilon: Option<f64>,
    n: Option<usize>,
    rate: f64,
    distortion: f64,
    slope_nats: f64,
    gap: f64,
    iterations: usize,
    reproduction: Vec<f64>,
    forward_channel: Vec<Vec<f64>>,
    tilted: Vec<f64>,
    dispersion: f64,
    normal_approximation: Option<f64>,
    notes: Vec<String>,
}

impl Calculation for Flags {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let finite = Finite::new(&self.pmf, self.matrix.clone().map(Matrix::File).as_ref())?;
        let target = (self.distortion.map(Target::Distortion).or(self.rate.map(Target::Rate)))
            .unwrap_or(Target::Slope(self.slope.unwrap_or_default()));
        Answer::new(Face::Command, &finite, target, self.block.get())
    }
}

impl Answer {
    /// Solves for the point. With a block, it also gives the normal approximation.
    pub fn new(
        face: Face,
        finite: &Finite,
        target: Target,
        block: Option<(BlockLength, Epsilon)>,
    ) -> Result<Self, Failure> {
        let (source, mut notes) = (&finite.source, finite.notes.clone());
        let (point, [distortion, rate, slope]) = match target {
            Target::Distortion(it) => (source.at_distortion(it)?, [Some(it), None, None]),
            Target::Rate(it) => (source.at_rate(it)?, [None, Some(it), None]),
            Target::Slope(it) => (source.at_slope(Slope::from_nats(it)?)?, [None, None, Some(it)]),
        };
        if rate.is_none() && point.slope().nats() == 0.0 {
            notes.push(format!(
                "The curve has ended: more distortion than {} lowers the rate no further.",
                six_digits(point.distortion())
            ));
        }
        if point.slope().nats().is_infinite() {
            notes.push(
                "This is the least distortion possible, where the slope is taken to be infinite."
                    .into(),
            );
        }
        if point.tilted_information().iter().any(|tilted| tilted.is_infinite()) {
            notes.push("The tilted information of some symbols is infinite at this point.".into());
        }
        if block.is_none() {
            notes.push(format!("The normal approximation needs {}.", face.block()));
        }
        let [source_labels, reproduction_labels] = finite.labels.clone();
        Ok(Self {
            pmf: source.pmf(),
            matrix: finite.file.clone(),
            source_labels,
            reproduction_labels,
            target_distortion: distortion,
            target_rate: rate,
            slope,
            epsilon: block.map(|(_, epsilon)| epsilon.get()),
            n: block.map(|(n, _)| n.get()),
            rate: point.rate(),
            distortion: point.distortion(),
            slope_nats: point.slope().nats(),
            gap: point.gap(),
            iterations: point.iterations(),
            reproduction: point.reproduction().to_vec(),
            forward_channel: point.forward_channel().to_vec(),
            tilted: point.tilted_information().to_vec(),
            dispersion: point.dispersion(),
            normal_approximation: block
                .filter(|_| point.dispersion().is_finite())
                .map(|(n, epsilon)| point.normal_approximation(n, epsilon)),
            notes,
        })
    }
}

/// What the file calls a symbol, or else its index.
fn label(labels: &Option<Vec<String>>, index: usize) -> String {
    labels.as_ref().map_or(index.to_string(), |labels| labels[index].clone())
}

impl Report for Answer {
    fn tables(&self) -> Vec<Table> {
        describe(self)
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}

fn describe(answer: &Answer) -> Vec<Table> {
    let columns = answer.reproduction.len();
    let summary = Table::new(format!(
        "A source of {} symbols, with {columns} reproductions",
        answer.pmf.len()
    ))
    .quantity("rate R(D)", answer.rate, RATE)
    .quantity("distortion D", answer.distortion, "per symbol")
    .quantity("slope s", answer.slope_nats, "nats per unit of D")
    .quantity("dispersion V", answer.dispersion, "bits²")
    .quantity("normal approximation", answer.normal_approximation, RATE)
    .row([
        "duality gap",
        &format!("{:.1e}", answer.gap),
        &format!("bits, after {} Newton steps", answer.iterations),
    ]);

    let shown = if columns <= WIDEST_TABLE { columns } else { 0 };
    let header = ["x", "P(x)", "ȷ(x, D) in bits"]
        .map(String::from)
        .into_iter()
        .chain((0..shown).map(|y| format!("P(y={} | x)", label(&answer.reproduction_labels, y))));
    let heading = if shown > 0 {
        "Source symbols and the test channel"
    } else {
        "Source symbols (the test channel is in --json)"
    };
    let symbols = answer.forward_channel.iter().enumerate().fold(
        Table::new(heading).row(header),
        |table, (x, row)| {
            let numbers = [&answer.pmf[x], &answer.tilted[x]].into_iter().chain(&row[..shown]);
            let numbers = numbers.map(|&value| six_digits(value));
            table.row([label(&answer.source_labels, x)].into_iter().chain(numbers))
        },
    );
    let header = Table::new("Reproductions").row(["y", "Q(y)"]);
    let reproductions = answer.reproduction.iter().enumerate().fold(header, |table, (y, &q)| {
        table.row([label(&answer.reproduction_labels, y), six_digits(q)])
    });
    vec![summary, symbols, reproductions]
}
