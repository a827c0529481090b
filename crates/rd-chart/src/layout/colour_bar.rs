//! The scale of a heat map's colours, to the right of its frame.

use super::canvas::Canvas;
use super::ruler::Ruler;
use super::tiles::{self, Tile};
use crate::chart::OFF_SCALE;
use crate::geometry::{Em, Point, Rect};
use crate::number::extent;
use crate::path::polyline;
use crate::scale::Scale;
use crate::{Colour, ColourMap, HeatMap, Theme};

/// Between the bar and what stands to its left.
const GAP: Em = Em(0.8);
const WIDTH: Em = Em(0.9);
/// The length of a pointed end.
const TIP: Em = Em(0.8);
/// Its ticks point outward, where the colours cannot hide them, and have this share of the usual length.
const TICK_SHARE: f64 = 0.6;
/// So many colours look like a smooth gradient.
const STRIPES: u8 = 128;

pub(crate) struct ColourBar {
    pub(crate) shape: BarShape,
    pub(crate) ruler: Ruler,
}

/// A bar without its ticks and labels.
pub(crate) struct BarShape {
    /// Without its pointed ends.
    pub(crate) rect: Rect,
    colour_map: ColourMap,
    /// The lengths of the lower and the upper tip. An end is pointed if some values lie beyond it.
    tips: [f64; 2],
}

impl BarShape {
    /// As tall as the box that it stands to the right of.
    pub(super) fn new(map: &HeatMap, z: Scale, beside: Rect, em: f64) -> Self {
        let heights = map.cells().map(|[.., value]| z.position(value)).filter(|&at| at > OFF_SCALE);
        let (low, high) = extent(heights.map(|at| z.share(at)));
        let tips =
            [low < -1e-9, high > 1.0 + 1e-9].map(|is_cut| if is_cut { TIP.at(em) } else { 0.0 });
        let left = beside.x1 + GAP.at(em);
        let rect = Rect::new(left, beside.y0 + tips[1], left + WIDTH.at(em), beside.y1 - tips[0]);
        Self { rect, colour_map: map.colour_map, tips }
    }

    pub(crate) fn stripes(&self, theme: &Theme) -> Vec<Tile> {
        let (Rect { x0, x1, y1, .. }, count) = (self.rect, f64::from(STRIPES));
        let up = (0..=STRIPES).map(|side| y1 - self.rect.height() * f64::from(side) / count);
        let colour = |_, stripe| Some(theme.heat(self.colour_map, (stripe as f64 + 0.5) / count));
        tiles::overlapping(&[x0, x1], &Vec::from_iter(up), colour)
    }

    /// The polygon and the colour of each pointed end. They run on under the stripes.
    pub(crate) fn pointed_ends(&self, theme: &Theme) -> Vec<(Vec<Point>, Colour)> {
        let [a, top, b, c, bottom, d] = self.outline();
        let middle = self.rect.centre().y;
        let ends = [([c, bottom, d], 0.0), ([a, top, b], 1.0)].into_iter().zip(self.tips);
        let polygon = |(([from, tip, to], share), _): (([Point; 3], f64), f64)| {
            let corners = vec![from, tip, to, Point::new(to.x, middle), Point::new(from.x, middle)];
            (corners, theme.heat(self.colour_map, share))
        };
        ends.filter(|&(_, length)| length > 0.0).map(polygon).collect()
    }

    /// Clockwise from the top left, with the middle of each end.
    pub(crate) fn outline(&self) -> [Point; 6] {
        let [a, b, c, d] = self.rect.corners();
        let (top, bottom) = (a.toward(b, 0.5), c.toward(d, 0.5));
        [a, top.moved(0.0, -self.tips[1]), b, c, bottom.moved(0.0, self.tips[0]), d]
    }
}

impl ColourBar {
    /// The room that it takes beside the box to its left.
    pub(super) fn width(&self, em: f64) -> f64 {
        GAP.at(em) + WIDTH.at(em) + self.ruler.width(em)
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) {
        let Self { shape, ruler } = self;
        for (corners, colour) in shape.pointed_ends(canvas.theme) {
            canvas.scene.paint(polyline(&corners, true), Some(colour), None);
        }
        tiles::paint(&mut canvas.scene, &shape.stripes(canvas.theme));
        canvas.scene.paint(polyline(&shape.outline(), true), None, Some(canvas.hairline()));
        for (share, length) in ruler.tick_marks(canvas.em) {
            let from = Point::new(shape.rect.x1, shape.rect.y1 - share * shape.rect.height());
            canvas.scene.line(&[from, from.moved(TICK_SHARE * length, 0.0)], canvas.hairline());
        }
        ruler.write_upright(canvas, shape.rect, true);
    }
}
