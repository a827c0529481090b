use crate::{Theme, Typeface};

/// Lengths on a page are in PostScript points.
pub const POINTS_PER_INCH: f64 = 72.0;

/// The page that a chart is asked to fill. Its lengths are in points.
#[derive(Debug, Clone, PartialEq)]
pub struct Page {
    pub(crate) width: f64,
    pub(crate) height: Option<f64>,
    pub(crate) type_size: f64,
    pub(crate) least_type_size: f64,
    pub(crate) typeface: Typeface,
    pub(crate) theme: Theme,
}

impl Page {
    /// The smallest type that journals accept in a figure, in points.
    pub const LEAST_IN_PRINT: f64 = 7.0;

    /// A page that is as tall as suits the chart. `type_size` is that of titles and axis labels.
    pub fn new(width: f64, type_size: f64) -> Self {
        Self {
            width,
            height: None,
            type_size,
            least_type_size: Self::LEAST_IN_PRINT,
            typeface: Typeface::default(),
            theme: Theme::default(),
        }
    }

    /// The same page with a fixed height, or none.
    #[must_use]
    pub fn with_height(self, height: Option<f64>) -> Self {
        Self { height, ..self }
    }

    /// The same page, whose type may shrink to this size for the chart to fit.
    #[must_use]
    pub fn with_least_type_size(self, least_type_size: f64) -> Self {
        Self { least_type_size, ..self }
    }

    /// The same page in another typeface.
    #[must_use]
    pub fn with_typeface(self, typeface: Typeface) -> Self {
        Self { typeface, ..self }
    }

    /// The same page in other colours.
    #[must_use]
    pub fn with_theme(self, theme: Theme) -> Self {
        Self { theme, ..self }
    }
}
