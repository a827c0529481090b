//! Points and boxes, and clipping to a box.
//!
//! plotters moves a point outside the axes onto the frame, which bends the line to it.
//! So everything is clipped before plotters sees it.

pub type Point = (f64, f64);

/// On the page, in points, y runs down: `y0` is the top.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rect {
    pub x0: f64,
    pub y0: f64,
    pub x1: f64,
    pub y1: f64,
}

pub fn along(a: Point, b: Point, share: f64) -> Point {
    (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1))
}

pub fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

/// The least and the greatest; the wrong way round if there are none.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values
        .into_iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
}

/// The greatest of some lengths, or 0.
pub fn longest(lengths: impl IntoIterator<Item = f64>) -> f64 {
    lengths.into_iter().fold(0.0, f64::max)
}

impl Rect {
    pub fn at((x0, y0): Point, (width, height): Point) -> Self {
        Self { x0, y0, x1: x0 + width, y1: y0 + height }
    }

    pub fn around((x, y): Point, (width, height): Point) -> Self {
        Self::at((x - width / 2.0, y - height / 2.0), (width, height))
    }

    pub fn width(self) -> f64 {
        self.x1 - self.x0
    }

    pub fn height(self) -> f64 {
        self.y1 - self.y0
    }

    pub fn centre(self) -> Point {
        along((self.x0, self.y0), (self.x1, self.y1), 0.5)
    }

    pub fn grown(self, by: f64) -> Self {
        Self { x0: self.x0 - by, y0: self.y0 - by, x1: self.x1 + by, y1: self.y1 + by }
    }

    pub fn contains(self, (x, y): Point) -> bool {
        (self.x0..=self.x1).contains(&x) && (self.y0..=self.y1).contains(&y)
    }

    pub fn corners(self) -> [Point; 4] {
        [(self.x0, self.y0), (self.x1, self.y0), (self.x1, self.y1), (self.x0, self.y1)]
    }

    /// The parts of a polyline that lie inside.
    pub fn clip_line(self, points: &[Point]) -> Vec<Vec<Point>> {
        let mut pieces: Vec<Vec<Point>> = Vec::new();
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
    pub fn clip_polygon(self, corners: &[Point]) -> Vec<Point> {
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
    fn offset(self, (x, y): Point) -> f64 {
        (if self.upright { x } else { y }) - self.at
    }

    fn keeps(self, point: Point) -> bool {
        self.offset(point) * self.inward >= 0.0
    }

    fn crossing(self, inside: Point, outside: Point) -> Point {
        let (x, y) = along(
            inside,
            outside,
            self.offset(inside) / (self.offset(inside) - self.offset(outside)),
        );
        if self.upright { (self.at, y) } else { (x, self.at) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNIT: Rect = Rect { x0: 0.0, y0: 0.0, x1: 1.0, y1: 1.0 };

    #[test]
    fn a_line_that_leaves_keeps_its_slope_and_breaks() {
        let pieces = UNIT.clip_line(&[(0.0, 0.0), (0.5, 2.0), (1.0, 0.0)]);
        assert_eq!(pieces, [[(0.0, 0.0), (0.25, 1.0)], [(0.75, 1.0), (1.0, 0.0)]]);
    }

    #[test]
    fn a_polygon_loses_the_corner_outside() {
        let corners = UNIT.clip_polygon(&[(0.0, 0.0), (0.5, 2.0), (1.0, 0.0)]);
        assert_eq!(corners, [(0.0, 0.0), (0.25, 1.0), (0.75, 1.0), (1.0, 0.0)]);
    }
}
