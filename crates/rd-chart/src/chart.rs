//! What a figure shows, in the units of its data. Nothing here knows about pages or fonts.

use rd_core::Codebook;

use crate::geometry::Point;
use crate::look::{Form, Look};

pub struct Chart {
    pub title: String,
    pub plots: Vec<Plot>,
    pub arrangement: Arrangement,
    /// The columns of a table panel, for the CSV.
    pub table: Vec<Series>,
    /// A remark under the legend's entries.
    pub note: Option<String>,
    /// Key results, by name, for text that quotes the figure.
    pub results: Vec<(String, f64)>,
    /// How far a y value may differ between machines, beyond its last digits.
    pub noise: f64,
}

pub enum Arrangement {
    Stacked,
    SideBySide,
    /// The code's cube and table as panels a and b, above the plot.
    UnderCode(Codebook),
}

impl Chart {
    pub fn new(title: String, plots: Vec<Plot>) -> Self {
        Self {
            title,
            plots,
            arrangement: Arrangement::Stacked,
            table: Vec::new(),
            note: None,
            results: Vec::new(),
            noise: 1e-13,
        }
    }

    pub fn with_results<S: Into<String>>(
        mut self,
        results: impl IntoIterator<Item = (S, f64)>,
    ) -> Self {
        self.results.extend(results.into_iter().map(|(name, value)| (name.into(), value)));
        self
    }

    /// Each plot with the letter of its panel.
    pub fn panels(&self) -> impl Iterator<Item = (char, &Plot)> {
        let first = if matches!(self.arrangement, Arrangement::UnderCode(_)) { 'c' } else { 'a' };
        (first..).zip(&self.plots)
    }
}

pub struct Plot {
    pub heading: Option<String>,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

impl Plot {
    pub fn new(x: Axis, y: Axis, series: Vec<Series>) -> Self {
        Self { heading: None, x, y, series }
    }

    pub fn headed(self, heading: impl Into<String>) -> Self {
        Self { heading: Some(heading.into()), ..self }
    }

    /// The series that are not just for the CSV.
    pub fn drawn(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| series.look != Look::UNSEEN)
    }

    /// Where on the x axis each drawn point or bar begins and ends.
    pub fn x_edges(&self) -> impl Iterator<Item = f64> {
        self.drawn().flat_map(move |series| {
            let half = if let Form::Bars { width } = series.look.form { width / 2.0 } else { 0.0 };
            let centres = series.points.iter().map(move |point| self.x.position(point.0));
            centres.flat_map(move |x| [x - half, x + half])
        })
    }
}

#[derive(Debug, Clone, Default)]
pub struct Axis {
    pub label: String,
    pub log: bool,
    /// Whether ticks fall on whole numbers only.
    pub whole: bool,
    /// Values that the axis reaches, whatever the data.
    pub reaches: Vec<f64>,
    /// Ends that are fixed, not fitted to the data.
    pub low: Option<f64>,
    pub high: Option<f64>,
}

impl Axis {
    pub fn new(label: &str) -> Self {
        Self { label: label.to_owned(), ..Self::default() }
    }

    /// Where a value lies along it: on a log axis, at its logarithm.
    pub fn position(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }

    pub fn log(self) -> Self {
        Self { log: true, ..self }
    }

    pub fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    pub fn reaching(mut self, value: f64) -> Self {
        self.reaches.push(value);
        self
    }

    pub fn starting_at(self, low: f64) -> Self {
        Self { low: Some(low), ..self }
    }

    /// Ends exactly where these values do, unless they are all one.
    pub fn spanning(self, values: impl IntoIterator<Item = f64>) -> Self {
        match crate::geometry::extent(values) {
            (low, high) if high - low > 1e-9 * high.abs() => {
                Self { low: Some(low), high: Some(high), ..self }
            }
            _ => self,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Series {
    /// Its name in the CSV, if it is data and not decoration.
    pub name: Option<String>,
    pub legend: Option<String>,
    pub look: Look,
    pub points: Vec<Point>,
    /// Whether it is a reference line that runs from one side of the frame to the other.
    pub endless: bool,
}

impl Series {
    pub fn new(look: Look, points: impl IntoIterator<Item = Point>) -> Self {
        Self {
            name: None,
            legend: None,
            look,
            points: points.into_iter().collect(),
            endless: false,
        }
    }

    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    pub fn shown_as(self, legend: impl Into<String>) -> Self {
        Self { legend: Some(legend.into()), ..self }
    }

    /// How it appears, in the frame and in the legend.
    pub fn shown_look(&self) -> Look {
        if self.points.len() == 1 && !self.endless { self.look.for_one_point() } else { self.look }
    }

    /// For a line that is level or upright.
    pub fn endless(self) -> Self {
        Self { endless: true, ..self }
    }
}
