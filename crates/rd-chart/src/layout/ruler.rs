//! One axis on the page, with its ticks and labels.

use super::block::Block;
use super::canvas::Canvas;
use super::ticks::Ticks;
use crate::Ink;
use crate::geometry::{Em, Point, Rect, longest};
use crate::scale::Scale;

/// Between the frame and the numbers of an axis, and between those and its label.
pub(super) const NUMBER_GAP: Em = Em(0.35);
pub(super) const X_LABEL_GAP: Em = Em(0.25);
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

impl Ruler {
    pub(super) fn numbers(&self) -> impl Iterator<Item = &(f64, Block)> {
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
    pub(super) fn tick_marks(&self, em: f64) -> impl Iterator<Item = (f64, f64)> {
        let major = self.ticks.major.iter().map(|tick| (tick.0, MAJOR_TICK));
        let all = major.chain(self.ticks.minor.iter().map(|&at| (at, MINOR_TICK)));
        all.map(move |(at, length)| (self.scale.share(at), length.at(em)))
    }

    /// Writes the numbers and the label of an upright axis on one side of a box.
    pub(super) fn write_upright(&self, canvas: &mut Canvas, rect: Rect, is_on_right: bool) {
        let (gap, colour) = (NUMBER_GAP.at(canvas.em), canvas.theme.legible(self.ink));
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
