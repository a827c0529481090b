use std::time::Duration;

use rd_chart::{Format, POINTS_PER_INCH};

use crate::{Error, Mistake};

/// A figure that has been computed and laid out. Every format comes from this one page.
pub struct Drawing {
    pub(crate) picture: rd_chart::Drawing,
    /// For each step of a build-up, the ids that it does not show yet.
    pub(crate) steps: Vec<Vec<String>>,
    pub(crate) results: Vec<(String, f64)>,
    pub(crate) noise: f64,
    pub(crate) warnings: Vec<Mistake>,
    pub(crate) mathematics: Duration,
}

impl Drawing {
    /// The most pixels in a PNG.
    pub const MAX_PIXELS: f64 = rd_chart::Drawing::MAX_PIXELS;

    /// The bytes of a file. They depend on nothing but the figure; `dpi` matters only to PNG.
    ///
    /// # Errors
    /// If a PNG would have no pixels, or more than [`Self::MAX_PIXELS`].
    pub fn encode(&self, format: Format, dpi: u32) -> Result<Vec<u8>, Error> {
        Ok(self.picture.encode(format, dpi)?)
    }

    /// Whether a stored file shows what `fresh`, from [`Self::encode`], shows. Only the last-digit
    /// noise of another machine is forgiven.
    pub fn agrees(&self, format: Format, fresh: &[u8], stored: &[u8]) -> bool {
        self.picture.agrees(format, fresh, stored, self.noise)
    }

    /// One step of the figure's build-up, from 1 to [`Figure::steps`](crate::Figure::steps). It has the
    /// size, axes and legend of the whole figure, without the series of later steps.
    pub fn step(&self, number: usize) -> Option<Self> {
        let (title, description) = self.picture.descriptions();
        let picture = self.picture.hiding(self.steps.get(number.checked_sub(1)?)?);
        Some(Self {
            picture: picture.described(title, format!("{description}; step {number}")),
            steps: Vec::new(),
            results: self.results.clone(),
            warnings: self.warnings.clone(),
            ..*self
        })
    }

    /// Width and height, in inches.
    pub fn size(&self) -> (f64, f64) {
        let (width, height) = self.picture.size();
        (width / POINTS_PER_INCH, height / POINTS_PER_INCH)
    }

    /// The chart as it was laid out: its panels and series, and where they lie on the page.
    pub fn picture(&self) -> &rd_chart::Drawing {
        &self.picture
    }

    /// Key results by name, for text that quotes the figure.
    pub fn results(&self) -> &[(String, f64)] {
        &self.results
    }

    /// Sizes that had to be changed, and what the picture does not show.
    pub fn warnings(&self) -> &[Mistake] {
        &self.warnings
    }

    /// How much of [`Figure::draw`](crate::Figure::draw) went to the series; the rest was layout.
    pub fn time_computing(&self) -> Duration {
        self.mathematics
    }
}
