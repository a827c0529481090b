//! Points and boxes, and clipping to a box. Each space has a type, so that they cannot be mixed.
//!
//! plotters moves a point outside the axes onto the frame, which bends the line to it.
//! So everything is clipped before plotters sees it.

use std::marker::PhantomData;

/// The page: in points from its top left corner, with y down.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum OnPage {}

/// Positions on a plot's axes: the data's values, or on a log axis their logarithms.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum OnAxes {}

/// A line of text: in ems from the left end of its baseline.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum InText {}

/// A length that follows the type size.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Em(pub(crate) f64);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Point<Space = OnPage> {
    pub(crate) x: f64,
    pub(crate) y: f64,
    space: PhantomData<Space>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Size<Space = OnPage> {
    pub(crate) width: f64,
    pub(crate) height: f64,
    space: PhantomData<Space>,
}

/// From `x0` and `y0` to the larger `x1` and `y1`. On the page, `y0` is the top.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Rect<Space = OnPage> {
    pub(crate) x0: f64,
    pub(crate) y0: f64,
    pub(crate) x1: f64,
    pub(crate) y1: f64,
    pub(crate) space: PhantomData<Space>,
}

/// The greatest of some lengths, or 0.
pub(crate) fn longest(lengths: impl IntoIterator<Item = f64>) -> f64 {
    lengths.into_iter().fold(0.0, f64::max)
}

impl Em {
    /// In points, for type of this size.
    pub(crate) fn at(self, type_size: f64) -> f64 {
        self.0 * type_size
    }
}

impl<Space: Copy> Point<Space> {
    pub(crate) const fn new(x: f64, y: f64) -> Self {
        Self { x, y, space: PhantomData }
    }

    pub(crate) fn moved(self, x: f64, y: f64) -> Self {
        Self::new(self.x + x, self.y + y)
    }

    /// The point at this share of the way to `other`.
    pub(crate) fn toward(self, other: Self, share: f64) -> Self {
        self.moved(share * (other.x - self.x), share * (other.y - self.y))
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    /// The point of a segment that is nearest to this one.
    pub(crate) fn nearest_on(self, [from, to]: [Self; 2]) -> Self {
        let (across, down) = (to.x - from.x, to.y - from.y);
        let along = (self.x - from.x) * across + (self.y - from.y) * down;
        let share = along / (across * across + down * down).max(f64::MIN_POSITIVE);
        from.toward(to, share.clamp(0.0, 1.0))
    }

    pub(crate) fn distance_to(self, segment: [Self; 2]) -> f64 {
        self.distance(self.nearest_on(segment))
    }
}

impl<Space> Size<Space> {
    pub(crate) const fn new(width: f64, height: f64) -> Self {
        Self { width, height, space: PhantomData }
    }
}

impl<Space: Copy + PartialEq> Rect<Space> {
    pub(crate) const fn new(x0: f64, y0: f64, x1: f64, y1: f64) -> Self {
        Self { x0, y0, x1, y1, space: PhantomData }
    }

    pub(crate) fn at(corner: Point<Space>, size: Size<Space>) -> Self {
        Self::new(corner.x, corner.y, corner.x + size.width, corner.y + size.height)
    }

    pub(crate) fn around(centre: Point<Space>, size: Size<Space>) -> Self {
        Self::at(centre.moved(-size.width / 2.0, -size.height / 2.0), size)
    }

    pub(crate) fn width(self) -> f64 {
        self.x1 - self.x0
    }

    pub(crate) fn height(self) -> f64 {
        self.y1 - self.y0
    }

    pub(crate) fn size(self) -> Size<Space> {
        Size::new(self.width(), self.height())
    }

    pub(crate) fn centre(self) -> Point<Space> {
        Point::new(self.x0, self.y0).toward(Point::new(self.x1, self.y1), 0.5)
    }

    pub(crate) fn grown(self, by: f64) -> Self {
        Self::new(self.x0 - by, self.y0 - by, self.x1 + by, self.y1 + by)
    }

    /// Moved as little as will put it inside `area`. None if it is too large.
    pub(crate) fn moved_into(self, area: Self) -> Option<Self> {
        let (width, height) = (self.width(), self.height());
        let x0 = self.x0.min(area.x1 - width).max(area.x0);
        let y0 = self.y0.min(area.y1 - height).max(area.y0);
        let fits = width <= area.width() && height <= area.height();
        fits.then(|| Self::new(x0, y0, x0 + width, y0 + height))
    }

