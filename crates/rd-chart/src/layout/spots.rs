//! The places in a frame at which to try a legend or an inset.

use crate::Place;
use crate::geometry::{Point, Rect, Size};

/// Shares of the way across and down, from the best: first the corners, then all the rest.
pub(super) fn rounds() -> [Vec<[f64; 2]>; 2] {
    let shares = || (0..=16).map(|step| f64::from(step) / 16.0);
    let row = |down| shares().rev().map(move |across| [across, down]);
    let mut elsewhere: Vec<_> = shares().flat_map(row).collect();
    // The sides before the middle.
    let inward = |[a, b]: [f64; 2]| a.min(1.0 - a).min(b).min(1.0 - b);
    elsewhere.sort_by(|a, b| inward(*a).total_cmp(&inward(*b)));
    [vec![[1.0, 0.0], [0.0, 0.0], [1.0, 1.0], [0.0, 1.0]], elsewhere]
}

/// A box of this size at each of these spots, unless it is too large for the area.
pub(super) fn boxes(
    spots: &[[f64; 2]],
    size: Size,
    area: Rect,
) -> impl Iterator<Item = Rect> + Clone {
    let play = [area.width() - size.width, area.height() - size.height];
    spots.iter().filter(move |_| play[0] >= 0.0 && play[1] >= 0.0).map(move |[across, down]| {
        Rect::at(Point::new(area.x0 + across * play[0], area.y0 + down * play[1]), size)
    })
}

/// A box of this size at a place in a frame and at least `margin` inside it, unless it is too large.
pub(super) fn at(Place([across, up]): Place, size: Size, frame: Rect, margin: f64) -> Option<Rect> {
    let centre = Point::new(frame.x0 + across * frame.width(), frame.y1 - up * frame.height());
    Rect::around(centre, size).moved_into(frame.grown(-margin))
}
