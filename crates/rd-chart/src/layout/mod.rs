//! From a chart to a scene: sizes, axes, legend and panels.

mod backend;
mod block;
pub(crate) mod callout;
mod canvas;
mod colour_bar;
mod contour;
mod diagram;
mod entries;
mod fixed;
mod frame;
mod grid;
pub(crate) mod heat_map;
pub(crate) mod inset;
mod legend;
pub(crate) mod marks;
mod misfit;
mod page;
pub(crate) mod plan;
mod plot;
mod ruler;
mod spots;
mod table;
mod ticks;
mod tiles;
mod vacancy;

pub(crate) use block::Block;
pub(crate) use canvas::{Canvas, Typesetter};
pub(crate) use colour_bar::ColourBar;
pub(crate) use frame::Frame;
pub(crate) use plot::{arrow_shafts, is_outlined, marker_places};
pub(crate) use ruler::Ruler;
pub(crate) use tiles::Tile;

use crate::geometry::Em;
use crate::scale::Scales;
use crate::scene::Scene;
use crate::{Chart, Error, Page};
use misfit::Misfit;
use plan::Plan;

const PANEL_GAP: Em = Em(1.0);
/// Between a panel and its heading.
const HEADING_GAP: Em = Em(0.55);

/// How much one attempt at a page differs from the one before: small steps waste little room.
const GROWTH: f64 = 1.08;
const SHRINKING: f64 = 0.94;
/// Enough for the smallest page to grow past the largest.
const MAX_ATTEMPTS: usize = 200;

/// A finished page, and where each plot lies on it.
pub(crate) struct Layout {
    pub(crate) scene: Scene,
    pub(crate) frames: Vec<Frame>,
    pub(crate) plan: Plan,
    /// With the size and the type that it came to have.
    pub(crate) page: Page,
}

/// Lays the chart out with nothing overlapping. What does not fit is met first with smaller type,
/// as far as it stays legible, and then with a larger page.
pub(crate) fn lay_out(chart: &Chart, scales: &[Scales], page: &Page) -> Result<Layout, Error> {
    let (typesetter, mut page) = (Typesetter::default(), page.clone());
    let task = page::Task { chart, scales, typesetter: &typesetter };
    let mut stretch = 1.0;
    for _ in 0..MAX_ATTEMPTS {
        match page::attempt(&task, &page, stretch) {
            Ok(layout) => return Ok(layout),
            Err(Misfit::Failed(error)) => return Err(error),
            Err(Misfit::TooShort) if page.height.is_none() => stretch *= GROWTH,
            Err(_) if page.type_size > page.least_type_size => {
                page.type_size = (page.type_size * SHRINKING).max(page.least_type_size)
            }
            Err(Misfit::TooShort) => page.height = page.height.map(|height| height * GROWTH),
            Err(Misfit::TooNarrow) => page.width *= GROWTH,
        }
    }
    Err(Error::drawing("the labels fit on no page"))
}
