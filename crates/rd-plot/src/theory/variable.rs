//! The numbers that a figure can fix, sweep or solve for, with their keys and axes.

use std::sync::LazyLock;

use rd_chart::Axis;
use rd_core::{Block, Channel, Epsilon, Model, Parameter, Quantity};

use crate::number::{equation, plain};
use crate::parameters::Field;
use crate::recipe::axes::{self, Measure};
use crate::recipe::keys;
use crate::{Count, Domain, Error, Key, Value};

/// A quantity of a code, or a parameter of a source.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Variable {
    Quantity(Quantity),
    Parameter(&'static Model, &'static Parameter),
}

static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| Variable::all().map(Variable::name).collect());

impl Variable {
    /// The parameters, and then the quantities.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let models = [Model::BERNOULLI].into_iter().chain(Model::NAMED.iter().copied());
        let parameters = models
            .flat_map(|model| model.parameters().iter().map(move |it| Self::Parameter(model, it)));
        parameters.chain(Quantity::ALL.iter().copied().map(Self::Quantity))
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::all().find(|variable| variable.name() == name)
    }

    /// A key that chooses a variable for an axis.
    pub(crate) fn choice(name: &'static str, help: &'static str, default: &str) -> Key {
        Key::new(name, help, Domain::Choice(&NAMES)).or(Value::Text(default.into())).own_only()
    }

    /// A key that chooses the unknown.
    pub(crate) fn unknown(name: &'static str, help: &'static str, default: Quantity) -> Key {
        Key::new(name, help, Domain::Choice(Quantity::NAMES))
            .or(Value::Text(default.name().into()))
            .own_only()
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Quantity(quantity) => quantity.name(),
            Self::Parameter(_, parameter) => parameter.name(),
        }
    }

    /// The key that gives its value, or its values. Without one, the figure chooses.
    pub(crate) fn key(self) -> Key {
        let (help, domain) = match self {
            Self::Parameter(model, _) if model == Model::BERNOULLI => {
                (keys::p().help(), keys::p().domain())
            }
            // In `[defaults]` it would choose the source of every figure.
            Self::Parameter(_, parameter) => {
                let key = Key::from(parameter);
                return Key::new(key.name(), key.help(), key.domain())
                    .counted(Count::Any)
                    .own_only();
            }
            Self::Quantity(Quantity::Distortion) => {
                ("The allowed distortion D", keys::ANY_DISTORTION)
            }
            Self::Quantity(Quantity::Epsilon) => {
                (keys::epsilon().help(), Domain::Number(Epsilon::MIN, Epsilon::MAX))
            }
            Self::Quantity(Quantity::Length) => {
                ("The block length", Domain::Whole(1, Block::MAX_LENGTH))
            }
            Self::Quantity(Quantity::Uses) => {
                ("The number of channel uses for a block", Domain::Whole(0, Channel::MAX_USES))
            }
            Self::Quantity(_) => ("The rate, in bits per symbol", Domain::Number(0.0, 1000.0)),
        };
        Key::new(self.name(), help, domain).counted(Count::Any)
    }

    pub(crate) fn is_whole(self) -> bool {
        match self {
            Self::Quantity(quantity) => matches!(quantity, Quantity::Length | Quantity::Uses),
            Self::Parameter(_, parameter) => parameter.is_whole(),
        }
    }

    /// What its axis measures, and whether that is logarithmic as a rule.
    pub(crate) fn measure(self) -> Measure {
        match self {
            Self::Quantity(Quantity::Rate) => axes::RATE,
            Self::Quantity(Quantity::Distortion) => axes::DISTORTION,
            Self::Quantity(Quantity::Length) => axes::LENGTH,
            Self::Quantity(Quantity::Epsilon) => Measure::new("excess probability").log(),
            _ => Measure::new(self.name()),
        }
        .swept_by(self.name())
    }

    pub(crate) fn axis(self) -> Axis {
        let axis = match self {
            Self::Quantity(Quantity::Rate) => axes::rate(),
            Self::Quantity(Quantity::Distortion) => axes::distortion(),
            Self::Quantity(Quantity::Length) => axes::length(&[]),
            Self::Quantity(Quantity::Epsilon) => Axis::new("Excess probability $\\varepsilon$"),
            Self::Quantity(_) => Axis::new("Channel uses"),
            Self::Parameter(_, it) => Axis::new(format!("{}, ${}$", it.label(), it.symbol())),
        };
        if self.is_whole() { axis.whole() } else { axis }
    }

    /// In TeX.
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Quantity(Quantity::Rate) => "R",
            Self::Quantity(Quantity::Distortion) => "D",
            Self::Quantity(Quantity::Length) => "n",
            Self::Quantity(Quantity::Epsilon) => "\\varepsilon",
            Self::Quantity(_) => "\\mathrm{uses}",
            Self::Parameter(_, parameter) => parameter.symbol(),
        }
    }

    /// Its value as a title or a legend states it.
    pub(crate) fn equation(self, value: f64) -> String {
        match self {
            Self::Quantity(Quantity::Uses) => format!("{} uses", plain(value)),
            _ => equation(self.symbol(), value),
        }
    }
}

/// What stands before the ids of the series of one member of a family, such as `n=100/`.
pub(crate) fn member_prefix(key: &str, value: f64) -> String {
    format!("{key}={}/", plain(value))
}

impl Field for Variable {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        String::read(values)?.map(|name| Self::named(&name)).transpose()
    }
}

impl Field for Quantity {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        String::read(values)?.map(|name| Self::named(&name)).transpose()
    }
}
