//! A chart as a document, and its way to bytes.

#![allow(missing_docs)]

pub mod chart;
mod drawing;
mod error;
mod formats;
pub mod geometry;
mod layout;
pub mod look;
pub mod number;
mod scene;
mod text;

pub use drawing::Drawing;
pub use error::Error;
pub use formats::Format;
pub use layout::{Placement, Sheet};
pub use text::Label;

/// Lengths on a page are in PostScript points.
pub const POINTS_PER_INCH: f64 = 72.0;
