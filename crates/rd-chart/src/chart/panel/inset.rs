use super::Plot;
use crate::Place;

/// A small frame inside a plot, which enlarges a part of it.
#[derive(Debug, Clone)]
pub struct Inset {
    pub(crate) x: [f64; 2],
    pub(crate) y: Option<[f64; 2]>,
    pub(crate) place: Option<Place>,
    /// The plot's layers as the inset draws them. It is set when the chart is prepared, and then `y` is too.
    pub(crate) plot: Option<Box<Plot>>,
}

impl Inset {
    /// It shows the part between these two x, and as much of y as the series there need. It goes
    /// where it hides nothing, and its axes run the way the plot's do.
    pub fn new(from: f64, to: f64) -> Self {
        Self { x: [from, to], y: None, place: None, plot: None }
    }

    /// The same inset, showing the part between these two y.
    #[must_use]
    pub fn with_y_range(self, from: f64, to: f64) -> Self {
        Self { y: Some([from, to]), ..self }
    }

    /// The same inset at this place, or else at one that layout finds.
    #[must_use]
    pub fn with_place(self, place: Option<Place>) -> Self {
        Self { place, ..self }
    }
}
