//! `rdfig distortion`.

use clap::Args;
use rd_core::{Block, BlockLength, least_distortion};
use serde::Serialize;

use super::{OutputFlag, RATE, SourceFlag, Table, TargetFlags, six_digits};
use crate::Failure;
use crate::cli::parse;

#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    source: SourceFlag,
    /// The block length
    #[arg(long, value_parser = |text: &str| parse::length(text, Block::MAX_LENGTH))]
    n: BlockLength,
    #[command(flatten)]
    target: TargetFlags,
    #[command(flatten)]
    output: OutputFlag,
}

#[derive(Serialize)]
struct Answer {
    p: f64,
    epsilon: f64,
    n: usize,
    rate: f64,
    lower: f64,
    upper: f64,
    shannon_limit: f64,
}

impl Question {
    pub(crate) fn answer(&self) -> Result<(), Failure> {
        let (source, TargetFlags { epsilon, rate }) = (self.source.get(), &self.target);
        let bracket = least_distortion(source, self.n, *epsilon, *rate)?;
        let answer = Answer {
            p: source.p().get(),
            epsilon: epsilon.get(),
            n: self.n.get(),
            rate: *rate,
            lower: bracket.lower,
            upper: bracket.upper,
            shannon_limit: source.distortion_rate(*rate),
        };
        let mut notes = Vec::new();
        if self.n.get() > Block::MAX_TIGHT_LENGTH {
            notes.push(format!(
                "Only the classical bounds were used: the limit of the tight pair is n = {}.",
                Block::MAX_TIGHT_LENGTH
            ));
        }
        if answer.upper < answer.shannon_limit {
            notes.push("The Shannon limit bounds the mean distortion; a block that may fail ε of the time can beat it.".into());
        }
        self.output.print(&answer, &notes, describe)
    }
}

fn describe(answer: &Answer) -> Vec<Table> {
    let ([p, epsilon, rate], n) =
        ([answer.p, answer.epsilon, answer.rate].map(six_digits), answer.n);
    let errors = |share: f64| format!("errors/symbol ({:.0} in a block)", share * n as f64);
    vec![
        Table::new(format!("Bernoulli({p}) source at n = {n}, ε = {epsilon} and {rate} {RATE}"))
            .quantity("no code does better than", answer.lower, &errors(answer.lower))
            .quantity("a code exists with", answer.upper, &errors(answer.upper))
            .quantity("Shannon limit D(R)", answer.shannon_limit, "errors/symbol"),
    ]
}
