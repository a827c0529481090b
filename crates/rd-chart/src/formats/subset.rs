//! The glyphs of one font that a page uses.

use subsetter::GlyphRemapper;
use ttf_parser::GlyphId;

use crate::Error;
use crate::text::{Font, Glyph};

pub(super) struct Subset {
    pub(super) font: Font,
    /// One glyph can stand for several characters: `=` is also the text of a struck-out `≠`.
    pub(super) entries: Vec<Entry>,
    remapper: GlyphRemapper,
}

#[derive(PartialEq)]
pub(super) struct Entry {
    pub(super) glyph: GlyphId,
    /// The glyph's index in the subset.
    pub(super) index: u16,
    pub(super) character: char,
}

impl Subset {
    pub(super) fn new(font: Font) -> Self {
        Self { font, entries: Vec::new(), remapper: GlyphRemapper::new() }
    }

    /// The glyph's place among the entries, if it has one.
    pub(super) fn find(&self, glyph: &Glyph) -> Option<usize> {
        let is_it = |entry: &Entry| (entry.glyph, entry.character) == (glyph.id, glyph.character);
        self.entries.iter().position(is_it).filter(|_| glyph.font == self.font)
    }

    /// Likewise, giving it one if need be.
    pub(super) fn add(&mut self, glyph: &Glyph) -> usize {
        self.find(glyph).unwrap_or_else(|| {
            let index = self.remapper.remap(glyph.id.0);
            self.entries.push(Entry { glyph: glyph.id, index, character: glyph.character });
            self.entries.len() - 1
        })
    }

    /// A TrueType font of just these glyphs.
    pub(super) fn program(&self) -> Result<Vec<u8>, Error> {
        subsetter::subset(self.font.bytes(), 0, &self.remapper).map_err(Error::drawing)
    }

    /// It starts with six capitals that differ between subsets, lest a document merge two of them.
    pub(super) fn name(&self) -> String {
        /// The largest prime below 26⁶.
        const MODULUS: u64 = 308_915_753;
        let parts = self.entries.iter().flat_map(|e| [u64::from(e.glyph.0), e.character.into()]);
        let hash = parts.fold(1, |hash, part| (hash * 65_599 + part) % MODULUS);
        let letter = |place| char::from(b'A' + (hash / 26_u64.pow(place) % 26) as u8);
        format!("{}+Rdfig-{}", (0..6).map(letter).collect::<String>(), self.font.name())
    }
}
