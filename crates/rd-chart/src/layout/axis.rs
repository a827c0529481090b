//! The range of each axis. Positions on a log axis are the logarithms of its values.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};

use crate::chart::{Axis, Plot};
use crate::geometry::{Point, Rect, extent};

#[derive(Debug, Clone, Copy)]
pub(super) struct Scale {
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) log: bool,
    pub(super) whole: bool,
}

/// The points of a series as positions on the two axes.
pub(super) fn positions(plot: &Plot, points: &[Point]) -> Vec<Point> {
    points.iter().map(|&(x, y)| (plot.x.position(x), plot.y.position(y))).collect()
}

impl Scale {
    /// The x axis holds the data; the y axis, as much of it as is then in view.
    pub(super) fn of(plot: &Plot) -> (Self, Self) {
        let x = Self::fit(&plot.x, plot.x_edges(), 0.03);
        let strip = Rect { x0: x.low, x1: x.high, y0: f64::MIN, y1: f64::MAX };
        let ys = plot.drawn().flat_map(|series| {
            let points = positions(plot, &series.points);
            let crossings = strip.clip_line(&points).concat();
            points
                .into_iter()
                .filter(|&point| series.endless || strip.contains(point))
                .chain(crossings)
                .map(|(_, y)| y)
        });
        (x, Self::fit(&plot.y, ys, 0.05).rounded_out(&plot.y))
    }

    /// Moves a free end out to a round number that is just beyond it, so that it gets a label.
    fn rounded_out(mut self, axis: &Axis) -> Self {
        let span = self.high - self.low;
        let decade = 10_f64.powf((span / 8.0).log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|digit| digit * decade)
            .into_iter()
            .find(|step| span / step < 8.0)
            .unwrap_or(10.0 * decade);
        let near = |end: f64, round: f64| {
            if (round - end).abs() < 0.04 * span && !axis.log { round } else { end }
        };
        if axis.low.is_none() {
            self.low = near(self.low, (self.low / step).floor() * step);
        }
        if axis.high.is_none() {
            self.high = near(self.high, (self.high / step).ceil() * step);
        }
        self
    }

    fn fit(axis: &Axis, positions: impl Iterator<Item = f64>, padding: f64) -> Self {
        let (fixed_low, fixed_high) =
            (axis.low.map(|low| axis.position(low)), axis.high.map(|high| axis.position(high)));
        let wanted = axis
            .reaches
            .iter()
            .map(|&value| axis.position(value))
            .chain(fixed_low)
            .chain(fixed_high);
        let (low, high) = Some(extent(positions.chain(wanted)))
            .filter(|(low, high)| low <= high)
            .unwrap_or((0.0, 0.0));
        let (low, high) = (fixed_low.unwrap_or(low), fixed_high.unwrap_or(high));
        // Data that is flat, or differs only by rounding, needs some room around it.
        let size = low.abs().max(high.abs());
        let margin = match high - low {
            span if span > 1e-10 * size && span > 1e-200 => padding * span,
            _ if axis.log => 0.3,
            _ if size > 1e-200 && !axis.whole => 0.1 * size,
            _ => 1.0,
        };
        // Data that is all zero is at the foot of its axis, since few quantities here are negative.
        let below = if size == 0.0 && !axis.log { padding } else { margin };
        let (low, high) = (fixed_low.unwrap_or(low - below), fixed_high.unwrap_or(high + margin));
        Self { low, high, log: axis.log, whole: axis.whole }
    }

    /// 0 at the low end and 1 at the high end.
    pub(super) fn share(self, position: f64) -> f64 {
        (position - self.low) / (self.high - self.low)
    }
}

/// A scale as plotters wants it. Its own log ticks are unreliable, so the mesh is given ours.
pub(super) struct Gridded {
    pub(super) scale: Scale,
    pub(super) lines: Vec<f64>,
}

impl Ranged for Gridded {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, position: &f64, (start, end): (i32, i32)) -> i32 {
        start + (self.scale.share(*position) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.lines.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.scale.low..self.scale.high
    }
}
