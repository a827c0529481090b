//! Drops the points of a very long layer that would leave no ink of their own. What is left looks
//! as all the points would, to a fraction of a printer's point.

use std::collections::HashSet;

use super::Omission;
use super::coverage::Coverage;
use crate::chart::{LONE_POINT, Marking};
use crate::geometry::Point;
use crate::scale::Pane;
use crate::{AxisId, Datum, Layer, Marker};

/// A layer of up to this many points is drawn in full, and of up to this many is written in full.
const MOST_DRAWN: usize = 4000;
const MOST_WRITTEN: usize = 20_000;
/// A line keeps its ends, its top and its bottom in each of this many columns, which are narrower
/// than it is: the method M4 of U. Jugel and others (2014).
const LINE_COLUMNS: f64 = 1000.0;
/// How finely the ink of lines is followed, in points; and that of a marker, as a share of its radius.
const LINE_CELL: f64 = 0.35;
const MARKER_CELL: f64 = 0.2;

fn count(runs: &[Vec<Datum>]) -> usize {
    runs.iter().map(Vec::len).sum()
}

pub(super) fn is_long(layer: &Layer) -> bool {
    layer.shape.traits().is_series && count(layer.drawn()) > MOST_DRAWN
}

/// A long layer with a few of its points, which stands in for it while the frames are measured.
pub(super) fn sampled(layer: &Layer) -> Layer {
    let step = count(layer.drawn()) / 500 + 1;
    let points: Vec<Datum> = layer.drawn().iter().flatten().copied().step_by(step).collect();
    layer.clone().marked_at(points.clone()).drawn_through([points])
}

/// A long layer with only what shows of it in this pane, on a page with type of size `em`.
pub(super) fn thinned(layer: &Layer, pane: Pane, em: f64) -> Layer {
    let mut thin = layer.clone();
    let mut shown: Vec<Datum> = Vec::new();
    let follows_the_line = |marker: &Marker| marker.at == Marking::Few && layer.look.line.is_some();
    if let Some(marker) = layer.look.marker.filter(|marker| !follows_the_line(marker)) {
        let marked = match marker.at {
            // Which of these points are marked depends on their neighbours.
            Marking::Distinct | Marking::Apart | Marking::Few => {
                outline(layer.markable(), pane).concat()
            }
            Marking::Each => uncovered(layer.markable().iter().flatten(), marker, pane, em),
        };
        shown.extend(&marked);
        thin = thin.marked_at(marked);
    }
    if layer.has_intervals.contains(&true) {
        let all = layer.with_intervals();
        let kept =
            if layer.is_banded { outline(all, pane) } else { vec![with_own_bar(all, pane, em)] };
        shown.extend(kept.iter().flatten());
        thin.bracketed = Some(kept.into_iter().filter(|run| !run.is_empty()).collect());
    }
    if layer.look.line.is_none() {
        return thin.drawn_through([shown]);
    }
    let lone = layer.drawn().iter().filter(|run| run.len() == 1).flatten();
    let lone = uncovered(lone, LONE_POINT, pane, em).into_iter().map(|point| vec![point]);
    let mut lines = outline(layer.drawn(), pane);
    lines.retain(|run| run.len() > 1);
    // A line that doubles back or breaks again and again has no outline of a few points.
    if count(&lines) > MOST_WRITTEN {
        lines = with_own_ink(&lines, pane);
    }
    thin.drawn_through(lines.into_iter().chain(lone))
}

/// If a thinned layer has very many data, keeps only those that are drawn, and says so.
pub(super) fn thin_data(layer: &mut Layer) -> Option<Omission> {
    let points = Some(count(&layer.data)).filter(|&points| points > MOST_WRITTEN)?;
    let key = |point: &Datum| [point.x, point.y].map(f64::to_bits);
    let drawn = [&layer.curve, &layer.marked, &layer.bracketed].into_iter().flatten();
    let mut drawn: HashSet<_> = drawn.flat_map(|runs| runs.iter().flatten().map(key)).collect();
    let mut is_drawn = |point: &Datum| drawn.remove(&key(point));
    let kept =
        layer.data.iter().map(|run| Vec::from_iter(run.iter().copied().filter(&mut is_drawn)));
    layer.data = kept.filter(|run| !run.is_empty()).collect();
    let kept = count(&layer.data);
    (kept < points).then(|| Omission::Thinned { layer: layer.id.clone(), points, kept })
}

fn on_page(pane: Pane, point: Datum) -> Point {
    // A point off a log axis is so far away that its place on the page would overflow.
    let at = pane.on_page(pane.position(point));
    Point::new(at.x.clamp(-1e100, 1e100), at.y.clamp(-1e100, 1e100))
}

