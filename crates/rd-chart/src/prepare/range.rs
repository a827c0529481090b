//! Chooses the range of each axis.

use crate::chart::{End, OFF_SCALE, Primitive};
use crate::geometry::{OnAxes, Point, Rect};
use crate::number::extent;
use crate::scale::{Scale, Scales};
use crate::{Axis, AxisId, Datum, Layer, Plot};

/// The room beyond the data at a free end of the x axis and of a y axis, as a share of their span.
const X_PADDING: f64 = 0.03;
const Y_PADDING: f64 = 0.05;
/// A free end of a y axis moves out to a round number that is within this share of the span.
const NEAR_ENOUGH: f64 = 0.04;
/// Panels share a range unless it is this many times as long as one of them needs. Colour bars always
/// do, because a reader takes one colour for one value.
const MOST_WIDENING: f64 = 2.5;

/// The scales of each plot. The x axis holds the data; a y axis, as much of it as is then in view.
pub(super) fn fit(plots: &[&Plot]) -> Vec<Scales> {
    let mut all = vec![Scales::default(); plots.len()];
    for id in AxisId::ALL {
        let users = plots.iter().zip(&mut all).filter(|(plot, _)| plot.uses(id));
        let users: Vec<_> = users.collect();
        // A heat map fills its frame, so a wider range would leave a blank strip.
        let fills = |plot: &Plot| id != AxisId::Z && plot.heat_map().is_some();
        let own = users.iter().map(|(plot, all)| {
            (Some(plot.axis(id)).filter(|_| !fills(plot)), own(plot, id, all[AxisId::X]))
        });
        let scales =
            shared(own.collect(), if id == AxisId::Z { f64::INFINITY } else { MOST_WIDENING });
        users.into_iter().zip(scales).for_each(|((_, all), scale)| all[id] = scale);
    }
    all
}

/// The scale that an axis would have if its plot stood alone.
fn own(plot: &Plot, id: AxisId, x: Scale) -> Scale {
    let mut axis = plot.axis(id).clone();
    let has_a_place = |value: &f64| !plot.axis(id).log || *value > 0.0;
    if let Some(map) = plot.heat_map() {
        let values = match id {
            AxisId::X => map.xs.clone(),
            AxisId::Y => map.ys.clone(),
            AxisId::Right => Vec::new(),
            AxisId::Z => map.cells().map(|[.., z]| z).collect(),
        };
        axis = axis.filled_by(values.into_iter().filter(has_a_place));
    }
    let axis = &axis;
    // A bare line over a heat map is cut at the edge of the cells.
    let is_cut = |layer: &Layer| {
        let is_bare = layer.look.marker.is_none() && !layer.is_annotation;
        plot.heat_map().is_some() && is_bare && layer.as_heat_map().is_none() && id != AxisId::Right
    };
    let layers = plot.visible().filter(|layer| !is_cut(layer));
    match id {
        AxisId::X => Fit::new(axis, layers.flat_map(|layer| widths(layer, axis)), X_PADDING).scale,
        AxisId::Y | AxisId::Right => {
            let layers = layers.filter(|layer| layer.y_axis == id);
            Fit::new(axis, layers.flat_map(|layer| heights(layer, x, axis)), Y_PADDING)
                .rounded_out()
        }
        AxisId::Z => Fit::new(axis, [].into_iter(), Y_PADDING).scale,
    }
}

/// The part of the scale `y` that these layers need, within the range of `x`.
pub(super) fn heights_within<'a>(
    layers: impl Iterator<Item = &'a Layer>,
    x: Scale,
    y: Scale,
) -> Scale {
    let axis = Axis::default().with_log(y.log);
    let all = layers.flat_map(|layer| heights(layer, x, &axis)).filter(|at| at.is_finite());
    let all: Vec<f64> = all.map(|at| at.clamp(y.low, y.high)).collect();
    if all.is_empty() { y } else { Fit::new(&axis, all.into_iter(), Y_PADDING).rounded_out() }
}

/// Gives axes of the same quantity one range, so that their panels can be compared.
fn shared(axes: Vec<(Option<&Axis>, Scale)>, most_widening: f64) -> Vec<Scale> {
    let may_share = |axis: &&Axis| !matches!(axis.low, End::Fixed(_));
    let share = |&(axis, own): &(Option<&Axis>, Scale)| {
        let Some(axis) = axis.filter(may_share) else { return own };
        let alike = axes.iter().filter(|(other, _)| {
            other.filter(may_share).is_some_and(|it| it.measures_the_same_as(axis))
        });
        let (low, high) = extent(alike.clone().flat_map(|(_, scale)| [scale.low, scale.high]));
        let suits =
            |(_, scale): &(_, Scale)| high - low <= most_widening * (scale.high - scale.low);
        if alike.clone().all(suits) { Scale { low, high, ..own } } else { own }
    };
    axes.iter().map(share).collect()
}

