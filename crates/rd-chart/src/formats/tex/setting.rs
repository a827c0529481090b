//! A primitive's lines and outlines, clipped and thinned for TeX.

use super::coordinates::{Position, Units, allowance, outline};
use crate::Datum;
use crate::chart::Primitive;
use crate::geometry::{OnAxes, Point, Rect};
use crate::scale::Pane;

/// What the layers of one `axis` environment have in common.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) pane: Pane,
    pub(super) units: Units,
    /// The share of a long layer's points that there is room for.
    pub(super) share: f64,
    /// Whether a shaded area must be truly translucent. Over a heat map or in an inset, it cannot go
    /// on a layer under all else.
    pub(super) is_translucent: bool,
}

impl Setting {
    fn thinned(self, points: Vec<Position>) -> Vec<Position> {
        let most = (points.len() as f64 * self.share).ceil() as usize;
        outline(points, most.max(2))
    }

    pub(super) fn lines(self, runs: &[Vec<Datum>]) -> Vec<Vec<Position>> {
        let window = self.units.window();
        let runs: Vec<_> =
            runs.iter().flat_map(|run| window.clip_line(&self.pane.positions(run))).collect();
        let count = |runs: &[Vec<Position>]| runs.iter().map(|run| run.len() + 1).sum::<usize>();
        let most = allowance(count(&runs), self.share);
        if count(&runs) <= most {
            return runs;
        }
        let runs: Vec<_> = runs.into_iter().map(|run| self.thinned(run)).collect();
        // Very many short stretches cannot be thinned one by one.
        let step = count(&runs).div_ceil(2 * most);
        runs.into_iter().step_by(step).collect()
    }

    /// The outlines of a fill, or one around all the bars. Other primitives have none.
    pub(super) fn polygons(
        self,
        primitive: &Primitive,
        within: Rect<OnAxes>,
    ) -> Vec<Vec<Position>> {
        let polygons = match primitive {
            Primitive::Fill(outlines, _) => {
                outlines.iter().map(|outline| self.pane.positions(outline)).collect()
            }
            Primitive::Bars(tops, width) => {
                let corners = tops.iter().flatten().flat_map(|&top| {
                    let [a, b, c, d] = self.pane.bar(top, *width).corners();
                    [a, d, c, b]
                });
                vec![corners.collect()]
            }
            _ => Vec::new(),
        };
        let clipped = polygons.into_iter().map(|all| within.clip_polygon(&all));
        let thinned = |all: Vec<Position>| {
            let most = allowance(all.len(), self.share);
            outline(all, most)
        };
        clipped.map(thinned).collect()
    }

    /// The tops of the bars, if pgfplots' own bars will do: on plain axes.
    pub(super) fn bar_tops(self, tops: &[Vec<Datum>], width: f64) -> Option<Vec<Position>> {
        let window = self.units.window();
        let is_plain =
            self.units.x.is_linear() && self.units.y.is_linear() && width < window.width();
        let tops = tops.iter().flatten().filter(|top| (window.x0..window.x1).contains(&top.x));
        let tops = tops.map(|top| Point::new(top.x, top.y.clamp(window.y0, window.y1)));
        is_plain.then(|| tops.collect())
    }
}
