use crate::formats::{self, Format};
use crate::layout::lay_out;
use crate::scene::Scene;
use crate::{Chart, Error, Page};

/// A chart that has been laid out. Every picture comes from this one page.
pub struct Drawing {
    pub(crate) title: String,
    pub(crate) description: String,
    pub(crate) chart: Chart,
    pub(crate) scene: Scene,
}

impl Drawing {
    /// The most pixels in a PNG.
    pub const MAX_PIXELS: f64 = 1e8;

    /// Lays a chart out with nothing overlapping. What does not fit is met first with smaller
    /// type, as far as it stays legible, and then with a larger page.
    ///
    /// # Errors
    /// If a label cannot be typeset, a layer is not finite, or there are too many panels.
    pub fn new(chart: Chart, page: &Page) -> Result<Self, Error> {
        refuse_unfit(&chart)?;
        let scene = lay_out(&chart, page)?;
        Ok(Self { title: String::new(), description: String::new(), chart, scene })
    }

    /// The same drawing with a title and a description, which its files carry but do not show.
    #[must_use]
    pub fn described(self, title: impl Into<String>, description: impl Into<String>) -> Self {
        Self { title: title.into(), description: description.into(), ..self }
    }

    /// What was drawn.
    pub fn chart(&self) -> &Chart {
        &self.chart
    }

    /// Width and height, in points.
    pub fn size(&self) -> (f64, f64) {
        (self.scene.width, self.scene.height)
    }

    /// The bytes of a file. They depend on nothing but the drawing; `dpi` matters only to PNG.
    ///
    /// # Errors
    /// If a PNG would have no pixels, or more than [`Self::MAX_PIXELS`].
    pub fn encode(&self, format: Format, dpi: u32) -> Result<Vec<u8>, Error> {
        formats::encode(self, format, dpi)
    }

    /// Whether a stored file shows what `fresh`, from [`Self::encode`], shows. Only the last-digit
    /// noise of another machine is forgiven, and in the data a difference of `noise`.
    pub fn agrees(&self, format: Format, fresh: &[u8], stored: &[u8], noise: f64) -> bool {
        fresh == stored || formats::agree(format, fresh, stored, noise)
    }
}

fn refuse_unfit(chart: &Chart) -> Result<(), Error> {
    if chart.panels.len() > Chart::MAX_PANELS {
        return Err(Error::drawing(format!("a chart has at most {} panels", Chart::MAX_PANELS)));
    }
    // plotters hangs on an infinite range, and draws NaN as a spike.
    for layer in chart.panels.iter().flat_map(|panel| panel.layers()) {
        let mut points = layer.points().chain(layer.drawn().iter().flatten().copied());
        if !points.all(|point| point.x.is_finite() && point.y.is_finite()) {
            return Err(Error::drawing(format!("the series {} is not finite", layer.id)));
        }
    }
    Ok(())
}
