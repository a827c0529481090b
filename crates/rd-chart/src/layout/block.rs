use crate::geometry::{Size, longest};
use crate::text::Run;

/// The height of a digit, in ems. Text is centred on it, so that baselines line up.
const DIGIT_HEIGHT: f64 = 0.68;

/// Lines of text at a size.
#[derive(Clone)]
pub(crate) struct Block {
    pub(crate) lines: Vec<Run>,
    pub(crate) size: f64,
}

impl Block {
    pub(super) fn width(&self) -> f64 {
        self.size * longest(self.lines.iter().map(|line| line.width))
    }

    /// Each line's room above and below its baseline, in ems: that of a bracket, or more.
    pub(super) fn extents(&self) -> impl Iterator<Item = (f64, f64)> {
        self.lines.iter().map(|line| (line.ascent.max(0.76) + 0.06, line.descent.max(0.26) + 0.06))
    }

    pub(super) fn height(&self) -> f64 {
        self.size * self.extents().map(|(above, below)| above + below).sum::<f64>()
    }

    pub(super) fn size(&self) -> Size {
        Size::new(self.width(), self.height())
    }

    /// From the top to the middle of a digit on the first line.
    pub(super) fn middle(&self) -> f64 {
        self.size * self.extents().next().map_or(0.0, |(above, _)| above - DIGIT_HEIGHT / 2.0)
    }
}
