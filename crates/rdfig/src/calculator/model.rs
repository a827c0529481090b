//! The flags that name a source.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueEnum};
use rd_core::{
    Bernoulli, BlockLength, DistortionLevel, Erased, Error, FiniteSource, Gaussian, Limit,
    Probability, Source, Uniform,
};
use rd_input::{matrix, normalise, number, text};
use rd_plot::number::plain;
use serde::Serialize;

use super::digits::{distortion_as_float, six_digits};
use crate::Failure;
use crate::parse;

#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true).args(["p", "pmf", "model"]))]
pub(super) struct ModelFlags {
    /// A Bernoulli source: the probability that a bit is 1
    #[arg(long, value_parser = parse::share::<Probability>)]
    p: Option<Probability>,
    /// A finite source: the probability of each symbol, as in 0.5,0.3,0.2
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true, value_parser = parse::number)]
    pmf: Option<Vec<f64>>,
    /// With --pmf: a CSV file of distortions, a row for each symbol [default: symbol error]
    #[arg(long, value_name = "FILE")]
    matrix: Option<PathBuf>,
    /// A source by name
    #[arg(long)]
    model: Option<Named>,
    /// With --model gaussian: the variance [default: 1]
    #[arg(long, value_name = "V", value_parser = parse::number)]
    variance: Option<f64>,
    /// With --model erased: the probability that a bit is erased
    #[arg(long, value_name = "A", value_parser = parse::share::<Probability>)]
    erasure: Option<Probability>,
    /// With --model uniform: the number of symbols
    #[arg(long, value_name = "Q", value_parser = |text: &str| parse::count(text, Uniform::MAX_SYMBOLS))]
    symbols: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Named {
    /// Gaussian samples under squared error
    Gaussian,
    /// Fair bits, some erased before the encoder sees them
    Erased,
    /// Equally likely symbols under symbol error
    Uniform,
}

/// The source of a question.
pub(super) struct Model {
    pub(super) source: Box<dyn Source>,
    /// As a heading calls it.
    pub(super) title: String,
    pub(super) inputs: ModelInputs,
}

/// The source, as an answer repeats it.
#[derive(Serialize)]
pub(super) struct ModelInputs {
    model: &'static str,
    /// Also that of a Bernoulli source that was named in another way.
    p: Option<f64>,
    pmf: Option<Vec<f64>>,
    matrix: Option<String>,
    variance: Option<f64>,
    erasure: Option<f64>,
    symbols: Option<usize>,
}

impl ModelFlags {
    pub(super) fn get(&self, notes: &mut Vec<String>) -> Result<Model, Failure> {
        self.check_companions()?;
        let needs =
            |flag: &str, model: &str| Failure::usage(format!("--model {model} needs {flag}"));
        let (mut variance, mut pmf) = (None, None);
        let (model, source, title): (_, Box<dyn Source>, _) = match (self.model, self.p) {
            (Some(Named::Gaussian), _) => {
                let source = Gaussian::new(*variance.insert(self.variance.unwrap_or(1.0)))?;
                let title = format!("Gaussian source of variance {}", plain(source.variance()));
                ("gaussian", Box::new(source), title)
            }
            (Some(Named::Erased), _) => {
                let erasure = self.erasure.ok_or_else(|| needs("--erasure", "erased"))?;
                let title = format!("Fair bits erased with probability {erasure}");
                ("erased", Box::new(Erased::new(erasure)), title)
            }
            (Some(Named::Uniform), _) => {
                let symbols = self.symbols.ok_or_else(|| needs("--symbols", "uniform"))?;
                let title = format!("Uniform source of {symbols} symbols");
                ("uniform", Box::new(Uniform::new(symbols)?), title)
            }
            (None, Some(p)) => {
                ("bernoulli", Box::new(Bernoulli::new(p)), format!("Bernoulli({p}) source"))
            }
            (None, None) => {
                let typed = self.pmf.as_deref().unwrap_or_default();
                let (source, _) = finite_source(typed, self.matrix.as_deref(), notes)?;
                let title = format!("Source of {} symbols", pmf.insert(source.pmf()).len());
                ("finite", Box::new(source), title)
            }
        };
        let inputs = ModelInputs {
            model,
            p: source.as_bernoulli().map(|source| source.p().get()),
            pmf,
            matrix: self.matrix.as_ref().map(|path| path.display().to_string()),
            variance,
            erasure: self.erasure.map(Probability::get),
            symbols: self.symbols,
        };
        Ok(Model { source, title, inputs })
    }

