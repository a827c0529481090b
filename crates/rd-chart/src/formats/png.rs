use std::io::Write;

use tiny_skia::{FillRule, LineJoin, Paint, Pixmap, StrokeDash, Transform};

use crate::POINTS_PER_INCH;
use crate::scene::{Colour, Item, Scene};
use crate::{Drawing, Error};

const INCHES_PER_METRE: f64 = 1.0 / 0.0254;

pub(super) fn encode(drawing: &Drawing, dpi: u32) -> Result<Vec<u8>, Error> {
    let pixmap = rasterise(&drawing.scene, drawing.page.theme.paper(), dpi)?;
    compress(&pixmap, drawing, dpi).map_err(Error::drawing)
}

fn paint(Colour { rgb: [red, green, blue], opacity }: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (opacity * 255.0).round() as u8);
    paint
}

fn rasterise(scene: &Scene, paper: Option<Colour>, dpi: u32) -> Result<Pixmap, Error> {
    let zoom = f64::from(dpi) / POINTS_PER_INCH;
    let (width, height) = ((scene.width * zoom).round(), (scene.height * zoom).round());
    let size = tiny_skia::IntSize::from_wh(width as u32, height as u32)
        .filter(|_| width * height <= Drawing::MAX_PIXELS);
    let pixel = paper.map_or([0; 4], |Colour { rgb: [r, g, b], .. }| [r, g, b, u8::MAX]);
    let blank =
        size.and_then(|size| Pixmap::from_vec(pixel.repeat((width * height) as usize), size));
    let mut pixmap = blank.ok_or_else(|| {
        Error::drawing(format!(
            "a PNG of {width} by {height} pixels is past the limit of {:e}; change `dpi`",
            Drawing::MAX_PIXELS
        ))
    })?;
    let page = Transform::from_scale(zoom as f32, zoom as f32);
    for item in &scene.items {
        match item {
            Item::Shape(shape) => {
                if let Some(fill) = shape.fill {
                    pixmap.fill_path(&shape.path, &paint(fill), FillRule::Winding, page, None);
                }
                if let Some(stroke) = &shape.stroke {
                    let dash = StrokeDash::new(
                        stroke.dashes.iter().map(|&length| length as f32).collect(),
                        0.0,
                    );
                    let pen = tiny_skia::Stroke {
                        width: stroke.width as f32,
                        line_join: LineJoin::Round,
                        dash,
                        ..Default::default()
                    };
                    pixmap.stroke_path(&shape.path, &paint(stroke.colour), &pen, page, None);
                }
            }
            Item::Text(text) => {
                for (glyph, outline) in text
                    .glyphs
                    .iter()
                    .filter_map(|glyph| Some((glyph, glyph.font.outline(glyph.id)?)))
                {
                    let transform = page.pre_concat(text.transform).pre_concat(glyph.transform());
                    pixmap.fill_path(
                        &outline,
                        &paint(text.colour),
                        FillRule::Winding,
                        transform,
                        None,
                    );
                }
            }
        }
    }
    Ok(pixmap)
}

fn compress(pixmap: &Pixmap, drawing: &Drawing, dpi: u32) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    let is_opaque = drawing.page.theme.paper().is_some();
    encoder.set_color(if is_opaque { png::ColorType::Rgb } else { png::ColorType::Rgba });
    encoder.set_filter(png::Filter::Up);
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    let density = (f64::from(dpi) * INCHES_PER_METRE).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: density,
        yppu: density,
        unit: png::Unit::Meter,
    }));
    encoder.add_itxt_chunk("Title".into(), drawing.title.clone())?;
    encoder.add_itxt_chunk("Description".into(), drawing.description.clone())?;
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(1 << 16)?;
    let mut row = Vec::new();
    for pixels in pixmap.pixels().chunks(pixmap.width() as usize) {
        if is_opaque {
            row.resize(3 * pixels.len(), 0);
            for (rgb, pixel) in row.as_chunks_mut().0.iter_mut().zip(pixels) {
                *rgb = [pixel.red(), pixel.green(), pixel.blue()];
            }
        } else {
            let straight = pixels.iter().map(|pixel| pixel.demultiply());
            row.clear();
            row.extend(straight.flat_map(|p| [p.red(), p.green(), p.blue(), p.alpha()]));
        }
        stream.write_all(&row)?;
    }
    stream.finish()?;
    writer.finish()?;
    Ok(bytes)
}
