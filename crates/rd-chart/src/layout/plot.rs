//! Draws the inside of one frame.

use super::backend::{self, Piece};
use super::canvas::Canvas;
use super::frame::Frame;
use super::vacancy::Vacancy;
use super::{heat_map, marks};
use crate::chart::{Marking, Primitive};
use crate::geometry::{Em, OnAxes, Point, Rect};
use crate::scale::Pane;
use crate::scene::Stroke;
use crate::{AxisId, Colour, Datum, Error, Layer, Look, Marker, Plot};

/// A narrower bar would be all outline.
const NARROWEST_OUTLINED_BAR: Em = Em(0.4);

/// Returns where the frame is still empty.
pub(super) fn draw(canvas: &mut Canvas, plot: &Plot, frame: &Frame) -> Result<Vacancy, Error> {
    let mut vacancy = Vacancy::new(frame.letter, frame.rect, canvas.em);
    backend::draw(canvas, frame, AxisId::Y, !plot.uses(AxisId::Z) && !frame.is_inset, Vec::new())?;
    let maps = plot.layers.iter().filter_map(|layer| Some((layer, layer.as_heat_map()?)));
    for (index, map) in maps.enumerate() {
        canvas.for_layer(&map.0.id, |canvas| {
            heat_map::draw(canvas, frame, map, index == 0, &mut vacancy)
        })?;
    }
    for layer in plot.visible() {
        let pane = frame.pane(layer.y_axis);
        for primitive in layer.primitives() {
            let pieces = pieces(canvas, pane, layer.look, &primitive);
            let is_backdrop = matches!(primitive, Primitive::Fill(_, it) if it.is_backdrop);
            for piece in &pieces {
                match piece {
                    Piece::Area(corners, colour) if is_backdrop => {
                        let span = Rect::enclosing(&pane.all_on_page(corners));
                        span.into_iter()
                            .for_each(|span| vacancy.add_span(span, canvas.theme.shading(*colour)));
                    }
                    Piece::Line(points, _) => vacancy.take_line(&pane.all_on_page(points)),
                    Piece::Area(corners, _) => vacancy.take_area(&pane.all_on_page(corners)),
                }
            }
            canvas.for_layer(&layer.id, |canvas| {
                backend::draw(canvas, frame, layer.y_axis, false, pieces)
            })?;
        }
    }
    heat_map::write_labels(canvas, frame.rect);
    frame.draw(canvas);
    for (index, layer) in plot.visible().enumerate() {
        let pane = frame.pane(layer.y_axis);
        canvas.for_layer(&layer.id, |canvas| {
            draw_over_frame(canvas, pane, layer, index, &mut vacancy)
        });
    }
    Ok(vacancy)
}

/// The lines and areas of a primitive, clipped to the view. They lie under the frame.
fn pieces(canvas: &Canvas, pane: Pane, look: Look, primitive: &Primitive) -> Vec<Piece> {
    let view = pane.view();
    let stroked = |points: &[Point<OnAxes>], pen: Option<Stroke>| -> Vec<Piece> {
        let Some(pen) = pen else { return Vec::new() };
        view.clip_line(points).into_iter().map(|line| Piece::Line(line, pen.clone())).collect()
    };
    let mut pieces = Vec::new();
    match primitive {
        Primitive::Line(runs) => {
            for run in runs.iter() {
                pieces.extend(stroked(&pane.positions(run), canvas.line(look)));
            }
        }
        Primitive::Fill(outlines, shading) => {
            let fill = Colour { opacity: shading.opacity, ..canvas.theme.colour(look.ink) };
            for mut corners in outlines.iter().map(|outline| pane.positions(outline)) {
                pieces.push(Piece::Area(view.clip_polygon(&corners), fill));
                corners.push(corners[0]);
                pieces.extend(stroked(&corners, canvas.line(look).filter(|_| shading.is_outlined)));
            }
        }
        Primitive::Bars(tops, width) => {
            let (fill, edge) = marks::bar_paint(canvas, look);
            for bar in tops.iter().flatten().map(|&top| pane.bar(top, *width)) {
                let [a, b, c, d] = bar.corners();
                pieces.push(Piece::Area(view.clip_polygon(&[a, b, c, d]), fill));
                let edge = is_outlined(canvas, pane, bar.width()).then(|| edge.clone());
                pieces.extend(stroked(&[b, c, d, a], edge));
            }
        }
        Primitive::Arrow(_)
        | Primitive::ErrorBars(..)
        | Primitive::Markers(..)
        | Primitive::MarkersAlong(..)
        | Primitive::Map(..) => {}
    }
    pieces
}

