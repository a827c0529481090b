//! All that differs between one [`Shape`] and another. A new shape needs an arm in each of the two
//! matches here, and nothing elsewhere unless it needs a new [`Primitive`].

use std::borrow::Cow;

use super::primitive::{Primitive, Shading, Stretches};
use super::{Datum, Layer, Look, Marker, Shape, Symbol};

const OPEN_END: Marker = Marker::new(Symbol::Circle).with_fill(false).large();
/// For a point between two gaps, which a line cannot show.
const LONE_POINT: Marker = Marker::new(Symbol::Circle).small();
/// The coordinate of the frame's right or upper side.
const EDGE: f64 = f64::INFINITY;

/// How a shape is prepared and labelled.
pub(crate) struct Traits {
    /// Whether a point is left out if its x, or its y, has no place on a log axis. A filled shape
    /// runs on to the frame instead.
    pub(crate) has_gaps_on_log: [bool; 2],
    /// Whether its points are a series of values, which can be thinned if there are very many.
    pub(crate) is_series: bool,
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
}

impl Shape {
    pub(crate) fn traits(self) -> Traits {
        let (has_gaps_on_log, is_series, label_side) = match self {
            Self::Curve => ([true, true], true, LabelSide::Around),
            Self::Level => ([false, true], false, LabelSide::AboveOrBelow),
            Self::Upright => ([true, false], false, LabelSide::LeftOrRight),
            Self::Area(_) | Self::Bars(_) | Self::HeatMap => {
                ([false, false], false, LabelSide::Around)
            }
            Self::Arrow => ([true, true], false, LabelSide::BesideMiddle),
        };
        Traits { has_gaps_on_log, is_series, label_side }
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
            Shape::Area(opacity) => (Primitive::Fill(drawn.into(), Shading { opacity }), None),
            Shape::Bars(width) => (Primitive::Bars(drawn, width), self.markers()),
            Shape::Arrow => (Primitive::Arrow(drawn), None),
            Shape::HeatMap => {
                let Some(map) = self.as_heat_map() else { return Vec::new() };
                (Primitive::Map(map, Cow::from_iter(map.outline())), None)
            }
        };
        let error_bars = self.has_error_bars().then_some(Primitive::ErrorBars(drawn));
        let open_end =
            self.open_end.map(|end| Primitive::Markers(OPEN_END, vec![vec![end]].into()));
        [Some(body), error_bars, markers, open_end].into_iter().flatten().collect()
    }

    /// Whether it leaves any ink.
    pub fn is_visible(&self) -> bool {
        self.look.line.is_some()
            || self.look.marker.is_some()
            || self.is_labelled_beside
            || self.primitives().iter().any(Primitive::needs_no_look)
    }

    /// How it appears, in the frame and in the legend.
    pub(crate) fn shown_look(&self) -> Look {
        match self.drawn() {
            [run] if run.len() == 1 && self.shape.traits().is_series => self.look.for_one_point(),
            _ => self.look,
        }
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
