//! Bounds as the layers of a chart: two edges, and the band between them.

use rd_chart::{Dash, Hold, Ink, Layer, Look, Marker, Region, Symbol};
use rd_core::{Answer, Channel, Epsilon, Selection, Side};

use super::samples::Samples;
use super::selection::{self, capitalised};
use crate::recipe::AT_SAMPLES_ONLY;

/// The inks of several selections. Green is the approximation's.
const INKS: [usize; 8] = [0, 1, 3, 4, 5, 6, 7, 8];
const DASHES: [Dash; 4] = [Dash::Solid, Dash::Dotted, Dash::DashDot, Dash::LongDashed];

/// How the points of a bound are joined.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stroke {
    Plain,
    /// With a marker on each, because they were chosen one by one.
    Listed,
    /// Likewise, because the truth jumps, as its sawtooth in n does, and the lines need not bound it.
    Sawtooth,
    /// As a staircase, with this hold for the converse and this for the achievability.
    Stairs([Hold; 2]),
}

/// The bounds that a figure draws, and how.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<'a> {
    pub(crate) selections: &'a [Selection],
    pub(crate) stroke: Stroke,
    /// Whether the schemes of a channel are drawn in place of the achievability, which is their best.
    pub(crate) has_schemes: bool,
}

/// Layers in the order in which they are stacked.
#[derive(Default)]
pub(crate) struct Layers {
    pub(crate) bands: Vec<Layer>,
    pub(crate) upper: Vec<Layer>,
    pub(crate) lower: Vec<Layer>,
}

/// A line through the points that have a value, with gaps between.
pub(crate) fn line(id: impl Into<String>, look: Look, xs: &[f64], ys: &[Option<f64>]) -> Layer {
    Layer::with_gaps(id, look, stretches(xs, ys))
}

pub(crate) fn stretches(xs: &[f64], ys: &[Option<f64>]) -> Vec<Vec<(f64, f64)>> {
    let points: Vec<_> = xs.iter().zip(ys).map(|(&x, &y)| Some((x, y?))).collect();
    points.split(Option::is_none).map(|run| run.iter().flatten().copied().collect()).collect()
}

/// A marker that points into the band.
pub(crate) fn triangle(side: Side) -> Marker {
    Marker::new([Symbol::TriangleUp, Symbol::TriangleDown][side as usize])
}

impl Stroke {
    fn is_marked(self) -> bool {
        matches!(self, Self::Listed | Self::Sawtooth)
    }

    /// The corners of a line of ε. Somewhere between two samples it may drop to 0 at once, so there
    /// it keeps to its safe value.
    fn with_cliffs(self, run: &[(f64, f64)], side: Side) -> Vec<(f64, f64)> {
        let steps = run.array_windows().flat_map(|&[from, to]| {
            let hold = match self {
                Self::Stairs(holds) => Some(holds[side as usize]),
                _ if from.1.min(to.1) > Epsilon::MIN => None,
                _ if (from.1 > to.1) == (side == Side::Achievability) => Some(Hold::Forward),
                _ => Some(Hold::Backward),
            };
            let corner = hold
                .map(|hold| if hold == Hold::Forward { (to.0, from.1) } else { (from.0, to.1) });
            corner.into_iter().chain([to])
        });
        let mut corners: Vec<_> = run.first().copied().into_iter().chain(steps).collect();
        corners.dedup();
        corners
    }

    /// One bound's values at these points.
    pub(crate) fn edge(
        self,
        id: impl Into<String>,
        (look, side): (Look, Side),
        xs: &[f64],
        ys: &[Option<f64>],
    ) -> Layer {
        /// A line through more points than this is dense: thinner, and marked only where it has room.
        const MOST_MARKED: usize = 60;
        let look = match look.marker().filter(|_| self.is_marked()) {
            Some(marker) if xs.len() > MOST_MARKED => {
                look.with_weight(0.5).with_marker(marker.small().where_distinct())
            }
            Some(marker) => look.with_marker(marker.small()),
            None => look,
        };
        let layer = line(id, look, xs, ys);
        let has_every_n = xs.windows(2).all(|pair| pair[0] + 1.0 == pair[1]);
        match self {
            Self::Stairs(holds) => layer.as_staircase(holds[side as usize]),
            Self::Sawtooth if !has_every_n => layer.with_caveat(AT_SAMPLES_ONLY),
            _ => layer,
        }
    }
}

