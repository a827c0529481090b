//! Encapsulated PostScript: vectors, with real text in embedded TrueType (Type 42) fonts.

use std::fmt::{self, Write};

use tiny_skia_path::Path;

use super::opaque::{self, Painted, Step};
use super::subset::{Entry, Subset};
use super::{Segment, cubic_segments, levels, tidy};
use crate::scene::Text;
use crate::text::Glyph;
use crate::{Colour, Drawing, Error, Page};

/// A font is embedded as one string, and PostScript's strings are short. So a font of many glyphs
/// is cut into several.
const LONGEST_STRING: usize = 65_534;
const GLYPHS_IN_A_FONT: usize = 48;
/// The conventions allow 255.
const COMMENT_WIDTH: usize = 200;

const PROLOG: &str = "/RdfigDict 8 dict def RdfigDict begin
/m /moveto load def /l /lineto load def /c /curveto load def /h /closepath load def
/show1 { moveto glyphshow } bind def
end";

pub(super) fn encode(drawing: &Drawing) -> Result<Vec<u8>, Error> {
    let mut subsets: Vec<Subset> = Vec::new();
    for glyph in drawing.scene.texts().flat_map(|text| &text.glyphs) {
        let suits = |subset: &Subset| {
            // A glyph is named after its character, so a second form of one needs another font.
            let has_room = subset.entries.len() < GLYPHS_IN_A_FONT
                && subset.entries.iter().all(|entry| entry.character != glyph.character);
            subset.find(glyph).is_some() || (subset.font == glyph.font && has_room)
        };
        let index = subsets.iter().position(suits).unwrap_or_else(|| {
            subsets.push(Subset::new(glyph.font));
            subsets.len() - 1
        });
        subsets[index].add(glyph);
    }
    let programs = subsets.iter().map(Subset::program).collect::<Result<Vec<_>, _>>()?;
    if programs.iter().any(|program| program.len() > LONGEST_STRING) {
        return Err(Error::drawing("a font is too large for PostScript"));
    }
    let fonts = subsets.into_iter().map(|subset| (subset.name(), subset)).collect();
    let mut file = File { text: String::new(), fonts };
    file.write(drawing, &programs).map_err(Error::drawing)?;
    Ok(file.text.into_bytes())
}

struct File {
    text: String,
    /// Each with its name.
    fonts: Vec<(String, Subset)>,
}

impl File {
    fn write(&mut self, drawing: &Drawing, programs: &[Vec<u8>]) -> fmt::Result {
        let Drawing { scene, page: Page { theme, .. }, .. } = drawing;
        let (width, height) = (tidy(scene.width), tidy(scene.height));
        self.header(drawing, width, height)?;
        writeln!(self.text, "%%BeginProlog\n{PROLOG}\n%%EndProlog\n%%BeginSetup")?;
        for ((name, subset), program) in self.fonts.iter().zip(programs) {
            write_font(&mut self.text, name, subset, program)?;
        }
        writeln!(self.text, "%%EndSetup\n%%Page: 1 1\nRdfigDict begin gsave")?;
        writeln!(self.text, "0 {height} translate 1 -1 scale 1 setlinejoin")?;
        if let Some(paper) = theme.paper() {
            writeln!(self.text, "{} 0 0 {width} {height} rectfill", paint(paper))?;
        }
        // PostScript has no translucency even on a transparent page.
        for step in opaque::steps(scene, Some(theme.background())) {
            match step {
                Step::Shape(shape) => self.shape(&shape),
                Step::Text(text, _) => self.label(text),
                Step::Clip(path) => {
                    writeln!(self.text, "gsave")?;
                    self.path(path)?;
                    writeln!(self.text, "clip newpath")
                }
                Step::EndClip => writeln!(self.text, "grestore"),
            }?;
        }
        writeln!(self.text, "grestore end showpage\n%%Trailer\n%%EOF")
    }

    fn header(&mut self, drawing: &Drawing, width: f32, height: f32) -> fmt::Result {
        let out = &mut self.text;
        writeln!(out, "%!PS-Adobe-3.0 EPSF-3.0\n%%Creator: rdfig")?;
        writeln!(out, "%%BoundingBox: 0 0 {} {}", width.ceil(), height.ceil())?;
        writeln!(out, "%%HiResBoundingBox: 0 0 {width} {height}")?;
        writeln!(out, "%%Title: ({})", pieces(&drawing.title).first().map_or("", String::as_str))?;
        writeln!(out, "%%LanguageLevel: 2\n%%Pages: 1\n%%DocumentData: Clean7Bit")?;
        for (index, (name, _)) in self.fonts.iter().enumerate() {
            let key = if index == 0 { "DocumentSuppliedResources:" } else { "+" };
            writeln!(out, "%%{key} font {name}")?;
        }
        writeln!(out, "%%EndComments")?;
        pieces(&drawing.description).iter().try_for_each(|line| writeln!(out, "% {line}"))
    }

