//! A plot's box on the page, with its axes.

use super::HEADING_GAP;
use super::block::Block;
use super::canvas::Canvas;
use super::colour_bar::ColourBar;
use super::ruler::{NUMBER_GAP, Ruler, X_LABEL_GAP};
use crate::AxisId;
use crate::geometry::{Point, Rect, longest};
use crate::path::polyline;
use crate::scale::{Pane, Scale, Scales};

pub(crate) struct Frame {
    pub(crate) letter: char,
    pub(crate) rect: Rect,
    pub(crate) x: Ruler,
    pub(crate) y: Ruler,
    pub(crate) right: Option<Ruler>,
    /// The scale of a heat map's colours.
    pub(crate) z: Scale,
    /// Not if the next panel has the same.
    pub(crate) bar: Option<ColourBar>,
    pub(crate) heading: Block,
    /// The x of the heading's middle.
    pub(crate) heading_at: f64,
    /// Whether it is itself an inset.
    pub(crate) is_inset: bool,
    pub(crate) inset: Option<Box<PlacedInset>>,
}

pub(crate) struct PlacedInset {
    pub(crate) frame: Frame,
    /// The box that hides what lies under the inset and its numbers.
    pub(crate) backing: Rect,
    /// The part of the plot that it enlarges, and the lines from that to it.
    pub(crate) region: Rect,
    pub(crate) ties: Vec<[Point; 2]>,
}

impl Frame {
    /// None for an axis that is not drawn.
    pub(crate) fn ruler(&self, id: AxisId) -> Option<&Ruler> {
        match id {
            AxisId::X => Some(&self.x),
            AxisId::Y => Some(&self.y),
            AxisId::Right => self.right.as_ref(),
            AxisId::Z => self.bar.as_ref().map(|bar| &bar.ruler),
        }
    }

    /// Its box, with its x axis and one of its y axes.
    pub(crate) fn pane(&self, y_axis: AxisId) -> Pane {
        Pane { x: self.x.scale, y: self.ruler(y_axis).unwrap_or(&self.y).scale, rect: self.rect }
    }

    pub(super) fn scales(&self) -> Scales {
        let mut scales = Scales::default();
        for id in AxisId::ALL {
            scales[id] = self.ruler(id).map_or(self.z, |ruler| ruler.scale);
        }
        scales
    }

    /// The box of each number of its x and its y axis.
    pub(super) fn number_boxes(&self, canvas: &Canvas) -> Vec<Rect> {
        let (pane, gap) = (self.pane(AxisId::Y), NUMBER_GAP.at(canvas.em));
        let under = self.x.numbers().map(|(at, number)| {
            let x = pane.on_page(Point::new(*at, pane.y.low)).x;
            Rect::around(Point::new(x, self.rect.y1 + gap + number.height() / 2.0), number.size())
        });
        let beside = self.y.numbers().map(|(at, number)| {
            let y = pane.on_page(Point::new(pane.x.low, *at)).y;
            Rect::around(Point::new(self.rect.x0 - gap - number.width() / 2.0, y), number.size())
        });
        under.chain(beside).collect()
    }

    /// The room that is taken to the right of the box.
    pub(super) fn right_width(&self, em: f64) -> f64 {
        self.right.as_ref().map_or(0.0, |ruler| ruler.width(em))
            + self.bar.as_ref().map_or(0.0, |bar| bar.width(em))
    }

    /// How far the numbers of the x axis reach past the left and the right side.
    pub(super) fn overhang(&self) -> [f64; 2] {
        [0.0, 1.0].map(|side| {
            longest(self.x.numbers().map(|(at, number)| {
                number.width() / 2.0 - (self.x.scale.share(*at) - side).abs() * self.rect.width()
            }))
        })
    }

    /// How much lower than usual the numbers of the x axis stand, to clear tall tick labels.
    pub(super) fn x_numbers_drop(&self) -> f64 {
        let upright = [AxisId::Y, AxisId::Right].into_iter().filter_map(|id| self.ruler(id));
        let hanging = longest(upright.map(|ruler| ruler.ticks.excess()[1]));
        // Such a label fills its room to the bottom, where a number leaves some for an exponent.
        self.x.ticks.excess()[0]
            + hanging
            + if hanging > 0.01 { 0.3 * self.heading.size } else { 0.0 }
    }

    /// The room under the box for the numbers of its x axis, with the gaps above and below.
    pub(super) fn x_numbers_height(&self, canvas: &Canvas) -> f64 {
        let usual = NUMBER_GAP.at(canvas.em) + 1.2 * canvas.small() + X_LABEL_GAP.at(canvas.em);
        usual + self.x_numbers_drop() + self.x.ticks.excess()[1]
    }

    /// The room above the box for its heading, and for tall tick labels.
    pub(super) fn heading_height(&self, em: f64) -> f64 {
        let upright = [AxisId::Y, AxisId::Right].into_iter().filter_map(|id| self.ruler(id));
        self.heading.height() + HEADING_GAP.at(em) + longest(upright.map(|it| it.ticks.excess()[0]))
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
        let name = if self.is_inset { "inset" } else { "frame" };
        canvas.scene.name_last(format!("{name}-{}", self.letter));

        let top = rect.y0 - self.heading_height(em);
        canvas.write(&self.heading, Point::new(self.heading_at, top), 0.5);
        let level = rect.y1 + NUMBER_GAP.at(em) + 0.6 * canvas.small() + self.x_numbers_drop();
        for (at, number) in self.x.numbers() {
            canvas.write_beside(number, Point::new(across(self.x.scale.share(*at)), level), 0.5);
        }
        canvas.write(&self.x.label, self.x.label_at, 0.5);
        self.y.write_upright(canvas, rect, false);
        self.right.iter().for_each(|ruler| ruler.write_upright(canvas, rect, true));
        self.bar.iter().for_each(|bar| bar.draw(canvas));
    }
}
