//! Where each series lies on the page, so that pointing at one can read it out.

use rd_chart::{Datum, Drawing, Layer, Panel, Shape};
use serde::Serialize;

/// About one for each pixel of a wide screen. A longer series is sent in even strides.
const MAX_POINTS: usize = 2000;

/// The fields are explained in `page/types.d.ts`.
#[derive(Serialize)]
pub(super) struct Curve<'a> {
    id: &'a str,
    panel: Option<char>,
    rounding: i8,
    axes: &'static str,
    joined: bool,
    points: Vec<Vec<f64>>,
}

pub(super) fn of(drawing: &Drawing) -> Vec<Curve<'_>> {
    let panels = drawing.chart().panels();
    panels.flat_map(|(letter, panel)| of_panel(drawing, letter, panel)).collect()
}

fn of_panel<'a>(drawing: &Drawing, letter: char, panel: &'a Panel) -> Vec<Curve<'a>> {
    let locate = |layer: &Layer, values: &[f64]| {
        let point = Datum::from((values[0], values[1]));
        let (across, down) = drawing.locate_on(letter, layer.y_axis(), point)?;
        // More digits would only lengthen the answer.
        Some([&[across, down].map(|place| (place * 100.0).round() / 100.0), values].concat())
    };
    let in_view = |layer: &Layer| -> Vec<Vec<f64>> {
        let stride = layer.points().count().div_ceil(MAX_POINTS).max(1);
        layer.points().step_by(stride).filter_map(|at| locate(layer, &[at.x(), at.y()])).collect()
    };
    let all: Vec<Vec<f64>> = panel.layers().iter().flat_map(in_view).collect();
    // A line across the frame is read out as far as anything else reaches along it.
    let reach = |axis: usize| {
        let values = || all.iter().map(|point| point[2 + axis]);
        [values().reduce(f64::min), values().reduce(f64::max)].into_iter().flatten()
    };
    let curve = |layer: &'a Layer| {
        let first = layer.points().next();
        let (axes, points): (_, Vec<_>) = match (layer.as_heat_map(), layer.shape(), first) {
            (Some(map), ..) => {
                ("xyz", map.cells().filter_map(|cell| locate(layer, &cell)).collect())
            }
            (_, Shape::Level, Some(at)) => {
                ("y", reach(0).filter_map(|x| locate(layer, &[x, at.y()])).collect())
            }
            (_, Shape::Upright, Some(at)) => {
                ("x", reach(1).filter_map(|y| locate(layer, &[at.x(), y])).collect())
            }
            _ => ("xy", in_view(layer)),
        };
        let has_line = layer.shape() == Shape::Curve && layer.look().dash().is_some();
        (!points.is_empty()).then_some(Curve {
            id: layer.id(),
            panel: Some(letter).filter(|_| drawing.chart().panels().count() > 1),
            rounding: rounding(layer.id()),
            axes,
            joined: has_line || matches!(layer.shape(), Shape::Level | Shape::Upright),
            points,
        })
    };
    panel
        .layers()
        .iter()
        .filter(|layer| !layer.is_annotation() && drawing.shows(layer))
        .filter_map(curve)
        .collect()
}

/// The direction in which a series' values can be rounded and still be bounds: −1 for a lower
/// bound, 1 for an upper bound, and 0 for anything else.
fn rounding(id: &str) -> i8 {
    match id.rsplit(['/', '_']).next() {
        Some("converse" | "lower") => -1,
        Some("achievability" | "upper" | "joint" | "separate" | "uncoded") => 1,
        _ => 0,
    }
}
