//! The flags that name a source.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgGroup, ArgMatches, Args, Command, FromArgMatches};
use rd_core::{FiniteSource, Model, Number, Parameter, Probability, Source};
use rd_input::{matrix, normalise, text};
use rd_plot::number::plain;
use serde::Serialize;
use serde::ser::SerializeMap;

use crate::Failure;
use crate::parse;

#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true).args(["p", "pmf", "model"]))]
pub(super) struct SourceFlags {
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
    #[arg(long, value_parser = PossibleValuesParser::new(
        Model::NAMED.iter().map(|model| PossibleValue::new(model.name()).help(model.help()))
    ))]
    model: Option<String>,
    #[command(flatten)]
    parameters: ParameterFlags,
}

/// The value of each flag that is given for a parameter of a named model.
struct ParameterFlags(Vec<(&'static Model, &'static Parameter, Number)>);

fn named_parameters() -> impl Iterator<Item = (&'static Model, &'static Parameter)> {
    Model::NAMED.iter().flat_map(|&model| model.parameters().iter().map(move |it| (model, it)))
}

impl Args for ParameterFlags {
    fn augment_args(command: Command) -> Command {
        command.args(named_parameters().map(|(model, parameter)| {
            let default = parameter.default().map(|value| format!(" [default: {}]", plain(value)));
            let help = format!("{}, with --model {}", parameter.help(), model.name());
            Arg::new(parameter.name())
                .long(parameter.name())
                .value_name(if parameter.is_whole() { "COUNT" } else { "NUMBER" })
                .help(help + &default.unwrap_or_default())
                .value_parser(move |text: &str| parse::parameter(text, parameter))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ParameterFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given =
            |(model, it): (_, &'static Parameter)| Some((model, it, *matches.get_one(it.name())?));
        Ok(Self(named_parameters().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// The source of a question, as it was named.
pub(super) struct Subject {
    pub(super) source: Arc<dyn Source>,
    /// As a heading calls it.
    pub(super) title: String,
    pub(super) inputs: SourceInputs,
    /// What was chosen in reading it.
    pub(super) notes: Vec<String>,
}

/// The source, as an answer repeats it.
#[derive(Clone)]
pub(super) struct SourceInputs {
    model: &'static str,
    /// Also that of a Bernoulli source that was named in another way.
    p: Option<f64>,
    pmf: Option<Vec<f64>>,
    matrix: Option<String>,
    parameters: Vec<(&'static str, Number)>,
}

/// Every parameter of every model has a field, which is null for another model.
impl Serialize for SourceInputs {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("model", self.model)?;
        fields.serialize_entry("p", &self.p)?;
        fields.serialize_entry("pmf", &self.pmf)?;
        fields.serialize_entry("matrix", &self.matrix)?;
        for (_, parameter) in named_parameters() {
            let given = self.parameters.iter().find(|it| it.0 == parameter.name());
            match given.map(|it| it.1.get()) {
                Some(whole) if parameter.is_whole() => {
                    fields.serialize_entry(parameter.name(), &(whole as u64))?
                }
                value => fields.serialize_entry(parameter.name(), &value)?,
            }
        }
        fields.end()
    }
}

impl SourceFlags {
    pub(super) fn get(&self) -> Result<Subject, Failure> {
        let named = self.model.as_deref().and_then(Model::named);
        // A parameter of another source would otherwise be ignored.
        if self.matrix.is_some() && self.pmf.is_none() {
            return Err(Failure::usage("--matrix goes only with --pmf"));
        }
        if let Some((owner, stray, _)) = self.parameters.0.iter().find(|it| Some(it.0) != named) {
            return Err(Failure::usage(format!(
                "--{} goes only with --model {}",
                stray.name(),
                owner.name()
            )));
        }
        match (named, self.p) {
            (Some(model), _) => Subject::of_model(model, &self.values(model)?),
            (None, Some(p)) => Subject::of_model(Model::BERNOULLI, &[p.into()]),
            (None, None) => {
                let mut notes = Vec::new();
                let (pmf, path) = (self.pmf.as_deref().unwrap_or_default(), self.matrix.as_deref());
                let (source, _) = finite_source(pmf, path, &mut notes)?;
                Ok(Subject::finite(source, path, notes))
            }
        }
    }

    fn values(&self, model: &Model) -> Result<Vec<Number>, Failure> {
        let value = |parameter: &Parameter| {
            let given = self.parameters.0.iter().find(|it| it.1 == parameter).map(|it| it.2);
            let needs =
                || Failure::usage(format!("--model {} needs --{}", model.name(), parameter.name()));
            given.or(parameter.default().map(Number::from)).ok_or_else(needs)
        };
        model.parameters().iter().map(value).collect()
    }
}

impl Subject {
    fn of_model(model: &'static Model, values: &[Number]) -> Result<Self, Failure> {
        let source = model.source(values)?;
        let inputs = SourceInputs {
            model: model.name(),
            p: source.as_bernoulli().map(|source| source.p().get()),
            pmf: None,
            matrix: None,
            parameters: model
                .parameters()
                .iter()
                .map(Parameter::name)
                .zip(values.iter().copied())
                .collect(),
        };
        Ok(Self { source, title: model.title(values), inputs, notes: Vec::new() })
    }

    fn finite(source: FiniteSource, matrix: Option<&Path>, notes: Vec<String>) -> Self {
        let inputs = SourceInputs {
            model: "finite",
            p: source.as_bernoulli().map(|source| source.p().get()),
            pmf: Some(source.pmf()),
            matrix: matrix.map(|path| path.display().to_string()),
            parameters: Vec::new(),
        };
        let title = format!("Source of {} symbols", source.pmf().len());
        Self { source: Arc::new(source), title, inputs, notes }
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
