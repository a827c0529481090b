//! Outlines that both text and layout draw.

use tiny_skia_path::{Path, PathBuilder};

use crate::geometry::{Point, Rect};

pub(crate) fn polyline<Space>(points: &[Point<Space>], closed: bool) -> Option<Path> {
    let mut path = PathBuilder::new();
    let (first, rest) = points.split_first()?;
    path.move_to(first.x as f32, first.y as f32);
    rest.iter().for_each(|point| path.line_to(point.x as f32, point.y as f32));
    if closed {
        path.close();
    }
    path.finish()
}

/// A square whose radius is half its side is a circle.
pub(crate) fn rounded(rect: Rect, radius: f64) -> Option<Path> {
    let [x0, y0, x1, y1, r] =
        [rect.x0, rect.y0, rect.x1, rect.y1, radius].map(|length| length as f32);
    // How far from its corner a control point lies, for a cubic that follows a quarter circle.
    let c = r * (1.0 - 0.552_284_8);
    let mut path = PathBuilder::new();
    path.move_to(x1 - r, y0);
    path.cubic_to(x1 - c, y0, x1, y0 + c, x1, y0 + r);
    path.line_to(x1, y1 - r);
    path.cubic_to(x1, y1 - c, x1 - c, y1, x1 - r, y1);
    path.line_to(x0 + r, y1);
    path.cubic_to(x0 + c, y1, x0, y1 - c, x0, y1 - r);
    path.line_to(x0, y0 + r);
    path.cubic_to(x0, y0 + c, x0 + c, y0, x0 + r, y0);
    path.close();
    path.finish()
}
