//! A scene being drawn, with the type size from which every other length follows.

use std::cell::RefCell;
use std::collections::HashMap;

use tiny_skia_path::Transform;

use super::block::Block;
use super::misfit::Misfit;
use super::plan::Plan;
use crate::chart::Width;
use crate::geometry::{Em, Point, Rect};
use crate::scene::{Item, Scene, Stroke, Text};
use crate::text::Label;
use crate::{Colour, Dash, Error, Ink, Look, Page, Theme, Typeface};

const LINE_WIDTH: Em = Em(0.125);

/// Typesets each label once, however many layouts are tried.
#[derive(Default)]
pub(crate) struct Typesetter(RefCell<HashMap<String, Label>>);

pub(crate) struct Canvas<'a> {
    pub(super) scene: Scene,
    pub(super) plan: Plan,
    /// The size of titles and axis labels, in points.
    pub(crate) em: f64,
    pub(crate) theme: &'a Theme,
    least_type_size: f64,
    typeface: Typeface,
    typesetter: &'a Typesetter,
}

impl<'a> Canvas<'a> {
    pub(crate) fn new(page: &'a Page, typesetter: &'a Typesetter) -> Self {
        let scene = Scene { width: page.width, height: 0.0, items: Vec::new(), owners: Vec::new() };
        Self {
            scene,
            plan: Plan::default(),
            em: page.type_size,
            theme: &page.theme,
            least_type_size: page.least_type_size,
            typeface: page.typeface,
            typesetter,
        }
    }

    /// What `draw` adds to the scene belongs to the layer of this id, and is hidden with it.
    pub(super) fn for_layer<T>(&mut self, id: &str, draw: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.scene.items.len();
        let result = draw(self);
        self.scene.assign(start, id);
        result
    }

    /// The size of tick labels, legends and tables.
    pub(crate) fn small(&self) -> f64 {
        (0.9 * self.em).max(self.least_type_size.min(self.em))
    }

    /// The line of a look, if it has one.
    pub(crate) fn line(&self, look: Look) -> Option<Stroke> {
        let weight = match look.width {
            Width::Weight(weight) => weight,
            Width::Points(points) => points / LINE_WIDTH.at(self.em),
        };
        look.line.map(|dash| self.stroke(look.ink, dash, weight))
    }

    /// `weight` is a share of the usual width. The dashes of a heavy line grow with it.
    pub(crate) fn stroke(&self, ink: Ink, dash: Dash, weight: f64) -> Stroke {
        let dashes =
            dash.pattern().iter().map(|length| length.at(self.em) * weight.max(1.0)).collect();
        Stroke { colour: self.theme.colour(ink), width: LINE_WIDTH.at(self.em) * weight, dashes }
    }

    /// For frames, ticks and rules.
    pub(crate) fn hairline(&self) -> Stroke {
        Stroke::solid(self.theme.foreground(), 0.05 * self.em.max(9.0))
    }

    /// Text broken to fit `width` points, if its words allow.
    pub(super) fn wrap(&self, source: &str, size: f64, width: f64) -> Result<Block, Error> {
        let mut labels = self.typesetter.0.borrow_mut();
        if !labels.contains_key(source) {
            let label = Label::new(source, self.typeface)
                .map_err(|cause| Error::drawing(format!("a label {cause}")))?;
            labels.insert(source.to_owned(), label);
        }
        Ok(Block { lines: labels[source].lines(width / size), size })
    }

    /// Text wrapped to `room` points, or `misfit` if a word is longer.
    pub(super) fn fit(
        &self,
        text: &str,
        size: f64,
        room: f64,
        misfit: Misfit,
    ) -> Result<Block, Misfit> {
        let block = self.wrap(text, size, room)?;
        if block.width() <= room { Ok(block) } else { Err(misfit) }
    }

    pub(crate) fn small_text(&self, source: &str) -> Result<Block, Error> {
        self.wrap(source, self.small(), f64::INFINITY)
    }

    /// Writes below `top`. Each line has `align` of its width to the left of that point.
    pub(super) fn write(&mut self, block: &Block, top: Point, align: f64) {
        self.place(
            block,
            Transform::from_translate(top.x as f32, top.y as f32),
            align,
            self.theme.foreground(),
        );
    }

    /// Writes below `top` and centred on it, and enters that in the plan.
    pub(super) fn write_caption(&mut self, block: &Block, top: Point) {
        self.write(block, top, 0.5);
        self.plan.captions.push((block.clone(), top));
    }

    /// Writes with the digits of the first line level with `at`.
    pub(super) fn write_beside(&mut self, block: &Block, at: Point, align: f64) {
        self.write_beside_in(self.theme.foreground(), block, at, align);
    }

    /// Likewise, in a colour.
    pub(super) fn write_beside_in(&mut self, colour: Colour, block: &Block, at: Point, align: f64) {
        let origin = Transform::from_translate(at.x as f32, (at.y - block.middle()) as f32);
        self.place(block, origin, align, colour);
    }

    /// Writes in the middle of a box.
    pub(super) fn write_within(&mut self, block: &Block, rect: Rect, colour: Colour) {
        self.write_beside_in(colour, block, rect.centre(), 0.5);
    }

    /// Writes upward, to the right of `left` and centred on it.
    pub(super) fn write_upward(&mut self, colour: Colour, block: &Block, left: Point) {
        let origin = Transform::from_row(0.0, -1.0, 1.0, 0.0, left.x as f32, left.y as f32);
        self.place(block, origin, 0.5, colour);
    }

    /// Writes one line centred on a point, turned clockwise by `angle` radians.
    pub(super) fn write_turned(
        &mut self,
        colour: Colour,
        block: &Block,
        centre: Point,
        angle: f64,
    ) {
        let origin = Transform::from_translate(centre.x as f32, centre.y as f32)
            .pre_rotate(angle.to_degrees() as f32)
            .pre_translate(0.0, -block.middle() as f32);
        self.place(block, origin, 0.5, colour);
    }

    fn place(&mut self, block: &Block, origin: Transform, align: f64, colour: Colour) {
        let mut top = 0.0;
        for (line, (above, below)) in block.lines.iter().zip(block.extents()) {
            let size = block.size as f32;
            let transform = origin
                .pre_scale(size, size)
                .pre_translate((-align * line.width) as f32, (top + above) as f32);
            let text = Text {
                source: line.source.clone(),
                glyphs: line.glyphs.clone(),
                transform,
                colour,
            };
            self.scene.items.push(Item::Text(text));
            for rule in &line.rules {
                self.scene.paint(rule.clone().transform(transform), Some(colour), None);
            }
            top += above + below;
        }
    }
}
