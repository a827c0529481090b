/// What a layer's points are drawn as.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A line through them, markers on them, or both, as the look says.
    Curve,
    /// A line across the whole frame, at the y of the first point.
    Level,
    /// A line up the whole frame, at the x of the first point.
    Upright,
    /// Their polygon, shaded with this share of the ink, from 0 to 1.
    Area(f64),
    /// A bar from y = 0 to each, this wide in the units of the x axis.
    Bars(f64),
    /// From the first to the last, with a head at each end.
    Arrow,
    /// Coloured cells: the shape of [a heat map](super::Layer::heat_map).
    HeatMap,
    /// A shaded rectangle behind all else, with the first and the last point as opposite corners.
    Span {
        /// Whether it ends at their x. If not, it runs across the whole frame.
        in_x: bool,
        /// Likewise for y.
        in_y: bool,
    },
}

/// On which side of a point [a staircase](super::Layer::as_staircase) keeps that point's y.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hold {
    /// From the point to the next one.
    Forward,
    /// From the point back to the one before.
    Backward,
}

/// Which part of the area between two layers is shaded.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Region {
    /// At each x where both have a value.
    #[default]
    Everywhere,
    /// Only where the first has the smaller y.
    Below,
    /// Only where the first has the larger y.
    Above,
}
