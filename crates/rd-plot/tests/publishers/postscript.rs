use rd_plot::{Format, Style, Theme, Typeface};

use crate::support::*;

const DPI: u32 = 144;
/// Pictures are compared by the mean colour of squares this wide, in pixels: programs smooth their
/// edges differently.
const SQUARE: usize = 12;

/// The width in pixels, and red, green and blue for each.
fn pixels(png: &[u8]) -> (usize, Vec<u8>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    assert_eq!(reader.next_frame(&mut pixels).unwrap().color_type, png::ColorType::Rgb);
    (reader.info().width as usize, pixels)
}

/// The largest difference between two pictures in the mean level of a square, from 0 to 255.
fn difference(a: &[u8], b: &[u8]) -> usize {
    let ((width, a), (other_width, b)) = (pixels(a), pixels(b));
    assert_eq!((width, a.len()), (other_width, b.len()));
    let mut sums = vec![0_isize; a.len() / SQUARE];
    for (index, (a, b)) in a.iter().zip(&b).enumerate() {
        let (row, column) = (index / 3 / width / SQUARE, index / 3 % width / SQUARE);
        sums[3 * (row * width.div_ceil(SQUARE) + column) + index % 3] +=
            isize::from(*a) - isize::from(*b);
    }
    sums.iter().map(|sum| sum.unsigned_abs()).max().unwrap() / (SQUARE * SQUARE)
}

#[test]
#[ignore = "needs Ghostscript and poppler"]
fn ghostscript_draws_the_eps_as_it_draws_the_pdf() {
    let folder = Folder::new();
    let draw = |file: &str| {
        // It snaps edges to whole pixels, so those must be small.
        let device = format!("-sDEVICE=png16m -r{} -dDownScaleFactor=4", 4 * DPI);
        assert_eq!(folder.run(&format!("gs -q -dSAFER -dEPSCrop {device} -o out.png {file}")), "");
        folder.read("out.png")
    };
    let dark = Style::default().with_theme(Theme::default().with_dark(true));
    let styles =
        [Style::default(), dark.with_typeface(Typeface::Times), dark.with_typeface(Typeface::Sans)];
    for (turn, style) in styles.into_iter().enumerate() {
        for (name, drawing) in every_kind(style).skip(turn).step_by(styles.len()) {
            folder.write("a.eps", drawing.encode(Format::Eps, DPI).unwrap());
            folder.write("a.pdf", drawing.encode(Format::Pdf, DPI).unwrap());
            let (eps, pdf) = (draw("a.eps"), draw("a.pdf"));
            let apart = [&eps, &drawing.encode(Format::Png, DPI).unwrap()]
                .map(|other| difference(&pdf, other));
            assert!(apart[0] < 12 && apart[1] < 40, "{name}: {apart:?}");
        }
    }
}

#[test]
#[ignore = "needs Ghostscript and poppler"]
fn a_conversion_keeps_vectors_and_text() {
    let folder = Folder::new();
    for (name, drawing) in every_kind(Style::default().with_typeface(Typeface::Times)) {
        folder.write("a.pdf", drawing.encode(Format::Pdf, DPI).unwrap());
        folder.write("b.eps", drawing.encode(Format::Eps, DPI).unwrap());
        folder.run("pdftops -eps a.pdf a.eps");
        let word = folder
            .run("pdftotext a.pdf -")
            .split_whitespace()
            .max_by_key(|w| w.len())
            .unwrap()
            .to_owned();
        for eps in ["a.eps", "b.eps"] {
            folder.run(&format!("gs -q -dSAFER -dEPSCrop -sDEVICE=pdfwrite -o out.pdf {eps}"));
            // Both lists have a header of two lines.
            assert_eq!(folder.run("pdfimages -list out.pdf").lines().count(), 2, "{name}");
            let fonts = folder.run("pdffonts out.pdf");
            assert!(fonts.lines().count() > 2 && !fonts.contains("Type 3"), "{name}: {fonts}");
        }
        let text = folder.run("pdftotext out.pdf -");
        assert!(text.contains(&word), "{name}: no {word} in {text}");
    }
}
