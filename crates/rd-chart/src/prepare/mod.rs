//! Makes a chart's layers fit its axes, before anything is laid out.

mod casing;
mod coincidence;
mod coverage;
mod inset;
mod likeness;
mod range;
mod thin;

use crate::chart::{Primitive, between};
use crate::geometry::Rect;
use crate::number::extent;
use crate::scale::{Pane, Scales};
use crate::{AxisId, Chart, Contours, Datum, Layer, Plot, Theme};

/// Something of a chart that its drawing does not show.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Omission {
    /// Points at or below 0 on a log axis. They are gaps.
    #[non_exhaustive]
    OffLogAxis {
        /// Their layer's id.
        layer: String,
        /// How many.
        points: usize,
    },
    /// A layer of very many points is drawn, and written to the CSV, with fewer that look the same.
    #[non_exhaustive]
    Thinned {
        /// Its id.
        layer: String,
        /// How many it had.
        points: usize,
        /// How many are left.
        kept: usize,
    },
    /// The ranges of the axes hold none of a layer.
    #[non_exhaustive]
    OutOfView {
        /// Its id.
        layer: String,
    },
    /// Two entries of the legend have the same look in the page's theme.
    #[non_exhaustive]
    SameLook {
        /// The id of the later.
        layer: String,
        /// The id of the earlier.
        other: String,
    },
    /// The legend was given a place in a frame that is too small for it, and stands under the panels.
    LegendOutside,
    /// A label stands beside its layer, because [its point](Layer::labelled_at) is out of view or has other text.
    #[non_exhaustive]
    LabelMoved {
        /// Its layer's id.
        layer: String,
    },
    /// An inset is not drawn, because the part that it would enlarge is outside the axes.
    InsetOutOfView,
    /// An inset hides some of its plot, which has no empty place for it.
    InsetCovers,
    /// An inset is not drawn, because it does not fit in the frame.
    InsetTooLarge,
    /// A [shading](Layer::shading) has no area.
    #[non_exhaustive]
    NothingShaded {
        /// Its id.
        layer: String,
        /// Whether that is because one of its two lines has more than one y at some x.
        doubles_back: bool,
    },
    /// Some contours that were asked for lie beyond all the values of their heat map.
    #[non_exhaustive]
    ContoursOutOfRange {
        /// Its id.
        layer: String,
        /// How many.
        contours: usize,
    },
    /// Ticks that were asked for have no label, because it would touch the one before.
    #[non_exhaustive]
    TickLabels {
        /// The [`AxisId`] as a number: 0 for the x axis and 1 for the y axis.
        axis: usize,
    },
}

/// Returns the scales of each plot, and what will not be shown.
pub(crate) fn prepare(chart: &mut Chart, theme: &Theme) -> (Vec<Scales>, Vec<Omission>) {
    let mut omissions = Vec::new();
    for plot in chart.plots_mut() {
        omissions.extend(open_gaps(plot));
        omissions.extend(follow_edges(plot));
        omissions.extend(likeness::tell_apart(plot, theme));
        omissions.extend(plot.layers.iter().flat_map(|layer| review_heat_map(plot, layer)));
    }
    let scales = range::fit(&Vec::from_iter(chart.plots().map(|(_, plot)| plot)));
    for ((_, plot), scales) in chart.plots().zip(&scales) {
        let is_lost = |layer: &&Layer| {
            !layer.drawn().is_empty() && !is_in_view(layer, scales.unit_pane(layer))
        };
        let lost = plot.visible().filter(is_lost);
        omissions.extend(lost.map(|layer| Omission::OutOfView { layer: layer.id.clone() }));
    }
    for (plot, &scales) in chart.plots_mut().zip(&scales) {
        casing::add(plot, theme);
        omissions.extend(inset::fill(plot, scales));
    }
    (scales, omissions)
}

/// If some layers are very long: the chart with a sample of each, which is quick to lay out.
/// How far they can be thinned depends on the size of their frames, which that shows.
pub(crate) fn stand_in(chart: &Chart) -> Option<Chart> {
    chart.plots().flat_map(|(_, plot)| &plot.layers).find(|layer| thin::is_long(layer))?;
    let mut chart = chart.clone();
    chart.plots_mut().for_each(sample);
    Some(chart)
}

fn sample(plot: &mut Plot) {
    for layer in plot.layers.iter_mut().filter(|layer| thin::is_long(layer)) {
        *layer = thin::sampled(layer);
    }
    follow_edges(plot);
    plot.enlarged_mut().into_iter().for_each(sample);
}

