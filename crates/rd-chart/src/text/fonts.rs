//! The fonts that are compiled in. `fonts/README.md` gives their origin and licence.

use std::sync::OnceLock;

use tiny_skia_path::{Path, PathBuilder};
use ttf_parser::gpos::{PairAdjustment, PositioningSubtable};
use ttf_parser::gsub::SubstitutionSubtable;
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use crate::geometry::{InText, Rect};

/// The same for every font here, and the unit of a PDF font.
pub(super) const UNITS_PER_EM: f64 = 1000.0;

macro_rules! files {
    ($($ours:literal)*; $($katex:literal)*) => {
        [
            $(($ours, include_bytes!(concat!("../../fonts/", $ours, ".ttf"))),)*
            $(($katex, include_bytes!(concat!("../../fonts/KaTeX_", $katex, ".ttf"))),)*
        ]
    };
}

const COUNT: usize = 25;

/// KaTeX's fonts go by the names that ratex uses.
static FILES: [(&str, &[u8]); COUNT] = files!(
    "Text-Roman" "Modern-Math"
    "Serif-Roman" "Serif-Italic" "Serif-Bold" "Serif-Math"
    "Sans-Roman" "Sans-Italic" "Sans-Bold" "Sans-Math";
    "Main-Regular" "Main-Italic" "Main-Bold" "Math-Italic" "AMS-Regular"
    "Caligraphic-Regular" "Fraktur-Regular" "Script-Regular" "Typewriter-Regular"
    "SansSerif-Regular" "SansSerif-Italic"
    "Size1-Regular" "Size2-Regular" "Size3-Regular" "Size4-Regular"
);

/// One font file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Font(usize);

/// The fonts of one typeface.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Family {
    pub(super) roman: Font,
    pub(super) italic: Font,
    pub(super) bold: Font,
    pub(super) sans: Font,
    pub(super) sans_italic: Font,
    /// The font with the OpenType MATH table.
    pub(super) math: Font,
    /// The capitals of `\mathcal` and `\mathbb`, if those of `math` are not the ones LaTeX draws.
    pub(super) calligraphic: Option<Font>,
    pub(super) blackboard: Option<Font>,
}

impl Family {
    pub(super) const MODERN: Self = Self {
        roman: Font::bundled("Text-Roman"),
        italic: Font::bundled("Main-Italic"),
        bold: Font::bundled("Main-Bold"),
        sans: Font::bundled("SansSerif-Regular"),
        sans_italic: Font::bundled("SansSerif-Italic"),
        math: Font::bundled("Modern-Math"),
        calligraphic: Some(Font::bundled("Caligraphic-Regular")),
        blackboard: Some(Font::AMS),
    };
    pub(super) const SERIF: Self = Self {
        roman: Font::bundled("Serif-Roman"),
        italic: Font::bundled("Serif-Italic"),
        bold: Font::bundled("Serif-Bold"),
        math: Font::bundled("Serif-Math"),
        // The AMS drew its blackboard capitals after Times.
        blackboard: Some(Font::AMS),
        ..Self::SANS
    };
    pub(super) const SANS: Self = Self {
        roman: Font::bundled("Sans-Roman"),
        italic: Font::bundled("Sans-Italic"),
        bold: Font::bundled("Sans-Bold"),
        sans: Font::bundled("Sans-Roman"),
        sans_italic: Font::bundled("Sans-Italic"),
        math: Font::bundled("Sans-Math"),
        calligraphic: None,
        blackboard: None,
    };

    /// The glyph of a character in text, from this family or else from any other font.
    pub(super) fn upright(self, character: char) -> Option<(Font, GlyphId)> {
        Font::first_with([self.roman, self.math], character).or_else(|| Font::fallback(character))
    }

    /// The fonts in which to look for a mathematical sign, in order.
    pub(super) fn maths(self) -> [Font; 3] {
        [self.math, Self::SERIF.math, Self::MODERN.math]
    }
}

impl Font {
    const AMS: Self = Self::bundled("AMS-Regular");
    /// Every family ends its search in these, so all can draw the same characters.
    const FALLBACKS: [Self; 9] = [
        Family::SERIF.roman,
        Family::SERIF.math,
        Family::MODERN.roman,
        Family::MODERN.math,
        Self::bundled("Main-Regular"),
        Self::bundled("Math-Italic"),
        Self::AMS,
        Family::SANS.roman,
        Family::SANS.math,
    ];

    /// For constants, where a wrong name stops the build.
    pub(super) const fn bundled(name: &str) -> Self {
        Self::named(name).expect("the font is listed in FILES")
    }

    pub(super) const fn named(name: &str) -> Option<Self> {
        let mut index = 0;
        while index < COUNT {
            if FILES[index].0.eq_ignore_ascii_case(name) {
                return Some(Self(index));
            }
            index += 1;
        }
        None
    }

    /// The glyph of a character that a family lacks.
    pub(super) fn fallback(character: char) -> Option<(Self, GlyphId)> {
        Self::first_with(Self::FALLBACKS, character)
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
        let (Some(left), Some(right)) = (self.glyph(left), self.glyph(right)) else { return 0.0 };
        let lookups = self.face().tables().gpos.into_iter().flat_map(|table| table.lookups);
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

    /// The sturdier form of a glyph for a script (level 1) or a script's script (level 2).
    pub(super) fn script_form(self, glyph: GlyphId, level: usize) -> Option<GlyphId> {
        let index = level.checked_sub(1)? as u16;
        // Only a font of mathematics is searched, and `build.py` leaves it no other substitutions.
        let tables = self.face().tables();
        let lookups = tables.math.and(tables.gsub)?.lookups.into_iter();
        lookups.flat_map(|lookup| lookup.subtables.into_iter()).find_map(|table| match table {
            SubstitutionSubtable::Alternate(table) => {
                table.alternate_sets.get(table.coverage.get(glyph)?)?.alternates.get(index)
            }
            _ => None,
        })
    }

    /// In the units of the font, y up. A space has none.
    pub(crate) fn outline(self, glyph: GlyphId) -> Option<Path> {
        let mut pen = Pen(PathBuilder::new());
        self.face().outline_glyph(glyph, &mut pen)?;
        pen.0.finish()
    }
}

/// The error for a character that has no glyph, as a sentence whose subject is the label.
pub(super) fn missing(character: char) -> String {
    let shown = if character.is_control() { String::new() } else { format!("`{character}` ") };
    format!(
        "has the character {shown}(U+{:04X}), which no bundled font can draw",
        u32::from(character)
    )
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
    fn every_family_kerns_its_words() {
        for family in [Family::MODERN, Family::SERIF, Family::SANS] {
            assert!(family.roman.kerning('T', 'o') < -0.03, "{}", family.roman.name());
        }
    }
}