    /// The least box that holds these points, if there are any.
    pub(crate) fn enclosing(points: &[Point<Space>]) -> Option<Self> {
        let boxes = points.iter().map(|point| Self::new(point.x, point.y, point.x, point.y));
        boxes.reduce(|a, b| {
            Self::new(a.x0.min(b.x0), a.y0.min(b.y0), a.x1.max(b.x1), a.y1.max(b.y1))
        })
    }

    pub(crate) fn holds(self, other: Self) -> bool {
        other.corners().iter().all(|&corner| self.contains(corner))
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.x0 < other.x1 && other.x0 < self.x1 && self.y0 < other.y1 && other.y0 < self.y1
    }

    pub(crate) fn contains(self, point: Point<Space>) -> bool {
        (self.x0..=self.x1).contains(&point.x) && (self.y0..=self.y1).contains(&point.y)
    }

    pub(crate) fn corners(self) -> [Point<Space>; 4] {
        [(self.x0, self.y0), (self.x1, self.y0), (self.x1, self.y1), (self.x0, self.y1)]
            .map(|(x, y)| Point::new(x, y))
    }

    /// The parts of a polyline that lie inside.
    pub(crate) fn clip_line(self, points: &[Point<Space>]) -> Vec<Vec<Point<Space>>> {
        let mut pieces: Vec<Vec<Point<Space>>> = Vec::new();
        for pair in points.windows(2) {
            let inside =
                self.sides().into_iter().try_fold((pair[0], pair[1]), |(a, b), side| {
                    match (side.keeps(a), side.keeps(b)) {
                        (true, true) => Some((a, b)),
                        (true, false) => Some((a, side.crossing(a, b))),
                        (false, true) => Some((side.crossing(b, a), b)),
                        (false, false) => None,
                    }
                });
            match (inside, pieces.last_mut()) {
                (Some((a, b)), Some(piece)) if piece.last() == Some(&a) => piece.push(b),
                (Some((a, b)), _) => pieces.push(vec![a, b]),
                (None, _) => {}
            }
        }
        pieces
    }

    /// The part of a polygon that lies inside, by the method of Sutherland and Hodgman.
    pub(crate) fn clip_polygon(self, corners: &[Point<Space>]) -> Vec<Point<Space>> {
        self.sides().into_iter().fold(corners.to_vec(), |corners, side| {
            let mut kept = Vec::with_capacity(corners.len() + 2);
            for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                match (side.keeps(a), side.keeps(b)) {
                    (true, true) => kept.push(a),
                    (true, false) => kept.extend([a, side.crossing(a, b)]),
                    (false, true) => kept.push(side.crossing(b, a)),
                    (false, false) => {}
                }
            }
            kept
        })
    }

    fn sides(self) -> [Side; 4] {
        let side = |upright, at, inward| Side { upright, at, inward };
        [
            side(true, self.x0, 1.0),
            side(true, self.x1, -1.0),
            side(false, self.y0, 1.0),
            side(false, self.y1, -1.0),
        ]
    }
}

#[derive(Clone, Copy)]
struct Side {
    upright: bool,
    at: f64,
    inward: f64,
}

impl Side {
    fn offset<Space>(self, point: Point<Space>) -> f64 {
        (if self.upright { point.x } else { point.y }) - self.at
    }

    fn keeps<Space>(self, point: Point<Space>) -> bool {
        self.offset(point) * self.inward >= 0.0
    }

    fn crossing<Space: Copy>(self, inside: Point<Space>, outside: Point<Space>) -> Point<Space> {
        let share = self.offset(inside) / (self.offset(inside) - self.offset(outside));
        let near = inside.toward(outside, share);
        if self.upright { Point::new(self.at, near.y) } else { Point::new(near.x, self.at) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNIT: Rect = Rect::new(0.0, 0.0, 1.0, 1.0);

    fn points(pairs: &[(f64, f64)]) -> Vec<Point> {
        pairs.iter().map(|&(x, y)| Point::new(x, y)).collect()
    }

    #[test]
    fn a_line_that_leaves_keeps_its_slope_and_breaks() {
        let pieces = UNIT.clip_line(&points(&[(0.0, 0.0), (0.5, 2.0), (1.0, 0.0)]));
        assert_eq!(
            pieces,
            [points(&[(0.0, 0.0), (0.25, 1.0)]), points(&[(0.75, 1.0), (1.0, 0.0)])]
        );
    }

    #[test]
    fn a_polygon_loses_the_corner_outside() {
        let corners = UNIT.clip_polygon(&points(&[(0.0, 0.0), (0.5, 2.0), (1.0, 0.0)]));
        assert_eq!(corners, points(&[(0.0, 0.0), (0.25, 1.0), (0.75, 1.0), (1.0, 0.0)]));
    }
}
