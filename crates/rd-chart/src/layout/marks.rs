//! Markers, arrows and the like, which are sized by the type and not by the axes.

use super::canvas::Canvas;
use crate::chart::{Form, MarkerSize, Marking, Width};
use crate::geometry::{Em, Point, Rect, Size};
use crate::path::{polyline, rounded};
use crate::scene::Stroke;
use crate::{AxisId, Colour, Dash, Error, Ink, Look, Marker, Tag};

/// How far apart along their line a few markers stand.
const FEW_PITCH: Em = Em(4.5);
pub(crate) const HALF_CAP: Em = Em(0.2);

/// How far from a point a look's ink reaches, where the user fixed its size. A triangle's corners
/// reach furthest.
pub(super) fn fixed_reach(look: Look) -> f64 {
    let line = if let Width::Points(width) = look.width { width / 2.0 } else { 0.0 };
    match look.marker.map(|marker| marker.size) {
        Some(MarkerSize::Points(across)) => line.max(0.65 * across),
        _ => line,
    }
}

/// The marker, shrunk if it would not fit in a row of a legend.
pub(crate) fn for_legend(canvas: &Canvas, marker: Marker) -> Marker {
    match marker.size {
        MarkerSize::Points(across) => marker.with_size(across.min(0.75 * canvas.small())),
        _ => marker,
    }
}

/// Which of its points a line has markers on. `index` staggers those of different layers.
pub(super) fn marked_points(
    canvas: &Canvas,
    marker: Marker,
    points: &[Point],
    frame: Rect,
    index: usize,
) -> Vec<Point> {
    let visible = points.iter().copied().filter(|&point| frame.contains(point));
    match marker.at {
        Marking::Each => visible.collect(),
        Marking::Apart => {
            let mut kept: Vec<Point> = visible.collect();
            // A hollow marker hides the line, so it needs a wider gap to show some.
            let pitch = if marker.filled { 2.3 } else { 3.8 } * marker.radius(canvas.em);
            kept.dedup_by(|next, last| next.distance(*last) < pitch);
            kept
        }
        Marking::Distinct => {
            // Only x counts: the jump of a sawtooth does not make its two ends stand out.
            let pitch = 2.8 * marker.radius(canvas.em);
            let is_distinct = |&(index, point): &(usize, &Point)| {
                let neighbours = [index.wrapping_sub(1), index + 1].map(|index| points.get(index));
                frame.contains(*point)
                    && neighbours.iter().flatten().all(|other| (other.x - point.x).abs() >= pitch)
            };
            points.iter().enumerate().filter(is_distinct).map(|(_, &point)| point).collect()
        }
        Marking::Few => {
            let pitch = FEW_PITCH.at(canvas.em);
            // A step near the golden section keeps any number of layers out of phase.
            let mut to_next = pitch * (0.15 + 0.37 * index as f64).fract();
            let (mut kept, mut last) = (Vec::new(), None);
            for point in visible {
                to_next -= last.replace(point).map_or(0.0, |last| point.distance(last));
                if to_next <= 0.0 {
                    kept.push(point);
                    to_next = pitch + to_next.max(-pitch / 2.0);
                }
            }
            // However short the line, it needs a marker to match its legend.
            if kept.is_empty() { last.into_iter().collect() } else { kept }
        }
    }
}

/// Draws a marker, and returns its box.
pub(super) fn marker(canvas: &mut Canvas, ink: Ink, marker: Marker, centre: Point) -> Rect {
    let r = marker.radius(canvas.em);
    let square = Rect::around(centre, Size::new(2.0 * r, 2.0 * r));
    let placed = |corner: Point| centre.moved(r * corner.x, r * corner.y);
    let path = match marker.symbol.form() {
        Form::Disc => rounded(square, r),
        Form::Polygon(corners) => polyline(&Vec::from_iter(corners.into_iter().map(placed)), true),
        Form::Arms(arms) => {
            let pen = canvas.stroke(ink, Dash::Solid, 0.75);
            arms.iter().for_each(|arm| canvas.scene.line(&arm.map(placed), pen.clone()));
            return square.grown(0.3 * r);
        }
    };
    let fill = if marker.filled { canvas.theme.colour(ink) } else { canvas.theme.background() };
    let edge = canvas.stroke(ink, Dash::Solid, if marker.filled { 0.3 } else { 0.65 });
    canvas.scene.paint(path, Some(fill), Some(edge));
    square.grown(0.3 * r)
}

