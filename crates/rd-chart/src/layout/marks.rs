//! Markers, arrows and the like, which are sized by the type and not by the axes.

use super::canvas::Canvas;
use crate::geometry::{Point, Rect, along, distance};
use crate::look::{Dash, Ink, Marked, Marker, Symbol};
use crate::scene::{Colour, Stroke, polyline, rounded};

fn radius(canvas: &Canvas, marker: Marker) -> f64 {
    canvas.em
        * match marker.at {
            Marked::Every => 0.15,
            Marked::Apart | Marked::Few => 0.21,
            Marked::Last => 0.27,
        }
}

/// Where on the page a series gets its markers. `index` staggers those of different series.
pub(super) fn marked_points(
    canvas: &Canvas,
    marker: Marker,
    points: &[Point],
    frame: Rect,
    index: usize,
) -> Vec<Point> {
    let visible = points.iter().copied().filter(|&point| frame.contains(point));
    match marker.at {
        Marked::Every => visible.collect(),
        Marked::Last => {
            points.last().copied().filter(|&point| frame.contains(point)).into_iter().collect()
        }
        Marked::Apart => {
            let mut kept: Vec<Point> = visible.collect();
            let pitch = if marker.filled { 2.3 } else { 3.8 } * radius(canvas, marker);
            kept.dedup_by(|next, last| distance(*next, *last) < pitch);
            kept
        }
        Marked::Few => {
            let pitch = 4.5 * canvas.em;
            let mut to_next = pitch * (0.15 + 0.37 * index as f64).fract();
            let mut kept = Vec::new();
            for pair in frame.clip_line(points).iter().flat_map(|line| line.windows(2)) {
                let length = distance(pair[0], pair[1]);
                while to_next < length {
                    kept.push(along(pair[0], pair[1], to_next / length));
                    to_next += pitch;
                }
                to_next -= length;
            }
            kept
        }
    }
}

/// Draws a marker, and returns its box.
pub(super) fn marker(canvas: &mut Canvas, ink: Ink, marker: Marker, centre: Point) -> Rect {
    let r = radius(canvas, marker);
    let square = Rect::around(centre, (2.0 * r, 2.0 * r));
    // Each is scaled to look as large as the circle.
    let regular = |sides: u8, size: f64, first_degrees: f64| {
        let corner = |i: u8| {
            let (sin, cos) =
                (first_degrees + 360.0 * f64::from(i) / f64::from(sides)).to_radians().sin_cos();
            (centre.0 + size * r * cos, centre.1 + size * r * sin)
        };
        polyline(&(0..sides).map(corner).collect::<Vec<_>>(), true)
    };
    let path = match marker.symbol {
        Symbol::Circle => rounded(square, r),
        Symbol::Square => regular(4, 1.2, 45.0),
        Symbol::Diamond => regular(4, 1.2, 0.0),
        Symbol::TriangleUp => regular(3, 1.3, -90.0),
        Symbol::TriangleDown => regular(3, 1.3, 90.0),
    };
    let fill = if marker.filled { canvas.colour(ink) } else { Colour::WHITE };
    let edge = canvas.stroke(ink, Dash::Solid, if marker.filled { 0.3 } else { 0.65 });
    canvas.scene.paint(path, Some(fill), Some(edge));
    square.grown(0.3 * r)
}

pub(super) fn bar_paint(canvas: &Canvas, ink: Ink) -> (Colour, Stroke) {
    // Black needs more white than a colour does, for a shaded tail to show over it.
    let colour = canvas.colour(ink);
    (
        colour.tint(if colour == Colour::BLACK { 0.15 } else { 0.35 }),
        canvas.stroke(ink, Dash::Solid, 0.5),
    )
}

/// Draws a head of `length` points with its tip at `tip`, and returns where the shaft should end.
pub(super) fn arrow_head(
    canvas: &mut Canvas,
    ink: Ink,
    from: Point,
    tip: Point,
    length: f64,
) -> Point {
    let back = |share: f64| along(tip, from, share * length / distance(from, tip));
    let (base, notch) = (back(1.0), back(0.75));
    let side = (0.36 * (tip.1 - base.1), 0.36 * (base.0 - tip.0));
    let corners =
        [tip, (base.0 + side.0, base.1 + side.1), notch, (base.0 - side.0, base.1 - side.1)];
    canvas.scene.paint(polyline(&corners, true), Some(canvas.colour(ink)), None);
    notch
}

/// An arrow's ends, with the last drawn back from the marker that it points at.
pub(super) fn short_of_marker(canvas: &Canvas, ends: &[Point]) -> Vec<Point> {
    match *ends {
        [start, end] if distance(start, end) > 0.4 * canvas.em => {
            vec![start, along(end, start, 0.33 * canvas.em / distance(start, end))]
        }
        _ => Vec::new(),
    }
}

pub(super) fn double_arrow(canvas: &mut Canvas, ink: Ink, shaft: &[Point]) {
    let (Some(&start), Some(&end)) = (shaft.first(), shaft.last()) else { return };
    let head = (0.5 * canvas.em).min(distance(start, end) / 3.0);
    if head > 0.01 {
        let ends =
            [arrow_head(canvas, ink, end, start, head), arrow_head(canvas, ink, start, end, head)];
        canvas.scene.line(&ends, canvas.stroke(ink, Dash::Solid, 0.55));
    }
}

/// The size of the box in which a word of a code is written.
pub(super) fn word_size(canvas: &Canvas, bits: usize) -> Point {
    (canvas.small() * (0.5 * bits as f64 + 0.65), canvas.small() * 1.15)
}

/// Writes a word in a box of its codeword's colour: filled for the codeword itself.
pub(super) fn word(
    canvas: &mut Canvas,
    bits: &str,
    centre: Point,
    ink: Ink,
    filled: bool,
) -> Result<(), crate::Error> {
    let rect = Rect::around(centre, word_size(canvas, bits.len()));
    let fill = if filled { canvas.colour(ink) } else { Colour::WHITE };
    canvas.scene.paint(
        rounded(rect, 0.4 * rect.height()),
        Some(fill),
        Some(canvas.stroke(ink, Dash::Solid, 0.6)),
    );
    canvas.write_within(&canvas.small_text(bits)?, rect, fill.contrasting());
    Ok(())
}
