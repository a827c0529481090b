use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Name, Pdf, Ref, Str, TextStr};
use tiny_skia_path::Path;

use super::deflate::deflate;
use super::opaque::{self, Painted, Step};
use super::pdf_fonts::Subsets;
use super::{Segment, cubic_segments, levels, tidy};
use crate::scene::Text;
use crate::{Colour, Drawing, Error};

pub(super) fn encode(drawing: &Drawing) -> Result<Vec<u8>, Error> {
    let scene = &drawing.scene;
    let mut fonts = Subsets::default();
    let mut opacities = Vec::new();
    let mut content = Content::new();
    content
        .transform([1.0, 0.0, 0.0, -1.0, 0.0, tidy(scene.height)])
        .set_line_join(LineJoinStyle::RoundJoin);
    if let Some(paper) = drawing.page.theme.paper() {
        set_fill(&mut content, paper);
        content.rect(0.0, 0.0, tidy(scene.width), tidy(scene.height)).fill_nonzero();
    }
    for step in opaque::steps(scene, drawing.page.theme.paper()) {
        match step {
            Step::Shape(shape) => {
                write_shape(content.save_state(), &shape, &mut opacities);
                content.restore_state();
            }
            Step::Text(text, _) => write_text(&mut content, text, &mut fonts),
            Step::Clip(path) => {
                write_path(content.save_state(), path);
                content.clip_nonzero().end_path();
            }
            Step::EndClip => {
                content.restore_state();
            }
        }
    }

    let mut pdf = Pdf::new();
    // The version of PDF/A-1, which any pdfTeX includes without a warning.
    pdf.set_version(1, 4);
    let mut next = Ref::new(1);
    let [catalog, pages, page_id, stream, info] = std::array::from_fn(|_| next.bump());
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page_id]).count(1);
    pdf.document_info(info)
        .title(TextStr(&drawing.title))
        .subject(TextStr(&drawing.description))
        .creator(TextStr("rdfig"));
    pdf.stream(stream, &deflate(&content.finish())?).filter(Filter::FlateDecode);
    let fonts = fonts.embed(&mut pdf, &mut next)?;

    let mut page = pdf.page(page_id);
    page.parent(pages).contents(stream).media_box(pdf_writer::Rect::new(
        0.0,
        0.0,
        tidy(scene.width),
        tidy(scene.height),
    ));
    let mut resources = page.resources();
    resources.fonts().pairs(fonts.iter().map(|&(name, id)| (Name(name.as_bytes()), id)));
    if !opacities.is_empty() {
        let mut states = resources.ext_g_states();
        for (index, &opacity) in opacities.iter().enumerate() {
            let name = state_name(index);
            states.insert(Name(name.as_bytes())).dict().pair(Name(b"ca"), tidy(opacity));
        }
    }
    drop(resources);
    drop(page);
    Ok(pdf.finish())
}

fn state_name(index: usize) -> String {
    format!("Opacity{index}")
}

/// Greys are written as greys, so that a press prints them with black ink alone.
fn set_fill(content: &mut Content, colour: Colour) {
    match levels(colour) {
        [red, green, blue] if red == green && green == blue => content.set_fill_gray(red),
        [red, green, blue] => content.set_fill_rgb(red, green, blue),
    };
}

fn write_shape(content: &mut Content, shape: &Painted, opacities: &mut Vec<f64>) {
    if let Some(fill) = shape.fill {
        set_fill(content, fill);
        if fill.opacity < 1.0 {
            content.set_parameters(Name(state_name(opacities.len()).as_bytes()));
            opacities.push(fill.opacity);
        }
    }
    if let Some(stroke) = &shape.stroke {
        match levels(stroke.colour) {
            [red, green, blue] if red == green && green == blue => content.set_stroke_gray(red),
            [red, green, blue] => content.set_stroke_rgb(red, green, blue),
        };
        content.set_line_width(tidy(stroke.width));
        if !stroke.dashes.is_empty() {
            content.set_dash_pattern(stroke.dashes.iter().copied().map(tidy), 0.0);
        }
    }
    write_path(content, shape.path);
    match (shape.fill, &shape.stroke) {
        (Some(_), Some(_)) => content.fill_nonzero_and_stroke(),
        (Some(_), None) => content.fill_nonzero(),
        (None, _) => content.stroke(),
    };
}

fn write_path(content: &mut Content, path: &Path) {
    for segment in cubic_segments(path) {
        match segment {
            Segment::Move([x, y]) => content.move_to(x, y),
            Segment::Line([x, y]) => content.line_to(x, y),
            Segment::Curve([[x1, y1], [x2, y2], [x, y]]) => content.cubic_to(x1, y1, x2, y2, x, y),
            Segment::Close => content.close_path(),
        };
    }
}

/// Glyphs of one font, size and baseline are shown together, so that they are found as words.
fn write_text(content: &mut Content, text: &Text, fonts: &mut Subsets) {
    set_fill(content, text.colour);
    content.begin_text();
    let em = text.transform.get_scale().0;
    for run in text.glyphs.chunk_by(|a, b| a.font == b.font && a.size == b.size && a.y == b.y) {
        let first = run[0];
        let t = text
            .transform
            .pre_translate(first.x as f32, first.y as f32)
            .pre_scale(1.0 / em, -1.0 / em);
        content.set_font(Name(first.font.name().as_bytes()), tidy(f64::from(em) * first.size));
        content.set_text_matrix([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(tidy));
        let mut shown = content.show_positioned();
        let (mut items, mut pen) = (shown.items(), first.x);
        for glyph in run {
            let adjustment = tidy(1000.0 * (pen - glyph.x) / glyph.size);
            if adjustment != 0.0 {
                items.adjust(adjustment);
            }
            items.show(Str(&fonts.code(glyph).to_be_bytes()));
            pen = glyph.x + glyph.size * glyph.font.advance(glyph.id);
        }
    }
    content.end_text();
}
