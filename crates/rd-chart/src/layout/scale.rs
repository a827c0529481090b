//! The range of each axis. Positions on a log axis are the logarithms of its values.

use crate::chart::End;
use crate::geometry::{OnAxes, Point, Rect};
use crate::number::extent;
use crate::{Axis, Datum, Layer, Plot, Shape};

/// The room beyond the data at a free end of the x and of the y axis, as a share of their span.
const PADDING: [f64; 2] = [0.03, 0.05];
/// A free end of the y axis moves out to a round number that is within this share of the span.
const NEAR_ENOUGH: f64 = 0.04;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Scale {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) log: bool,
    pub(crate) whole: bool,
    /// Whether the low and the high end were chosen for the data, and may move a little.
    free: [bool; 2],
}

/// Points as positions on the two axes.
pub(super) fn positions(plot: &Plot, points: &[Datum]) -> Vec<Point<OnAxes>> {
    let position = |point: &Datum| Point::new(plot.x.position(point.x), plot.y.position(point.y));
    points.iter().map(position).collect()
}

/// Where on the x axis each point or bar begins and ends.
fn x_edges(plot: &Plot) -> impl Iterator<Item = f64> {
    plot.visible().filter(|layer| layer.shape != Shape::Level).flat_map(move |layer| {
        let half = if let Shape::Bars(width) = layer.shape { width / 2.0 } else { 0.0 };
        let points = layer.drawn().iter().flatten();
        points.flat_map(move |point| [point.x - half, point.x + half].map(|x| plot.x.position(x)))
    })
}

/// The heights that a layer reaches within the x range.
fn heights(plot: &Plot, layer: &Layer, x: Scale) -> impl Iterator<Item = f64> {
    let strip = Rect::new(x.low, f64::MIN, x.high, f64::MAX);
    let runs = layer.drawn().iter().filter(|_| layer.shape != Shape::Upright);
    runs.flat_map(move |run| {
        let points = positions(plot, run);
        let crossings = strip.clip_line(&points).concat();
        let in_view = move |&point: &_| layer.shape == Shape::Level || strip.contains(point);
        points.into_iter().filter(in_view).chain(crossings).map(|point| point.y)
    })
}

impl Scale {
    /// The x axis holds the data; the y axis, as much of it as is then in view.
    pub(crate) fn of(plot: &Plot) -> [Self; 2] {
        let x = Self::fit(&plot.x, extent(x_edges(plot)), PADDING[0]);
        let heights = extent(plot.visible().flat_map(|layer| heights(plot, layer, x)));
        [x, Self::fit(&plot.y, heights, PADDING[1]).rounded_out()]
    }

    /// Moves a free end out to a round number that is just beyond it, so that it gets a label.
    fn rounded_out(mut self) -> Self {
        let span = self.high - self.low;
        // The finest step of 1, 2 or 5 that cuts the axis into fewer than eight parts.
        let decade = 10_f64.powf((span / 8.0).log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|digit| digit * decade)
            .into_iter()
            .find(|step| span / step < 8.0)
            .unwrap_or(10.0 * decade);
        let log = self.log;
        let near = |end: f64, round: f64| {
            if (round - end).abs() < NEAR_ENOUGH * span && !log { round } else { end }
        };
        if self.free[0] {
            self.low = near(self.low, (self.low / step).floor() * step);
        }
        if self.free[1] {
            self.high = near(self.high, (self.high / step).ceil() * step);
        }
        self
    }

    /// `data` is the extent of the positions to hold.
    fn fit(axis: &Axis, data: (f64, f64), padding: f64) -> Self {
        let stated = |end: End| match end {
            End::Free => None,
            End::Flush(value) | End::Fixed(value) => Some(value),
        };
        let wanted = axis.reaches.iter().copied().chain(stated(axis.low)).chain(stated(axis.high));
        // With no data the extent is infinite, and a log axis has no place for 0.
        let positions = wanted.map(|value| axis.position(value)).chain([data.0, data.1]);
        let (low, high) = Some(extent(positions.filter(|position| position.is_finite())))
            .filter(|(low, high)| low <= high)
            .unwrap_or((0.0, 0.0));
        let pinned = |end: End, reached: f64| {
            let at = stated(end).map(|value| axis.position(value)).filter(|at| at.is_finite())?;
            let is_passed = (reached - at).abs() > 1e-9 * (high - low);
            (matches!(end, End::Fixed(_)) || !is_passed).then_some(at)
        };
        let pins = [pinned(axis.low, low), pinned(axis.high, high)];
        let (low, high) = (pins[0].unwrap_or(low), pins[1].unwrap_or(high));
        // Data that is flat, or differs only by rounding, needs some room around it.
        let size = low.abs().max(high.abs());
        let margin = match high - low {
            span if span > 1e-10 * size && span > 1e-200 => padding * span,
            _ if axis.log => 0.3,
            _ if size > 1e-200 && !axis.whole => 0.1 * size,
            _ => 1.0,
        };
        // Data that is all zero is at the foot of its axis, since few quantities are negative.
        let below = if size == 0.0 && !axis.log { padding } else { margin };
        Self {
            low: pins[0].unwrap_or(low - below),
            high: pins[1].unwrap_or(high + margin),
            log: axis.log,
            whole: axis.whole,
            free: pins.map(|pin| pin.is_none()),
        }
    }

    /// 0 at the low end and 1 at the high end.
    pub(crate) fn share(self, position: f64) -> f64 {
        (position - self.low) / (self.high - self.low)
    }
}

/// The positions that two scales show.
pub(super) fn view([x, y]: [Scale; 2]) -> Rect<OnAxes> {
    Rect::new(x.low, y.low, x.high, y.high)
}

impl Plot {
    /// Whether the ends of its axes leave any of its data in view.
    pub fn shows_data(&self) -> bool {
        let view = view(Scale::of(self));
        self.visible().filter(|layer| !layer.is_annotation).flat_map(Layer::drawn).any(|run| {
            let points = positions(self, run);
            points.iter().any(|&point| view.contains(point)) || !view.clip_line(&points).is_empty()
        })
    }
}
