//! The numeric arguments of a call, broadcast to one shape.

use std::str::FromStr;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFloat, PyString};
use rd_plot::number::plain;
use rdfig::bindings::parse;

use crate::refusal::Refusal;

/// The numeric arguments that are given, by name.
pub(crate) struct Grid {
    /// It has no dimensions if every argument is one number.
    shape: Vec<usize>,
    arguments: Vec<(String, Argument)>,
}

/// A number is text if a float would not hold it exactly, as for a fraction.
enum Argument {
    Float(f64),
    Text(String),
    Floats(Vec<f64>),
    Texts(Vec<String>),
}

/// The floats of a numpy array's `tobytes()`.
pub(crate) fn floats(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect()
}

impl Grid {
    pub(crate) fn new(shape: Vec<usize>, numbers: &Bound<'_, PyDict>) -> PyResult<Self> {
        let argument = |(name, value): (Bound<'_, PyAny>, Bound<'_, PyAny>)| {
            let argument = if let Ok(float) = value.cast::<PyFloat>() {
                Argument::Float(float.value())
            } else if let Ok(bytes) = value.cast::<PyBytes>() {
                Argument::Floats(floats(bytes.as_bytes()))
            } else if value.is_instance_of::<PyString>() {
                Argument::Text(value.extract()?)
            } else {
                Argument::Texts(value.extract()?)
            };
            Ok((name.extract()?, argument))
        };
        Ok(Self { shape, arguments: numbers.iter().map(argument).collect::<PyResult<_>>()? })
    }

    pub(crate) fn is_scalar(&self) -> bool {
        self.shape.is_empty()
    }

    /// The number of points.
    pub(crate) fn size(&self) -> usize {
        self.shape.iter().product()
    }

    fn get(&self, name: &str) -> Option<&Argument> {
        self.arguments.iter().find(|it| it.0 == name).map(|it| &it.1)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub(crate) fn varies(&self, name: &str) -> bool {
        matches!(self.get(name), Some(Argument::Floats(_) | Argument::Texts(_)))
    }

    /// The point at this index of the flattened shape.
    pub(crate) fn point(&self, index: usize) -> Point<'_> {
        Point { grid: self, index }
    }
}

/// One value of each argument. Each reader gives None for an argument that is not given.
#[derive(Clone, Copy)]
pub(crate) struct Point<'a> {
    grid: &'a Grid,
    index: usize,
}

#[derive(PartialEq)]
enum Numeral<'a> {
    Float(f64),
    Text(&'a str),
}

impl<'a> Point<'a> {
    fn get(self, name: &str) -> Option<Numeral<'a>> {
        Some(match self.grid.get(name)? {
            Argument::Float(float) => Numeral::Float(*float),
            Argument::Text(text) => Numeral::Text(text),
            Argument::Floats(floats) => Numeral::Float(floats[self.index]),
            Argument::Texts(texts) => Numeral::Text(&texts[self.index]),
        })
    }

    /// Whether the point before it has the same value of this argument.
    pub(crate) fn repeats(self, name: &str) -> bool {
        self.index > 0 && self.get(name) == self.grid.point(self.index - 1).get(name)
    }

    fn text(self, name: &str) -> Option<String> {
        Some(match self.get(name)? {
            Numeral::Float(float) if float.is_finite() => plain(float),
            Numeral::Float(float) => float.to_string().to_lowercase(),
            Numeral::Text(text) => text.into(),
        })
    }

    /// Reads an argument with the reader of its flag, so that both have one range.
    pub(crate) fn read<T>(
        self,
        name: &'static str,
        reader: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Refusal> {
        let read = self.text(name).map(|text| reader(&text)).transpose();
        read.map_err(|message| Refusal::bad_input(message).blaming(name))
    }

    /// Reads a probability or a distortion, which is held exactly.
    pub(crate) fn share<T: FromStr<Err = rd_core::Error>>(
        self,
        name: &'static str,
        from_float: impl FnOnce(f64) -> Result<T, rd_core::Error>,
    ) -> Result<Option<T>, Refusal> {
        if let Some(Numeral::Float(float)) = self.get(name)
            && let Ok(share) = from_float(float)
        {
            return Ok(Some(share));
        }
        self.read(name, parse::share)
    }

    fn listed(self, is_shown: impl Fn(&str) -> bool) -> String {
        let names =
            self.grid.arguments.iter().map(|it| it.0.as_str()).filter(|name| is_shown(name));
        let settings = names.filter_map(|name| Some(format!("{name}={}", self.text(name)?)));
        settings.collect::<Vec<_>>().join(", ")
    }

    /// The arguments that tell it from the other points, such as "n=100".
    pub(crate) fn coordinates(self) -> String {
        self.listed(|name| self.grid.varies(name))
    }

    /// Puts the argument that was refused, or else all of them, in front of the message.
    pub(crate) fn explain(self, mut refusal: Refusal) -> Refusal {
        let mut place = self.listed(|name| refusal.culprit.is_none_or(|culprit| culprit == name));
        if !self.grid.is_scalar() && refusal.culprit.is_none_or(|name| self.grid.varies(name)) {
            place += &format!(" (at index {:?})", self.indices());
        }
        if !place.is_empty() {
            refusal.message = format!("{place}: {}", refusal.message);
        }
        refusal
    }

    fn indices(self) -> Vec<usize> {
        let shape = &self.grid.shape;
        let along =
            |axis: usize| self.index / shape[axis + 1..].iter().product::<usize>() % shape[axis];
        (0..shape.len()).map(along).collect()
    }
}
