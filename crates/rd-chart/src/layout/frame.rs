//! A plot's box on the page, with its ticks and labels.

use super::HEADING_GAP;
use super::canvas::{Block, Canvas};
use super::scale::{self, Scale};
use super::ticks::Ticks;
use crate::geometry::{Em, OnAxes, Point, Rect, longest};
use crate::path::polyline;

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
}

pub(crate) struct Frame {
    pub(crate) letter: char,
    pub(crate) rect: Rect,
    pub(crate) x: Ruler,
    pub(crate) y: Ruler,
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
}

impl Frame {
    /// The room that the y axis takes to the left of the box.
    pub(super) fn y_axis_width(&self, em: f64) -> f64 {
        let with_gap = |width: f64, gap: Em| if width > 0.0 { width + gap.at(em) } else { 0.0 };
        let numbers = longest(self.y.numbers().map(|(_, number)| number.width()));
        with_gap(numbers, NUMBER_GAP) + with_gap(self.y.label.height(), Y_LABEL_GAP)
    }

    /// How far the numbers of the x axis reach past the left and the right side.
    pub(super) fn overhang(&self) -> [f64; 2] {
        [0.0, 1.0].map(|side| {
            longest(self.x.numbers().map(|(at, number)| {
                number.width() / 2.0 - (self.x.scale.share(*at) - side).abs() * self.rect.width()
            }))
        })
    }

    /// The axes' positions that are in view.
    pub(crate) fn view(&self) -> Rect<OnAxes> {
        scale::view([self.x.scale, self.y.scale])
    }

    pub(crate) fn on_page(&self, position: Point<OnAxes>) -> Point {
        Point::new(
            self.rect.x0 + self.x.scale.share(position.x) * self.rect.width(),
            self.rect.y1 - self.y.scale.share(position.y) * self.rect.height(),
        )
    }

    pub(super) fn all_on_page(&self, positions: &[Point<OnAxes>]) -> Vec<Point> {
        positions.iter().map(|&position| self.on_page(position)).collect()
    }

    /// Draws the box, its inward ticks and all its labels.
    pub(super) fn draw(&self, canvas: &mut Canvas) {
        let (em, rect) = (canvas.em, self.rect);
        let on_page = |position: f64| self.on_page(Point::new(position, position));
        let ticks = |ruler: &Ruler| -> Vec<(Point, f64)> {
            let major = ruler.ticks.major.iter().map(|tick| (tick.0, MAJOR_TICK));
            let all = major.chain(ruler.ticks.minor.iter().map(|&at| (at, MINOR_TICK)));
            all.map(|(at, length)| (on_page(at), length.at(em))).collect()
        };
        let mut tick = |from: Point, across: f64, down: f64| {
            canvas.scene.line(&[from, from.moved(across, down)], canvas.hairline());
        };
        for (at, length) in ticks(&self.x) {
            tick(Point::new(at.x, rect.y1), 0.0, -length);
            tick(Point::new(at.x, rect.y0), 0.0, length);
        }
        for (at, length) in ticks(&self.y) {
            tick(Point::new(rect.x0, at.y), length, 0.0);
            tick(Point::new(rect.x1, at.y), -length, 0.0);
        }
        canvas.scene.paint(polyline(&rect.corners(), true), None, Some(canvas.hairline()));
        canvas.scene.name_last(format!("frame-{}", self.letter));

        let top = rect.y0 - HEADING_GAP.at(em) - self.heading.height();
        canvas.write(&self.heading, Point::new(self.heading_at, top), 0.5);
        let level = rect.y1 + NUMBER_GAP.at(em) + 0.6 * canvas.small();
        for (at, number) in self.x.numbers() {
            canvas.write_beside(number, Point::new(on_page(*at).x, level), 0.5);
        }
        canvas.write(&self.x.label, self.x.label_at, 0.5);
        for (at, number) in self.y.numbers() {
            canvas.write_beside(
                number,
                Point::new(rect.x0 - NUMBER_GAP.at(em), on_page(*at).y),
                1.0,
            );
        }
        canvas.write_upward(&self.y.label, self.y.label_at);
    }
}
