//! PNG files. tiny-skia paints the scene, and the `png` crate encodes it.

mod raster;

use std::io::{Cursor, Write};

use png::{ColorType, DeflateCompression, EncodingError, Filter, PixelDimensions, Unit};

use crate::{Drawing, Error, POINTS_PER_INCH};

const INCHES_PER_METRE: f64 = 1.0 / 0.0254;
const CHUNK_BYTES: usize = 1 << 16;

pub(super) fn encode(drawing: &Drawing, dpi: u32) -> Result<Vec<u8>, Error> {
    let zoom = f64::from(dpi) / POINTS_PER_INCH;
    let [width, height] =
        [drawing.scene.width, drawing.scene.height].map(|side| (side * zoom).round());
    if !(1.0..=Drawing::MAX_PIXELS).contains(&(width * height)) {
        return Err(Error::drawing(format!(
            "a PNG of {width} by {height} pixels is past the limit of {:e}; change `dpi`",
            Drawing::MAX_PIXELS
        )));
    }
    write(drawing, dpi, (width as u32, height as u32)).map_err(Error::drawing)
}

fn write(
    drawing: &Drawing,
    dpi: u32,
    (width, height): (u32, u32),
) -> Result<Vec<u8>, EncodingError> {
    let (mut file, paper) = (Vec::new(), drawing.page.theme.paper());
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(if paper.is_some() { ColorType::Rgb } else { ColorType::Rgba });
    // A chart is long runs of one colour. Filters only enlarge its file, and higher levels gain little.
    encoder.set_deflate_compression(DeflateCompression::Level(2));
    encoder.set_filter(Filter::NoFilter);
    let density = (f64::from(dpi) * INCHES_PER_METRE).round() as u32;
    encoder.set_pixel_dims(Some(PixelDimensions {
        xppu: density,
        yppu: density,
        unit: Unit::Meter,
    }));
    encoder.add_itxt_chunk("Title".into(), drawing.title.clone())?;
    encoder.add_itxt_chunk("Description".into(), drawing.description.clone())?;

    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(CHUNK_BYTES)?;
    let mut rgb = vec![[0; 3]; width as usize];
    let zoom = dpi as f32 / POINTS_PER_INCH as f32;
    raster::rows(&drawing.scene, paper, zoom, (width, height), |row| {
        if paper.is_some() {
            for (levels, pixel) in rgb.iter_mut().zip(row) {
                *levels = [pixel.red(), pixel.green(), pixel.blue()];
            }
            stream.write_all(rgb.as_flattened())
        } else {
            let pixels = row.iter().map(|pixel| pixel.demultiply());
            let rgba =
                pixels.map(|pixel| [pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()]);
            stream.write_all(rgba.collect::<Vec<_>>().as_flattened())
        }
    })?;
    stream.finish()?;
    writer.finish()?;
    Ok(file)
}

/// What a file says besides its pixels.
#[derive(PartialEq)]
pub(super) struct Facts {
    size: (u32, u32),
    colours: ColorType,
    density: Option<u32>,
    texts: Vec<png::text_metadata::ITXtChunk>,
}

/// A file's facts and the levels of its pixels. None if it is damaged or too large.
pub(super) fn decode(file: &[u8]) -> Option<(Facts, Vec<u8>)> {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().ok()?;
    let bytes =
        reader.output_buffer_size().filter(|&bytes| bytes as f64 <= 4.0 * Drawing::MAX_PIXELS)?;
    let mut levels = vec![0; bytes];
    reader.next_frame(&mut levels).ok()?;
    reader.finish().ok()?;
    let info = reader.info();
    let facts = Facts {
        size: info.size(),
        colours: info.color_type,
        density: info.pixel_dims.map(|density| density.xppu),
        texts: info.utf8_text.clone(),
    };
    Some((facts, levels))
}
