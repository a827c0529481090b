//! The files that a drawing becomes.

mod compare;
mod csv;
mod pdf;
mod pdf_fonts;
mod png;
mod svg;

pub(crate) use compare::agree;

use crate::{Drawing, Error};

/// A kind of file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Vectors, with glyphs as outlines.
    Svg,
    /// Pixels, with their dpi.
    Png,
    /// Vectors, with real text in embedded fonts.
    Pdf,
    /// The points behind the drawing.
    Csv,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Svg, Self::Png, Self::Pdf, Self::Csv];
    /// The extension of each.
    pub const NAMES: &[&str] = &["svg", "png", "pdf", "csv"];

    /// The format with this extension, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.extension().eq_ignore_ascii_case(name))
    }

    /// Its file extension, without the dot.
    pub fn extension(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

pub(crate) fn encode(drawing: &Drawing, format: Format, dpi: u32) -> Result<Vec<u8>, Error> {
    match format {
        Format::Svg => Ok(svg::Svg(drawing).to_string().into_bytes()),
        Format::Png => png::encode(drawing, dpi),
        Format::Pdf => pdf::encode(drawing),
        Format::Csv => Ok(csv::encode(&drawing.chart).into_bytes()),
    }
}

/// A length to a thousandth of its unit, which no zoom can tell from the exact one.
fn tidy(length: impl Into<f64>) -> f32 {
    ((length.into() * 1000.0).round() / 1000.0) as f32 + 0.0
}
