//! `rdfig codebook`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use rd_core::{
    Bernoulli, BlockLength, Codebook, CriterionKind, Distortion, DistortionLevel, Epsilon,
    Interval, NamedCode, Probability, Quantity, Question,
};
use rd_input::bits;
use serde::Serialize;

use super::bounds::Bounds;
use super::digits::{Rounding, decimals, distortion_as_float};
use super::{Calculation, Face, RATE, Report, Table, six_digits};
use crate::Failure;
use crate::parse;

/// The most codewords that are listed on a terminal, and in JSON.
const MOST_WORDS_PRINTED: usize = 32;
const MOST_WORDS_IN_JSON: usize = 1 << Codebook::MAX_SEARCH_LENGTH;
/// The longest block whose encoder, a row for each word, is printed, and is given in JSON.
const LONGEST_ENCODER_PRINTED: usize = 5;
const LONGEST_ENCODER_IN_JSON: usize = 12;
const DISTORTION: &str = "errors/symbol";

#[derive(Args)]
#[command(group = ArgGroup::new("which").required(true).args(["codewords", "epsilon", "code", "words", "generator"]))]
pub(crate) struct Flags {
    /// The probability that a source bit is 1
    #[arg(long, value_parser = parse::share::<Probability>)]
    p: Probability,
    /// The block length of a search, at most 20
    #[arg(long, value_parser = |text: &str| parse::length(text, Codebook::MAX_GIVEN_LENGTH))]
    n: Option<BlockLength>,
    /// Search for the least mean distortion with so many codewords
    #[arg(long, value_name = "M", requires = "n", value_parser = |text: &str| parse::count(text, 1 << Codebook::MAX_SEARCH_LENGTH))]
    codewords: Option<usize>,
    /// Search for the fewest codewords that exceed the distortion with at most this probability
    #[arg(long, value_name = "E", requires_all = ["n", "distortion"], value_parser = parse::share::<Epsilon>)]
    epsilon: Option<Epsilon>,
    /// Evaluate hamming7, hamming15, golay23, or a repetition code such as repetition5
    #[arg(long, value_name = "NAME")]
    code: Option<NamedCode>,
    /// Evaluate the code in this file: a word of up to 24 bits to a line
    #[arg(long, value_name = "FILE")]
    words: Option<PathBuf>,
    /// Evaluate the linear code whose generator matrix is in this file
    #[arg(long, value_name = "FILE")]
    generator: Option<PathBuf>,
    /// Also give the probability that more than this share of a block's bits are wrong
    #[arg(long, value_name = "D", value_parser = parse::share::<Distortion>)]
    distortion: Option<Distortion>,
}

/// A code to search for or to evaluate.
pub struct Request {
    /// Whose spelling the messages use.
    pub face: Face,
    /// What the code compresses.
    pub source: Bernoulli,
    /// The code, or what to search for.
    pub code: Code,
    /// A search needs it. A given code must agree with it.
    pub n: Option<BlockLength>,
    /// The share of wrong bits above which a block fails.
    pub distortion: Option<Distortion>,
}

/// How a [`Request`] gets its code.
#[derive(Clone)]
pub enum Code {
    /// The least mean distortion with so many codewords.
    Best(usize),
    /// The fewest codewords that fail with at most this probability.
    Fewest(Epsilon),
    /// A well-known code.
    Named(NamedCode),
    /// These codewords.
    Words(Listing),
    /// The linear code with these rows.
    Generator(Listing),
}

/// Binary words, one to a line.
#[derive(Clone)]
pub struct Listing {
    /// Their file, or what messages call the text.
    pub name: PathBuf,
    /// The words, if they are not in a file.
    pub text: Option<String>,
}

/// What `rdfig codebook` reports.
#[derive(Serialize)]
pub struct Answer {
    #[serde(skip)]
    heading: String,
    p: f64,
    n: usize,
    distortion: Option<f64>,
    radius: Option<usize>,
    epsilon: Option<f64>,
    codewords: usize,
    optimal: bool,
    rate: f64,
    mean_distortion: f64,
    /// R(D) at that distortion.
    rate_distortion: f64,
    excess_probability: Option<f64>,
    covering_radius: usize,
    bounds: Limits,
    notes: Vec<String>,
    codebook: Option<Vec<String>>,
    table: Option<Vec<Row>>,
}

/// What any code could do in this code's place.
#[derive(Serialize)]
#[serde(untagged)]
enum Limits {
    Size(Box<Bounds>),
    MeanDistortion {
        lower: f64,
        lower_method: &'static str,
        upper: f64,
        upper_method: &'static str,
    },
}

#[derive(Serialize)]
struct Row {
    word: String,
    probability: f64,
    codeword: String,
    index: String,
    distortion: f64,
}

impl Calculation for Flags {
    type Answer = Answer;