/// The points in view, without those whose marker is wholly hidden by others.
fn uncovered<'a>(
    points: impl Iterator<Item = &'a Datum>,
    marker: Marker,
    pane: Pane,
    em: f64,
) -> Vec<Datum> {
    let (radius, frame) = (marker.radius(em), pane.rect.grown(0.01));
    let mut coverage = Coverage::new(frame.grown(2.0 * radius), MARKER_CELL * radius);
    let (stamp, points) = (coverage.stamp(marker, radius), Vec::from_iter(points));
    // A hollow marker hides only those drawn before it.
    inking(&points, marker.filled, |point| {
        let centre = on_page(pane, *point);
        frame.contains(centre) && coverage.add_stamp(centre, &stamp)
    })
}

/// The points that add ink, tried from the last one back. Where any order will do, a scattered one
/// keeps fewer: in a row of markers or bars, each adds a sliver to the one before.
fn inking(
    points: &[&Datum],
    is_any_order: bool,
    mut adds_ink: impl FnMut(&Datum) -> bool,
) -> Vec<Datum> {
    let stride = if is_any_order { points.len() / 500 + 1 } else { 1 };
    let order = (0..stride).flat_map(|first| (first..points.len()).step_by(stride).rev());
    let mut kept: Vec<usize> = order.filter(|&index| adds_ink(points[index])).collect();
    kept.sort_unstable();
    kept.into_iter().map(|index| *points[index]).collect()
}

/// The points whose error bars, or the caps of those, add ink.
fn with_own_bar(runs: &[Vec<Datum>], pane: Pane, em: f64) -> Vec<Datum> {
    let (mut coverage, cap) = (Coverage::new(pane.rect.grown(em), LINE_CELL), 0.2 * em);
    let adds_ink = |point: &Datum| {
        let mut is_new = false;
        for (along, across, down) in [(AxisId::X, 0.0, cap), (AxisId::Y, cap, 0.0)] {
            let Some(ends) = point.interval(along) else { continue };
            let ends = ends.map(|end| on_page(pane, end));
            let caps = ends.map(|end| [end.moved(-across, -down), end.moved(across, down)]);
            [ends, caps[0], caps[1]].into_iter().for_each(|line| is_new |= coverage.add_line(line));
        }
        is_new
    };
    inking(&Vec::from_iter(runs.iter().flatten()), true, adds_ink)
}

/// The lines without those segments that lie wholly on earlier ones.
fn with_own_ink(runs: &[Vec<Datum>], pane: Pane) -> Vec<Vec<Datum>> {
    let (mut coverage, mut kept) = (Coverage::new(pane.rect, LINE_CELL), Vec::<Vec<Datum>>::new());
    for ends @ &[from, to] in runs.iter().flat_map(|run| run.array_windows()) {
        match kept.last_mut().filter(|run| run.last() == Some(&from)) {
            _ if !coverage.add_line(ends.map(|end| on_page(pane, end))) => {}
            Some(run) => run.push(to),
            None => kept.push(vec![from, to]),
        }
    }
    kept
}

/// Of each sequence of points in one column: the first, the last, the lowest and the highest, and
/// those whose intervals reach furthest. Gaps stay, in the line and in the intervals.
fn outline(runs: &[Vec<Datum>], pane: Pane) -> Vec<Vec<Datum>> {
    // All that lies beyond one side of the frame counts as one column.
    let group = |point: &Datum| {
        let column = pane.x.share(pane.x.position(point.x)) * LINE_COLUMNS;
        (column.clamp(-1.0, LINE_COLUMNS + 1.0).floor(), point.interval(AxisId::Y).is_some())
    };
    let extremes = |points: &[Datum]| {
        let end =
            |point: Datum, end: usize| point.interval(AxisId::Y).map_or(point.y, |it| it[end].y);
        let heights = |point: Datum| [-point.y, point.y, -end(point, 0), end(point, 1)];
        let highest = |which: usize| {
            let height = |&index: &usize| heights(points[index])[which];
            (0..points.len()).max_by(|a, b| height(a).total_cmp(&height(b)))
        };
        let mut kept = Vec::from_iter((0..4).filter_map(highest).chain([0, points.len() - 1]));
        kept.sort_unstable();
        kept.dedup();
        Vec::from_iter(kept.into_iter().map(|index| points[index]))
    };
    let thin =
        |run: &Vec<Datum>| run.chunk_by(|a, b| group(a) == group(b)).flat_map(extremes).collect();
    runs.iter().map(thin).collect()
}
