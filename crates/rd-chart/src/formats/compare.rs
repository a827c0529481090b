//! Whether two files show the same figure, up to the noise of another machine's arithmetic.
//!
//! Every picture carries its parameters as text, which must match exactly. So a changed setting
//! is caught however little it moves the ink.

use std::io::Read;

use super::{Format, png};

/// In points. A distance of 1e-14 on a log axis moves this far when its last bit changes.
const DRIFT: f64 = 0.1;

pub(crate) fn agree(format: Format, fresh: &[u8], stored: &[u8], noise: f64) -> bool {
    match format {
        Format::Csv => same_table(fresh, stored, noise),
        Format::Svg => same_svg(fresh, stored),
        Format::Pdf => same_pdf(fresh, stored),
        Format::Tex => same_tex(fresh, stored, noise),
        Format::Eps => same_eps(fresh, stored),
        Format::Png => same_png(fresh, stored),
    }
    .unwrap_or(false)
}

/// Pairs the lines of two texts, whichever line ends a checkout gave them.
fn line_pairs<'a>(
    fresh: &'a [u8],
    stored: &'a [u8],
) -> Option<impl Iterator<Item = (&'a str, &'a str)>> {
    let (fresh, stored) =
        (str::from_utf8(fresh).ok()?.lines(), str::from_utf8(stored).ok()?.lines());
    (fresh.clone().count() == stored.clone().count()).then(|| fresh.zip(stored))
}

/// Whether two texts are the same but for numbers that are `close`.
fn same_but_for_numbers(a: &[u8], b: &[u8], close: impl Fn(f64, f64) -> bool) -> bool {
    let numeric = |byte: &u8| byte.is_ascii_digit() || b".-".contains(byte);
    let [a, b] =
        [a, b].map(|text| text.chunk_by(|x, y| numeric(x) == numeric(y)).collect::<Vec<_>>());
    let number = |token: &[u8]| str::from_utf8(token).ok()?.parse::<f64>().ok();
    a.len() == b.len()
        && a.iter()
            .zip(&b)
            .all(|(a, b)| a == b || number(a).zip(number(b)).is_some_and(|(a, b)| close(a, b)))
}

fn same_table(fresh: &[u8], stored: &[u8], noise: f64) -> Option<bool> {
    let close = |a: &str, b: &str| match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(a), Ok(b)) => (a - b).abs() <= 1e-9 * a.abs() + noise,
        _ => a == b,
    };
    Some(line_pairs(fresh, stored)?.all(|(a, b)| {
        a.split(',').count() == b.split(',').count()
            && a.split(',').zip(b.split(',')).all(|(a, b)| close(a, b))
    }))
}

fn same_svg(fresh: &[u8], stored: &[u8]) -> Option<bool> {
    // Only a shape's path and a label's place may drift; each is one attribute of its line.
    fn parts(line: &str) -> Option<[&str; 3]> {
        let (before, rest) =
            line.split_once(" d=\"").or_else(|| line.split_once(" transform=\""))?;
        let (geometry, after) = rest.split_once('"')?;
        Some([before, geometry, after])
    }
    Some(line_pairs(fresh, stored)?.all(|(a, b)| match (parts(a), parts(b)) {
        (Some(a), Some(b)) => {
            (a[0], a[2]) == (b[0], b[2])
                && same_but_for_numbers(a[1].as_bytes(), b[1].as_bytes(), |a, b| {
                    (a - b).abs() <= DRIFT
                })
        }
        _ => a == b,
    }))
}

/// Coordinates have seven digits, of which the last may differ.
fn same_tex(fresh: &[u8], stored: &[u8], noise: f64) -> Option<bool> {
    Some(line_pairs(fresh, stored)?.all(|(a, b)| {
        let close = |a: f64, b: f64| (a - b).abs() <= 1.5e-6 * a.abs() + noise;
        let is_data = a.trim_start().starts_with('(');
        a == b || (is_data && same_but_for_numbers(a.as_bytes(), b.as_bytes(), close))
    }))
}

fn same_eps(fresh: &[u8], stored: &[u8]) -> Option<bool> {
    Some(line_pairs(fresh, stored)?.all(|(a, b)| {
        let is_geometry = !a.starts_with('%')
            && [" m", " l", " c", " concat"].iter().any(|operator| a.ends_with(operator));
        let close = |a: f64, b: f64| (a - b).abs() <= DRIFT;
        a == b || (is_geometry && same_but_for_numbers(a.as_bytes(), b.as_bytes(), close))
    }))
}

fn same_pdf(fresh: &[u8], stored: &[u8]) -> Option<bool> {
    let [fresh, stored] = [unpacked(fresh)?, unpacked(stored)?];
    let [fresh, stored] = [&fresh, &stored].map(|file| file.split(|&byte| byte == b'\n'));
    let same_line = |(a, b): (&[u8], &[u8])| {
        let is_geometry = !a.trim_ascii_start().starts_with(b"/")
            && [&b" m"[..], b" l", b" c", b" Tm"].iter().any(|operator| a.ends_with(operator));
        a == b || (is_geometry && same_but_for_numbers(a, b, |a, b| (a - b).abs() <= DRIFT))
    };
    Some(fresh.clone().count() == stored.clone().count() && fresh.zip(stored).all(same_line))
}

/// The objects of one of our PDFs, with each stream inflated and its packed length left out.
fn unpacked(file: &[u8]) -> Option<Vec<u8>> {
    fn split<'a>(bytes: &'a [u8], mark: &[u8]) -> Option<(&'a [u8], &'a [u8])> {
        let at = bytes.windows(mark.len()).position(|window| window == mark)?;
        Some((&bytes[..at], &bytes[at + mark.len()..]))
    }
    let (mut plain, mut rest) = (Vec::new(), file);
    while let Some((objects, after)) = split(rest, b"\n  /Length ") {
        let (length, after) = split(after, b"\n")?;
        let (dictionary, after) = split(after, b"\nstream\n")?;
        let (stream, after) = after.split_at_checked(str::from_utf8(length).ok()?.parse().ok()?)?;
        plain.extend([objects, dictionary].concat());
        flate2::read::ZlibDecoder::new(stream).take(1 << 28).read_to_end(&mut plain).ok()?;
        rest = after;
    }
    plain.extend(split(rest, b"\nxref\n")?.0);
    file.trim_ascii_end().ends_with(b"%%EOF").then_some(plain)
}

fn same_png(fresh: &[u8], stored: &[u8]) -> Option<bool> {
    let ((facts, pixels), (stored_facts, stored_pixels)) =
        (png::decode(fresh)?, png::decode(stored)?);
    if (facts, pixels.len()) != (stored_facts, stored_pixels.len()) {
        return Some(false);
    }
    // Drift flips a step or two of the antialiasing along an edge: a small change to few pixels.
    let changes = || {
        pixels.iter().zip(&stored_pixels).map(|(a, b)| a.abs_diff(*b)).filter(|&change| change > 0)
    };
    Some(changes().all(|change| change <= 130) && changes().count() <= pixels.len() / 1000)
}