/// Whether a bar that takes this much of the x axis has an outline.
pub(crate) fn is_outlined(canvas: &Canvas, pane: Pane, width: f64) -> bool {
    width / pane.view().width() * pane.rect.width() > NARROWEST_OUTLINED_BAR.at(canvas.em)
}

/// Draws what is sized by the type. It lies over the frame, so that a marker at the end of an axis
/// is whole. `index` counts the visible layers.
fn draw_over_frame(
    canvas: &mut Canvas,
    pane: Pane,
    layer: &Layer,
    index: usize,
    vacancy: &mut Vacancy,
) {
    let ink = layer.look.ink;
    for primitive in layer.primitives() {
        match primitive {
            Primitive::Arrow(runs) => {
                for shaft in arrow_shafts(canvas, pane, runs) {
                    marks::double_arrow(canvas, ink, &shaft);
                    vacancy.take_line(&shaft);
                }
            }
            Primitive::ErrorBars(runs, along) => {
                for ends in runs.iter().flatten().filter_map(|point| point.interval(along)) {
                    let ends = pane.positions(&ends);
                    for bar in pane.view().clip_line(&ends) {
                        // An end that the frame cuts off gets no cap.
                        let capped = [bar[0] == ends[0], bar[1] == ends[1]];
                        let bar = [bar[0], bar[1]].map(|end| pane.on_page(end));
                        let drawn = marks::error_bar(canvas, (ink, along), bar, capped);
                        vacancy.take_area(&drawn.corners());
                    }
                }
            }
            Primitive::Markers(..) | Primitive::MarkersAlong(..) => {
                let Some((marker, places)) = marker_places(canvas, pane, layer, &primitive, index)
                else {
                    continue;
                };
                canvas.plan.marked.extend((!places.is_empty()).then(|| layer.id.clone()));
                for at in places {
                    vacancy.take_area(&marks::marker(canvas, ink, marker, at).corners());
                }
            }
            Primitive::Line(_) | Primitive::Fill(..) | Primitive::Bars(..) | Primitive::Map(..) => {
            }
        }
    }
}

/// The parts of some arrows that are in view.
pub(crate) fn arrow_shafts(canvas: &Canvas, pane: Pane, runs: &[Vec<Datum>]) -> Vec<Vec<Point>> {
    let shafts = runs.iter().map(|run| marks::short_of_marker(canvas, &pane.place(run)));
    shafts.flat_map(|shaft| pane.rect.grown(0.01).clip_line(&shaft)).collect()
}

/// The marker of a primitive that has one, and where it stands. `index` counts the visible layers.
pub(crate) fn marker_places(
    canvas: &Canvas,
    pane: Pane,
    layer: &Layer,
    primitive: &Primitive,
    index: usize,
) -> Option<(Marker, Vec<Point>)> {
    let (marker, mut runs): (_, Vec<Vec<Point>>) = match primitive {
        Primitive::Markers(marker, runs) => {
            (*marker, runs.iter().map(|run| pane.place(run)).collect())
        }
        Primitive::MarkersAlong(marker, lines) => {
            let along = |ends: Vec<Point<OnAxes>>| {
                let step = |step| pane.on_page(ends[0].toward(ends[1], f64::from(step) / 100.0));
                (0..=100).map(step).collect()
            };
            (marker.few(), lines.iter().map(|ends| along(pane.positions(ends))).collect())
        }
        _ => return None,
    };
    // A marker that only tells its line from others must not crowd the open end.
    for end in pane.place(layer.open_end.as_slice()) {
        for points in runs.iter_mut().filter(|_| marker.at == Marking::Few) {
            points.retain(|point| point.distance(end) > pane.rect.width() / 30.0);
        }
    }
    let frame = pane.rect.grown(0.01);
    let marked = |points: &Vec<Point>| marks::marked_points(canvas, marker, points, frame, index);
    Some((marker, runs.iter().flat_map(marked).collect()))
}
