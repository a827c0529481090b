//! Finds lines that lie on each other, so that a caption can say so.

use super::range;
use crate::chart::Primitive;
use crate::geometry::Point;
use crate::scale::Pane;
use crate::{Chart, Layer};

/// Lines closer than this share of the frame merge into one at the usual line width.
const TOUCHING: f64 = 0.004;
/// A line is compared at about this many of its points.
const PROBES: usize = 50;

impl Chart {
    /// Each group of lines that cannot be told apart by their place, with its panel's letter.
    /// Only layers that `counts` accepts are compared.
    pub fn coincident_lines(&self, counts: impl Fn(&Layer) -> bool) -> Vec<(char, Vec<&Layer>)> {
        let mut found = Vec::new();
        let scales = range::fit(&Vec::from_iter(self.plots().map(|(_, plot)| plot)));
        for ((letter, plot), scales) in self.plots().zip(scales) {
            let is_line = |layer: &&Layer| layer.look.line.is_some() && counts(layer);
            let mut groups: Vec<(Course, Vec<&Layer>)> = Vec::new();
            for layer in plot.layers.iter().filter(is_line) {
                let course = Course::of(layer, scales.unit_pane(layer));
                let meets =
                    |(first, _): &&mut (Course, _)| first.hides(&course) || course.hides(first);
                match groups.iter_mut().find(meets) {
                    Some((_, group)) => group.push(layer),
                    None => groups.push((course, vec![layer])),
                }
            }
            let groups = groups.into_iter().map(|(_, group)| (letter, group));
            found.extend(groups.filter(|(_, group)| group.len() > 1));
        }
        found
    }
}

/// The stretches of a line that are in view, in a frame of side 1.
struct Course(Vec<Vec<Point>>);

impl Course {
    fn of(layer: &Layer, pane: Pane) -> Self {
        let (view, primitives) = (pane.view(), layer.primitives());
        let lines = primitives.iter().filter(|primitive| matches!(primitive, Primitive::Line(_)));
        let lines = lines.flat_map(Primitive::course).map(|run| pane.positions(run));
        let in_view = lines.flat_map(|line| match line[..] {
            [only] if view.contains(only) => vec![vec![only, only]],
            _ => view.clip_line(&line),
        });
        Self(in_view.map(|line| pane.all_on_page(&line)).collect())
    }

    fn segments(&self) -> impl Iterator<Item = &[Point; 2]> + Clone {
        self.0.iter().flat_map(|line| line.array_windows())
    }

    /// A line of one point is drawn as a marker, which only another such can hide.
    fn is_a_point(&self) -> bool {
        self.segments().all(|ends| ends[0] == ends[1])
    }

    fn hides(&self, other: &Self) -> bool {
        let probed = other.segments().step_by(other.segments().count() / PROBES + 1);
        let mut probes = probed.flat_map(|ends| [ends[0], ends[0].toward(ends[1], 0.5), ends[1]]);
        let is_touched =
            |probe: Point| self.segments().any(|ends| probe.distance_to(*ends) < TOUCHING);
        !other.0.is_empty() && self.is_a_point() == other.is_a_point() && probes.all(is_touched)
    }
}
