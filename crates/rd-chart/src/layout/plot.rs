//! Draws the inside of one frame.

use super::backend::{self, Piece};
use super::canvas::Canvas;
use super::frames::Frame;
use super::marks;
use super::scale::positions;
use super::vacancy::Vacancy;
use crate::geometry::{Em, OnAxes, Point, Rect};
use crate::scene::Stroke;
use crate::{Colour, Datum, Error, Layer, Marker, Plot, Shape, Symbol};

const OPEN_END: Marker = Marker::new(Symbol::Circle).with_fill(false).large();
/// A narrower bar would be all outline.
const NARROWEST_OUTLINED_BAR: Em = Em(0.4);

/// Returns where the frame is still empty.
pub(super) fn draw(
    canvas: &mut Canvas,
    letter: char,
    plot: &Plot,
    frame: &Frame,
) -> Result<Vacancy, Error> {
    let pieces: Vec<Piece> =
        plot.visible().flat_map(|layer| pieces(canvas, plot, frame, layer)).collect();
    let mut vacancy = Vacancy::new(frame.rect, canvas.em);
    for piece in &pieces {
        match piece {
            Piece::Line(points, _) => vacancy.take_line(&frame.all_on_page(points)),
            Piece::Area(corners, _) => vacancy.take_area(&frame.all_on_page(corners)),
        }
    }
    backend::draw(canvas, frame, pieces)?;
    frame.draw(canvas, letter);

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
        let marked =
            layer.shown_look().marker.into_iter().flat_map(|marker| {
                layer.markable().iter().map(move |run| (marker, run.as_slice()))
            });
        for (marker, run) in marked.chain([(OPEN_END, layer.open_end.as_slice())]) {
            for at in marks::marked_points(canvas, marker, &on_page(run), slightly_wider, index) {
                vacancy.take_area(&marks::marker(canvas, ink, marker, at).corners());
            }
        }
    }
    Ok(vacancy)
}

/// A layer's lines on the axes. A level or an upright one runs from side to side.
fn lines(plot: &Plot, view: Rect<OnAxes>, layer: &Layer) -> Vec<Vec<Point<OnAxes>>> {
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
    let stroked = |points: &[Point<OnAxes>], stroke: Stroke| {
        view.clip_line(points).into_iter().map(move |line| Piece::Line(line, stroke.clone()))
    };
    let mut pieces = Vec::new();
    for points in lines(plot, view, layer) {
        match layer.shape {
            Shape::Arrow => {}
            Shape::Curve | Shape::Level | Shape::Upright => {
                pieces.extend(canvas.line(look).into_iter().flat_map(|pen| stroked(&points, pen)));
            }
            Shape::Area(opacity) => {
                let fill = Colour { opacity, ..canvas.theme.colour(look.ink) };
                pieces.push(Piece::Area(view.clip_polygon(&points), fill));
            }
            Shape::Bars(width) => {
                let (fill, edge) = marks::bar_paint(canvas, look.ink);
                let on_page = width / view.width() * frame.rect.width();
                for top in points {
                    let bar = Rect::new(top.x - width / 2.0, 0.0, top.x + width / 2.0, top.y);
                    let [a, b, c, d] = bar.corners();
                    pieces.push(Piece::Area(view.clip_polygon(&[a, b, c, d]), fill));
                    if on_page > NARROWEST_OUTLINED_BAR.at(canvas.em) {
                        pieces.extend(stroked(&[b, c, d, a], edge.clone()));
                    }
                }
            }
        }
    }
    pieces
}