    fn answer(&self) -> Result<Answer, Failure> {
        let file = |path: &Option<PathBuf>| path.clone().map(|name| Listing { name, text: None });
        let codes = [
            self.codewords.map(Code::Best),
            self.epsilon.map(Code::Fewest),
            self.code.map(Code::Named),
            file(&self.words).map(Code::Words),
            file(&self.generator).map(Code::Generator),
        ];
        let code = codes.into_iter().flatten().next().ok_or_else(|| no_search(Face::Command))?;
        let (source, n, distortion) = (Bernoulli::new(self.p), self.n, self.distortion);
        Request { face: Face::Command, source, code, n, distortion }.answer()
    }
}

fn no_search(face: Face) -> Failure {
    let [n, codewords, distortion, epsilon] =
        ["n", "codewords", "distortion", "epsilon"].map(|input| face.name(input));
    Failure::usage(format!(
        "a search needs {n}, and {codewords} or else {distortion} and {epsilon}"
    ))
}

impl Request {
    /// Finds or reads the code, and evaluates it.
    pub fn answer(&self) -> Result<Answer, Failure> {
        let (source, mut notes) = (self.source, Vec::new());
        let code = self.code(&mut notes)?;
        let (n, size) = (BlockLength::new(code.length())?, code.codewords().len());
        if let Some(asked) = self.n.filter(|&asked| asked != n) {
            let (name, asked, n) = (self.face.name("n"), asked.get(), n.get());
            return Err(Failure::usage(format!(
                "{name} is {asked}, but the code's words have {n} bits"
            )));
        }
        let (optimal, bounds) = self.judge(&code, n)?;
        let radius = self.distortion.map(|distortion| distortion.radius(n));
        let mean_distortion = code.mean_distortion().min(1.0);
        let words = || code.codewords().iter().map(|&word| code.word_bits(word)).collect();
        notes.extend(what_is_listed(self.face, n.get(), size));
        Ok(Answer {
            heading: self.heading(n.get(), optimal),
            p: source.p().get(),
            n: n.get(),
            distortion: self.distortion.map(|share| distortion_as_float(share.into())),
            radius,
            epsilon: self.epsilon().map(Epsilon::get),
            codewords: size,
            optimal,
            rate: code.rate(),
            mean_distortion,
            rate_distortion: source.rate_distortion(Distortion::new(mean_distortion)?),
            excess_probability: radius.map(|radius| code.excess_probability(radius)),
            covering_radius: code.covering_radius(),
            bounds,
            notes,
            codebook: (size <= MOST_WORDS_IN_JSON).then(words),
            table: (n.get() <= LONGEST_ENCODER_IN_JSON).then(|| encoder(&code)),
        })
    }

    fn epsilon(&self) -> Option<Epsilon> {
        if let Code::Fewest(epsilon) = self.code { Some(epsilon) } else { None }
    }

    fn code(&self, notes: &mut Vec<String>) -> Result<Codebook, Failure> {
        match (&self.code, self.n, self.distortion) {
            (&Code::Named(named), ..) => Ok(Codebook::named(self.source, named)),
            (Code::Words(listing) | Code::Generator(listing), ..) => self.read(listing, notes),
            (&Code::Best(size), Some(n), _) => Ok(Codebook::search(self.source, n, size)?),
            (&Code::Fewest(epsilon), Some(n), Some(distortion)) => {
                Ok(Codebook::covering(self.source, n, distortion, epsilon)?)
            }
            _ => Err(no_search(self.face)),
        }
    }

    fn read(&self, listing: &Listing, notes: &mut Vec<String>) -> Result<Codebook, Failure> {
        let (path, longest) = (&listing.name, Codebook::MAX_GIVEN_LENGTH);
        let read = match &listing.text {
            Some(text) => bits::parse(path, text.as_bytes(), longest),
            None => bits::read(path, longest),
        };
        let bits::Words { length, words, notes: mut remarks, .. } = read.map_err(Failure::usage)?;
        let length = BlockLength::new(length)?;
        let code = if matches!(self.code, Code::Generator(_)) {
            let code = Codebook::linear(self.source, length, &words)?;
            let (rows, rank) = (words.len(), code.codewords().len().ilog2() as usize);
            if rank < rows {
                let turned = if rows > length.get() {
                    "; each row, not each column, must be a codeword"
                } else {
                    ""
                };
                remarks
                    .push(format!("its {rows} rows are dependent, and have rank {rank}{turned}"));
            }
            code
        } else {
            let code = Codebook::new(self.source, length, &words)?;
            let (listed, distinct) = (words.len(), code.codewords().len());
            if distinct < listed {
                remarks
                    .push(format!("it repeats words, and only {distinct} of its {listed} count"));
            }
            code
        };
        notes.extend(remarks.iter().map(|remark| format!("{}: {remark}.", path.display())));
        Ok(code)
    }

