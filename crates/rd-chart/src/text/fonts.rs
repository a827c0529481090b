//! The fonts that are compiled in. `fonts/README.md` gives their origin and licence.

use std::sync::OnceLock;

use tiny_skia_path::{Path, PathBuilder};
use ttf_parser::gpos::{PairAdjustment, PositioningSubtable};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use crate::geometry::{InText, Rect};

/// The same for every font here, and the unit of a PDF font.
pub(super) const UNITS_PER_EM: f64 = 1000.0;

macro_rules! files {
    ($($katex:literal)*; $($ours:literal)*) => {
        [
            ("Text-Roman", include_bytes!("../../fonts/Text-Roman.ttf")),
            $(($katex, include_bytes!(concat!("../../fonts/KaTeX_", $katex, ".ttf"))),)*
            $(($ours, include_bytes!(concat!("../../fonts/", $ours, ".ttf"))),)*
        ]
    };
}

const COUNT: usize = 29;

/// KaTeX's go by the names that ratex uses.
static FILES: [(&str, &[u8]); COUNT] = files!(
    "Main-Regular" "Math-Italic" "AMS-Regular" "Main-Bold" "Main-BoldItalic" "Main-Italic"
    "Math-BoldItalic" "Caligraphic-Regular" "Caligraphic-Bold" "Fraktur-Regular" "Fraktur-Bold"
    "SansSerif-Regular" "SansSerif-Bold" "SansSerif-Italic" "Script-Regular" "Typewriter-Regular"
    "Size1-Regular" "Size2-Regular" "Size3-Regular" "Size4-Regular";
    "Serif-Roman" "Serif-Italic" "Serif-Bold" "Serif-Math"
    "Sans-Roman" "Sans-Italic" "Sans-Bold" "Sans-Math"
);

/// One font file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Font(usize);

/// The files of a typeface whose mathematics has an OpenType MATH table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Family {
    pub(super) roman: Font,
    pub(super) italic: Font,
    pub(super) bold: Font,
    pub(super) math: Font,
}

impl Family {
    pub(super) const SERIF: Self = Self::starting_at(21);
    pub(super) const SANS: Self = Self::starting_at(25);

    const fn starting_at(first: usize) -> Self {
        let (roman, italic) = (Font(first), Font(first + 1));
        Self { roman, italic, bold: Font(first + 2), math: Font(first + 3) }
    }

    /// The glyph of a character in text: its own, or else the nearest in style.
    pub(super) fn upright(self, character: char) -> Option<(Font, GlyphId)> {
        Font::first_with([self.roman, self.math, Self::SERIF.roman, Self::SERIF.math], character)
            .or_else(|| Font::for_text(character))
    }
}

impl Font {
    /// Computer Modern with accents, Greek and Cyrillic.
    const WIDE_RANGING: Self = Self(0);
    /// Has little beyond ASCII, but the same weight as Computer Modern's mathematics.
    const MAIN: Self = Self(1);

    /// One Computer Modern font for all the words of a label, so that they match each other.
    pub(super) fn for_words(text: &str) -> Self {
        let lacks = |character| {
            Self::MAIN.glyph(character).is_none() && Self::WIDE_RANGING.glyph(character).is_some()
        };
        if text.chars().any(lacks) { Self::WIDE_RANGING } else { Self::MAIN }
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        FILES.iter().position(|file| file.0 == name).map(Self)
    }

    /// The glyph of Computer Modern's text font, or else of one of its fonts of symbols.
    pub(super) fn for_text(character: char) -> Option<(Self, GlyphId)> {
        Self::first_with((0..4).map(Self), character)
    }

    pub(super) fn first_with(
        fonts: impl IntoIterator<Item = Self>,
        character: char,
    ) -> Option<(Self, GlyphId)> {
        fonts.into_iter().find_map(|font| Some((font, font.glyph(character)?)))
    }