impl Bounds<'_> {
    /// The id of each layer.
    pub(crate) fn ids(self) -> Vec<String> {
        let has_both = |it: &&Selection| Side::BOTH.into_iter().all(|side| it.has(side));
        let bands = self
            .selections
            .iter()
            .filter(has_both)
            .map(|&it| selection::prefix(it, self.selections) + "band");
        let schemes = self.schemes().map(|(_, name)| name.to_owned());
        bands.chain(selection::sides(self.selections).map(|it| it.0)).chain(schemes).collect()
    }

    fn schemes(self) -> impl Iterator<Item = (usize, &'static str)> {
        Channel::SCHEMES.iter().copied().enumerate().filter(move |_| self.has_schemes)
    }

    /// `member` is the index of its member, if the figure has a family. A member has one ink and
    /// one marker, so its lines differ by their dashes alone.
    fn look(self, index: usize, side: Side, member: Option<usize>) -> Look {
        let is_alone = self.selections.len() == 1;
        let by_side = [Dash::Solid, Dash::DashDot][side as usize];
        let ink =
            if is_alone { [Ink::RED, Ink::BLUE][side as usize] } else { Ink::Palette(INKS[index]) };
        match member {
            Some(member) => {
                let dash = if index == 0 {
                    by_side
                } else {
                    [Dash::Dotted, Dash::LongDashed][(index - 1) % 2]
                };
                let marker = Marker::numbered(member);
                let few = (index == 0 && side == Side::Converse).then(|| marker.small().few());
                Look::thin(Ink::Palette(member), dash).with_marker(if self.stroke.is_marked() {
                    Some(marker)
                } else {
                    few
                })
            }
            None if self.stroke.is_marked() => Look::thin(ink, DASHES[index % DASHES.len()])
                .with_marker(triangle(side).with_fill(index < DASHES.len())),
            None => Look::thin(ink, by_side)
                .with_marker((index > 0).then(|| Marker::numbered(index - 1).small().few())),
        }
    }

    fn scheme_look(self, index: usize, member: Option<usize>) -> Look {
        let ink = Ink::Palette(member.unwrap_or([0, 3, 4][index]));
        let marker = member.map_or(triangle(Side::Achievability), Marker::numbered);
        let dash = [Dash::DashDot, Dash::Dotted, Dash::LongDashed][index];
        Look::thin(ink, dash).with_marker(self.stroke.is_marked().then_some(marker))
    }

    /// The layers of the bounds at these points. A member's have no labels: see [`Self::keys`].
    pub(crate) fn layers(self, xs: &[f64], samples: &Samples, member: Option<usize>) -> Layers {
        let mut layers = Layers::default();
        let labelled = |layer: Layer, label: String| {
            let is_listed =
                member.is_none() && layer.is_visible() && layer.points().next().is_some();
            if is_listed { layer.labelled(label) } else { layer }
        };
        for (index, &selection) in self.selections.iter().enumerate() {
            let prefix = selection::prefix(selection, self.selections);
            let [lower, upper] = Side::BOTH.map(|side| {
                let look = self.look(index, side, member);
                let look = if self.has_schemes && side == Side::Achievability {
                    Look::new(look.ink())
                } else {
                    look
                };
                let edge = self.edge(
                    prefix.clone() + side.name(),
                    (look, side),
                    (xs, samples),
                    |answer| answer.bounds_of(selection)?.end(side),
                );
                selection
                    .has(side)
                    .then(|| labelled(edge, selection::label(selection, side, self.selections)))
            });
            if let (Some(lower), Some(upper)) = (&lower, &upper) {
                layers.bands.push(self.band(prefix + "band", [lower, upper], (xs.len(), samples)));
            }
            layers.lower.extend(lower);
            layers.upper.extend(upper);
        }
        for (index, name) in self.schemes() {
            let look = (self.scheme_look(index, member), Side::Achievability);
            let edge = self.edge(name.into(), look, (xs, samples), |answer| {
                answer.bounds()?.schemes().nth(index)?.1
            });
            layers.upper.push(labelled(edge, scheme_label(name)));
        }
        layers
    }

    /// The line of the bound that `read` takes from each answer.
    fn edge(
        self,
        id: String,
        (look, side): (Look, Side),
        (xs, samples): (&[f64], &Samples),
        read: impl Fn(&Answer) -> Option<f64>,
    ) -> Layer {
        let edge = self.stroke.edge(id, (look, side), xs, &samples.values(&read));
        if !samples.has_cliffs(self.selections) {
            return edge;
        }
        let floored = samples.values(|answer| Some(read(answer)?.max(Epsilon::MIN)));
        edge.drawn_through(
            stretches(xs, &floored).iter().map(|run| self.stroke.with_cliffs(run, side)),
        )
    }

    fn band(self, id: String, edges: [&Layer; 2], (points, samples): (usize, &Samples)) -> Layer {
        const SHADE: f64 = 0.14;
        let ink = edges[1].look().ink();
        if edges.iter().all(|edge| edge.points().count() == points)
            && !matches!(self.stroke, Stroke::Stairs(_))
            && !samples.has_cliffs(self.selections)
        {
            Layer::between(id, edges, ink, SHADE)
        } else {
            Layer::shading(id, edges, Region::Everywhere, ink, SHADE)
        }
    }

    /// For a family: the id, look and label of a row of the legend for each kind of line.
    pub(crate) fn keys(self) -> Vec<(String, Look, String)> {
        let plain = |look: Look| look.with_ink(Ink::Foreground).with_marker(None);
        let index = |selection| self.selections.iter().position(|&it| it == selection).unwrap_or(0);
        let drawn = selection::sides(self.selections)
            .filter(|it| !self.has_schemes || it.2 == Side::Converse);
        // After the first selection, both edges of a pair have one dash, and so one row.
        let edges = drawn.filter_map(|(id, selection, side)| {
            let label = match index(selection) > 0
                && Side::BOTH.into_iter().all(|side| selection.has(side))
            {
                true if side == Side::Achievability => return None,
                true => capitalised(&format!("{selection} bounds").replace('_', " ")),
                false => selection::label(selection, side, self.selections),
            };
            Some((id, plain(self.look(index(selection), side, Some(0))), label))
        });
        let schemes = self.schemes().map(|(index, name)| {
            (name.into(), plain(self.scheme_look(index, Some(0))), scheme_label(name))
        });
        edges.chain(schemes).collect()
    }
}

fn scheme_label(name: &str) -> String {
    capitalised(&format!("{name} scheme"))
}
