use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter, Write};

use tiny_skia_path::{Path, PathSegment};

use super::opaque::{self, Painted, Step};
use super::tidy;
use crate::scene::Text;
use crate::text::Glyph;
use crate::{Drawing, Page};

pub(super) struct Svg<'a>(pub(super) &'a Drawing);

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Drawing { title, description, scene, page: Page { theme, .. }, .. } = self.0;
        let (width, height) = (tidy(scene.width), tidy(scene.height));
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img""#
        )?;
        writeln!(
            f,
            r#" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" stroke-linejoin="round">"#
        )?;
        writeln!(
            f,
            "<title>{}</title>\n<desc>{}</desc>\n<defs>",
            Escaped(title),
            Escaped(description)
        )?;
        let mut defined = BTreeSet::new();
        for glyph in scene
            .texts()
            .flat_map(|text| &text.glyphs)
            .filter(|glyph| defined.insert((glyph.font, glyph.id)))
        {
            if let Some(outline) = glyph.font.outline(glyph.id) {
                writeln!(f, r#"<path id="{}" d="{}"/>"#, GlyphName(glyph), Outline(&outline))?;
            }
        }
        writeln!(f, "</defs>")?;
        if let Some(paper) = theme.paper() {
            writeln!(f, r#"<rect width="{width}" height="{height}" fill="{paper}"/>"#)?;
        }
        // Ids are shared by all the pictures that a web page holds inline.
        let mut checksum = flate2::Crc::new();
        checksum.update(description.as_bytes());
        let (tag, mut clips) = (checksum.sum(), 0);
        for step in opaque::steps(scene, theme.paper()) {
            match step {
                Step::Shape(shape) => write_shape(f, &shape),
                Step::Text(text, index) => write_text(f, text, index),
                Step::Clip(path) => {
                    clips += 1;
                    write_clip(f, path, &format!("clip-{tag:08x}-{clips}"))
                }
                Step::EndClip => writeln!(f, "</g>"),
            }?;
        }
        writeln!(f, "</svg>")
    }
}

/// Opens a group that shows only inside the path.
fn write_clip(f: &mut Formatter<'_>, path: &Path, id: &str) -> fmt::Result {
    writeln!(f, r#"<clipPath id="{id}"><path d="{}"/></clipPath>"#, Outline(path))?;
    writeln!(f, r#"<g clip-path="url(#{id})">"#)
}

fn write_shape(f: &mut Formatter<'_>, shape: &Painted) -> fmt::Result {
    f.write_str("<path")?;
    if let Some(id) = shape.id {
        write!(f, r#" id="{id}""#)?;
    }
    match shape.fill {
        Some(fill) if fill.opacity < 1.0 => {
            write!(f, r#" fill="{fill}" fill-opacity="{}""#, tidy(fill.opacity))
        }
        Some(fill) => write!(f, r#" fill="{fill}""#),
        None => f.write_str(r#" fill="none""#),
    }?;
    if let Some(stroke) = &shape.stroke {
        write!(f, r#" stroke="{}" stroke-width="{}""#, stroke.colour, tidy(stroke.width))?;
        if !stroke.dashes.is_empty() {
            let lengths: Vec<String> =
                stroke.dashes.iter().map(|&length| tidy(length).to_string()).collect();
            write!(f, r#" stroke-dasharray="{}""#, lengths.join(" "))?;
        }
    }
    writeln!(f, r#" d="{}"/>"#, Outline(shape.path))
}

fn write_text(f: &mut Formatter<'_>, text: &Text, index: usize) -> fmt::Result {
    let t = text.transform;
    let [a, b, c, d, x, y] = [t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(tidy);
    write!(
        f,
        r#"<g id="label-{index}" aria-label="{}" fill="{}""#,
        Escaped(&text.source),
        text.colour
    )?;
    write!(f, r#" transform="matrix({a} {b} {c} {d} {x} {y})">"#)?;
    for glyph in text.glyphs.iter().filter(|glyph| glyph.font.has_ink(glyph.id)) {
        let (scale, x, y) = (glyph.transform().sx, tidy(glyph.x), tidy(glyph.y));
        write!(
            f,
            r##"<use xlink:href="#{}" transform="matrix({scale} 0 0 -{scale} {x} {y})"/>"##,
            GlyphName(glyph)
        )?;
    }
    writeln!(f, "</g>")
}

struct GlyphName<'a>(&'a Glyph);

impl Display for GlyphName<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.0.font.name(), self.0.id.0)
    }
}

struct Outline<'a>(&'a Path);

impl Display for Outline<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for segment in self.0.segments() {
            let (command, points): (char, &[_]) = match segment {
                PathSegment::MoveTo(to) => ('M', &[to]),
                PathSegment::LineTo(to) => ('L', &[to]),
                PathSegment::QuadTo(control, to) => ('Q', &[control, to]),
                PathSegment::CubicTo(first, second, to) => ('C', &[first, second, to]),
                PathSegment::Close => ('Z', &[]),
            };
            f.write_char(command)?;
            for (index, point) in points.iter().enumerate() {
                let separator = if index > 0 { " " } else { "" };
                write!(f, "{separator}{} {}", tidy(point.x), tidy(point.y))?;
            }
        }
        Ok(())
    }
}

struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ if character.is_control() => f.write_char(' '),
            _ => f.write_char(character),
        })
    }
}
