//! Typeset text: glyphs at their places on one line.

use tiny_skia_path::{Path, Transform};
use ttf_parser::GlyphId;

use super::fonts::{Font, UNITS_PER_EM};
use super::markup::Piece;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Glyph {
    pub(crate) font: Font,
    pub(crate) id: GlyphId,
    /// What a reader who copies the text should get.
    pub(crate) character: char,
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) size: f64,
}

impl Glyph {
    /// From the units of its font, y up, to those of its label.
    pub(crate) fn transform(&self) -> Transform {
        let scale = (self.size / UNITS_PER_EM) as f32;
        Transform::from_row(scale, 0.0, 0.0, -scale, self.x as f32, self.y as f32)
    }

    /// Its shape, in the units of its label.
    pub(crate) fn outline(&self) -> Option<Path> {
        self.font.outline(self.id)?.transform(self.transform())
    }
}

/// Glyphs and rules on one baseline.
#[derive(Debug, Clone, Default)]
pub(crate) struct Run {
    pub(crate) source: String,
    /// The source again, with its text and its formulas told apart.
    pub(crate) pieces: Vec<Piece>,
    pub(crate) glyphs: Vec<Glyph>,
    /// Fraction bars, roots and the like, to be filled.
    pub(crate) rules: Vec<Path>,
    pub(crate) width: f64,
    pub(crate) ascent: f64,
    pub(crate) descent: f64,
}

impl Run {
    pub(super) fn append(&mut self, other: &Self) {
        let shift = self.width;
        self.source += &other.source;
        self.pieces.extend_from_slice(&other.pieces);
        self.glyphs.extend(other.glyphs.iter().map(|glyph| Glyph { x: glyph.x + shift, ..*glyph }));
        let moved =
            |rule: &Path| rule.clone().transform(Transform::from_translate(shift as f32, 0.0));
        self.rules.extend(other.rules.iter().filter_map(moved));
        self.width += other.width;
        self.ascent = self.ascent.max(other.ascent);
        self.descent = self.descent.max(other.descent);
    }

    pub(super) fn push(&mut self, glyph: Glyph) {
        let ink = glyph.font.ink(glyph.id);
        self.ascent = self.ascent.max(ink.y1 * glyph.size - glyph.y);
        self.descent = self.descent.max(glyph.y - ink.y0 * glyph.size);
        self.glyphs.push(glyph);
    }
}
