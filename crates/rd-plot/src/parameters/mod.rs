//! What a figure can be told: its keys, and their values.

mod key;
mod value;

pub use key::{Count, Domain, Key};
pub use value::{Range, Source, Spacing, Value};

use rd_core::{Bernoulli, BlockLength, Distortion, Epsilon, Probability};

use crate::Error;

/// The checked value of each key that has one, in the order of the kind's keys.
#[derive(Debug, Clone)]
pub(crate) struct Parameters(pub(crate) Vec<(&'static str, Value)>);

impl Parameters {
    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.0.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
    }

    pub(crate) fn numbers(&self, key: &str) -> Vec<f64> {
        self.get(key).map(Value::numbers).unwrap_or_default()
    }

    /// The values of a sweep, in rising order.
    pub(crate) fn sweep(&self, key: &str) -> Vec<f64> {
        let mut values = self.numbers(key);
        values.sort_by(f64::total_cmp);
        values
    }

    pub(crate) fn optional_number(&self, key: &str) -> Option<f64> {
        self.numbers(key).first().copied()
    }

    /// For a key with a default.
    pub(crate) fn number(&self, key: &str) -> f64 {
        self.optional_number(key).unwrap_or(f64::NAN)
    }

    pub(crate) fn is_on(&self, key: &str) -> bool {
        self.get(key) == Some(&Value::Switch(true))
    }

    pub(crate) fn text(&self, key: &str) -> Option<&str> {
        match self.get(key) {
            Some(Value::Text(text)) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn bernoulli(&self) -> Result<Bernoulli, Error> {
        Ok(Bernoulli::new(Probability::new(self.number("p"))?))
    }

    pub(crate) fn distortion(&self) -> Result<Distortion, Error> {
        Ok(Distortion::new(self.number("distortion"))?)
    }

    pub(crate) fn epsilon(&self) -> Result<Epsilon, Error> {
        Ok(Epsilon::new(self.number("epsilon"))?)
    }

    /// The values of `n`. Those of a range are rounded, and repeats dropped.
    pub(crate) fn lengths(&self) -> Result<Vec<BlockLength>, Error> {
        let mut lengths: Vec<usize> =
            self.numbers("n").iter().map(|n| n.round() as usize).collect();
        lengths.dedup();
        Ok(lengths.into_iter().map(BlockLength::new).collect::<Result<_, _>>()?)
    }
}
