//! Has plotters draw the mesh and the layers, on a backend that records vectors in the scene.

use std::cell::RefCell;
use std::convert::Infallible;
use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::prelude::{
    ChartBuilder, Color, IntoDrawingArea, LineSeries, Polygon, RGBAColor, ShapeStyle,
};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, DrawingBackend, DrawingErrorKind,
};

use super::canvas::Canvas;
use super::frame::Frame;
use super::ruler::Ruler;
use crate::geometry::{OnAxes, Point};
use crate::path::polyline;
use crate::scene::{Scene, Stroke};
use crate::{AxisId, Colour, Error};

/// Something for plotters to draw, already clipped.
pub(super) enum Piece {
    Line(Vec<Point<OnAxes>>, Stroke),
    Area(Vec<Point<OnAxes>>, Colour),
}

/// Draws pieces whose y is measured on `y_axis`, over a mesh if `has_mesh` and the theme has one.
pub(super) fn draw(
    canvas: &mut Canvas,
    frame: &Frame,
    y_axis: AxisId,
    has_mesh: bool,
    pieces: Vec<Piece>,
) -> Result<(), Error> {
    let mesh = canvas
        .theme
        .grid()
        .filter(|_| has_mesh)
        .map(|grid| style(grid, 0.7 * canvas.hairline().width));
    let recording = RefCell::new(Recording { scene: &mut canvas.scene, dashes: Vec::new() });
    let rect = frame.rect;
    let corner = (to_pixels(rect.x0), to_pixels(rect.y0));
    let area = Recorder(&recording)
        .into_drawing_area()
        .shrink(corner, (to_pixels(rect.width()), to_pixels(rect.height())));
    let mut chart = ChartBuilder::on(&area)
        .build_cartesian_2d(Gridded(&frame.x), Gridded(frame.ruler(y_axis).unwrap_or(&frame.y)))
        .map_err(Error::drawing)?;
    if let Some(mesh) = mesh {
        chart.configure_mesh().bold_line_style(mesh).draw().map_err(Error::drawing)?;
    }
    let pairs = |points: Vec<Point<OnAxes>>| -> Vec<(f64, f64)> {
        points.into_iter().map(|point| (point.x, point.y)).collect()
    };
    for piece in pieces {
        match piece {
            Piece::Line(points, stroke) => {
                recording.borrow_mut().dashes = stroke.dashes;
                chart
                    .draw_series(LineSeries::new(pairs(points), style(stroke.colour, stroke.width)))
            }
            Piece::Area(corners, colour) => {
                chart.draw_series([Polygon::new(pairs(corners), style(colour, 0.0))])
            }
        }
        .map_err(Error::drawing)?;
    }
    Ok(())
}

fn style(Colour { rgb: [red, green, blue], opacity }: Colour, width: f64) -> ShapeStyle {
    Color::stroke_width(&RGBAColor(red, green, blue, opacity), to_pixels(width) as u32)
}

/// An axis as plotters wants it. Its own log ticks are unreliable, so the mesh is given ours.
struct Gridded<'a>(&'a Ruler);

impl Ranged for Gridded<'_> {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, position: &f64, (start, end): (i32, i32)) -> i32 {
        start + (self.0.scale.share(*position) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let is_major = !hint.weight().allow_light_points();
        self.0.ticks.major.iter().filter(|_| is_major).map(|tick| tick.0).collect()
    }

    fn range(&self) -> Range<f64> {
        self.0.scale.low..self.0.scale.high
    }
}

/// plotters counts in whole pixels, so ours are small enough for curves to be smooth.
fn to_pixels(points: f64) -> i32 {
    (points * 1000.0).round() as i32
}

fn to_points((x, y): BackendCoord) -> Point {
    Point::new(f64::from(x) / 1000.0, f64::from(y) / 1000.0)
}

/// What the backend shares with the code that drives plotters.
struct Recording<'a> {
    scene: &'a mut Scene,
    /// The dashes of the lines to come. A plotters style has none, and its own dashed series cuts
    /// a curve into pieces.
    dashes: Vec<f64>,
}

struct Recorder<'a, 'b>(&'a RefCell<Recording<'b>>);

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

fn colour(style: &impl BackendStyle) -> Colour {
    let BackendColor { alpha, rgb } = style.color();
    Colour { rgb: rgb.into(), opacity: alpha }
}

impl DrawingBackend for Recorder<'_, '_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        let scene = &self.0.borrow().scene;
        (to_pixels(scene.width) as u32, to_pixels(scene.height) as u32)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    /// A pixel of ours is too small to see.
    fn draw_pixel(&mut self, _: BackendCoord, _: BackendColor) -> Drawn {
        Ok(())
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let mut recording = self.0.borrow_mut();
        let width = to_points((style.stroke_width() as i32, 0)).x;
        let stroke = Stroke { colour: colour(style), width, dashes: recording.dashes.clone() };
        recording.scene.line(&path.into_iter().map(to_points).collect::<Vec<_>>(), stroke);
        Ok(())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        let corners: Vec<Point> = corners.into_iter().map(to_points).collect();
        self.0.borrow_mut().scene.paint(polyline(&corners, true), Some(colour(style)), None);
        Ok(())
    }
}
