//! TeX's boxes: ink, with a size that need not be the ink's.

use tiny_skia_path::{Path, Transform};
use ttf_parser::GlyphId;

use crate::geometry::{InText, Point, Rect, Size};
use crate::path::polyline;
use crate::text::fonts::{Font, UNITS_PER_EM};
use crate::text::run::Glyph;

/// Lengths are in ems of the size at which it was set.
#[derive(Debug, Clone, Default)]
pub(super) struct MathBox {
    pub(super) glyphs: Vec<Glyph>,
    pub(super) rules: Vec<Path>,
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) depth: f64,
    /// The italic correction: the part of the width under which a subscript is tucked.
    pub(super) italic: f64,
    /// If it is one character, perhaps with accents: the x at which an accent sits.
    pub(super) accent_at: Option<f64>,
}

/// In ems.
pub(super) fn ems(value: ttf_parser::math::MathValue) -> f64 {
    f64::from(value.value) / UNITS_PER_EM
}

impl MathBox {
    pub(super) fn empty(width: f64, height: f64, depth: f64) -> Self {
        Self { width, height, depth, ..Self::default() }
    }

    /// One glyph with its italic correction. `character` is what a reader copies.
    pub(super) fn glyph((font, id): (Font, GlyphId), character: char) -> Self {
        let (ink, advance) = (font.ink(id), font.advance(id));
        let table = font.face().tables().math.and_then(|math| math.glyph_info);
        // KaTeX's fonts have no such table, but ratex knows the same measures of them.
        let katex = ratex_font::FontId::parse(font.name())
            .and_then(|font| ratex_font::get_char_metrics(font, character.into()));
        let (italic, accent_at) = match (table, katex) {
            (Some(table), _) => (
                table.italic_corrections.and_then(|all| all.get(id)).map_or(0.0, ems),
                table.top_accent_attachments.and_then(|all| all.get(id)).map(ems),
            ),
            (_, Some(own)) => (own.italic, Some((advance + own.italic) / 2.0 + own.skew)),
            _ => ((ink.x1 - advance).max(0.0), None),
        };
        Self {
            glyphs: vec![Glyph { font, id, character, x: 0.0, y: 0.0, size: 1.0 }],
            italic,
            accent_at: Some(accent_at.unwrap_or(ink.centre().x)),
            ..Self::empty(advance + italic, ink.y1, -ink.y0)
        }
    }

    pub(super) fn scaled(&self, by: f64) -> Self {
        let glyph = |g: &Glyph| Glyph { x: g.x * by, y: g.y * by, size: g.size * by, ..*g };
        let scale = Transform::from_scale(by as f32, by as f32);
        Self {
            glyphs: self.glyphs.iter().map(glyph).collect(),
            rules: self.rules.iter().filter_map(|rule| rule.clone().transform(scale)).collect(),
            italic: self.italic * by,
            accent_at: self.accent_at.map(|x| x * by),
            ..Self::empty(self.width * by, self.height * by, self.depth * by)
        }
    }

    /// The same box, with its middle at the height of `axis`.
    pub(super) fn centred(&self, axis: f64) -> Self {
        let mut centred = Self { italic: self.italic, ..Self::default() };
        centred.place(self, 0.0, axis - (self.height - self.depth) / 2.0);
        centred
    }

    /// Copies the ink of `other`, with its origin at `x` and `rise` above the baseline.
    pub(super) fn add_ink(&mut self, other: &Self, x: f64, rise: f64) {
        self.glyphs.extend(other.glyphs.iter().map(|g| Glyph { x: g.x + x, y: g.y - rise, ..*g }));
        let shift = Transform::from_translate(x as f32, -rise as f32);
        self.rules.extend(other.rules.iter().filter_map(|rule| rule.clone().transform(shift)));
    }

    /// Likewise, and grows to hold it.
    pub(super) fn place(&mut self, other: &Self, x: f64, rise: f64) {
        self.add_ink(other, x, rise);
        self.width = self.width.max(x + other.width);
        self.height = self.height.max(other.height + rise);
        self.depth = self.depth.max(other.depth - rise);
    }

    /// Places `other` at its right end. A negative width takes room back.
    pub(super) fn append(&mut self, other: &Self) {
        let x = self.width;
        self.place(other, x, 0.0);
        self.width = x + other.width;
    }

    /// Fills a rectangle, given by its top left corner with y down.
    pub(super) fn add_rule(&mut self, (x, y): (f64, f64), (width, height): (f64, f64)) {
        let rule = Rect::<InText>::at(Point::new(x, y), Size::new(width, height));
        self.rules.extend(polyline(&rule.corners(), true));
    }

    /// A level bar from x = 0 that stands on the baseline.
    pub(super) fn bar(width: f64, thickness: f64) -> Self {
        let mut bar = Self::empty(width, thickness, 0.0);
        bar.add_rule((0.0, -thickness), (width, thickness));
        bar
    }
}
