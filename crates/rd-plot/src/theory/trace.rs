//! The theory along an axis of distortion.

use rayon::prelude::*;
use rd_chart::{Layer, Look};

use super::model::{Model, OperatingPoint};
use crate::Error;
use crate::parameters::Sweep;

/// The shares of its span over which a curve is drawn by default.
pub(crate) const WHOLE_CURVE: [f64; 2] = [0.0, 1.0];

/// ȷ and V jump at the end of the curve, D_max. So the points up to it, where they have their
/// limits from the left, are kept apart from those beyond.
pub(crate) struct Trace {
    pub(crate) curve: Vec<OperatingPoint>,
    beyond: Vec<OperatingPoint>,
    pub(crate) reaches_the_end: bool,
}

/// From 0 to 1, closer together at the ends, where curves of entropy are steep.
pub(crate) fn shares(points: usize) -> impl Iterator<Item = f64> {
    (0..points).map(move |i| {
        let share = i as f64 / (points - 1) as f64;
        share * share * (3.0 - 2.0 * share)
    })
}

impl Trace {
    /// At the distortions of the sweep, or else between these shares of the curve's span.
    pub(crate) fn new(
        model: &Model,
        sweep: Option<&Sweep>,
        [first, last]: [f64; 2],
    ) -> Result<Self, Error> {
        let (least, most) = model.span()?;
        let place = |share: f64| match first + share * (last - first) {
            share if share < 1.0 => least + share * (most - least),
            _ => most,
        };
        let distortions =
            sweep.map_or_else(|| shares(201).map(place).collect(), |sweep| sweep.values.clone());
        let (mut within, mut beyond): (Vec<f64>, Vec<f64>) =
            distortions.into_iter().filter(|&d| d >= least).partition(|&d| d < most);
        let reaches_the_end = !within.is_empty() && !beyond.is_empty();
        if reaches_the_end {
            within.push(most);
            beyond.retain(|&d| d > most);
            beyond.splice(..0, beyond.first().map(|_| most));
        }
        let from_the_left = |d: f64| if d < most { model.at(d) } else { model.at_the_end() };
        Ok(Self {
            curve: solve(within, from_the_left)?,
            beyond: solve(beyond, |d| model.at(d))?,
            reaches_the_end,
        })
    }

    pub(crate) fn distortions(&self) -> impl Iterator<Item = f64> {
        self.curve.iter().chain(&self.beyond).map(|point| point.distortion)
    }

    pub(crate) fn dispersions(&self) -> impl Iterator<Item = f64> {
        self.curve.iter().map(|point| point.dispersion).filter(|dispersion| dispersion.is_finite())
    }

    /// A quantity against the distortion, with a gap at the end of the curve.
    pub(crate) fn layer(
        &self,
        id: impl Into<String>,
        look: Look,
        quantity: impl Fn(&OperatingPoint) -> f64,
    ) -> Layer {
        // At the least distortion ȷ and V are infinite, unless every symbol has the same least cost.
        let stretches = [&self.curve, &self.beyond].map(|part| {
            let points = part.iter().map(|point| (point.distortion, quantity(point)));
            points.filter(|point| !point.1.is_infinite())
        });
        Layer::with_gaps(id, look, stretches)
    }
}

fn solve(
    distortions: Vec<f64>,
    at: impl Fn(f64) -> Result<OperatingPoint, Error> + Send + Sync,
) -> Result<Vec<OperatingPoint>, Error> {
    // A closed form is too quick to be worth a job of its own.
    distortions.into_par_iter().with_min_len(16).map(at).collect()
}
