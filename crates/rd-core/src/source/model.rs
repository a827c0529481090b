//! A source declared once, by its name and its parameters. Flags, config keys, the schema and the
//! explorer's controls all follow from the declaration.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::Source;
use crate::{Error, Probability};

/// A family of sources with a name, such as the Gaussian sources.
///
/// ```
/// let gaussian = rd_core::Model::named("gaussian").unwrap();
/// assert_eq!(gaussian.parameters()[0].name(), "variance");
/// assert_eq!(gaussian.source(&[4.0.into()])?.distortion_range(), (0.0, 4.0));
/// # Ok::<(), rd_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Model {
    pub(super) name: &'static str,
    pub(super) help: &'static str,
    /// As a heading calls one of its sources, with `{NAME}` for the value of each parameter.
    pub(super) title: &'static str,
    /// As a sentence calls any of them.
    pub(super) phrase: &'static str,
    pub(super) parameters: &'static [Parameter],
    pub(super) build: Build,
}

/// Makes a source from a value for each parameter.
type Build = fn(&[Number]) -> Result<Arc<dyn Source>, Error>;

impl Model {
    /// As flags and configs name it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What its sources are, in a few words for help.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// As a sentence calls any of its sources, such as "a Gaussian source".
    pub fn phrase(&self) -> &'static str {
        self.phrase
    }

    /// As a heading calls the source with these values, such as "Gaussian source of variance 4".
    pub fn title(&self, values: &[Number]) -> String {
        self.parameters.iter().zip(values).fold(
            self.title.into(),
            |title: String, (parameter, value)| {
                title.replace(&format!("{{{}}}", parameter.name), &value.to_string())
            },
        )
    }

    /// The numbers that choose one of its sources.
    pub fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }

    /// The source with these values of the parameters, in their order.
    ///
    /// # Errors
    /// If there is not one value for each, or one is out of its range.
    pub fn source(&self, values: &[Number]) -> Result<Arc<dyn Source>, Error> {
        if values.len() != self.parameters.len() {
            let (name, wanted, given) = (self.name, self.parameters.len(), values.len());
            return Err(Error::Malformed(format!(
                "the model {name} takes {wanted} values, not {given}"
            )));
        }
        let pairs = self.parameters.iter().zip(values);
        match pairs.into_iter().find(|(it, value)| it.is_whole && value.get().fract() != 0.0) {
            Some((parameter, value)) => {
                Err(Error::out_of_range(parameter.name, "a whole number", value.get()))
            }
            None => (self.build)(values),
        }
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// One of the numbers that choose a source of a [`Model`].
#[derive(Debug, PartialEq)]
pub struct Parameter {
    pub(super) name: &'static str,
    pub(super) help: &'static str,
    pub(super) label: &'static str,
    pub(super) symbol: &'static str,
    pub(super) range: (f64, f64),
    pub(super) usual_range: (f64, f64),
    pub(super) is_whole: bool,
    pub(super) default: Option<f64>,
}

impl Parameter {
    /// As flags and configs name it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it means, in a sentence for help.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// As an axis calls it, before its symbol.
    pub fn label(&self) -> &'static str {
        self.label
    }

    /// Its symbol, in TeX.
    pub fn symbol(&self) -> &'static str {
        self.symbol
    }

    /// Its least and its greatest value.
    pub fn range(&self) -> (f64, f64) {
        self.range
    }

    /// A range that suits an axis or a slider.
    pub fn usual_range(&self) -> (f64, f64) {
        self.usual_range
    }

    /// Whether it takes only whole numbers.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Its value if none is given. Without one, it must be given.
    pub fn default(&self) -> Option<f64> {
        self.default
    }
}

/// The value of a [`Parameter`]. From 0 to 1 it is held exactly as it was written, such as `1/3`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Number {
    value: f64,
    exact: Option<Probability>,
}

impl Number {
    /// The nearest float.
    pub fn get(self) -> f64 {
        self.value
    }

    pub(super) fn probability(self) -> Result<Probability, Error> {
        self.exact.map_or_else(|| Probability::new(self.value), Ok)
    }
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self { value, exact: Probability::new(value).ok() }
    }
}

impl From<Probability> for Number {
    fn from(exact: Probability) -> Self {
        Self { value: exact.get(), exact: Some(exact) }
    }
}

impl FromStr for Number {
    type Err = Error;

    /// Reads a decimal, or two of them with a `/` between.
    fn from_str(text: &str) -> Result<Self, Error> {
        let value = text.parse::<crate::DistortionLevel>()?.get();
        Ok(Self { value, exact: text.parse().ok() })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exact {
            Some(exact) => exact.fmt(f),
            None if self.value.abs() >= 1e15 => write!(f, "{:e}", self.value),
            None => self.value.fmt(f),
        }
    }
}