/// Thins a plot's long layers for a frame of this size, on a page with type of size `em`.
pub(crate) fn thin(plot: &mut Plot, scales: &Scales, rect: Rect, em: f64) -> Vec<Omission> {
    if let Some((scales, enlarged)) =
        plot.inset.as_ref().map(|it| scales.enlarged(it)).zip(plot.enlarged_mut())
    {
        // No inset is more than half as wide or as tall as its plot.
        thin(enlarged, &scales, Rect::new(0.0, 0.0, rect.width() / 2.0, rect.height() / 2.0), em);
    }
    let mut omissions = Vec::new();
    for layer in plot.layers.iter_mut().filter(|layer| thin::is_long(layer) && layer.is_visible()) {
        *layer = thin::thinned(layer, Pane { rect, ..scales.unit_pane(layer) }, em);
        omissions.extend(thin::thin_data(layer));
    }
    follow_edges(plot);
    omissions
}

/// Breaks each line where a log axis has no place for a point.
fn open_gaps(plot: &mut Plot) -> Vec<Omission> {
    let (logs, mut omissions) = (AxisId::ALL.map(|id| plot.axis(id).log), Vec::new());
    for layer in plot.layers.iter_mut().filter(|layer| layer.is_visible()) {
        let [in_x, in_y] = layer.shape.traits().has_gaps_on_log;
        let (in_x, in_y) = (in_x && logs[AxisId::X as usize], in_y && logs[layer.y_axis as usize]);
        let is_off = |point: &Datum| (in_x && point.x <= 0.0) || (in_y && point.y <= 0.0);
        if layer.drawn().iter().flatten().any(is_off) {
            let points = layer.points().filter(is_off).count().max(1);
            let runs: Vec<_> =
                layer.drawn().iter().flat_map(|run| run.split(is_off)).map(<[_]>::to_vec).collect();
            *layer = layer.clone().drawn_through(runs);
            omissions.push(Omission::OffLogAxis { layer: layer.id.clone(), points });
        }
    }
    omissions
}

/// Draws each shading between its two layers as they now are.
fn follow_edges(plot: &mut Plot) -> Vec<Omission> {
    let mut omissions = Vec::new();
    for index in 0..plot.layers.len() {
        let layer = &plot.layers[index];
        let (Some(region), Some(ids)) = (layer.region, &layer.edges) else { continue };
        let edges = ids.each_ref().map(|id| plot.layers.iter().find(|edge| edge.id == *id));
        let [Some(first), Some(second)] = edges else { continue };
        let logs = [AxisId::X, first.y_axis].map(|id| plot.axis(id).log);
        let outlines = between::outlines([first, second], region, logs);
        if outlines.as_ref().is_none_or(Vec::is_empty) {
            let (layer, doubles_back) = (layer.id.clone(), outlines.is_none());
            omissions.push(Omission::NothingShaded { layer, doubles_back });
        }
        let layer = layer.clone().on_right_axis(first.y_axis == AxisId::Right);
        plot.layers[index] = layer.drawn_through(outlines.unwrap_or_default());
    }
    omissions
}

/// The cells and the contours of a heat map that cannot be drawn.
fn review_heat_map(plot: &Plot, layer: &Layer) -> Vec<Omission> {
    let Some(map) = layer.as_heat_map() else { return Vec::new() };
    let logs = [AxisId::X, layer.y_axis, AxisId::Z].map(|id| plot.axis(id).log);
    let is_off = |cell: &[f64; 3]| cell.iter().zip(logs).any(|(&value, log)| log && value <= 0.0);
    let points = map.cells().filter(is_off).count();
    let (low, high) = extent(map.cells().filter(|cell| !is_off(cell)).map(|[.., z]| z));
    let contours = match &map.contours {
        Contours::At(levels) => levels.iter().filter(|&&z| z <= low || z > high).count(),
        Contours::None | Contours::Round => 0,
    };
    let off = (points > 0).then(|| Omission::OffLogAxis { layer: layer.id.clone(), points });
    let beyond =
        (contours > 0).then(|| Omission::ContoursOutOfRange { layer: layer.id.clone(), contours });
    off.into_iter().chain(beyond).collect()
}

fn is_in_view(layer: &Layer, pane: Pane) -> bool {
    let view = pane.view();
    let shows = |primitive: &Primitive| {
        let is_joined = !layer.shape.traits().needs_a_look || layer.look.line.is_some();
        let is_filled = matches!(primitive, Primitive::Fill(..) | Primitive::Map(..));
        primitive.course().iter().map(|run| pane.positions(run)).any(|line| {
            line.iter().any(|&point| view.contains(point))
                || (is_filled && !view.clip_polygon(&line).is_empty())
                || (is_joined && !view.clip_line(&line).is_empty())
        })
    };
    layer.primitives().iter().any(shows)
}
