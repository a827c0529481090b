//! From a chart to a scene: sizes, axes, legend and panels.

mod backend;
mod canvas;
mod diagram;
mod frames;
mod legend;
mod marks;
mod page;
mod plot;
mod scale;
mod table;
mod ticks;
mod vacancy;

use crate::scene::Scene;
use crate::{Chart, Error, Page};
use canvas::{LEAST_TYPE_SIZE, Typesetter};

/// How much one attempt at a page differs from the one before: small steps waste little room.
const GROWTH: f64 = 1.08;
const SHRINKING: f64 = 0.94;
/// Enough for the smallest page to grow past the largest.
const MAX_ATTEMPTS: usize = 200;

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
pub(crate) fn lay_out(chart: &Chart, page: &Page) -> Result<Scene, Error> {
    let (typesetter, mut page) = (Typesetter::default(), page.clone());
    let mut stretch = 1.0;
    for _ in 0..MAX_ATTEMPTS {
        match page::attempt(chart, &page, chart.legend, stretch, &typesetter) {
            Ok(scene) => return Ok(scene),
            Err(Misfit::Failed(error)) => return Err(error),
            Err(Misfit::TooShort) if page.height.is_none() => stretch *= GROWTH,
            Err(_) if page.type_size > LEAST_TYPE_SIZE => {
                page.type_size = (page.type_size * SHRINKING).max(LEAST_TYPE_SIZE)
            }
            Err(Misfit::TooShort) => page.height = page.height.map(|height| height * GROWTH),
            Err(Misfit::TooNarrow) => page.width *= GROWTH,
        }
    }
    Err(Error::drawing("the labels fit on no page"))
}