    /// Whether the code is proved to be the best by the measure asked for, and the bounds on that.
    fn judge(&self, code: &Codebook, n: BlockLength) -> Result<(bool, Limits), Failure> {
        let (source, bits) = (self.source, (code.codewords().len() as f64).log2());
        if let Some((distortion, epsilon)) = self.distortion.zip(self.epsilon()) {
            let question = Question::new(source).with_length(n).with_epsilon(epsilon);
            let question = question.with_distortion(DistortionLevel::from(distortion));
            let answer = question.with_bounds(Bounds::PAIRS).find(Quantity::Rate)?;
            let optimal = answer.bounds().and_then(Interval::lower) >= Some(bits / n.get() as f64);
            return Ok((
                optimal,
                Limits::Size(Bounds::new(&answer, CriterionKind::Excess, true).into()),
            ));
        }
        let rd_core::MeanDistortion { lower, lower_method, upper, upper_method, .. } =
            source.mean_distortion(n, bits)?;
        Ok((
            code.is_proved_optimal(),
            Limits::MeanDistortion { lower, lower_method, upper, upper_method },
        ))
    }

    fn heading(&self, n: usize, optimal: bool) -> String {
        let code = match &self.code {
            Code::Named(named) => format!("The code {named}"),
            Code::Words(it) | Code::Generator(it) => format!("The code of {}", it.name.display()),
            _ if optimal => "The best code".into(),
            _ => "The best code found".into(),
        };
        format!("{code} for a Bernoulli({}) source with n = {n}", self.source.p())
    }
}

fn encoder(code: &Codebook) -> Vec<Row> {
    let rows = code.encodings().map(|row| Row {
        word: code.word_bits(row.word),
        probability: row.probability,
        codeword: code.word_bits(row.codeword),
        index: code.index_bits(row.index),
        distortion: row.distortion,
    });
    rows.collect()
}

fn what_is_listed(face: Face, n: usize, size: usize) -> Vec<String> {
    let (mut notes, is_printed) = (Vec::new(), face == Face::Command);
    if size > MOST_WORDS_IN_JSON {
        notes.push(format!("The codewords are left out: at most {MOST_WORDS_IN_JSON} are listed."));
    } else if is_printed && size > MOST_WORDS_PRINTED {
        notes.push("Only --json lists so many codewords.".into());
    }
    if n > LONGEST_ENCODER_IN_JSON {
        notes.push(format!("The encoder's table is left out above n = {LONGEST_ENCODER_IN_JSON}."));
    } else if is_printed && n > LONGEST_ENCODER_PRINTED {
        notes.push("Only --json has the encoder's table at this length.".into());
    }
    notes
}

impl Report for Answer {
    fn tables(&self) -> Vec<Table> {
        let lists = [self.word_list(), self.encoder_table()];
        [self.summary(), self.limits()].into_iter().chain(lists.into_iter().flatten()).collect()
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl Answer {
    fn summary(&self) -> Table {
        let verdict = match (self.optimal, self.epsilon) {
            (false, _) => ["not proved", ""],
            (true, Some(_)) => ["proved", "no smaller code is enough"],
            (true, None) => ["proved", "no code of this size has a lower mean distortion"],
        };
        let excess = format!("of more errors than ⌊nD⌋ = {}", self.radius.unwrap_or_default());
        Table::new(&self.heading)
            .row(["codewords", &self.codewords.to_string()])
            .quantity("rate", self.rate, RATE)
            .quantity("mean distortion D", self.mean_distortion, DISTORTION)
            .quantity("Shannon limit R(D)", self.rate_distortion, RATE)
            .quantity("excess probability", self.excess_probability, &excess)
            .quantity("covering radius", self.covering_radius as f64, "errors in a block, at worst")
            .row(["optimal", verdict[0], verdict[1]])
    }

    fn limits(&self) -> Table {
        match self.bounds {
            Limits::Size(ref bounds) => bounds.table("Bounds on the smallest such code".into()),
            Limits::MeanDistortion { lower, lower_method, upper, upper_method } => Table::new(
                format!("Bounds on the least mean distortion at this size, in {DISTORTION}"),
            )
            .row(["converse", "≥", &decimals(lower, 6, Rounding::Down), lower_method])
            .row(["achievability", "≤", &decimals(upper, 6, Rounding::Up), upper_method]),
        }
    }

    fn word_list(&self) -> Option<Table> {
        /// The characters that a line of words may take.
        const LINE: usize = 90;
        let words = self.codebook.as_ref().filter(|words| words.len() <= MOST_WORDS_PRINTED)?;
        let lines = words.chunks(1 << (LINE / (self.n + 1)).ilog2());
        Some(lines.fold(Table::new("The codewords"), |table, line| table.row([line.join(" ")])))
    }

    fn encoder_table(&self) -> Option<Table> {
        let rows = self.table.as_ref().filter(|_| self.n <= LONGEST_ENCODER_PRINTED)?;
        let header = Table::new("The encoder").row([
            "word",
            "probability",
            "codeword",
            "index",
            "distortion",
        ]);
        Some(rows.iter().fold(header, |table, row| {
            let [probability, distortion] = [row.probability, row.distortion].map(six_digits);
            table.row([&row.word, &probability, &row.codeword, &row.index, &distortion])
        }))
    }
}
