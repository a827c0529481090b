//! The theory along an axis of distortion.

use rayon::prelude::*;
use rd_chart::{Ink, Layer, Look, Marker};

use super::model::{Model, OperatingPoint};
use crate::parameters::Sweep;
use crate::{Error, Range, Spacing};

/// The shares of its span over which a curve is drawn by default.
pub(crate) const WHOLE_CURVE: [f64; 2] = [0.0, 1.0];

/// A curve that rises without bound starts at this share. A Gaussian source needs 4 bits there.
const UNBOUNDED_START: f64 = 1.0 / 256.0;
/// A curve through this many points shows no corners.
const SMOOTH: usize = 201;
/// A range of at most this many points is taken for a list.
const FEW: usize = 20;

pub(crate) struct Trace {
    /// At the distortions that were asked for, which the CSV has.
    asked: Stretches,
    /// At many more, if a line through those would not be the curve.
    smooth: Option<Stretches>,
    /// The distortions to mark.
    listed: Vec<f64>,
}

/// ȷ and V jump at the end of the curve, D_max. So the points up to it, where they have their
/// limits from the left, are kept apart from those beyond.
struct Stretches {
    curve: Vec<OperatingPoint>,
    beyond: Vec<OperatingPoint>,
    reaches_the_end: bool,
}

/// From 0 to 1, closer together at the ends, where curves of entropy are steep.
pub(crate) fn shares(points: usize) -> impl Iterator<Item = f64> {
    (0..points).map(move |i| {
        let share = i as f64 / (points - 1) as f64;
        share * share * (3.0 - 2.0 * share)
    })
}

impl Sweep {
    /// Its values with enough between them for a smooth curve, unless it has enough itself.
    pub(crate) fn smoothed(&self) -> Option<Vec<f64>> {
        let (first, last) = (self.values[0], self.values[self.values.len() - 1]);
        if first == last || (self.range.is_some() && self.values.len() >= SMOOTH) {
            return None;
        }
        let mut values: Vec<f64> =
            shares(SMOOTH).map(|share| (first + share * (last - first)).min(last)).collect();
        // In case the axis is logarithmic.
        if first > 0.0 && last > 100.0 * first {
            values.extend(
                Range::new(first, last).with_points(SMOOTH).with_spacing(Spacing::Log).values(),
            );
        }
        values.extend(&self.values);
        values.sort_by(f64::total_cmp);
        values.dedup();
        Some(values)
    }

    /// Whether its points were chosen one by one, and so deserve markers.
    pub(crate) fn is_listed(&self) -> bool {
        self.values.len() > 1 && (self.range.is_none() || self.values.len() <= FEW)
    }
}

/// The look with a marker for listed points, which differs from its neighbours' as its ink does.
pub(crate) fn marked(look: Look) -> Look {
    let index = if let Ink::Palette(index) = look.ink() { index } else { 8 };
    look.with_marker(look.dash().map(|_| Marker::numbered(index).apart()))
}

impl Trace {
    /// At the distortions of the sweep, or else between these shares of the curve's span.
    pub(crate) fn new(
        model: &Model,
        sweep: Option<&Sweep>,
        [first, last]: [f64; 2],
    ) -> Result<Self, Error> {
        let (least, most) = model.span()?;
        let first = if model.is_unbounded()? { first.max(UNBOUNDED_START) } else { first };
        let place = |share: f64| match first + share * (last - first) {
            share if share < 1.0 => least + share * (most - least),
            _ => most,
        };
        let asked =
            sweep.map_or_else(|| shares(SMOOTH).map(place).collect(), |sweep| sweep.values.clone());
        let smooth = sweep.and_then(Sweep::smoothed).map(|values| Stretches::new(model, values));
        Ok(Self {
            listed: if sweep.is_some_and(Sweep::is_listed) { asked.clone() } else { Vec::new() },
            asked: Stretches::new(model, asked)?,
            smooth: smooth.transpose()?,
        })
    }

    /// The points that were asked for, up to the end of the curve.
    pub(crate) fn curve(&self) -> &[OperatingPoint] {
        &self.asked.curve
    }

    /// The last of them, if it is at D_max.
    pub(crate) fn end(&self) -> Option<&OperatingPoint> {
        self.asked.curve.last().filter(|_| self.asked.reaches_the_end)
    }

    pub(crate) fn distortions(&self) -> impl Iterator<Item = f64> {
        let drawn = self.smooth.as_ref().unwrap_or(&self.asked);
        drawn.curve.iter().chain(&drawn.beyond).map(|point| point.distortion)
    }

    /// A quantity against the distortion, with a gap at the end of the curve.
    pub(crate) fn layer(
        &self,
        id: impl Into<String>,
        look: Look,
        quantity: impl Fn(&OperatingPoint) -> f64,
    ) -> Layer {
        let asked = self.asked.points(&quantity);
        let mut layer = Layer::with_gaps(id, look, asked.clone());
        if !self.listed.is_empty() {
            let is_listed = |point: &(f64, f64)| {
                self.listed.binary_search_by(|d| d.total_cmp(&point.0)).is_ok()
            };
            layer = layer
                .with_look(marked(look))
                .marked_at(asked.into_iter().flatten().filter(is_listed));
        }
        match &self.smooth {
            Some(smooth) => layer.drawn_through(smooth.points(&quantity)),
            None => layer,
        }
    }
}

impl Stretches {
    fn new(model: &Model, distortions: Vec<f64>) -> Result<Self, Error> {
        let (least, most) = model.span()?;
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

    fn points(&self, quantity: impl Fn(&OperatingPoint) -> f64) -> [Vec<(f64, f64)>; 2] {
        // At the least distortion ȷ and V are infinite, unless every symbol has the same least cost.
        [&self.curve, &self.beyond].map(|part| {
            let points = part.iter().map(|point| (point.distortion, quantity(point)));
            points.filter(|point| !point.1.is_infinite()).collect()
        })
    }
}

fn solve(
    distortions: Vec<f64>,
    at: impl Fn(f64) -> Result<OperatingPoint, Error> + Send + Sync,
) -> Result<Vec<OperatingPoint>, Error> {
    // A closed form is too quick to be worth a job of its own.
    distortions.into_par_iter().with_min_len(16).map(at).collect()
}
