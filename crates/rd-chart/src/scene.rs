//! A finished page of shapes and glyphs, in points, y down. Every format is written from it.

use std::ops::Range;

use tiny_skia_path::{Path, Transform};

pub(crate) use crate::Colour;
use crate::geometry::Point;
use crate::path::polyline;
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

#[derive(Clone)]
pub(crate) struct Shape {
    pub(crate) path: Path,
    pub(crate) fill: Option<Colour>,
    pub(crate) stroke: Option<Stroke>,
    /// A name by which a reader of the SVG can find it.
    pub(crate) id: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Text {
    /// What was typed.
    pub(crate) source: String,
    pub(crate) glyphs: Vec<Glyph>,
    /// From the ems of the label to the page.
    pub(crate) transform: Transform,
    pub(crate) colour: Colour,
}

#[derive(Clone)]
pub(crate) enum Item {
    Shape(Shape),
    Text(Text),
}

pub(crate) struct Scene {
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) items: Vec<Item>,
    /// Stretches of the items, each with the id of the layer that it draws or labels.
    pub(crate) owners: Vec<(Range<usize>, String)>,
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

    /// Gives the items from the one at `start` to the layer of this id.
    pub(crate) fn assign(&mut self, start: usize, id: &str) {
        self.owners.push((start..self.items.len(), id.into()));
    }

    /// The same scene without the items of these layers.
    pub(crate) fn without(&self, ids: &[String]) -> Self {
        let mut is_kept = vec![true; self.items.len()];
        let gone = self.owners.iter().filter(|(_, id)| ids.contains(id));
        gone.for_each(|(range, _)| is_kept[range.clone()].fill(false));
        let items = self.items.iter().zip(is_kept).filter(|it| it.1).map(|(item, _)| item.clone());
        Self { items: items.collect(), owners: Vec::new(), ..*self }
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
