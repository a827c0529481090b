/// Where the legend goes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Placement {
    /// Inside a frame where it hides nothing, or else outside.
    #[default]
    Auto,
    /// In that corner of the frame.
    UpperLeft,
    /// In that corner of the frame.
    UpperRight,
    /// In that corner of the frame.
    LowerLeft,
    /// In that corner of the frame.
    LowerRight,
    /// Under the panels.
    Outside,
    /// Nowhere.
    Hidden,
}

/// A place in a frame for a legend or an inset.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place(pub(crate) [f64; 2]);

impl Placement {
    /// The place of a corner. None for any other placement.
    pub fn corner(self) -> Option<Place> {
        match self {
            Self::UpperLeft => Some(Place::new(0.0, 1.0)),
            Self::UpperRight => Some(Place::new(1.0, 1.0)),
            Self::LowerLeft => Some(Place::new(0.0, 0.0)),
            Self::LowerRight => Some(Place::new(1.0, 0.0)),
            Self::Auto | Self::Outside | Self::Hidden => None,
        }
    }
}

impl Place {
    /// The middle of the box lies at these shares of the frame's width and height, from its lower
    /// left corner. A box that would stick out is moved in.
    pub fn new(across: f64, up: f64) -> Self {
        Self([across, up].map(|share| if share.is_nan() { 0.5 } else { share }))
    }
}

/// All that a chart says about its legend.
#[derive(Debug, Clone, Default)]
pub(crate) struct LegendStyle {
    pub(crate) placement: Placement,
    pub(crate) columns: Option<usize>,
    /// The ids of the layers that come first.
    pub(crate) order: Vec<String>,
}
