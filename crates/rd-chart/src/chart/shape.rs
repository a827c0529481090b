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
}
