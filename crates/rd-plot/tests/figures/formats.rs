use std::io::Read;

use rd_plot::{Format, Range, Value};

use crate::page::*;

fn inflated_streams(pdf: &[u8]) -> Vec<String> {
    let starts = pdf
        .windows(8)
        .enumerate()
        .filter(|(_, window)| window == b"\nstream\n")
        .map(|(at, _)| at + 8);
    let inflate = |start: usize| {
        let mut bytes = Vec::new();
        flate2::read::ZlibDecoder::new(&pdf[start..]).read_to_end(&mut bytes).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    starts.map(inflate).collect()
}

#[test]
fn a_pdf_embeds_every_font_and_maps_its_glyphs_to_text() {
    let pdf = draw("dtilted_info", vec![]).encode(Format::Pdf, 300).unwrap();
    let objects = String::from_utf8_lossy(&pdf);
    let fonts = objects.matches("/Type0").count();
    assert!(
        fonts >= 2
            && objects.matches("/FontFile2").count() == fonts
            && objects.matches("/ToUnicode").count() == fonts
    );
    assert!(!objects.contains("/Type3") && !objects.contains("Date"));
    // The dotless j, which the font keeps at a private code point.
    assert!(inflated_streams(&pdf).iter().any(|stream| stream.contains("<0237>")));
}

#[test]
fn a_png_carries_its_dpi() {
    let png = draw("binary_entropy", vec![]).encode(Format::Png, 200).unwrap();
    let reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    assert_eq!((reader.info().width, reader.info().pixel_dims.unwrap().xppu), (975, 7874));
}

#[test]
fn a_png_past_the_limit_is_refused() {
    let huge = draw("binary_entropy", vec![("width", Value::Number(40.0))]);
    assert!(huge.encode(Format::Png, 2400).unwrap_err().to_string().contains("limit"));
}

#[test]
fn comparing_forgives_noise_and_nothing_else() {
    let fresh = draw("rate_vs_blocklength", vec![]);
    for &format in Format::ALL {
        let bytes = fresh.encode(format, 100).unwrap();
        let agrees = |settings| {
            fresh.agrees(
                format,
                &bytes,
                &draw("rate_vs_blocklength", settings).encode(format, 100).unwrap(),
            )
        };
        assert!(!agrees(vec![("p", Value::Number(0.300_000_1))]), "{format:?}");
        assert!(!agrees(vec![("n", Value::Range(Range::new(50.0, 5001.0)))]), "{format:?}");
        assert_eq!(agrees(vec![("x_label", text("Block length $m$"))]), format == Format::Csv);
        assert!(!fresh.agrees(format, &bytes, &bytes[..bytes.len() - 30]), "{format:?}");
    }
    let edited = |format, from: &str, to: &str| {
        let text = text_of(&fresh, format);
        assert!(text.contains(from), "{from}");
        fresh.agrees(format, text.as_bytes(), text.replace(from, to).as_bytes())
    };
    assert!(
        edited(Format::Csv, "0.513819927217", "0.513819927218")
            && edited(Format::Csv, "\n", "\r\n")
    );
    assert!(!edited(Format::Csv, "0.513819927217", "0.513820927217"));
    assert!(
        !edited(Format::Svg, "#0072b2", "#0072b3")
            && !edited(Format::Svg, "stroke-width=\"1.25\"", "stroke-width=\"1.3\"")
    );
}

/// Moving an axis's end stands in for another machine's arithmetic, once the stored setting is
/// made to read the same.
#[test]
fn comparing_pictures_forgives_drift_but_not_movement() {
    let with_top = |top: f64| draw("rate_distortion_curves", vec![("y_range", list(&[0.0, top]))]);
    let fresh = with_top(1.050_001);
    for format in [Format::Svg, Format::Pdf, Format::Png] {
        let bytes = fresh.encode(format, 300).unwrap();
        for (top, is_noise) in [(1.050_009, true), (1.060_001, false)] {
            let mut stored = with_top(top).encode(format, 300).unwrap();
            let at =
                stored.windows(8).position(|window| window == top.to_string().as_bytes()).unwrap();
            // In a PNG the text is followed by `]` and its chunk's checksum.
            let patch = at..at + if format == Format::Png { 13 } else { 8 };
            let source = bytes.windows(8).position(|window| window == b"1.050001").unwrap();
            stored[patch.clone()].copy_from_slice(&bytes[source..source + patch.len()]);
            assert_ne!(stored, bytes);
            assert_eq!(fresh.agrees(format, &bytes, &stored), is_noise, "{format:?} {top}");
        }
    }
}
