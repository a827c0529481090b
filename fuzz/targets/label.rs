//! A label is refused, or else it can be drawn in any typeface and format.

#![no_main]

use rd_chart::{Axis, Chart, Drawing, Format, Label, Page, Plot, Typeface};

libfuzzer_sys::fuzz_target!(|text: &str| {
    Label::has_stray_command(text);
    if Label::check(text).is_err() {
        return;
    }
    // The length chooses the typeface and the format, so that a seed is a plain label.
    let typeface = [Typeface::Modern, Typeface::Times, Typeface::Sans][text.len() % 3];
    let format = [Format::Svg, Format::Pdf, Format::Eps, Format::Tex][text.len() % 4];
    let chart = Chart::new([Plot::new(Axis::new(text), Axis::new(""), Vec::new())]);
    let drawing = Drawing::new(chart, &Page::new(252.0, 8.0).with_typeface(typeface)).unwrap();
    let (width, height) = drawing.size();
    assert!(width.is_finite() && height.is_finite());
    drawing.encode(format, 72).unwrap();
});
