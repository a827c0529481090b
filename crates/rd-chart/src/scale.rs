//! From the values of the data to positions on the axes, and from those to the page.

use std::ops::{Index, IndexMut};

use crate::chart::position;
use crate::geometry::{OnAxes, Point, Rect};
use crate::{AxisId, Datum, Inset, Layer};

/// The range of an axis. Positions on a log axis are the logarithms of its values.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Scale {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) log: bool,
    /// Whether it is logarithmic, with its ticks at the powers of two.
    pub(crate) binary: bool,
    pub(crate) whole: bool,
    /// Whether the high end is on the left or at the bottom.
    pub(crate) reversed: bool,
}

impl Scale {
    pub(crate) const UNIT: Self =
        Self { low: 0.0, high: 1.0, log: false, binary: false, whole: false, reversed: false };

    /// Where a value lies. An infinite value lies at that end of the axis.
    pub(crate) fn position(self, value: f64) -> f64 {
        if value.is_infinite() {
            value.clamp(self.low, self.high)
        } else {
            position(value, self.log)
        }
    }

    /// 0 on the left or at the bottom, and 1 at the other end.
    pub(crate) fn share(self, position: f64) -> f64 {
        let share = (position - self.low) / (self.high - self.low);
        if self.reversed { 1.0 - share } else { share }
    }

    /// The position at a share of the way along, or at the nearer end.
    pub(crate) fn at_share(self, share: f64) -> f64 {
        let share = share.clamp(0.0, 1.0);
        self.low + if self.reversed { 1.0 - share } else { share } * (self.high - self.low)
    }

    /// The same scale between two other positions.
    fn between(self, [a, b]: [f64; 2]) -> Self {
        Self { low: a.min(b), high: a.max(b), ..self }
    }

    /// The value at a position.
    pub(crate) fn value(self, position: f64) -> f64 {
        if self.log { 10_f64.powf(position) } else { position }
    }
}

/// The scale of each of a plot's axes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scales([Scale; AxisId::ALL.len()]);

impl Default for Scales {
    fn default() -> Self {
        Self([Scale::UNIT; _])
    }
}

impl Index<AxisId> for Scales {
    type Output = Scale;

    fn index(&self, id: AxisId) -> &Scale {
        &self.0[id as usize]
    }
}

impl IndexMut<AxisId> for Scales {
    fn index_mut(&mut self, id: AxisId) -> &mut Scale {
        &mut self.0[id as usize]
    }
}

impl Scales {
    /// Those of a plot's inset.
    pub(crate) fn enlarged(mut self, inset: &Inset) -> Self {
        let left = self[AxisId::Y];
        self[AxisId::X] = self[AxisId::X].between(inset.x.map(|x| self[AxisId::X].position(x)));
        if let Some(ends) = inset.y.map(|ends| ends.map(|y| left.position(y))) {
            self[AxisId::Y] = left.between(ends);
        }
        self
    }

    /// The two scales of a layer in a square of side 1, for work that comes before layout.
    pub(crate) fn unit_pane(&self, layer: &Layer) -> Pane {
        Pane { x: self[AxisId::X], y: self[layer.y_axis], rect: Rect::new(0.0, 0.0, 1.0, 1.0) }
    }
}

/// Two scales in a box on the page: all that is needed to place a layer.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pane {
    pub(crate) x: Scale,
    pub(crate) y: Scale,
    pub(crate) rect: Rect,
}

impl Pane {
    /// The positions that are in view.
    pub(crate) fn view(self) -> Rect<OnAxes> {
        Rect::new(self.x.low, self.y.low, self.x.high, self.y.high)
    }

    pub(crate) fn position(self, point: Datum) -> Point<OnAxes> {
        Point::new(self.x.position(point.x), self.y.position(point.y))
    }

    pub(crate) fn positions(self, points: &[Datum]) -> Vec<Point<OnAxes>> {
        points.iter().map(|&point| self.position(point)).collect()
    }

    pub(crate) fn on_page(self, position: Point<OnAxes>) -> Point {
        Point::new(
            self.rect.x0 + self.x.share(position.x) * self.rect.width(),
            self.rect.y1 - self.y.share(position.y) * self.rect.height(),
        )
    }

    pub(crate) fn all_on_page(self, positions: &[Point<OnAxes>]) -> Vec<Point> {
        positions.iter().map(|&position| self.on_page(position)).collect()
    }

    /// From the data straight to the page.
    pub(crate) fn place(self, points: &[Datum]) -> Vec<Point> {
        points.iter().map(|&point| self.on_page(self.position(point))).collect()
    }

    /// The position at a point of the page, or the nearest that is in view.
    pub(crate) fn position_at(self, point: Point) -> Point<OnAxes> {
        Point::new(
            self.x.at_share((point.x - self.rect.x0) / self.rect.width()),
            self.y.at_share((self.rect.y1 - point.y) / self.rect.height()),
        )
    }

    /// The box of a bar from y = 0 to `top`.
    pub(crate) fn bar(self, top: Datum, width: f64) -> Rect<OnAxes> {
        let [left, right] = [-0.5, 0.5].map(|side| self.x.position(top.x + side * width));
        Rect::new(left, self.y.position(0.0), right, self.y.position(top.y))
    }
}