    fn path(&mut self, path: &Path) -> fmt::Result {
        cubic_segments(path).try_for_each(|segment| match segment {
            Segment::Move([x, y]) => writeln!(self.text, "{x} {y} m"),
            Segment::Line([x, y]) => writeln!(self.text, "{x} {y} l"),
            Segment::Curve([[x1, y1], [x2, y2], [x, y]]) => {
                writeln!(self.text, "{x1} {y1} {x2} {y2} {x} {y} c")
            }
            Segment::Close => writeln!(self.text, "h"),
        })
    }

    fn shape(&mut self, shape: &Painted) -> fmt::Result {
        self.path(shape.path)?;
        match (shape.fill, &shape.stroke) {
            (Some(fill), Some(_)) => writeln!(self.text, "gsave {} fill grestore", paint(fill)),
            (Some(fill), None) => writeln!(self.text, "{} fill", paint(fill)),
            (None, _) => Ok(()),
        }?;
        let Some(pen) = &shape.stroke else { return Ok(()) };
        let dashes: Vec<String> = pen.dashes.iter().map(|&dash| tidy(dash).to_string()).collect();
        let (colour, width) = (paint(pen.colour), tidy(pen.width));
        writeln!(self.text, "{colour} {width} setlinewidth [{}] 0 setdash stroke", dashes.join(" "))
    }

    fn label(&mut self, text: &Text) -> fmt::Result {
        let t = text.transform;
        let [a, b, c, d, x, y] = [t.sx, t.ky, -t.kx, -t.sy, t.tx, t.ty].map(tidy);
        writeln!(self.text, "gsave {}\n[{a} {b} {c} {d} {x} {y}] concat", paint(text.colour))?;
        let mut selected = None;
        for glyph @ &Glyph { x, y, size, .. } in &text.glyphs {
            let mut fonts = self.fonts.iter();
            let (name, entry) = fonts
                .find_map(|(name, subset)| Some((name, &subset.entries[subset.find(glyph)?])))
                .ok_or(fmt::Error)?;
            if selected.replace((name, size)) != Some((name, size)) {
                writeln!(self.text, "/{name} {} selectfont", tidy(size))?;
            }
            writeln!(self.text, "/{} {} {} show1", glyph_name(entry), tidy(x), tidy(-y))?;
        }
        writeln!(self.text, "grestore")
    }
}

/// Greys are written as greys, so that a press prints them with black ink alone.
fn paint(colour: Colour) -> String {
    match levels(colour) {
        [red, green, blue] if red == green && green == blue => format!("{red} setgray"),
        [red, green, blue] => format!("{red} {green} {blue} setrgbcolor"),
    }
}

/// A converter reads the character from the name.
fn glyph_name(entry: &Entry) -> String {
    match u32::from(entry.character) {
        code @ ..=0xffff => format!("uni{code:04X}"),
        code => format!("u{code:X}"),
    }
}

fn write_font(out: &mut String, name: &str, subset: &Subset, program: &[u8]) -> fmt::Result {
    let ink = subset.font.face().global_bounding_box();
    let [x0, y0, x1, y1] = [ink.x_min, ink.y_min, ink.x_max, ink.y_max].map(|n| f32::from(n) / 1e3);
    writeln!(out, "%%BeginResource: font {name}\n10 dict begin\n/FontName /{name} def")?;
    writeln!(out, "/FontType 42 def /PaintType 0 def /FontMatrix [1 0 0 1 0 0] def")?;
    writeln!(out, "/FontBBox [{x0} {y0} {x1} {y1}] def /Encoding StandardEncoding def")?;
    writeln!(out, "/CharStrings <<\n/.notdef 0")?;
    for entry in &subset.entries {
        writeln!(out, "/{} {}", glyph_name(entry), entry.index)?;
    }
    writeln!(out, ">> def\n/sfnts [<")?;
    for line in program.chunks(36) {
        line.iter().try_for_each(|byte| write!(out, "{byte:02x}"))?;
        out.push('\n');
    }
    // The format asks for one byte of padding.
    writeln!(out, "00>] def\nFontName currentdict end definefont pop\n%%EndResource")
}

/// Text escaped as in a PostScript string, in pieces that each fit a comment's line.
fn pieces(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for byte in text.bytes() {
        let escaped = match byte {
            b'(' | b')' | b'\\' => format!("\\{}", char::from(byte)),
            b' '..=b'~' => char::from(byte).to_string(),
            _ => format!("\\{byte:03o}"),
        };
        match lines.last_mut().filter(|line| line.len() < COMMENT_WIDTH) {
            Some(line) => *line += &escaped,
            None => lines.push(escaped),
        }
    }
    lines
}
