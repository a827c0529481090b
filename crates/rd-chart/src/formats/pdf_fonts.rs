//! Embeds the glyphs that a page uses as TrueType CID fonts. Publishers reject Type 3.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Ref, Str};
use subsetter::GlyphRemapper;
use ttf_parser::GlyphId;

use super::pdf::deflate;
use super::tidy;
use crate::Error;
use crate::text::{Font, Glyph};

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

#[derive(Default)]
pub(super) struct Subsets(BTreeMap<Font, Subset>);

struct Subset {
    glyphs: GlyphRemapper,
    characters: BTreeMap<u16, char>,
}

impl Subsets {
    /// The glyph's code in the subset of its font.
    pub(super) fn code(&mut self, glyph: &Glyph) -> u16 {
        let empty = || Subset { glyphs: GlyphRemapper::new(), characters: BTreeMap::new() };
        let subset = self.0.entry(glyph.font).or_insert_with(empty);
        let code = subset.glyphs.remap(glyph.id.0);
        subset.characters.entry(code).or_insert(glyph.character);
        code
    }

    /// Returns the name and the object of each font.
    pub(super) fn embed(
        self,
        pdf: &mut Pdf,
        next: &mut Ref,
    ) -> Result<Vec<(&'static str, Ref)>, Error> {
        self.0
            .into_iter()
            .map(|(font, subset)| Ok((font.name(), subset.embed(font, pdf, next)?)))
            .collect()
    }
}

impl Subset {
    fn embed(&self, font: Font, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref, Error> {
        let [id, descendant, descriptor, file, to_unicode] = std::array::from_fn(|_| next.bump());
        let name = format!("{}+Rdfig-{}", self.tag(), font.name());
        let name = Name(name.as_bytes());
        pdf.type0_font(id)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(to_unicode);
        pdf.cid_font(descendant)
            .subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(IDENTITY)
            .font_descriptor(descriptor)
            .cid_to_gid_map_predefined(Name(b"Identity"))
            .widths()
            .consecutive(
                0,
                self.glyphs
                    .remapped_gids()
                    .map(|glyph| tidy(1000.0 * font.advance(GlyphId(glyph)))),
            );

        let face = font.face();
        let ink = face.global_bounding_box();
        pdf.font_descriptor(descriptor)
            .name(name)
            .flags(FontFlags::SYMBOLIC | FontFlags::SERIF)
            .bbox(pdf_writer::Rect::new(
                ink.x_min.into(),
                ink.y_min.into(),
                ink.x_max.into(),
                ink.y_max.into(),
            ))
            .italic_angle(face.italic_angle())
            // Computer Modern's own measures; the files' are padded for stacked accents.
            .ascent(750.0)
            .descent(-250.0)
            .cap_height(683.0)
            .stem_v(69.0)
            .font_file2(file);
        let program = subsetter::subset(font.bytes(), 0, &self.glyphs).map_err(Error::drawing)?;
        pdf.stream(file, &deflate(&program)?)
            .filter(Filter::FlateDecode)
            .pair(Name(b"Length1"), program.len() as i32);

        let mut characters = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        self.characters.iter().for_each(|(&code, &character)| characters.pair(code, character));
        pdf.cmap(to_unicode, &deflate(&characters.finish())?).filter(Filter::FlateDecode);
        Ok(id)
    }

    /// Six capitals that differ between subsets, lest a document merge two of them.
    fn tag(&self) -> String {
        let hash = self
            .glyphs
            .remapped_gids()
            .fold(1_u64, |hash, glyph| (hash * 65_599 + u64::from(glyph)) % 308_915_753);
        (0..6).map(|place| char::from(b'A' + (hash / 26_u64.pow(place) % 26) as u8)).collect()
    }
}
