//! The flags that name a source.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgGroup, ArgMatches, Args, Command, FromArgMatches};
use rd_core::{Model, Number, Parameter, Probability};
use rd_plot::number::plain;

use super::Face;
use super::subject::{Matrix, Naming, Subject};
use crate::Failure;
use crate::models::named_parameters;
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

impl SourceFlags {
    pub(super) fn get(&self) -> Result<Subject, Failure> {
        let matrix = self.matrix.clone().map(Matrix::File);
        let naming = Naming {
            p: self.p,
            pmf: self.pmf.as_deref(),
            matrix: matrix.as_ref(),
            model: self.model.as_deref().and_then(Model::named),
            parameters: &self.parameters.0,
        };
        naming.subject(Face::Command)
    }
}
