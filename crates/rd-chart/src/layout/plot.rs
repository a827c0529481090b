//! Draws the inside of one frame.

use super::backend::{self, Piece};
use super::canvas::Canvas;
use super::frame::Frame;
use super::marks;
use super::scale::positions;
use super::vacancy::Vacancy;
use crate::chart::Marking;
use crate::geometry::{Em, OnAxes, Point, Rect};
use crate::scene::Stroke;
use crate::{Colour, Datum, Error, Layer, Marker, Plot, Shape, Symbol};

const OPEN_END: Marker = Marker::new(Symbol::Circle).with_fill(false).large();
/// For a point between two gaps, which a line cannot show.
const LONE_POINT: Marker = Marker::new(Symbol::Circle).small();
/// A narrower bar would be all outline.
pub(crate) const NARROWEST_OUTLINED_BAR: Em = Em(0.4);

/// Returns where the frame is still empty.
pub(super) fn draw(canvas: &mut Canvas, plot: &Plot, frame: &Frame) -> Result<Vacancy, Error> {
    let pieces: Vec<Piece> =
        plot.visible().flat_map(|layer| pieces(canvas, plot, frame, layer)).collect();
    let mut vacancy = Vacancy::new(frame.letter, frame.rect, canvas.em);
    for piece in &pieces {
        match piece {
            Piece::Line(points, _) => vacancy.take_line(&frame.all_on_page(points)),
            Piece::Area(corners, _) => vacancy.take_area(&frame.all_on_page(corners)),
        }
    }
    backend::draw(canvas, frame, pieces)?;
    frame.draw(canvas);

    // Markers lie over the frame, so that one at the end of an axis is whole.
    let slightly_wider = frame.rect.grown(0.01);
    let on_page = |points: &[Datum]| frame.all_on_page(&positions(plot, points));
    for (index, layer) in plot.visible().enumerate() {
        let ink = layer.look.ink;
        for run in layer.drawn().iter().filter(|_| layer.shape == Shape::Arrow) {
            for shaft in slightly_wider.clip_line(&marks::short_of_marker(canvas, &on_page(run))) {
                marks::double_arrow(canvas, ink, &shaft);
                vacancy.take_line(&shaft);
            }
        }
        for ends in layer.drawn().iter().flatten().filter_map(|point| point.error_bar()) {
            let ends = positions(plot, &ends);
            for bar in frame.view().clip_line(&ends) {
                // An end that the frame cuts off gets no cap.
                let capped = [bar[0] == ends[0], bar[1] == ends[1]];
                let bar = [bar[0], bar[1]].map(|end| frame.on_page(end));
                vacancy.take_area(&marks::error_bar(canvas, ink, bar, capped).corners());
            }
        }
        for (marker, places) in marker_places(canvas, plot, frame, layer, index) {
            for at in places {
                vacancy.take_area(&marks::marker(canvas, ink, marker, at).corners());
            }
        }
    }
    Ok(vacancy)
}

/// Each marker of a layer, and where it stands. `index` counts the visible layers.
pub(crate) fn marker_places(
    canvas: &Canvas,
    plot: &Plot,
    frame: &Frame,
    layer: &Layer,
    index: usize,
) -> Vec<(Marker, Vec<Point>)> {
    let slightly_wider = frame.rect.grown(0.01);
    let place = |(marker, points): (Marker, Vec<Point>)| {
        (marker, marks::marked_points(canvas, marker, &points, slightly_wider, index))
    };
    markers(plot, frame, layer).into_iter().map(place).collect()
}

/// Each marker of a layer, with a stretch of points on which it may stand.
fn markers(plot: &Plot, frame: &Frame, layer: &Layer) -> Vec<(Marker, Vec<Point>)> {
    let on_page = |points: &[Datum]| frame.all_on_page(&positions(plot, points));
    let mut markers: Vec<_> = match (layer.shown_look().marker, layer.shape) {
        // Such a line is true everywhere along it.
        (Some(marker), Shape::Level | Shape::Upright) => {
            let along = |ends: Vec<Point<OnAxes>>| {
                let step = |step| frame.on_page(ends[0].toward(ends[1], f64::from(step) / 100.0));
                (marker.few(), (0..=100).map(step).collect())
            };
            lines(plot, frame.view(), layer).into_iter().map(along).collect()
        }
        (Some(marker), Shape::Curve | Shape::Bars(_)) => {
            layer.markable().iter().map(|run| (marker, on_page(run))).collect()
        }
        (None, Shape::Curve) if layer.look.line.is_some() => {
            let lone = layer.drawn().iter().filter(|run| run.len() == 1);
            lone.map(|run| (LONE_POINT, on_page(run))).collect()
        }
        _ => Vec::new(),
    };
    // A marker that only tells its line from others must not crowd the open end.
    for end in on_page(layer.open_end.as_slice()) {
        for (_, points) in markers.iter_mut().filter(|(marker, _)| marker.at == Marking::Few) {
            points.retain(|point| point.distance(end) > frame.rect.width() / 30.0);
        }
    }
    markers.push((OPEN_END, on_page(layer.open_end.as_slice())));
    markers
}

/// A layer's lines on the axes. A level or an upright one runs from side to side.
pub(crate) fn lines(plot: &Plot, view: Rect<OnAxes>, layer: &Layer) -> Vec<Vec<Point<OnAxes>>> {
    let runs = layer.drawn().iter().map(|run| positions(plot, run));
    let line = |points: Vec<Point<OnAxes>>| match (layer.shape, points[0]) {
        (Shape::Level, at) => vec![Point::new(view.x0, at.y), Point::new(view.x1, at.y)],
        (Shape::Upright, at) => vec![Point::new(at.x, view.y0), Point::new(at.x, view.y1)],
        _ => points,
    };
    runs.map(line).collect()
}

fn pieces(canvas: &Canvas, plot: &Plot, frame: &Frame, layer: &Layer) -> Vec<Piece> {
    let (view, look) = (frame.view(), layer.look);
    let stroked = |points: &[Point<OnAxes>], pen: Option<Stroke>| -> Vec<Piece> {
        let Some(pen) = pen else { return Vec::new() };
        view.clip_line(points).into_iter().map(|line| Piece::Line(line, pen.clone())).collect()
    };
    let mut pieces = Vec::new();
    match layer.shape {
        Shape::Arrow => {}
        Shape::Curve | Shape::Level | Shape::Upright => {
            for points in lines(plot, view, layer) {
                pieces.extend(stroked(&points, canvas.line(look)));
            }
        }
        Shape::Area(opacity) => {
            for mut corners in lines(plot, view, layer) {
                let fill = Colour { opacity, ..canvas.theme.colour(look.ink) };
                pieces.push(Piece::Area(view.clip_polygon(&corners), fill));
                corners.push(corners[0]);
                pieces.extend(stroked(&corners, canvas.line(look)));
            }
        }
        Shape::Bars(width) => {
            let (fill, edge) = marks::bar_paint(canvas, look);
            for top in layer.drawn().iter().flatten() {
                let [left, right] = [-0.5, 0.5].map(|side| plot.x.position(top.x + side * width));
                let bar = Rect::new(left, plot.y.position(0.0), right, plot.y.position(top.y));
                let [a, b, c, d] = bar.corners();
                pieces.push(Piece::Area(view.clip_polygon(&[a, b, c, d]), fill));
                let on_page = bar.width() / view.width() * frame.rect.width();
                let is_outlined = on_page > NARROWEST_OUTLINED_BAR.at(canvas.em);
                pieces.extend(stroked(&[b, c, d, a], is_outlined.then(|| edge.clone())));
            }
        }
    }
    pieces
}
