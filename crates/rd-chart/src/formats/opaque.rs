//! Draws translucent areas with opaque paint. PostScript and PDF/A-1 have no translucency, and a
//! converter that meets it turns the whole page into a bitmap.
//!
//! An area is filled with the colour that it has on the empty page. Then whatever it hid is drawn
//! again, clipped to it, in the colour that it has through the area.

use tiny_skia_path::{Path, Rect};

use crate::Colour;
use crate::scene::{Item, Scene, Shape, Stroke, Text};

/// How many areas over one spot are all blended. The work grows as their number to this power,
/// so on a page with more than `FEW_AREAS` only pairs are.
const DEEPEST: usize = 4;
const FEW_AREAS: usize = 6;

/// One thing for a format to write.
pub(super) enum Step<'a> {
    Shape(Painted<'a>),
    /// With its index in the scene.
    Text(&'a Text, usize),
    /// What follows shows only inside this path, up to the matching `EndClip`.
    Clip(&'a Path),
    EndClip,
}

pub(super) struct Painted<'a> {
    pub(super) path: &'a Path,
    pub(super) fill: Option<Colour>,
    pub(super) stroke: Option<Stroke>,
    pub(super) id: Option<&'a str>,
}

/// The scene with its areas blended into `paper`. Without paper they stay translucent.
pub(super) fn steps(scene: &Scene, paper: Option<Colour>) -> Vec<Step<'_>> {
    let areas = shapes(&scene.items).filter(|(_, shape)| tint(shape).is_some()).count();
    let deepest = if areas <= FEW_AREAS { DEEPEST } else { 2 };
    let mut painter = Painter { steps: Vec::new(), tints: Vec::new(), deepest };
    for (index, item) in scene.items.iter().enumerate() {
        match (item, paper) {
            (Item::Text(text), _) => painter.steps.push(Step::Text(text, index)),
            (Item::Shape(shape), Some(paper)) if tint(shape).is_some() => {
                painter.area(shape, &scene.items[..index], paper, shape.path.bounds());
            }
            (Item::Shape(shape), _) => painter.paint(shape, shape.fill),
        }
    }
    painter.steps
}

struct Painter<'a> {
    steps: Vec<Step<'a>>,
    /// The areas through which the next shape is seen, from the top.
    tints: Vec<Colour>,
    deepest: usize,
}

impl<'a> Painter<'a> {
    fn paint(&mut self, shape: &'a Shape, fill: Option<Colour>) {
        let seen = |colour| self.tints.iter().rev().fold(colour, |under, tint| tint.on(under));
        let stroke = shape.stroke.clone().map(|pen| Stroke { colour: seen(pen.colour), ..pen });
        let id = shape.id.as_deref().filter(|_| self.tints.is_empty());
        self.steps.push(Step::Shape(Painted {
            path: &shape.path,
            fill: fill.map(seen),
            stroke,
            id,
        }));
    }

    /// Only the part within `window` matters.
    fn area(&mut self, area: &'a Shape, earlier: &'a [Item], paper: Colour, window: Rect) {
        let Some(colour) = tint(area) else { return };
        // A legend's box hides all that came before it.
        let cover = shapes(earlier).rev().find(|(_, shape)| covers(shape, window));
        let (earlier, paper) = match cover {
            Some((index, shape)) => (&earlier[index + 1..], shape.fill.unwrap_or(paper)),
            None => (earlier, paper),
        };
        self.paint(area, Some(colour.on(paper)));
        let mut hidden: Vec<_> = shapes(earlier)
            .filter_map(|(index, shape)| Some((index, shape, reach(shape)?.intersect(&window)?)))
            .collect();
        if hidden.is_empty() {
            return;
        }
        self.steps.push(Step::Clip(&area.path));
        self.tints.push(colour);
        let goes_deeper = self.tints.len() + 1 < self.deepest;
        if !goes_deeper {
            // These areas will not restore what they hide, so they go under it.
            hidden.sort_by_key(|(_, shape, _)| tint(shape).is_none());
        }
        for (index, shape, window) in hidden {
            match tint(shape) {
                Some(_) if goes_deeper => self.area(shape, &earlier[..index], paper, window),
                Some(colour) => self.paint(shape, Some(colour.on(paper))),
                None => self.paint(shape, shape.fill),
            }
        }
        self.tints.pop();
        self.steps.push(Step::EndClip);
    }
}

/// Text is left out: layout never shades it.
fn shapes(items: &[Item]) -> impl DoubleEndedIterator<Item = (usize, &Shape)> {
    items.iter().enumerate().filter_map(|(index, item)| match item {
        Item::Shape(shape) => Some((index, shape)),
        Item::Text(_) => None,
    })
}

fn tint(shape: &Shape) -> Option<Colour> {
    shape.fill.filter(|fill| fill.opacity < 1.0)
}

/// The box of all its ink.
fn reach(shape: &Shape) -> Option<Rect> {
    let half = shape.stroke.as_ref().map_or(0.0, |pen| pen.width as f32 / 2.0);
    shape.path.bounds().outset(half, half)
}

/// Whether it is an opaque rectangle with the whole window well inside.
fn covers(shape: &Shape, window: Rect) -> bool {
    let (corners, sides) = (shape.path.points(), shape.path.bounds());
    let is_corner = |point: &tiny_skia_path::Point| {
        [sides.left(), sides.right()].contains(&point.x)
            && [sides.top(), sides.bottom()].contains(&point.y)
    };
    shape.fill.is_some_and(|fill| fill.opacity == 1.0)
        && corners.len() == 4
        && corners.iter().all(is_corner)
        && sides.left() < window.left()
        && sides.top() < window.top()
        && sides.right() > window.right()
        && sides.bottom() > window.bottom()
}
