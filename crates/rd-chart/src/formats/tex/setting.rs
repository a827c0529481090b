//! A layer's lines and outlines, clipped and thinned for TeX.

use super::coordinates::{Position, Units, allowance, outline};
use crate::geometry::{OnAxes, Point, Rect};
use crate::layout::{Frame, lines};
use crate::{Layer, Plot, Shape};

/// One plot on its frame.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) plot: &'a Plot,
    pub(super) frame: &'a Frame,
    pub(super) units: Units,
    /// The share of a long layer's points that there is room for.
    pub(super) share: f64,
}

impl Setting<'_> {
    fn thinned(self, points: Vec<Position>) -> Vec<Position> {
        let most = (points.len() as f64 * self.share).ceil() as usize;
        outline(points, most.max(2))
    }

    pub(super) fn lines(self, layer: &Layer) -> Vec<Vec<Position>> {
        let (window, all) = (self.units.window(), lines(self.plot, self.frame.view(), layer));
        let runs: Vec<_> = all.iter().flat_map(|line| window.clip_line(line)).collect();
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

    /// The outlines of an area, or one around all the bars. Other layers have none.
    pub(super) fn polygons(self, layer: &Layer, within: Rect<OnAxes>) -> Vec<Vec<Position>> {
        let polygons = match layer.shape {
            Shape::Area(_) => lines(self.plot, self.frame.view(), layer),
            Shape::Bars(width) => {
                let corners = layer.drawn().iter().flatten().flat_map(|top| {
                    let [left, right] =
                        [-0.5, 0.5].map(|side| self.plot.x.position(top.x + side * width));
                    let [foot, top] = [0.0, top.y].map(|y| self.plot.y.position(y));
                    let [a, b, c, d] = Rect::<OnAxes>::new(left, foot, right, top).corners();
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
    pub(super) fn bar_tops(self, layer: &Layer, width: f64) -> Option<Vec<Position>> {
        let window = self.units.window();
        let is_plain =
            self.units.x.is_linear() && self.units.y.is_linear() && width < window.width();
        let tops =
            layer.drawn().iter().flatten().filter(|top| (window.x0..window.x1).contains(&top.x));
        let tops = tops.map(|top| Point::new(top.x, top.y.clamp(window.y0, window.y1)));
        is_plain.then(|| tops.collect())
    }
}
