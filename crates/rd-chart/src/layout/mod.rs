//! From a chart to a page: sizes, axes, legend and panels.

mod axis;
mod backend;
mod canvas;
mod cube;
mod frames;
mod legend;
mod marks;
mod page;
mod plot;
mod table;
mod ticks;
mod vacancy;

pub use legend::Placement;

use crate::Error;
use crate::chart::Chart;
use crate::scene::Scene;
use canvas::{LEAST_TYPE_SIZE, Typesetter};

/// The page that was asked for, in points.
#[derive(Debug, Clone, Copy)]
pub struct Sheet {
    pub width: f64,
    /// If it is not set, the page is as tall as suits the chart.
    pub height: Option<f64>,
    pub type_size: f64,
    pub greyscale: bool,
    pub legend: Placement,
}

/// Why one attempt at a page failed.
enum Misfit {
    TooNarrow,
    TooShort,
    Failed(Error),
}

impl From<Error> for Misfit {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Lays the chart out with nothing overlapping. What does not fit is met first with smaller type,
/// as far as it stays legible, and then with a larger page.
pub(crate) fn lay_out(chart: &Chart, mut sheet: Sheet) -> Result<Scene, Error> {
    let typesetter = Typesetter::default();
    let mut stretch = 1.0;
    for _ in 0..200 {
        match page::attempt(chart, sheet, stretch, &typesetter) {
            Ok(scene) => return Ok(scene),
            Err(Misfit::Failed(error)) => return Err(error),
            Err(Misfit::TooShort) if sheet.height.is_none() => stretch *= 1.08,
            Err(_) if sheet.type_size > LEAST_TYPE_SIZE => {
                sheet.type_size = (sheet.type_size * 0.94).max(LEAST_TYPE_SIZE)
            }
            Err(Misfit::TooShort) => sheet.height = sheet.height.map(|height| height * 1.08),
            Err(Misfit::TooNarrow) => sheet.width *= 1.08,
        }
    }
    Err(Error::drawing("the labels fit on no page"))
}
