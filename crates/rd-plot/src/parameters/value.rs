use std::fmt;

use super::Source;
use crate::number::{plain, round};

/// The value of a key. It prints as TOML.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// One number.
    Number(f64),
    /// Several numbers, or the ends or the ticks of an axis.
    List(Vec<f64>),
    /// Evenly spaced numbers.
    Range(Range),
    /// On or off.
    Switch(bool),
    /// A label, or one of a key's choices.
    Text(String),
    /// One or more sources.
    Sources(Vec<Source>),
    /// Several ids, labels or choices.
    Texts(Vec<String>),
    /// The ids of the series that appear in each step of a build-up.
    Steps(Vec<Vec<String>>),
}

impl Value {
    /// The numbers that it stands for, if any.
    pub fn numbers(&self) -> Vec<f64> {
        match self {
            Self::Number(number) => vec![*number],
            Self::List(numbers) => numbers.clone(),
            Self::Range(range) => range.values(),
            _ => Vec::new(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |items: Vec<String>| format!("[{}]", items.join(", "));
        let quoted = |text: &String| {
            format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
        };
        let texts = |texts: &Vec<String>| list(texts.iter().map(quoted).collect());
        match self {
            Self::Number(number) => f.write_str(&plain(*number)),
            Self::List(numbers) => f.write_str(&list(numbers.iter().copied().map(plain).collect())),
            Self::Range(range) => {
                write!(f, "{{ from = {}, to = {}", plain(range.from), plain(range.to))?;
                range.points.map_or(Ok(()), |points| write!(f, ", points = {points}"))?;
                f.write_str(match range.spacing {
                    Some(Spacing::Log) => ", spacing = \"log\" }",
                    Some(Spacing::Linear) => ", spacing = \"linear\" }",
                    None => " }",
                })
            }
            Self::Switch(on) => write!(f, "{on}"),
            Self::Text(text) => f.write_str(&quoted(text)),
            Self::Texts(items) => f.write_str(&texts(items)),
            Self::Steps(steps) => f.write_str(&list(steps.iter().map(texts).collect())),
            Self::Sources(sources) => match &sources[..] {
                [one] => write!(f, "\"{}\"", one.name),
                _ => f.write_str(&list(
                    sources.iter().map(|source| format!("\"{}\"", source.name)).collect(),
                )),
            },
        }
    }
}

/// How the points of a [`Range`] are spread.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spacing {
    /// Equal differences.
    Linear,
    /// Equal ratios.
    Log,
}

/// Numbers from one end to the other. What is not set is taken from the key's default.
#[derive(Debug, Clone, Copy)]
pub struct Range {
    pub(crate) from: f64,
    pub(crate) to: f64,
    pub(crate) points: Option<usize>,
    pub(crate) spacing: Option<Spacing>,
    /// Whether the spacing is that of the key's default, and so yields to the scale of the axis.
    pub(crate) is_spacing_usual: bool,
}

impl PartialEq for Range {
    fn eq(&self, other: &Self) -> bool {
        let numbers = |range: &Self| (range.from, range.to, range.points, range.spacing);
        numbers(self) == numbers(other)
    }
}

impl Range {
    /// The most points.
    pub const MAX_POINTS: usize = 20_000;

    /// Both ends are included.
    pub fn new(from: f64, to: f64) -> Self {
        Self { from, to, points: None, spacing: None, is_spacing_usual: false }
    }

    /// The same range with this many points.
    #[must_use]
    pub fn with_points(self, points: usize) -> Self {
        Self { points: Some(points), ..self }
    }

    /// The same range with this spacing.
    #[must_use]
    pub fn with_spacing(self, spacing: Spacing) -> Self {
        Self { spacing: Some(spacing), is_spacing_usual: false, ..self }
    }

    /// The first number.
    pub fn from(self) -> f64 {
        self.from
    }

    /// The last number.
    pub fn to(self) -> f64 {
        self.to
    }

    /// The points, or just the ends if their number is not set.
    pub(crate) fn values(self) -> Vec<f64> {
        let last = self.points.unwrap_or(2).clamp(2, Self::MAX_POINTS) - 1;
        // Rounding makes the third of 0.1, 0.2, 0.3 the decimal that was meant.
        let inner = (1..last).map(|i| {
            let share = i as f64 / last as f64;
            let value = match self.spacing {
                Some(Spacing::Log) => {
                    (self.from.ln() + share * (self.to.ln() - self.from.ln())).exp()
                }
                _ => self.from + share * (self.to - self.from),
            };
            round(value, 12).max(self.from).min(self.to)
        });
        let mut values: Vec<f64> = [self.from].into_iter().chain(inner).chain([self.to]).collect();
        values.dedup();
        values
    }
}
