//! All that differs between one [`Shape`] and another. A new shape needs an arm in each of the two
//! matches here, and nothing elsewhere unless it needs a new [`Primitive`].

use std::borrow::Cow;

use super::primitive::{Primitive, Shading, Stretches};
use super::{AxisId, Datum, Ink, Layer, Look, Marker, Shape, Symbol};

const OPEN_END: Marker = Marker::new(Symbol::Circle).with_fill(false).large();
/// For a point between two gaps, which a line cannot show.
pub(crate) const LONE_POINT: Marker = Marker::new(Symbol::Circle).small();
/// The share of its ink that a band of intervals gets.
const BAND: Shading = Shading { opacity: 0.18, is_outlined: false, is_backdrop: false };
/// The coordinate of the frame's right or upper side.
const EDGE: f64 = f64::INFINITY;

/// How a shape is prepared and labelled.
pub(crate) struct Traits {
    /// Whether a point is left out if its x, or its y, has no place on a log axis. A filled shape
    /// runs on to the frame instead.
    pub(crate) has_gaps_on_log: [bool; 2],
    /// Whether its points are a series of values, which can be thinned if there are very many.
    pub(crate) is_series: bool,
    /// Whether it leaves no ink unless its look has a line or a marker.
    pub(crate) needs_a_look: bool,
    pub(crate) label_side: LabelSide,
}

/// Where a label that stands beside its layer may go.
#[derive(Clone, Copy)]
pub(crate) enum LabelSide {
    /// Next to any of its points.
    Around,
    /// Above or below a straight line, near its right end.
    AboveOrBelow,
    /// Left or right of a straight line, near its top.
    LeftOrRight,
    /// Left or right of a straight line, near its middle.
    BesideMiddle,
    /// Within a rectangle.
    Inside,
}

impl Shape {
    pub(crate) fn traits(self) -> Traits {
        let line = |has_gaps_on_log, label_side| Traits {
            has_gaps_on_log,
            is_series: false,
            needs_a_look: true,
            label_side,
        };
        let solid = |has_gaps, side| Traits { needs_a_look: false, ..line([has_gaps; 2], side) };
        match self {
            Self::Curve => Traits { is_series: true, ..line([true, true], LabelSide::Around) },
            Self::Level => line([false, true], LabelSide::AboveOrBelow),
            Self::Upright => line([true, false], LabelSide::LeftOrRight),
            Self::Area(_) | Self::Bars(_) | Self::HeatMap => solid(false, LabelSide::Around),
            Self::Arrow => solid(true, LabelSide::BesideMiddle),
            Self::Span { .. } => solid(false, LabelSide::Inside),
        }
    }
}

impl Layer {
    /// What it is drawn with, from the lowest.
    pub(crate) fn primitives(&self) -> Vec<Primitive<'_>> {
        let drawn = self.drawn();
        let across = |ends: fn(Datum) -> [(f64, f64); 2]| {
            let lines: Stretches =
                drawn.iter().map(|run| ends(run[0]).map(Datum::from).to_vec()).collect();
            let markers = self.look.marker.map(|it| Primitive::MarkersAlong(it, lines.clone()));
            (Primitive::Line(lines), markers)
        };
        let (body, markers) = match self.shape {
            Shape::Curve => (Primitive::Line(drawn.into()), self.markers().or_else(|| self.lone())),
            Shape::Level => across(|at| [(-EDGE, at.y), (EDGE, at.y)]),
            Shape::Upright => across(|at| [(at.x, -EDGE), (at.x, EDGE)]),
            Shape::Area(opacity) => (
                Primitive::Fill(drawn.into(), Shading { opacity, is_outlined: true, ..BAND }),
                None,
            ),
            Shape::Bars(width) => (Primitive::Bars(drawn, width), self.markers()),
            Shape::Arrow => (Primitive::Arrow(drawn), None),
            Shape::Span { in_x, in_y } => (self.span(in_x, in_y), None),
            Shape::HeatMap => {
                let Some(map) = self.as_heat_map() else { return Vec::new() };
                (Primitive::Map(map, Cow::from_iter(map.outline())), None)
            }
        };
        let [has_x, has_y] = self.has_intervals;
        let bars = |along| Primitive::ErrorBars(self.with_intervals(), along);
        // One point makes no band.
        let is_banded = self.is_banded && self.points().nth(1).is_some();
        let band = (has_y && is_banded).then(|| Primitive::Fill(self.band().into(), BAND));
        let y_bars = (has_y && !is_banded).then(|| bars(AxisId::Y));
        let x_bars = has_x.then(|| bars(AxisId::X));
        let open_end =
            self.open_end.map(|end| Primitive::Markers(OPEN_END, vec![vec![end]].into()));
        [band, Some(body), y_bars, x_bars, markers, open_end].into_iter().flatten().collect()
    }

    /// Whether it leaves any ink.
    pub fn is_visible(&self) -> bool {
        self.look.line.is_some()
            || self.look.marker.is_some()
            || self.is_labelled_beside
            || !self.shape.traits().needs_a_look
            || (self.has_intervals.contains(&true) && !self.drawn().is_empty())
    }

    /// How it appears, in the frame and in the legend.
    pub(crate) fn shown_look(&self) -> Look {
        match self.drawn() {
            [run] if run.len() == 1 && self.shape.traits().is_series => self.look.for_one_point(),
            _ => self.look,
        }
    }

    fn span(&self, in_x: bool, in_y: bool) -> Primitive<'_> {
        let rectangles = self.drawn().iter().map(|run| {
            let (first, last) = (run[0], run[run.len() - 1]);
            let [x0, x1] = if in_x { [first.x, last.x] } else { [-EDGE, EDGE] };
            let [y0, y1] = if in_y { [first.y, last.y] } else { [-EDGE, EDGE] };
            [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Datum::from).to_vec()
        });
        // Black must be paler than a colour, for the grid and the curves to show on it.
        let opacity = if self.look.ink == Ink::Foreground { 0.08 } else { 0.15 };
        Primitive::Fill(
            rectangles.collect(),
            Shading { opacity, is_outlined: true, is_backdrop: true },
        )
    }

    /// The outline of each stretch of points that have an interval in y.
    fn band(&self) -> Vec<Vec<Datum>> {
        let mut outlines = Vec::new();
        for run in self.with_intervals() {
            let mut points = Cow::from(&run[..]);
            // Markers alone have no order on the page.
            if self.look.line.is_none() {
                points.to_mut().sort_by(|a, b| a.x.total_cmp(&b.x));
            }
            let ends: Vec<_> = points.iter().map(|point| point.interval(AxisId::Y)).collect();
            for stretch in ends.split(Option::is_none).filter(|stretch| !stretch.is_empty()) {
                let side = |end: usize| stretch.iter().flatten().map(move |ends| ends[end]);
                outlines.push(side(0).chain(side(1).rev()).collect());
            }
        }
        outlines
    }

    fn markers(&self) -> Option<Primitive<'_>> {
        Some(Primitive::Markers(self.shown_look().marker?, self.markable().into()))
    }

    /// Dots on the points of a line that have a gap on each side.
    fn lone(&self) -> Option<Primitive<'_>> {
        let lone = self.drawn().iter().filter(|run| run.len() == 1).cloned();
        self.look.line.map(|_| Primitive::Markers(LONE_POINT, Cow::from_iter(lone)))
    }
}
