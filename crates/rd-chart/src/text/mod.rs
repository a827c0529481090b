//! Typesetting: words, and TeX mathematics between dollar signs.
//!
//! Lengths are in ems, with the origin at the left end of the baseline and y down.

mod fonts;
mod label;
mod markup;
mod math;
mod run;
mod spaces;
#[cfg(test)]
mod tests;
mod typeface;

pub(crate) use fonts::Font;
pub use label::Label;
pub(crate) use markup::Piece;
pub(crate) use run::{Glyph, Run};
pub(crate) use spaces::Space;
pub use typeface::Typeface;
