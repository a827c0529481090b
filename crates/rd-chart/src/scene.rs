//! A finished page of shapes and glyphs, in points, y down. Every format is written from it.

use tiny_skia_path::{Path, PathBuilder, Transform};

pub(crate) use crate::Colour;
use crate::geometry::{Point, Rect};
use crate::text::Glyph;

/// Caps are butt and joins round.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Stroke {
    pub(crate) colour: Colour,
    pub(crate) width: f64,
    pub(crate) dashes: Vec<f64>,
}

impl Stroke {
    pub(crate) fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: Vec::new() }
    }
}

pub(crate) struct Shape {
    pub(crate) path: Path,
    pub(crate) fill: Option<Colour>,
    pub(crate) stroke: Option<Stroke>,
    /// A name by which a reader of the SVG can find it.
    pub(crate) id: Option<String>,
}

pub(crate) struct Text {
    /// What was typed.
    pub(crate) source: String,
    pub(crate) glyphs: Vec<Glyph>,
    /// From the ems of the label to the page.
    pub(crate) transform: Transform,
    pub(crate) colour: Colour,
}

pub(crate) enum Item {
    Shape(Shape),
    Text(Text),
}

pub(crate) struct Scene {
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) items: Vec<Item>,
}

impl Scene {
    /// Adds a shape, unless its path was empty.
    pub(crate) fn paint(
        &mut self,
        path: Option<Path>,
        fill: Option<Colour>,
        stroke: Option<Stroke>,
    ) {
        self.items.extend(path.map(|path| Item::Shape(Shape { path, fill, stroke, id: None })));
    }

    pub(crate) fn line(&mut self, points: &[Point], stroke: Stroke) {
        self.paint(polyline(points, false), None, Some(stroke));
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = &Text> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Text(text) = item { Some(text) } else { None })
    }

    pub(crate) fn fills_mut(&mut self) -> impl Iterator<Item = &mut Colour> {
        self.items.iter_mut().filter_map(|item| {
            if let Item::Shape(shape) = item { shape.fill.as_mut() } else { None }
        })
    }

    pub(crate) fn name_last(&mut self, id: String) {
        if let Some(Item::Shape(shape)) = self.items.last_mut() {
            shape.id = Some(id);
        }
    }
}

pub(crate) fn polyline<Space>(points: &[Point<Space>], closed: bool) -> Option<Path> {
    let mut path = PathBuilder::new();
    let (first, rest) = points.split_first()?;
    path.move_to(first.x as f32, first.y as f32);
    rest.iter().for_each(|point| path.line_to(point.x as f32, point.y as f32));
    if closed {
        path.close();
    }
    path.finish()
}

/// A square whose radius is half its side is a circle.
pub(crate) fn rounded(rect: Rect, radius: f64) -> Option<Path> {
    let [x0, y0, x1, y1, r] =
        [rect.x0, rect.y0, rect.x1, rect.y1, radius].map(|length| length as f32);
    // How far from its corner a control point lies, for a cubic that follows a quarter circle.
    let c = r * (1.0 - 0.552_284_8);
    let mut path = PathBuilder::new();
    path.move_to(x1 - r, y0);
    path.cubic_to(x1 - c, y0, x1, y0 + c, x1, y0 + r);
    path.line_to(x1, y1 - r);
    path.cubic_to(x1, y1 - c, x1 - c, y1, x1 - r, y1);
    path.line_to(x0 + r, y1);
    path.cubic_to(x0 + c, y1, x0, y1 - c, x0, y1 - r);
    path.line_to(x0, y0 + r);
    path.cubic_to(x0, y0 + c, x0 + c, y0, x0 + r, y0);
    path.close();
    path.finish()
}