/// The fill and the outline of a bar.
pub(crate) fn bar_paint(canvas: &Canvas, look: Look) -> (Colour, Stroke) {
    // Black must be paler than a colour, for a shaded area to show over it.
    let colour = canvas.theme.colour(look.ink);
    let share = if colour == canvas.theme.foreground() { 0.15 } else { 0.35 };
    (
        colour.over(canvas.theme.background(), share),
        canvas.line(look).unwrap_or(canvas.stroke(look.ink, Dash::Solid, 0.5)),
    )
}

/// Draws a bar along x or y with a cap on each end that is `capped`, and returns its box.
pub(super) fn error_bar(
    canvas: &mut Canvas,
    (ink, along): (Ink, AxisId),
    ends: [Point; 2],
    capped: [bool; 2],
) -> Rect {
    let (pen, half) = (canvas.stroke(ink, Dash::Solid, 0.5), HALF_CAP.at(canvas.em));
    let (across, down) = if along == AxisId::X { (0.0, half) } else { (half, 0.0) };
    canvas.scene.line(&ends, pen.clone());
    for (end, _) in ends.iter().zip(capped).filter(|(_, capped)| *capped) {
        canvas.scene.line(&[end.moved(-across, -down), end.moved(across, down)], pen.clone());
    }
    let [a, b] = ends;
    let size = Size::new((a.x - b.x).abs() + 2.0 * across, (a.y - b.y).abs() + 2.0 * down);
    Rect::around(a.toward(b, 0.5), size)
}

/// The ends of an error bar in a legend, from the middle of its sample.
pub(crate) fn sample_bar(canvas: &Canvas, along: AxisId) -> [Point; 2] {
    let (across, down) = if along == AxisId::X { (0.7, 0.0) } else { (0.0, 0.42) };
    [-canvas.em, canvas.em].map(|side| Point::new(side * across, side * down))
}

/// Draws a head of `length` points with its tip at `tip`, and returns where the shaft should end.
pub(super) fn arrow_head(
    canvas: &mut Canvas,
    ink: Ink,
    from: Point,
    tip: Point,
    length: f64,
) -> Point {
    let back = |share: f64| tip.toward(from, share * length / from.distance(tip));
    let (base, notch) = (back(1.0), back(0.75));
    let (across, down) = (0.36 * (tip.y - base.y), 0.36 * (base.x - tip.x));
    let corners = [tip, base.moved(across, down), notch, base.moved(-across, -down)];
    canvas.scene.paint(polyline(&corners, true), Some(canvas.theme.colour(ink)), None);
    notch
}

/// An arrow's ends, with the last drawn back from the marker that it points at.
pub(crate) fn short_of_marker(canvas: &Canvas, ends: &[Point]) -> Vec<Point> {
    match *ends {
        [start, end] if start.distance(end) > 0.4 * canvas.em => {
            vec![start, end.toward(start, 0.33 * canvas.em / start.distance(end))]
        }
        _ => Vec::new(),
    }
}

pub(super) fn double_arrow(canvas: &mut Canvas, ink: Ink, shaft: &[Point]) {
    let (Some(&start), Some(&end)) = (shaft.first(), shaft.last()) else { return };
    let head = (0.5 * canvas.em).min(start.distance(end) / 3.0);
    if head > 0.01 {
        let ends =
            [arrow_head(canvas, ink, end, start, head), arrow_head(canvas, ink, start, end, head)];
        canvas.scene.line(&ends, canvas.stroke(ink, Dash::Solid, 0.55));
    }
}

/// The size of a tag's box.
pub(super) fn tag_size(canvas: &Canvas, tag: &Tag) -> Result<Size, Error> {
    let small = canvas.small();
    Ok(Size::new(canvas.small_text(&tag.text)?.width() + 0.65 * small, 1.15 * small))
}

pub(super) fn tag(canvas: &mut Canvas, tag: &Tag, centre: Point) -> Result<(), Error> {
    let rect = Rect::around(centre, tag_size(canvas, tag)?);
    let fill = if tag.filled { canvas.theme.colour(tag.ink) } else { canvas.theme.background() };
    let outline = canvas.stroke(tag.ink, Dash::Solid, 0.6);
    canvas.scene.paint(rounded(rect, 0.4 * rect.height()), Some(fill), Some(outline));
    canvas.write_within(&canvas.small_text(&tag.text)?, rect, fill.contrasting());
    Ok(())
}
