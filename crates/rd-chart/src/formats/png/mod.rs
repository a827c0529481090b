//! PNG: rows go from the rasteriser straight to the compressor, and no whole picture is held.

mod deflate;
mod raster;

use std::io::Read;

use crate::{Drawing, Error, POINTS_PER_INCH};
use deflate::Runs;
use raster::Pixel;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const INCHES_PER_METRE: f64 = 1.0 / 0.0254;
/// The colour types.
const RGB: u8 = 2;
const RGBA: u8 = 6;
/// The filter that takes each row from the one above.
const UP: u8 = 2;

pub(super) fn encode(drawing: &Drawing, dpi: u32) -> Result<Vec<u8>, Error> {
    let (scene, paper) = (&drawing.scene, drawing.page.theme.paper());
    let zoom = f64::from(dpi) / POINTS_PER_INCH;
    let (width, height) = ((scene.width * zoom).round(), (scene.height * zoom).round());
    if !(1.0..=Drawing::MAX_PIXELS).contains(&(width * height)) {
        return Err(Error::drawing(format!(
            "a PNG of {width} by {height} pixels is past the limit of {:e}; change `dpi`",
            Drawing::MAX_PIXELS
        )));
    }
    let mut runs = Runs::new(if paper.is_some() { 3 } else { 4 });
    let mut above = vec![[0; 4]; width as usize];
    raster::rows(scene, paper, zoom as f32, (width as usize, height as usize), |row| match paper {
        Some(_) => add_row(&mut runs, row, &mut above),
        None => add_row(&mut runs, &row.iter().map(straight).collect::<Vec<_>>(), &mut above),
    });

    let mut file = SIGNATURE.to_vec();
    let [width, height, density] = [width, height, (f64::from(dpi) * INCHES_PER_METRE).round()]
        .map(|n| (n as u32).to_be_bytes());
    let colours = if paper.is_some() { RGB } else { RGBA };
    // Eight bits to a level, and no interlacing.
    add_chunk(&mut file, b"IHDR", &[&width, &height, &[8, colours, 0, 0, 0]]);
    // In pixels to a metre.
    add_chunk(&mut file, b"pHYs", &[&density, &density, &[1]]);
    for (key, text) in [("Title", &drawing.title), ("Description", &drawing.description)] {
        // Not compressed, and in no stated language.
        add_chunk(&mut file, b"iTXt", &[key.as_bytes(), &[0; 5], text.as_bytes()]);
    }
    add_chunk(&mut file, b"IDAT", &[&runs.finish()]);
    add_chunk(&mut file, b"IEND", &[]);
    Ok(file)
}

/// PNG's colours are not multiplied by alpha.
fn straight(&[red, green, blue, alpha]: &Pixel) -> Pixel {
    let divisor = u16::from(alpha.max(1));
    let [red, green, blue] =
        [red, green, blue].map(|level| ((u16::from(level) * 255 + divisor / 2) / divisor) as u8);
    [red, green, blue, alpha]
}

/// Adds the difference of a row from the one above, whose place it then takes.
fn add_row(runs: &mut Runs, row: &[Pixel], above: &mut [Pixel]) {
    /// Most of a row is like the one above, and is compared this many pixels at a time.
    const STRIDE: usize = 8;
    let difference =
        |x: usize| -> Pixel { std::array::from_fn(|i| row[x][i].wrapping_sub(above[x][i])) };
    runs.byte(UP);
    if row == above {
        return runs.pixels([0; 4], row.len());
    }
    let mut start = 0;
    while start < row.len() {
        let (pixel, mut end) = (difference(start), start + 1);
        if pixel == [0; 4] {
            let [row, above] =
                [&row[end..], &above[end..]].map(|rest| rest.as_chunks::<STRIDE>().0);
            end += STRIDE * row.iter().zip(above).take_while(|(a, b)| a == b).count();
        }
        end += (end..row.len()).take_while(|&x| difference(x) == pixel).count();
        runs.pixels(pixel, end - start);
        start = end;
    }
    above.copy_from_slice(row);
}

fn add_chunk(file: &mut Vec<u8>, name: &[u8; 4], parts: &[&[u8]]) {
    let body = [name, &parts.concat()[..]].concat();
    file.extend((body.len() as u32 - 4).to_be_bytes());
    file.extend(&body);
    file.extend(checksum(&body));
}

fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum().to_be_bytes()
}

/// One of our own files: all that it says besides its pixels, and their levels. None if it is
/// damaged, or was not written as we write.
pub(super) fn decode(file: &[u8]) -> Option<(Vec<u8>, Vec<u8>)> {
    let (mut rest, mut facts, mut packed) = (file.strip_prefix(SIGNATURE)?, Vec::new(), Vec::new());
    while let Some((length, after)) = rest.split_first_chunk() {
        let (body, after) =
            after.split_at_checked((u32::from_be_bytes(*length) as usize).checked_add(4)?)?;
        rest = after.strip_prefix(&checksum(body))?;
        match body.strip_prefix(b"IDAT") {
            Some(data) => packed.extend(data),
            None => facts.extend(body),
        }
    }
    // The header has the width first, and the colour type as its tenth byte.
    let header = facts.strip_prefix(b"IHDR")?;
    let pixel_bytes = if *header.get(9)? == RGB { 3 } else { 4 };
    let row_bytes = 1 + pixel_bytes * u32::from_be_bytes(*header.first_chunk()?) as usize;
    let mut levels = Vec::new();
    let most = 5.0 * Drawing::MAX_PIXELS;
    flate2::read::ZlibDecoder::new(&packed[..]).take(most as u64).read_to_end(&mut levels).ok()?;
    levels.iter().step_by(row_bytes).all(|&filter| filter == UP).then_some(())?;
    for index in row_bytes..levels.len() {
        levels[index] = levels[index].wrapping_add(levels[index - row_bytes]);
    }
    Some((facts, levels))
}