    /// Refuses a parameter of another source, which would otherwise be ignored.
    fn check_companions(&self) -> Result<(), Failure> {
        let is = |model: Named| self.model == Some(model);
        for (is_given, flag, is_fitting, owner) in [
            (self.matrix.is_some(), "--matrix", self.pmf.is_some(), "--pmf"),
            (self.variance.is_some(), "--variance", is(Named::Gaussian), "--model gaussian"),
            (self.erasure.is_some(), "--erasure", is(Named::Erased), "--model erased"),
            (self.symbols.is_some(), "--symbols", is(Named::Uniform), "--model uniform"),
        ] {
            if is_given && !is_fitting {
                return Err(Failure::usage(format!("{flag} goes only with {owner}")));
            }
        }
        Ok(())
    }
}

/// What a matrix file calls its rows and its columns.
#[derive(Default)]
pub(super) struct Labels {
    pub(super) source: Option<Vec<String>>,
    pub(super) reproduction: Option<Vec<String>>,
}

/// The source of `--pmf` and `--matrix`.
pub(super) fn finite_source(
    typed: &[f64],
    path: Option<&Path>,
    notes: &mut Vec<String>,
) -> Result<(FiniteSource, Labels), Failure> {
    let (pmf, note) = normalise(typed).map_err(|fault| {
        let split_decimals =
            typed.iter().step_by(2).all(|&p| p == 0.0) && typed.iter().any(|&p| p > 1.0);
        Failure::usage(format!(
            "the pmf {fault}{}",
            if split_decimals { "; write decimals with a point, as in 0.5,0.5" } else { "" }
        ))
    })?;
    notes.extend(note.map(|note| format!("The pmf {note}.")));
    let Some(path) = path else {
        return Ok((FiniteSource::hamming(&pmf)?, Labels::default()));
    };
    let matrix = text::read(path, matrix::MAX_MEGABYTES)
        .and_then(|bytes| matrix::parse(path, &bytes, &pmf))
        .map_err(Failure::usage)?;
    let remarks = matrix.notes.iter().chain(&matrix.label_note);
    notes.extend(remarks.map(|note| format!("{}: {note}.", path.display())));
    let source = FiniteSource::new(&pmf, &matrix.rows)
        .map_err(|error| Failure::usage(format!("{}: {error}", path.display())))?;
    Ok((source, Labels { source: matrix.row_labels, reproduction: matrix.column_labels }))
}

impl Model {
    /// R(D) and V. Below the least mean distortion there are none, though a short block may still
    /// have a code; that is a note if the question `has_block`, and otherwise an error.
    pub(super) fn limit(
        &self,
        distortion: DistortionLevel,
        has_block: bool,
        notes: &mut Vec<String>,
    ) -> Result<Option<Limit>, Failure> {
        if let (Err(error), true) = (distortion.share(), self.source.counts_errors()) {
            let is_percentage = distortion.get() > 1.0 && distortion.get() < 100.0;
            let hint = is_percentage.then(|| format!("; {}", number::as_share(distortion.get())));
            return Err(Failure::usage(format!("{error}{}", hint.unwrap_or_default())));
        }
        match self.source.limit(distortion) {
            Err(Error::Unreachable { least, .. }) if has_block => {
                notes.push(format!(
                    "D is below the least mean distortion, {}, so there is no R(D), and every long \
                     enough block fails.",
                    six_digits(least)
                ));
                Ok(None)
            }
            limit => Ok(Some(limit?)),
        }
    }

    /// The distortion as a float for JSON, which allows as many errors when it is read back.
    pub(super) fn echo(&self, distortion: DistortionLevel, n: Option<BlockLength>) -> f64 {
        let share = distortion.share().ok().filter(|_| self.source.counts_errors());
        share.map_or(distortion.get(), |share| distortion_as_float(share, n))
    }
}
