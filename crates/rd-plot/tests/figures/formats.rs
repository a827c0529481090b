use std::io::Read;

use rd_plot::{Background, Colour, Format, Range, Style, Theme, Value};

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

#[test]
fn a_pdf_is_of_version_1_4_and_lists_the_codes_of_each_font() {
    let pdf = draw("binary_entropy", vec![("title", text(r"$a = b \neq c$"))])
        .encode(Format::Pdf, 300)
        .unwrap();
    let objects = String::from_utf8_lossy(&pdf);
    assert!(objects.starts_with("%PDF-1.4"));
    assert_eq!(objects.matches("/CIDSet").count(), objects.matches("/Type0").count());
    let streams = inflated_streams(&pdf);
    assert!(["<003D>", "<2260>"].iter().all(|code| streams.iter().any(|s| s.contains(code))));
}

fn on(background: Background) -> rd_plot::Drawing {
    let style = Style::default().with_theme(Theme::default().with_background(background));
    figure("bound_gap", vec![], style).draw().unwrap()
}

fn corner_pixel(drawing: &rd_plot::Drawing) -> Vec<u8> {
    let png = drawing.encode(Format::Png, 30).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    let channels = reader.info().color_type.samples();
    reader.next_row().unwrap().unwrap().data()[..channels].to_vec()
}

#[test]
fn every_format_has_the_background_and_nothing_translucent() {
    let drawing = on(Background::Solid(Colour::hex(0x003366)));
    let pdf = drawing.encode(Format::Pdf, 300).unwrap();
    assert!(inflated_streams(&pdf)[0].contains("0 0.2 0.4 rg\n0 0 351 "));
    assert!(!String::from_utf8_lossy(&pdf).contains("ExtGState"));
    assert_eq!(corner_pixel(&drawing), [0x00, 0x33, 0x66]);
    for (format, background) in [
        (Format::Svg, r##"fill="#003366"/>"##),
        (Format::Eps, "0 0.2 0.4 setrgbcolor 0 0 351 "),
        (Format::Tex, r"\definecolor{paper}{HTML}{003366}"),
    ] {
        let file = text_of(&drawing, format);
        assert!(file.contains(background) && !file.contains("opacity"), "{format:?}");
    }
}

#[test]
fn a_transparent_page_is_not_painted() {
    let drawing = on(Background::Transparent);
    assert_eq!(corner_pixel(&drawing), [0; 4]);
    assert!(!inflated_streams(&drawing.encode(Format::Pdf, 300).unwrap())[0].contains(" re\n"));
    for (format, paint) in
        [(Format::Svg, "<rect"), (Format::Eps, "rectfill"), (Format::Tex, r"\fill[paper]")]
    {
        assert!(!text_of(&drawing, format).contains(paint), "{format:?}");
    }
}

#[test]
fn opaque_areas_show_what_lies_under_them() {
    use rd_chart::{Axis, Chart, Ink, Layer, Look, Plot, Shape};
    let half = |rgb| {
        let look = Look::new(Ink::Custom(Colour::hex(rgb)));
        Layer::new("a", look, [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0)]).with_shape(Shape::Area(0.4))
    };
    let plot = Plot::new(Axis::new(""), Axis::new(""), vec![half(0x0000ff), half(0xff0000)]);
    let drawing = rd_chart::Drawing::new(Chart::new([plot]), &rd_chart::Page::new(300.0, 10.0));
    let svg = String::from_utf8(drawing.unwrap().encode(Format::Svg, 300).unwrap()).unwrap();
    // Each area leaves 0.6 of what is under it: the white page, or the grid of #e0e0e0.
    let (blue, red, red_on_blue, grid_under_both) = ("9999ff", "ff9999", "c25c99", "b6508e");
    for colour in [blue, red, red_on_blue, grid_under_both] {
        assert!(svg.contains(&format!("\"#{colour}\"")), "{colour}");
    }
}

#[test]
fn no_text_escapes_a_comment_of_eps_or_tex() {
    let title = "a)\nquit %\n\\stop é ".repeat(2) + &"long ".repeat(50);
    let drawing = draw("binary_entropy", vec![("title", text(&title))]);
    let eps = text_of(&drawing, Format::Eps);
    assert!(eps.is_ascii() && eps.lines().all(|line| line.len() < 255));
    assert!(eps.lines().all(|line| line.starts_with('%') || !line.contains("quit")));
    let tex = text_of(&drawing, Format::Tex);
    assert!(tex.lines().all(|line| line.starts_with('%') || !line.contains(r"\stop")));
}
