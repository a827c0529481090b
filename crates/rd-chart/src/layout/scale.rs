//! The range of each axis. Positions on a log axis are the logarithms of its values.

use crate::chart::{End, OFF_SCALE};
use crate::geometry::{OnAxes, Point, Rect};
use crate::number::extent;
use crate::{Axis, Chart, Datum, Layer, Plot, Shape};

/// The room beyond the data at a free end of the x and of the y axis, as a share of their span.
const PADDING: [f64; 2] = [0.03, 0.05];
/// A free end of the y axis moves out to a round number that is within this share of the span.
const NEAR_ENOUGH: f64 = 0.04;
/// Panels share a range unless it is this many times as long as one of them needs.
const MOST_WIDENING: f64 = 2.5;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Scale {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) log: bool,
    pub(crate) whole: bool,
    /// Whether the high end is on the left or at the bottom.
    pub(crate) reversed: bool,
    /// Whether the low and the high end were chosen for the data, and may move a little.
    free: [bool; 2],
}

/// Points as positions on the two axes.
pub(crate) fn positions(plot: &Plot, points: &[Datum]) -> Vec<Point<OnAxes>> {
    let position = |point: &Datum| Point::new(plot.x.position(point.x), plot.y.position(point.y));
    points.iter().map(position).collect()
}

/// The positions that two scales show.
pub(crate) fn view([x, y]: [Scale; 2]) -> Rect<OnAxes> {
    Rect::new(x.low, y.low, x.high, y.high)
}

/// The scales of each plot. The x axis holds the data; the y axis, as much of it as is then in view.
pub(crate) fn of(chart: &Chart) -> Vec<[Scale; 2]> {
    let plots: Vec<&Plot> = chart.plots().map(|(_, plot)| plot).collect();
    let xs = plots.iter().map(|plot| (&plot.x, Scale::fit(&plot.x, x_edges(plot), PADDING[0])));
    let xs = shared(xs.collect());
    let ys = plots.iter().zip(&xs).map(|(plot, &x)| {
        let heights = plot.visible().flat_map(|layer| heights(plot, layer, x));
        (&plot.y, Scale::fit(&plot.y, heights, PADDING[1]).rounded_out())
    });
    let ys = shared(ys.collect());
    xs.into_iter().zip(ys).map(<[Scale; 2]>::from).collect()
}

/// Gives axes of the same label one range, so that their panels can be compared.
fn shared(axes: Vec<(&Axis, Scale)>) -> Vec<Scale> {
    let may_share = |axis: &Axis| !matches!(axis.low, End::Fixed(_));
    let share = |&(axis, own): &(&Axis, Scale)| {
        let alike = axes.iter().filter(|(other, _)| {
            may_share(other) && (&other.label, other.log) == (&axis.label, axis.log)
        });
        let (low, high) = extent(alike.clone().flat_map(|(_, scale)| [scale.low, scale.high]));
        let suits =
            |(_, scale): &(_, Scale)| high - low <= MOST_WIDENING * (scale.high - scale.low);
        if may_share(axis) && alike.clone().all(suits) { Scale { low, high, ..own } } else { own }
    };
    axes.iter().map(share).collect()
}

/// Where on the x axis each point or bar begins and ends.
fn x_edges(plot: &Plot) -> impl Iterator<Item = f64> {
    plot.visible().filter(|layer| layer.shape != Shape::Level).flat_map(move |layer| {
        let half = if let Shape::Bars(width) = layer.shape { width / 2.0 } else { 0.0 };
        let points = layer.drawn().iter().flatten();
        points.flat_map(move |point| [point.x - half, point.x + half].map(|x| plot.x.position(x)))
    })
}

