//! Data as pgfplots can take it: within the reach of TeX's arithmetic, and of its memory.

use super::filled;
use crate::chart::Primitive;
use crate::geometry::{OnAxes, Point, Rect};
use crate::number::{plain, round};
use crate::scale::{Pane, Scale};
use crate::{Drawing, Layer, Plot, Symbol};

pub(super) type Position = Point<OnAxes>;

const DIGITS: usize = 7;
/// The points of one figure that pdfTeX has memory for, with room to spare for the document.
const MOST_POINTS: f64 = 12_000.0;
/// How many points of a line take as much memory as one marker, bar or error bar.
const MARK_COST: usize = 5;
/// How many dots of a cloud take as much memory as one point of a line.
const DOTS_IN_A_POINT: usize = 2;
/// A layer is never cut to fewer points than this.
const FEW_POINTS: usize = 16;

/// Whether these are so many round markers that `cloud` draws them.
pub(super) fn is_cloud(primitive: &Primitive) -> bool {
    const FEWEST: usize = 1000;
    let Primitive::Markers(marker, runs) = primitive else { return false };
    let is_dot = marker.symbol == Symbol::Circle && marker.filled && marker.is_on_each();
    is_dot && runs.iter().map(Vec::len).sum::<usize>() >= FEWEST
}

/// What `layer` costs of TeX's memory, in points of a line.
fn cost(layer: &Layer) -> usize {
    let count = |runs: &[Vec<_>]| runs.iter().map(|run| run.len() + 1).sum::<usize>();
    let cost = |primitive: &Primitive| match primitive {
        Primitive::Line(_) if layer.look.line.is_none() => 0,
        Primitive::Line(runs) | Primitive::Fill(runs, _) => count(runs),
        Primitive::Markers(_, runs) if is_cloud(primitive) => count(runs) / DOTS_IN_A_POINT,
        Primitive::Arrow(runs) => count(runs),
        Primitive::Bars(tops, _) => (1 + MARK_COST) * count(tops),
        Primitive::ErrorBars(runs, _) => 3 * MARK_COST * count(runs),
        Primitive::Markers(marker, runs) if marker.is_on_each() => (1 + MARK_COST) * count(runs),
        Primitive::Markers(..) | Primitive::MarkersAlong(..) | Primitive::Map(..) => 0,
    };
    layer.primitives().iter().map(cost).sum()
}

/// The share of its points that each layer may keep.
pub(super) fn share_of_memory(drawing: &Drawing) -> f64 {
    let layers = drawing
        .chart
        .plots()
        .flat_map(|(_, plot)| [Some(plot), plot.enlarged()])
        .flatten()
        .flat_map(Plot::visible);
    (MOST_POINTS / layers.map(cost).sum::<usize>() as f64).min(1.0)
}

/// How many of `count` points may stay.
pub(super) fn allowance(count: usize, share: f64) -> usize {
    ((count as f64 * share).ceil() as usize).max(FEW_POINTS)
}

/// At most `most` of the items, evenly spread.
pub(super) fn spread<T>(items: Vec<T>, most: usize) -> Vec<T> {
    let step = items.len().div_ceil(most).max(1);
    items.into_iter().step_by(step).collect()
}

/// About `most` points that keep the outline of a line: its ends, and the lowest and the highest
/// point of each of some equal parts.
pub(super) fn outline(points: Vec<Position>, most: usize) -> Vec<Position> {
    if points.len() <= most {
        return points;
    }
    let part = points.len().div_ceil(most.div_ceil(2).max(1));
    let mut kept = vec![0, points.len() - 1];
    for start in (0..points.len()).step_by(part) {
        let indices = start..points.len().min(start + part);
        let by_height = |a: &usize, b: &usize| points[*a].y.total_cmp(&points[*b].y);
        kept.extend(indices.clone().min_by(by_height).into_iter().chain(indices.max_by(by_height)));
    }
    kept.sort_unstable();
    kept.dedup();
    kept.into_iter().map(|index| points[index]).collect()
}

/// How the positions on one axis are written.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub(super) scale: Scale,
    /// TeX computes with about five digits. An axis that needs more, or has huge or tiny values,
    /// is written as running from 0 to 1. Its ticks keep their true labels.
    pub(super) is_rescaled: bool,
}

impl Unit {
    pub(super) fn new(scale: Scale) -> Self {
        let (span, reach) = (scale.high - scale.low, scale.low.abs().max(scale.high.abs()));
        let is_within_reach = match scale.log {
            true => span > 0.05 && reach < 60.0,
            false => span > 1e-3 * reach && (1e-30..1e30).contains(&reach),
        };
        Self { scale, is_rescaled: !is_within_reach }
    }

    pub(super) fn is_log(self) -> bool {
        self.scale.log && !self.is_rescaled
    }

    pub(super) fn is_linear(self) -> bool {
        !self.scale.log && !self.is_rescaled
    }

    pub(super) fn value(self, position: f64) -> f64 {
        let Scale { low, high, .. } = self.scale;
        let (value, span) = match self.is_rescaled {
            true => ((position - low) / (high - low), 1.0),
            false if self.scale.log => return round(10_f64.powf(position), DIGITS),
            false => (position, high - low),
        };
        // What rounding has left of a zero.
        if value.abs() < 1e-9 * span { 0.0 } else { round(value, DIGITS) }
    }

    pub(super) fn number(self, position: f64) -> String {
        plain(self.value(position))
    }
}

/// The two units of a pane.
#[derive(Clone, Copy)]
pub(super) struct Units {
    pub(super) x: Unit,
    pub(super) y: Unit,
}

impl Units {
    pub(super) fn new(pane: Pane) -> Self {
        Self { x: Unit::new(pane.x), y: Unit::new(pane.y) }
    }

    /// The frame and as much again on each side. What lies further off could be past the largest
    /// length that TeX has.
    pub(super) fn window(self) -> Rect<OnAxes> {
        let [[x0, x1], [y0, y1]] = [self.x.scale, self.y.scale]
            .map(|Scale { low, high, .. }| [2.0 * low - high, 2.0 * high - low]);
        Rect::new(x0, y0, x1, y1)
    }

    pub(super) fn pair(self, at: Position) -> String {
        format!("({},{})", self.x.number(at.x), self.y.number(at.y))
    }

    /// The pairs of some lines, with a gap between one and the next.
    pub(super) fn pairs(self, runs: &[Vec<Position>]) -> Vec<String> {
        let runs = runs.iter().map(|run| run.iter().map(|&at| self.pair(at)).collect::<Vec<_>>());
        runs.collect::<Vec<_>>().join(&"(nan,nan)".to_owned())
    }

    /// A closed path, for `\fill` or `\clip`.
    pub(super) fn polygon(self, corners: &[Position]) -> String {
        let pairs = corners.iter().map(|&at| self.pair(at) + " --");
        format!("\n    {} cycle", filled(pairs, " ").join("\n    "))
    }
}