/// The least and the greatest of the positions that an axis can show.
fn ends(positions: impl Iterator<Item = f64>) -> [f64; 2] {
    extent(positions.filter(|&at| at > OFF_SCALE && at.is_finite())).into()
}

/// The least and the greatest position on the x axis of each of a layer's primitives.
fn widths(layer: &Layer, x: &Axis) -> Vec<f64> {
    let of = |primitive: &Primitive| {
        let points = primitive.course().iter().flatten();
        match primitive {
            Primitive::Line(_) | Primitive::Fill(..) | Primitive::Arrow(_) => {
                ends(points.map(|point| x.position(point.x)))
            }
            Primitive::Map(map, _) => ends(map.xs.iter().map(|&value| x.position(value))),
            Primitive::Bars(_, width) => {
                let sides = points.flat_map(|top| [top.x - width / 2.0, top.x + width / 2.0]);
                ends(sides.map(|side| x.position(side)))
            }
            Primitive::ErrorBars(runs, along) => {
                let bars = runs.iter().flatten().filter_map(|point| point.interval(*along));
                ends(bars.flatten().map(|end| x.position(end.x)))
            }
            Primitive::Markers(..) | Primitive::MarkersAlong(..) => ends([].into_iter()),
        }
    };
    let label = ends(layer.label_at.iter().map(|at| x.position(at.x)));
    layer.primitives().iter().flat_map(of).chain(label).collect()
}

/// Likewise on its y axis, within the range of the x axis.
fn heights(layer: &Layer, x: Scale, y: &Axis) -> Vec<f64> {
    let strip = Rect::new(x.low, f64::MIN, x.high, f64::MAX);
    let place = |point: Datum| Point::<OnAxes>::new(x.position(point.x), y.position(point.y));
    let in_view = |points: &mut dyn Iterator<Item = Datum>| {
        ends(points.map(place).filter(|&at| strip.contains(at)).map(|at| at.y))
    };
    // A line that leaves the x range reaches a height of its own where it does.
    let crossings = |stretches: &[Vec<Datum>]| {
        let pairs = stretches.iter().flat_map(|run| run.windows(2));
        let leaving = pairs.map(|pair| [place(pair[0]), place(pair[1])]).filter(|pair| {
            pair.iter().any(|&end| !strip.contains(end))
                && pair.iter().all(|end| end.y > OFF_SCALE && end.y.is_finite())
        });
        ends(leaving.flat_map(|pair| strip.clip_line(&pair).concat()).map(|at| at.y))
    };
    let mut heights = Vec::from(in_view(&mut layer.label_at.into_iter()));
    for primitive in layer.primitives() {
        heights.extend(in_view(&mut primitive.course().iter().flatten().copied()));
        match primitive {
            Primitive::Line(_) if layer.look.line.is_none() => {}
            Primitive::Line(runs) | Primitive::Fill(runs, _) | Primitive::Map(_, runs) => {
                heights.extend(crossings(&runs))
            }
            Primitive::ErrorBars(runs, along) => {
                let bars = runs.iter().flatten().filter_map(|point| point.interval(along));
                heights.extend(in_view(&mut bars.flatten()));
            }
            Primitive::Bars(..)
            | Primitive::Arrow(_)
            | Primitive::Markers(..)
            | Primitive::MarkersAlong(..) => {}
        }
    }
    heights
}

/// A scale that holds some data.
struct Fit {
    scale: Scale,
    /// Whether the low and the high end were chosen for the data, and may move a little.
    free: [bool; 2],
}

impl Fit {
    /// `data` are the positions to hold.
    fn new(axis: &Axis, data: impl Iterator<Item = f64>, padding: f64) -> Self {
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
        let scale = Scale {
            low: pins[0].unwrap_or(low - below),
            high: pins[1].unwrap_or(high + margin),
            log: axis.log,
            binary: axis.log && axis.binary,
            whole: axis.whole,
            reversed: axis.reversed,
        };
        Self { scale, free: pins.map(|pin| pin.is_none()) }
    }

    /// Moves a free end out to a round number that is just beyond it, so that it gets a label.
    fn rounded_out(self) -> Scale {
        let Self { mut scale, free } = self;
        let span = scale.high - scale.low;
        // The finest step of 1, 2 or 5 that cuts the axis into fewer than eight parts.
        let decade = 10_f64.powf((span / 8.0).log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|digit| digit * decade)
            .into_iter()
            .find(|step| span / step < 8.0)
            .unwrap_or(10.0 * decade);
        let log = scale.log;
        let near = |end: f64, round: f64| {
            if (round - end).abs() < NEAR_ENOUGH * span && !log { round } else { end }
        };
        if free[0] {
            scale.low = near(scale.low, (scale.low / step).floor() * step);
        }
        if free[1] {
            scale.high = near(scale.high, (scale.high / step).ceil() * step);
        }
        scale
    }
}
