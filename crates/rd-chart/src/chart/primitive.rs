//! The few things that can be drawn. Every layer is lowered to these, and the ranges of the axes,
//! the scene, the legend and pgfplots read nothing else of its shape.

use std::borrow::Cow;

use super::{AxisId, Datum, HeatMap, Marker};

/// Stretches of points in the units of the data. An infinite coordinate is that side of the frame.
pub(crate) type Stretches<'a> = Cow<'a, [Vec<Datum>]>;

/// Each is drawn in the ink of its layer.
pub(crate) enum Primitive<'a> {
    /// A polyline for each stretch. It is stroked only if the layer's look has a line, but the axes
    /// hold it in any case.
    Line(Stretches<'a>),
    /// A polygon for each stretch.
    Fill(Stretches<'a>, Shading),
    /// A bar from y = 0 to each point, this wide in the units of the x axis.
    Bars(&'a [Vec<Datum>], f64),
    /// An arrow with two heads along each stretch.
    Arrow(&'a [Vec<Datum>]),
    /// A bar for each point that has an interval along this axis, which is x or y.
    ErrorBars(&'a [Vec<Datum>], AxisId),
    /// Markers on the points.
    Markers(Marker, Stretches<'a>),
    /// A few markers anywhere along straight lines, each given by its two ends.
    MarkersAlong(Marker, Stretches<'a>),
    /// Coloured cells and their contours, with the polygon that they lie in.
    Map(&'a HeatMap, Stretches<'a>),
}

/// How a polygon is filled.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Shading {
    /// The share of the ink, from 0 to 1.
    pub(crate) opacity: f64,
    /// Whether the line of the layer's look, if it has one, runs around it.
    pub(crate) is_outlined: bool,
    /// Whether it only marks a part of the frame, so that text may stand on it.
    pub(crate) is_backdrop: bool,
}

impl Primitive<'_> {
    /// The points that give a layer its place. Markers and error bars only decorate those.
    pub(crate) fn course(&self) -> &[Vec<Datum>] {
        match self {
            Self::Line(stretches) | Self::Fill(stretches, _) | Self::Map(_, stretches) => stretches,
            Self::Bars(stretches, _) | Self::Arrow(stretches) => stretches,
            Self::ErrorBars(..) | Self::Markers(..) | Self::MarkersAlong(..) => &[],
        }
    }
}
