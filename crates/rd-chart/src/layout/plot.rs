//! Draws the inside of one frame.

use std::cell::RefCell;

use plotters::prelude::{
    ChartBuilder, Color, IntoDrawingArea, LineSeries, Polygon, RGBAColor, ShapeStyle,
};

use super::axis::{Gridded, positions};
use super::backend::{Recorder, Recording, to_pixels};
use super::canvas::Canvas;
use super::frames::{Frame, Ruler};
use super::marks;
use super::vacancy::Vacancy;
use crate::Error;
use crate::chart::{Plot, Series};
use crate::geometry::{Point, Rect};
use crate::look::{Form, Look};
use crate::scene::{Colour, Stroke};

/// Something for plotters to draw, clipped, in the positions of the axes.
enum Piece {
    Line(Vec<Point>, Stroke),
    Area(Vec<Point>, Colour),
}

/// Returns where the frame is still empty.
pub(super) fn draw(
    canvas: &mut Canvas,
    letter: char,
    plot: &Plot,
    frame: &Frame,
) -> Result<Vacancy, Error> {
    let pieces: Vec<Piece> =
        plot.series.iter().flat_map(|series| pieces(canvas, plot, frame, series)).collect();
    let on_page =
        |points: &[Point]| points.iter().map(|&point| frame.on_page(point)).collect::<Vec<_>>();
    let mut vacancy = Vacancy::new(frame.rect, canvas.em);
    for piece in &pieces {
        match piece {
            Piece::Line(points, _) => vacancy.take_line(&on_page(points)),
            Piece::Area(corners, _) => vacancy.take_area(&on_page(corners)),
        }
    }
    chart(canvas, frame, pieces)?;
    frame.draw(canvas, letter);

    // Markers lie over the frame, so that one at the end of an axis is whole.
    let slightly_wider = frame.rect.grown(0.01);
    for (index, series) in plot.series.iter().enumerate() {
        let points = on_page(&positions(plot, &series.points));
        if series.look.form == Form::Arrow {
            for shaft in slightly_wider.clip_line(&marks::short_of_marker(canvas, &points)) {
                marks::double_arrow(canvas, series.look.ink, &shaft);
                vacancy.take_line(&shaft);
            }
        }
        let Some(marker) = series.shown_look().marker else { continue };
        for centre in marks::marked_points(canvas, marker, &points, slightly_wider, index) {
            vacancy.take_area(&marks::marker(canvas, series.look.ink, marker, centre).corners());
        }
    }
    Ok(vacancy)
}

fn pieces(canvas: &Canvas, plot: &Plot, frame: &Frame, series: &Series) -> Vec<Piece> {
    let (view, Look { ink, form, .. }) = (frame.view(), series.look);
    let mut points = positions(plot, &series.points);
    if let (true, Some(&(x, y)), Some(last)) = (series.endless, points.first(), points.last()) {
        points = if last.1 == y {
            vec![(view.x0, y), (view.x1, y)]
        } else {
            vec![(x, view.y0), (x, view.y1)]
        };
    }
    let lines = |points: &[Point], stroke: Stroke| {
        view.clip_line(points).into_iter().map(move |line| Piece::Line(line, stroke.clone()))
    };
    match form {
        Form::Points | Form::Arrow => Vec::new(),
        Form::Line { dash, weight } => lines(&points, canvas.stroke(ink, dash, weight)).collect(),
        Form::Area { opacity } => {
            vec![Piece::Area(view.clip_polygon(&points), Colour { opacity, ..canvas.colour(ink) })]
        }
        Form::Bars { width } => {
            let (fill, edge) = marks::bar_paint(canvas, ink);
            let outlined = width / view.width() * frame.rect.width() > 0.4 * canvas.em;
            let bars = points.iter().map(|&(x, y)| {
                Rect { x0: x - width / 2.0, x1: x + width / 2.0, y0: 0.0, y1: y }.corners()
            });
            bars.flat_map(|[a, b, c, d]| {
                let outline = lines(
                    if outlined { vec![b, c, d, a] } else { Vec::new() }.as_slice(),
                    edge.clone(),
                );
                [Piece::Area(view.clip_polygon(&[a, b, c, d]), fill)]
                    .into_iter()
                    .chain(outline)
                    .collect::<Vec<_>>()
            })
            .collect()
        }
    }
}

fn style(Colour { rgb: [red, green, blue], opacity }: Colour, width: f64) -> ShapeStyle {
    RGBAColor(red, green, blue, opacity).stroke_width(to_pixels(width) as u32)
}

/// Has plotters map the coordinates, and draw the mesh and the series.
fn chart(canvas: &mut Canvas, frame: &Frame, pieces: Vec<Piece>) -> Result<(), Error> {
    let mesh = style(Colour::grey(224), 0.7 * canvas.hairline().width);
    let recording = RefCell::new(Recording { scene: &mut canvas.scene, dashes: Vec::new() });
    let rect = frame.rect;
    let corner = (to_pixels(rect.x0), to_pixels(rect.y0));
    let area = Recorder(&recording)
        .into_drawing_area()
        .shrink(corner, (to_pixels(rect.width()), to_pixels(rect.height())));
    let gridded = |ruler: &Ruler| Gridded {
        scale: ruler.scale,
        lines: ruler.ticks.major.iter().map(|tick| tick.0).collect(),
    };
    let mut chart = ChartBuilder::on(&area)
        .build_cartesian_2d(gridded(&frame.x), gridded(&frame.y))
        .map_err(Error::drawing)?;
    chart.configure_mesh().bold_line_style(mesh).draw().map_err(Error::drawing)?;
    for piece in pieces {
        match piece {
            Piece::Line(points, stroke) => {
                recording.borrow_mut().dashes = stroke.dashes;
                chart.draw_series(LineSeries::new(points, style(stroke.colour, stroke.width)))
            }
            Piece::Area(corners, colour) => {
                chart.draw_series([Polygon::new(corners, style(colour, 0.0))])
            }
        }
        .map_err(Error::drawing)?;
    }
    Ok(())
}
