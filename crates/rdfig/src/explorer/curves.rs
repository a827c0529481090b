//! Where each series lies on the page, so that pointing at one can read it out.

use rd_chart::{Datum, Drawing, Layer, Shape};
use serde::Serialize;

/// About one for each pixel of a wide screen. A longer series is sent in even strides.
const MAX_POINTS: usize = 2000;

/// The fields are explained in `page/types.d.ts`.
#[derive(Serialize)]
pub(super) struct Curve<'a> {
    id: &'a str,
    axes: &'static str,
    joined: bool,
    points: Vec<[f64; 4]>,
}

pub(super) fn of(drawing: &Drawing) -> Vec<Curve<'_>> {
    let mut curves = Vec::new();
    for (letter, panel) in drawing.chart().panels() {
        let locate = |point: Datum| {
            let (across, down) = drawing.locate(letter, point)?;
            // More digits would only lengthen the answer.
            let [across, down] = [across, down].map(|place| (place * 100.0).round() / 100.0);
            Some([across, down, point.x(), point.y()])
        };
        let in_view = |layer: &Layer| -> Vec<[f64; 4]> {
            let stride = layer.points().count().div_ceil(MAX_POINTS).max(1);
            layer.points().step_by(stride).filter_map(locate).collect()
        };
        let all: Vec<[f64; 4]> = panel.layers().iter().flat_map(in_view).collect();
        // A line across the frame is read out as far as anything else reaches along it.
        let reach = |axis: usize| {
            let values = || all.iter().map(|point| point[2 + axis]);
            [values().reduce(f64::min), values().reduce(f64::max)].into_iter().flatten()
        };
        for layer in panel.layers().iter().filter(|layer| !layer.is_annotation()) {
            let Some(first) = layer.points().next() else { continue };
            let (axes, points): (_, Vec<_>) = match layer.shape() {
                Shape::Level => {
                    ("y", reach(0).filter_map(|x| locate((x, first.y()).into())).collect())
                }
                Shape::Upright => {
                    ("x", reach(1).filter_map(|y| locate((first.x(), y).into())).collect())
                }
                _ => ("xy", in_view(layer)),
            };
            let joined =
                axes != "xy" || (layer.shape() == Shape::Curve && layer.look().dash().is_some());
            curves.extend((!points.is_empty()).then_some(Curve {
                id: layer.id(),
                axes,
                joined,
                points,
            }));
        }
    }
    curves
}
