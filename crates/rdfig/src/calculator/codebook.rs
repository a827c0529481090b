//! `rdfig codebook`.

use clap::Args;
use rd_core::{BlockLength, Codebook, Distortion};
use serde::Serialize;

use super::{Calculation, RATE, Report, SourceFlag, Table, six_digits};
use crate::Failure;
use crate::cli::parse;

#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    source: SourceFlag,
    /// The block length, at most 4
    #[arg(long, value_parser = |text: &str| parse::length(text, Codebook::MAX_LENGTH))]
    n: BlockLength,
    /// The number of codewords, at most 2^n
    #[arg(long, value_name = "M", value_parser = |text: &str| parse::count(text, 1 << Codebook::MAX_LENGTH))]
    codewords: usize,
}

#[derive(Serialize)]
pub(crate) struct Answer {
    p: f64,
    n: usize,
    codewords: usize,
    codebook: Vec<String>,
    rate: f64,
    mean_distortion: f64,
    /// R(D) at that distortion.
    rate_distortion: f64,
    table: Vec<Row>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Row {
    word: String,
    probability: f64,
    codeword: String,
    index: String,
    distortion: f64,
}

impl Calculation for Question {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let source = self.source.get();
        let code = Codebook::optimal(source, self.n, self.codewords)?;
        let rows = code.encodings().map(|row| Row {
            word: code.word_bits(row.word),
            probability: row.probability,
            codeword: code.word_bits(row.codeword),
            index: code.index_bits(row.index),
            distortion: row.distortion,
        });
        Ok(Answer {
            p: source.p().get(),
            n: self.n.get(),
            codewords: self.codewords,
            codebook: code.codewords().iter().map(|&word| code.word_bits(word)).collect(),
            rate: code.rate(),
            mean_distortion: code.mean_distortion(),
            rate_distortion: source.rate_distortion(Distortion::new(code.mean_distortion())?),
            table: rows.collect(),
            notes: Vec::new(),
        })
    }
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
    let heading = format!(
        "The best code for a Bernoulli({}) source with n = {}: {}",
        six_digits(answer.p),
        answer.n,
        answer.codebook.join(" ")
    );
    let summary = Table::new(heading)
        .quantity("rate", answer.rate, RATE)
        .quantity("mean distortion D", answer.mean_distortion, "errors/symbol")
        .quantity("Shannon limit R(D)", answer.rate_distortion, RATE);
    let header =
        Table::new("The encoder").row(["word", "probability", "codeword", "index", "distortion"]);
    let table = answer.table.iter().fold(header, |table, row| {
        table.row([
            &row.word,
            &six_digits(row.probability),
            &row.codeword,
            &row.index,
            &six_digits(row.distortion),
        ])
    });
    vec![summary, table]
}
