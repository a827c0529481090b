//! The files that a drawing becomes.

mod compare;
mod csv;
mod deflate;
mod eps;
mod opaque;
mod pdf;
mod pdf_fonts;
mod png;
mod subset;
mod svg;
mod tex;

use tiny_skia_path::{Path, PathSegment, Point};

use crate::{Colour, Drawing, Error};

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
    /// Encapsulated PostScript: vectors, with real text in embedded fonts.
    Eps,
    /// Source for pgfplots, which takes its fonts from the document.
    Tex,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Svg, Self::Png, Self::Pdf, Self::Csv, Self::Eps, Self::Tex];
    /// Those that are written unless others are asked for.
    pub const DEFAULT: &[Self] = &[Self::Svg, Self::Png, Self::Pdf, Self::Csv];
    /// The extension of each.
    pub const NAMES: &[&str] = &["svg", "png", "pdf", "csv", "eps", "tex"];

    /// The format with this extension, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.extension().eq_ignore_ascii_case(name))
    }

    /// Its file extension, without the dot.
    pub fn extension(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

impl Drawing {
    /// The bytes of a file. They depend on nothing but the drawing; `dpi` matters only to PNG.
    ///
    /// # Errors
    /// If a PNG would have no pixels, or more than [`Self::MAX_PIXELS`].
    pub fn encode(&self, format: Format, dpi: u32) -> Result<Vec<u8>, Error> {
        match format {
            Format::Svg => Ok(svg::Svg(self).to_string().into_bytes()),
            Format::Png => png::encode(self, dpi),
            Format::Pdf => pdf::encode(self),
            Format::Tex => tex::encode(self).map(String::into_bytes),
            Format::Eps => eps::encode(self),
            Format::Csv => Ok(csv::encode(self).into_bytes()),
        }
    }

    /// Whether this format has fewer points than the others. Only pgfplots can, to fit in TeX's memory.
    pub fn is_thinned_in(&self, format: Format) -> bool {
        format == Format::Tex && tex::is_thinned(self)
    }

    /// Whether a stored file shows what `fresh`, from [`Self::encode`], shows. Only the last-digit
    /// noise of another machine is forgiven, and in the data a difference of `noise`.
    pub fn agrees(&self, format: Format, fresh: &[u8], stored: &[u8], noise: f64) -> bool {
        fresh == stored || compare::agree(format, fresh, stored, noise)
    }
}

/// A length to a thousandth of its unit, which no zoom can tell from the exact one.
fn tidy(length: impl Into<f64>) -> f32 {
    ((length.into() * 1000.0).round() / 1000.0) as f32 + 0.0
}

/// Red, green and blue, from 0 to 1.
fn levels(colour: Colour) -> [f32; 3] {
    colour.rgb.map(|level| tidy(f64::from(level) / 255.0))
}

/// A part of a path, for the formats that have no quadratic curves.
enum Segment {
    Move([f32; 2]),
    Line([f32; 2]),
    Curve([[f32; 2]; 3]),
    Close,
}

fn cubic_segments(path: &Path) -> impl Iterator<Item = Segment> {
    let at = |point: Point| [point.x, point.y].map(tidy);
    path.segments().scan(Point::zero(), move |pen, segment| {
        let (segment, end) = match segment {
            PathSegment::MoveTo(to) => (Segment::Move(at(to)), to),
            PathSegment::LineTo(to) => (Segment::Line(at(to)), to),
            PathSegment::CubicTo(first, second, to) => {
                (Segment::Curve([first, second, to].map(at)), to)
            }
            PathSegment::QuadTo(control, to) => {
                let pulled = |end: Point| {
                    Point::from_xy((end.x + 2.0 * control.x) / 3.0, (end.y + 2.0 * control.y) / 3.0)
                };
                (Segment::Curve([pulled(*pen), pulled(to), to].map(at)), to)
            }
            PathSegment::Close => (Segment::Close, *pen),
        };
        *pen = end;
        Some(segment)
    })
}
