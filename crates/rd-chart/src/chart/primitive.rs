//! The few things that can be drawn. Every layer is lowered to these, and the ranges of the axes,
//! the scene, the legend and pgfplots read nothing else of its shape.

use std::borrow::Cow;

use super::{Datum, HeatMap, Marker};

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
    /// The error bar of each point that has one.
    ErrorBars(&'a [Vec<Datum>]),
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
}

impl Primitive<'_> {
    /// The points that give a layer its place. Markers and error bars only decorate those.
    pub(crate) fn course(&self) -> &[Vec<Datum>] {
        match self {
            Self::Line(stretches) | Self::Fill(stretches, _) | Self::Map(_, stretches) => stretches,
            Self::Bars(stretches, _) | Self::Arrow(stretches) => stretches,
            Self::ErrorBars(_) | Self::Markers(..) | Self::MarkersAlong(..) => &[],
        }
    }

    /// Whether it leaves ink though the layer's look has no line and no marker.
    pub(crate) fn needs_no_look(&self) -> bool {
        match self {
            Self::Fill(..) | Self::Bars(..) | Self::Arrow(_) | Self::Map(..) => true,
            Self::Line(_) | Self::ErrorBars(_) | Self::Markers(..) | Self::MarkersAlong(..) => {
                false
            }
        }
    }
}
