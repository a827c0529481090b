//! Embeds the glyphs that a page uses as TrueType CID fonts. Publishers reject Type 3.

use std::collections::BTreeMap;
use std::iter::once;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Ref, Str};
use ttf_parser::GlyphId;

use super::deflate::deflate;
use super::subset::Subset;
use super::tidy;
use crate::Error;
use crate::text::{Font, Glyph};

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

#[derive(Default)]
pub(super) struct Subsets(BTreeMap<Font, Subset>);

impl Subsets {
    /// The glyph's code (its CID) in the subset of its font. Code 0 is for a missing glyph.
    pub(super) fn code(&mut self, glyph: &Glyph) -> u16 {
        1 + self.0.entry(glyph.font).or_insert_with(|| Subset::new(glyph.font)).add(glyph) as u16
    }

    /// Returns the name and the object of each font.
    pub(super) fn embed(
        self,
        pdf: &mut Pdf,
        next: &mut Ref,
    ) -> Result<Vec<(&'static str, Ref)>, Error> {
        self.0.values().map(|subset| Ok((subset.font.name(), embed(subset, pdf, next)?))).collect()
    }
}

fn embed(subset: &Subset, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref, Error> {
    let [id, descendant, descriptor, file, to_unicode, to_glyph, cid_set] =
        std::array::from_fn(|_| next.bump());
    let (font, name) = (subset.font, subset.name());
    let name = Name(name.as_bytes());
    let glyphs = once(GlyphId(0)).chain(subset.entries.iter().map(|entry| entry.glyph));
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
        .cid_to_gid_map_stream(to_glyph)
        .widths()
        .consecutive(0, glyphs.map(|glyph| tidy(1000.0 * font.advance(glyph))));

    let face = font.face();
    let ink = face.global_bounding_box();
    let mut flags = FontFlags::SYMBOLIC;
    flags.set(FontFlags::SERIF, !font.name().starts_with("Sans"));
    pdf.font_descriptor(descriptor)
        .name(name)
        .flags(flags)
        .bbox(pdf_writer::Rect::new(
            ink.x_min.into(),
            ink.y_min.into(),
            ink.x_max.into(),
            ink.y_max.into(),
        ))
        .italic_angle(face.italic_angle())
        // Computer Modern's measures, which are near enough the other typefaces'. The files' own
        // are padded for stacked accents.
        .ascent(750.0)
        .descent(-250.0)
        .cap_height(683.0)
        .stem_v(69.0)
        .font_file2(file)
        .cid_set(cid_set);
    let program = subset.program()?;
    pdf.stream(file, &deflate(&program)?)
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), program.len() as i32);

    let indices = once(0).chain(subset.entries.iter().map(|entry| entry.index));
    let indices: Vec<u8> = indices.flat_map(u16::to_be_bytes).collect();
    pdf.stream(to_glyph, &deflate(&indices)?).filter(Filter::FlateDecode);
    // PDF/A-1 asks a subset to list its codes, one bit each.
    let codes = 1 + subset.entries.len();
    let mut present = vec![0_u8; codes.div_ceil(8)];
    (0..codes).for_each(|code| present[code / 8] |= 0x80 >> (code % 8));
    pdf.stream(cid_set, &deflate(&present)?).filter(Filter::FlateDecode);

    let mut characters = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    (1_u16..).zip(&subset.entries).for_each(|(code, entry)| characters.pair(code, entry.character));
    pdf.cmap(to_unicode, &deflate(&characters.finish())?).filter(Filter::FlateDecode);
    Ok(id)
}