    pub(crate) fn name(self) -> &'static str {
        FILES[self.0].0
    }

    pub(crate) fn bytes(self) -> &'static [u8] {
        FILES[self.0].1
    }

    pub(crate) fn face(self) -> &'static Face<'static> {
        static FACES: [OnceLock<Face>; COUNT] = [const { OnceLock::new() }; COUNT];
        FACES[self.0].get_or_init(|| Face::parse(self.bytes(), 0).expect("a bundled font parses"))
    }

    pub(super) fn glyph(self, character: char) -> Option<GlyphId> {
        self.face().glyph_index(character).filter(|id| id.0 != 0 && !character.is_control())
    }

    /// In ems.
    pub(crate) fn advance(self, glyph: GlyphId) -> f64 {
        f64::from(self.face().glyph_hor_advance(glyph).unwrap_or(0)) / UNITS_PER_EM
    }

    /// The box of the glyph's ink, in ems, y up.
    pub(super) fn ink(self, glyph: GlyphId) -> Rect<InText> {
        // The box that the font states, which spares tracing the outline.
        let sides = (self.face().tables().glyf)
            .and_then(|outlines| outlines.bbox(glyph))
            .map_or([0; 4], |b| [b.x_min, b.y_min, b.x_max, b.y_max]);
        let [x0, y0, x1, y1] = sides.map(|units| f64::from(units) / UNITS_PER_EM);
        Rect::new(x0, y0, x1, y1)
    }

    pub(crate) fn has_ink(self, glyph: GlyphId) -> bool {
        self.ink(glyph).width() > 0.0
    }

    /// The change in spacing between two letters, in ems.
    pub(super) fn kerning(self, left: char, right: char) -> f64 {
        // KaTeX's fonts have no pairs, so they borrow those of the other Computer Modern.
        let font = if self < Family::SERIF.roman { Self::WIDE_RANGING } else { self };
        let (Some(left), Some(right)) = (font.glyph(left), font.glyph(right)) else { return 0.0 };
        let lookups = font.face().tables().gpos.into_iter().flat_map(|table| table.lookups);
        let mut tables =
            lookups.flat_map(|lookup| lookup.subtables.into_iter::<PositioningSubtable>());
        let pair = tables.find_map(|table| match table {
            PositioningSubtable::Pair(PairAdjustment::Format1 { coverage, sets }) => {
                sets.get(coverage.get(left)?)?.get(right)
            }
            PositioningSubtable::Pair(PairAdjustment::Format2 { coverage, classes, matrix }) => {
                coverage.get(left)?;
                let pair = matrix.get((classes.0.get(left), classes.1.get(right)));
                pair.filter(|(first, _)| first.x_advance != 0)
            }
            _ => None,
        });
        pair.map_or(0.0, |(first, _)| f64::from(first.x_advance) / UNITS_PER_EM)
    }

    /// In the units of the font, y up. A space has none.
    pub(crate) fn outline(self, glyph: GlyphId) -> Option<Path> {
        let mut pen = Pen(PathBuilder::new());
        self.face().outline_glyph(glyph, &mut pen)?;
        pen.0.finish()
    }
}

struct Pen(PathBuilder);

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_font_parses_with_the_same_units() {
        for font in (0..FILES.len()).map(Font) {
            assert_eq!(f64::from(font.face().units_per_em()), UNITS_PER_EM, "{}", font.name());
        }
    }

    #[test]
    fn every_glyph_states_its_true_box() {
        for font in (0..FILES.len()).map(Font) {
            for glyph in (1..font.face().number_of_glyphs()).map(GlyphId) {
                let Some(traced) = font.face().glyph_bounding_box(glyph) else { continue };
                let (ink, sides) =
                    (font.ink(glyph), [traced.x_min, traced.y_min, traced.x_max, traced.y_max]);
                for (stated, traced) in [ink.x0, ink.y0, ink.x1, ink.y1].into_iter().zip(sides) {
                    let error = stated - f64::from(traced) / UNITS_PER_EM;
                    assert!(error.abs() < 0.0025, "{} {glyph:?}: {error}", font.name());
                }
            }
        }
    }

    #[test]
    fn a_family_has_its_own_files_and_kerning() {
        for (family, name) in [(Family::SERIF, "Serif"), (Family::SANS, "Sans")] {
            let Family { roman, italic, bold, math } = family;
            assert_eq!(
                [roman, italic, bold, math].map(Font::name),
                ["Roman", "Italic", "Bold", "Math"].map(|face| format!("{name}-{face}"))
            );
            assert!(roman.kerning('T', 'o') < -0.03, "{name}");
        }
    }
}
