//! Drops the points of a very long layer that would leave no ink of their own.

use std::collections::{HashMap, HashSet};

use super::Omission;
use crate::scale::Pane;
use crate::{Datum, Layer};

/// A layer of up to this many points is drawn in full, and of up to this many is written in full.
const MOST_DRAWN: usize = 4000;
const MOST_WRITTEN: usize = 20_000;
/// A line keeps its ends, its top and its bottom in each of this many columns, which are narrower
/// than it is: the method M4 of U. Jugel and others (2014).
const LINE_COLUMNS: f64 = 1000.0;
/// Markers keep one point in each cell of a grid whose cells a small marker just covers.
const MARKER_CELLS: [f64; 2] = [135.0, 90.0];

/// Thins what is drawn of a layer. Returns an omission if its data were thinned too.
pub(super) fn thin(layer: &mut Layer, pane: Pane) -> Option<Omission> {
    let count = |runs: &[Vec<Datum>]| runs.iter().map(Vec::len).sum::<usize>();
    if !layer.shape.traits().is_series || count(layer.drawn()) <= MOST_DRAWN {
        return None;
    }
    // All that lies beyond one side of the frame counts as one cell.
    let place = |axis: usize, value: f64, cells: f64| {
        let scale = [pane.x, pane.y][axis];
        let share = scale.share(scale.position(value));
        (share * cells).clamp(-1.0, cells + 1.0)
    };
    let by_cells = |runs: &[Vec<Datum>]| {
        one_in_each_cell(runs, |x, y| [place(0, x, MARKER_CELLS[0]), place(1, y, MARKER_CELLS[1])])
    };
    let by_columns = layer
        .look
        .line
        .map(|_| outline(layer.drawn(), |x| place(0, x, LINE_COLUMNS).floor() as i32));
    // A line that doubles back again and again has no outline of a few points.
    let kept = by_columns
        .filter(|runs| count(runs) <= MOST_WRITTEN)
        .unwrap_or_else(|| by_cells(layer.drawn()));

    if layer.look.marker.is_some() {
        *layer = layer.clone().marked_at(by_cells(layer.markable()).concat());
    }
    *layer = layer.clone().drawn_through(kept);
    let points = count(&layer.data);
    (points > MOST_WRITTEN).then(|| {
        layer.data = layer.drawn().into();
        Omission::Thinned { layer: layer.id.clone(), points, kept: count(&layer.data) }
    })
}

/// The point nearest the middle of each cell, so that a dense cloud stays solid. `place` is in cells.
fn one_in_each_cell(runs: &[Vec<Datum>], place: impl Fn(f64, f64) -> [f64; 2]) -> Vec<Vec<Datum>> {
    let mut nearest: HashMap<[i16; 3], (f64, usize)> = HashMap::new();
    for (index, point) in runs.iter().flatten().enumerate() {
        // A marker and the two caps of its error bar each need a cell.
        let parts: &[i16] = if point.error > 0.0 { &[0, 1, -1] } else { &[0] };
        for &part in parts {
            let [x, y] = place(point.x, point.y + f64::from(part) * point.error);
            let distance = (x - x.floor() - 0.5).powi(2) + (y - y.floor() - 0.5).powi(2);
            let best = nearest
                .entry([part, x.floor() as i16, y.floor() as i16])
                .or_insert((distance, index));
            if distance < best.0 {
                *best = (distance, index);
            }
        }
    }
    let kept: HashSet<usize> = nearest.into_values().map(|(_, index)| index).collect();
    let mut indices = 0..;
    let mut is_kept = |_: &Datum| indices.next().is_some_and(|index| kept.contains(&index));
    runs.iter().map(|run| run.iter().copied().filter(&mut is_kept).collect()).collect()
}

/// The first, lowest, highest and last of each run of points in one column. A gap within one
/// column cannot be seen, and is closed.
fn outline(runs: &[Vec<Datum>], column: impl Fn(f64) -> i32) -> Vec<Vec<Datum>> {
    let touch = |a: &Vec<Datum>, b: &Vec<Datum>| column(a[a.len() - 1].x) == column(b[0].x);
    let thin = |runs: &[Vec<Datum>]| {
        let points: Vec<(i32, Datum)> =
            runs.iter().flatten().map(|&point| (column(point.x), point)).collect();
        let columns = points.chunk_by(|a, b| a.0 == b.0).flat_map(|points| {
            let extreme = |sign: f64| {
                let reach = |&index: &usize| sign * points[index].1.y + points[index].1.error;
                (0..points.len()).max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(0)
            };
            let mut kept = vec![0, extreme(-1.0), extreme(1.0), points.len() - 1];
            kept.sort_unstable();
            kept.dedup();
            kept.into_iter().map(|index| points[index].1)
        });
        columns.collect()
    };
    runs.chunk_by(touch).map(thin).collect()
}
