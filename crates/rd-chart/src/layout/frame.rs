//! A plot's box on the page, with its ticks and labels.

use super::HEADING_GAP;
use super::block::Block;
use super::canvas::Canvas;
use super::ticks::Ticks;
use crate::geometry::{Em, Point, Rect, longest};
use crate::path::polyline;
use crate::scale::{Pane, Scale};
use crate::{AxisId, Ink};

/// Between the frame and the numbers of an axis, and between those and its label.
const NUMBER_GAP: Em = Em(0.35);
const X_LABEL_GAP: Em = Em(0.25);
pub(super) const Y_LABEL_GAP: Em = Em(0.375);
const MAJOR_TICK: Em = Em(0.35);
const MINOR_TICK: Em = Em(0.18);

/// An axis as it is drawn.
pub(crate) struct Ruler {
    pub(crate) scale: Scale,
    pub(crate) ticks: Ticks,
    /// Not if the next panel has the same axis.
    pub(crate) has_numbers: bool,
    /// Empty if the next panel has the same.
    pub(crate) label: Block,
    /// Where the middle of the label's top edge lies. It may serve several panels.
    pub(crate) label_at: Point,
    /// Of its numbers and its label.
    pub(crate) ink: Ink,
}

pub(crate) struct Frame {
    pub(crate) letter: char,
    pub(crate) rect: Rect,
    pub(crate) x: Ruler,
    pub(crate) y: Ruler,
    pub(crate) right: Option<Ruler>,
    pub(crate) heading: Block,
    /// The x of the heading's middle.
    pub(crate) heading_at: f64,
}

/// The room under a frame for the numbers of its x axis, with the gaps above and below.
pub(super) fn x_numbers_height(canvas: &Canvas) -> f64 {
    NUMBER_GAP.at(canvas.em) + 1.2 * canvas.small() + X_LABEL_GAP.at(canvas.em)
}

impl Ruler {
    fn numbers(&self) -> impl Iterator<Item = &(f64, Block)> {
        self.ticks.major.iter().filter(|_| self.has_numbers)
    }

    /// The room that the numbers of an upright axis take beside the frame.
    fn numbers_width(&self, em: f64) -> f64 {
        with_gap(longest(self.numbers().map(|(_, number)| number.width())), NUMBER_GAP.at(em))
    }

    /// The room that an upright axis takes beside the frame.
    pub(super) fn width(&self, em: f64) -> f64 {
        self.numbers_width(em) + with_gap(self.label.height(), Y_LABEL_GAP.at(em))
    }

    /// The same upright axis with its label to the right of a box and of its own numbers.
    pub(super) fn right_of(self, rect: Rect, em: f64) -> Self {
        let x = rect.x1 + self.numbers_width(em) + Y_LABEL_GAP.at(em);
        Self { label_at: Point::new(x, rect.centre().y), ..self }
    }

    /// The share of the way along it of each tick, with its length in points.
    fn tick_marks(&self, em: f64) -> impl Iterator<Item = (f64, f64)> {
        let major = self.ticks.major.iter().map(|tick| (tick.0, MAJOR_TICK));
        let all = major.chain(self.ticks.minor.iter().map(|&at| (at, MINOR_TICK)));
        all.map(move |(at, length)| (self.scale.share(at), length.at(em)))
    }

    /// Writes the numbers and the label of an upright axis on one side of a box.
    pub(super) fn write_upright(&self, canvas: &mut Canvas, rect: Rect, is_on_right: bool) {
        let (gap, colour) = (NUMBER_GAP.at(canvas.em), canvas.theme.colour(self.ink));
        let (x, align) = if is_on_right { (rect.x1 + gap, 0.0) } else { (rect.x0 - gap, 1.0) };
        for (at, number) in self.numbers() {
            let y = rect.y1 - self.scale.share(*at) * rect.height();
            canvas.write_beside_in(colour, number, Point::new(x, y), align);
        }
        canvas.write_upward(colour, &self.label, self.label_at);
    }
}

fn with_gap(width: f64, gap: f64) -> f64 {
    if width > 0.0 { width + gap } else { 0.0 }
}

impl Frame {
    /// None for an axis that is not drawn.
    pub(crate) fn ruler(&self, id: AxisId) -> Option<&Ruler> {
        match id {
            AxisId::X => Some(&self.x),
            AxisId::Y => Some(&self.y),
            AxisId::Right => self.right.as_ref(),
        }
    }

    /// Its box, with its x axis and one of its y axes.
    pub(crate) fn pane(&self, y_axis: AxisId) -> Pane {
        Pane { x: self.x.scale, y: self.ruler(y_axis).unwrap_or(&self.y).scale, rect: self.rect }
    }

    /// The room that is taken to the right of the box.
    pub(super) fn right_width(&self, em: f64) -> f64 {
        self.right.as_ref().map_or(0.0, |ruler| ruler.width(em))
    }

    /// How far the numbers of the x axis reach past the left and the right side.
    pub(super) fn overhang(&self) -> [f64; 2] {
        [0.0, 1.0].map(|side| {
            longest(self.x.numbers().map(|(at, number)| {
                number.width() / 2.0 - (self.x.scale.share(*at) - side).abs() * self.rect.width()
            }))
        })
    }

    /// Draws the box, its inward ticks and all its labels.
    pub(super) fn draw(&self, canvas: &mut Canvas) {
        let (em, rect) = (canvas.em, self.rect);
        let across = |share: f64| rect.x0 + share * rect.width();
        let up = |share: f64| rect.y1 - share * rect.height();
        let mut tick = |from: Point, across: f64, down: f64| {
            canvas.scene.line(&[from, from.moved(across, down)], canvas.hairline());
        };
        for (share, length) in self.x.tick_marks(em) {
            tick(Point::new(across(share), rect.y1), 0.0, -length);
            tick(Point::new(across(share), rect.y0), 0.0, length);
        }
        for (share, length) in self.y.tick_marks(em) {
            tick(Point::new(rect.x0, up(share)), length, 0.0);
            if self.right.is_none() {
                tick(Point::new(rect.x1, up(share)), -length, 0.0);
            }
        }
        for (share, length) in self.right.iter().flat_map(|ruler| ruler.tick_marks(em)) {
            tick(Point::new(rect.x1, up(share)), -length, 0.0);
        }
        canvas.scene.paint(polyline(&rect.corners(), true), None, Some(canvas.hairline()));
        canvas.scene.name_last(format!("frame-{}", self.letter));

        let top = rect.y0 - HEADING_GAP.at(em) - self.heading.height();
        canvas.write(&self.heading, Point::new(self.heading_at, top), 0.5);
        let level = rect.y1 + NUMBER_GAP.at(em) + 0.6 * canvas.small();
        for (at, number) in self.x.numbers() {
            canvas.write_beside(number, Point::new(across(self.x.scale.share(*at)), level), 0.5);
        }
        canvas.write(&self.x.label, self.x.label_at, 0.5);
        self.y.write_upright(canvas, rect, false);
        self.right.iter().for_each(|ruler| ruler.write_upright(canvas, rect, true));
    }
}
