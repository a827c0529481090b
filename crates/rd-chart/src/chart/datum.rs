use super::AxisId;

/// The ends of a point that has no interval.
const NO_ENDS: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

/// A point in the units of the data.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Datum {
    pub(crate) x: f64,
    pub(crate) y: f64,
    /// Half the height of an interval that is centred on y, or 0.
    pub(crate) error: f64,
    /// The ends of an interval in x, and of one in y.
    ends: [[f64; 2]; 2],
}

impl Datum {
    /// The same point with an error bar, which reaches this far above and below it.
    #[must_use]
    pub fn with_error(self, error: f64) -> Self {
        Self { error: error.abs(), ends: [self.ends[0], NO_ENDS], ..self }
    }

    /// The same point with an interval between these two y, in place of any error bar. An infinite
    /// end is the side of the frame. If an end is NaN, it has no interval.
    #[must_use]
    pub fn with_interval(self, lower: f64, upper: f64) -> Self {
        Self { error: 0.0, ends: [self.ends[0], ordered(lower, upper)], ..self }
    }

    /// Likewise, between two x.
    #[must_use]
    pub fn with_x_interval(self, lower: f64, upper: f64) -> Self {
        Self { ends: [ordered(lower, upper), self.ends[1]], ..self }
    }

    /// Its x.
    pub fn x(self) -> f64 {
        self.x
    }

    /// Its y.
    pub fn y(self) -> f64 {
        self.y
    }

    /// The lower and the upper end of its interval along x, or else along y, if it has one.
    pub(crate) fn interval(self, along: AxisId) -> Option<[Self; 2]> {
        let ends = match along {
            AxisId::X => self.ends[0],
            _ if self.error > 0.0 => [self.y - self.error, self.y + self.error],
            _ => self.ends[1],
        };
        let point = |end| if along == AxisId::X { (end, self.y) } else { (self.x, end) };
        (ends != NO_ENDS).then(|| ends.map(|end| point(end).into()))
    }

    /// The same point in other units.
    pub(super) fn mapped(self, x: impl Fn(f64) -> f64, y: impl Fn(f64) -> f64) -> Self {
        // An end with no value in the new units, such as a negative power in dB, is infinitely far.
        let ends = |[a, b]: [f64; 2], middle: f64| {
            let or_away = |end: f64, other: f64| {
                if end.is_nan() { f64::INFINITY.copysign(middle - other) } else { end }
            };
            [or_away(a, b), or_away(b, a)]
        };
        let mut moved = Self::from((x(self.x), y(self.y)));
        if let Some(old) = self.interval(AxisId::X) {
            let [lower, upper] = ends(old.map(|end| x(end.x)), moved.x);
            moved = moved.with_x_interval(lower, upper);
        }
        let Some(old) = self.interval(AxisId::Y) else { return moved };
        let [lower, upper] = ends(old.map(|end| y(end.y)), moved.y);
        let half = (upper - lower).abs() / 2.0;
        match self.error > 0.0 && (lower.midpoint(upper) - moved.y).abs() < 1e-6 * half {
            true => moved.with_error(half),
            false => moved.with_interval(lower, upper),
        }
    }
}

fn ordered(a: f64, b: f64) -> [f64; 2] {
    if a.is_nan() || b.is_nan() { NO_ENDS } else { [a.min(b), a.max(b)] }
}

impl From<(f64, f64)> for Datum {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y, error: 0.0, ends: [NO_ENDS; 2] }
    }
}
