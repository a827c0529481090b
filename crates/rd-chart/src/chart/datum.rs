/// A point in the units of the data.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Datum {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) error: f64,
}

impl Datum {
    /// The same point with an error bar, which reaches this far above and below it.
    #[must_use]
    pub fn with_error(self, error: f64) -> Self {
        Self { error: error.abs(), ..self }
    }

    /// The two ends of its error bar, if it has one.
    pub(crate) fn error_bar(self) -> Option<[Self; 2]> {
        (self.error > 0.0)
            .then(|| [-1.0, 1.0].map(|side| (self.x, self.y + side * self.error).into()))
    }

    /// The same point in other units. Its error bar keeps its upper end.
    pub(super) fn mapped(self, x: impl Fn(f64) -> f64, y: impl Fn(f64) -> f64) -> Self {
        Self::from((x(self.x), y(self.y))).with_error(y(self.y + self.error) - y(self.y))
    }

    /// Its x.
    pub fn x(self) -> f64 {
        self.x
    }

    /// Its y.
    pub fn y(self) -> f64 {
        self.y
    }
}

impl From<(f64, f64)> for Datum {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y, error: 0.0 }
    }
}
