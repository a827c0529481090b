//! Makes a chart's layers fit its axes, before anything is laid out.

mod coincidence;
mod thin;

use crate::layout::lines;
use crate::layout::scale::{self, Scale};
use crate::{Chart, Datum, Layer, Plot, Shape};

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
    /// Ticks that were asked for have no label, because it would touch the one before.
    #[non_exhaustive]
    TickLabels {
        /// 0 for the x axis and 1 for the y axis.
        axis: usize,
    },
}

/// Returns the scales of each plot, and what will not be shown.
pub(crate) fn prepare(chart: &mut Chart) -> (Vec<[Scale; 2]>, Vec<Omission>) {
    let mut omissions = Vec::new();
    for plot in chart.panels.iter_mut().filter_map(|panel| panel.plot_mut()) {
        omissions.extend(open_gaps(plot));
    }
    let scales = scale::of(chart);
    let plots = chart.panels.iter_mut().filter_map(|panel| panel.plot_mut());
    for (plot, &scales) in plots.zip(&scales) {
        for index in 0..plot.layers.len() {
            let (layer, thinned) = thin::thin(plot, &plot.layers[index], scales);
            if layer.is_visible() && !layer.drawn().is_empty() && !is_in_view(plot, &layer, scales)
            {
                omissions.push(Omission::OutOfView { layer: layer.id.clone() });
            }
            omissions.extend(thinned);
            plot.layers[index] = layer;
        }
    }
    (scales, omissions)
}

/// Breaks each line where a log axis has no place for a point. An area or a bar needs no such
/// care: it runs on to the frame.
fn open_gaps(plot: &mut Plot) -> Vec<Omission> {
    let (logs, mut omissions) = ([plot.x.log, plot.y.log], Vec::new());
    for layer in plot.layers.iter_mut().filter(|layer| layer.is_visible()) {
        let [x_counts, y_counts] = match layer.shape {
            Shape::Area(_) | Shape::Bars(_) => continue,
            Shape::Level => [false, logs[1]],
            Shape::Upright => [logs[0], false],
            Shape::Curve | Shape::Arrow => logs,
        };
        let is_off = |point: &Datum| (x_counts && point.x <= 0.0) || (y_counts && point.y <= 0.0);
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

fn is_in_view(plot: &Plot, layer: &Layer, scales: [Scale; 2]) -> bool {
    let view = scale::view(scales);
    let is_filled = matches!(layer.shape, Shape::Area(_) | Shape::Bars(_));
    lines(plot, view, layer).iter().any(|line| {
        line.iter().any(|&point| view.contains(point))
            || ((is_filled || layer.look.line.is_some()) && !view.clip_line(line).is_empty())
    })
}