/// The least and the greatest height of each stretch of a layer, within the x range.
fn heights(plot: &Plot, layer: &Layer, x: Scale) -> impl Iterator<Item = f64> {
    let strip = Rect::new(x.low, f64::MIN, x.high, f64::MAX);
    let runs = layer.drawn().iter().filter(|_| layer.shape != Shape::Upright);
    runs.flat_map(move |run| {
        let bars: Vec<Datum> = run.iter().filter_map(|point| point.error_bar()).flatten().collect();
        let (points, bar_ends) = (positions(plot, run), positions(plot, &bars));
        // A line that leaves the x range reaches a height of its own where it does.
        let is_joined = layer.look.line.is_some() || matches!(layer.shape, Shape::Area(_));
        let leaving = points.windows(2).filter(|pair| {
            is_joined
                && pair.iter().any(|&end| !strip.contains(end))
                && pair.iter().all(|end| end.y > OFF_SCALE)
        });
        let crossings = leaving.flat_map(|pair| strip.clip_line(pair).concat());
        let in_view = |point: &Point<_>| layer.shape == Shape::Level || strip.contains(*point);
        let shown = points.iter().chain(&bar_ends).copied().filter(in_view).chain(crossings);
        <[f64; 2]>::from(extent(shown.map(|point| point.y).filter(|&y| y > OFF_SCALE)))
    })
}

impl Scale {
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

    /// `data` are the positions to hold.
    fn fit(axis: &Axis, data: impl Iterator<Item = f64>, padding: f64) -> Self {
        let has_a_place =
            |position: &f64| position.is_finite() && (!axis.log || *position > OFF_SCALE);
        let stated = |end: End| match end {
            End::Free => None,
            End::Flush(value) | End::Fixed(value) => Some(axis.position(value)).filter(has_a_place),
        };
        let ticks = || axis.ticks.iter().flatten().map(|&tick| axis.position(tick));
        let wanted = axis.reaches.iter().map(|&value| axis.position(value)).chain(ticks());
        let all = data.chain(wanted).chain(stated(axis.low)).chain(stated(axis.high));
        let (low, high) = Some(extent(all.filter(has_a_place)))
            .filter(|(low, high)| low <= high)
            .unwrap_or((0.0, 0.0));
        // An end holds if it is fixed, or if nothing passes it. An outermost tick is an end too.
        let pinned = |end: End, reached: f64| {
            let holds = |at: &f64| (reached - at).abs() <= 1e-9 * (high - low);
            let tick = ticks().find(holds).filter(|_| high - low > 1e-9 * high.abs());
            stated(end).filter(|at| matches!(end, End::Fixed(_)) || holds(at)).or(tick)
        };
        let pins = [pinned(axis.low, low), pinned(axis.high, high)];
        let (low, high) = (pins[0].unwrap_or(low), pins[1].unwrap_or(high));
        // Data that is flat, or differs only by rounding, needs some room around it.
        let size = low.abs().max(high.abs());
        let margin = match high - low {
            span if span > 1e-10 * size && span > 1e-200 => padding * span,
            _ if axis.log => 0.3,
            _ if size > 1e-200 && !axis.whole => 0.1 * size,
            _ => (1e-6 * size).max(1.0),
        };
        // Data that is all zero is at the foot of its axis, since few quantities are negative.
        let below = if size == 0.0 && !axis.log { padding } else { margin };
        Self {
            low: pins[0].unwrap_or(low - below),
            high: pins[1].unwrap_or(high + margin),
            log: axis.log,
            whole: axis.whole,
            reversed: axis.reversed,
            free: pins.map(|pin| pin.is_none()),
        }
    }

    pub(crate) fn shows_the_same_as(self, other: Self) -> bool {
        let traits = |scale: Self| (scale.low, scale.high, scale.log, scale.whole, scale.reversed);
        traits(self) == traits(other)
    }

    /// 0 on the left or at the bottom, and 1 at the other end.
    pub(crate) fn share(self, position: f64) -> f64 {
        let share = (position - self.low) / (self.high - self.low);
        if self.reversed { 1.0 - share } else { share }
    }
}
