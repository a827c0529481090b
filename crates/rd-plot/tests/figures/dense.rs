//! Many points and many series are drawn as all of them would be.

use rd_plot::{Data, Drawing, Edits, Figure, Format, Kind, Preset, Range, Style, Value};

use crate::page::*;

/// Whether each pixel of the PNG has ink, at four pixels to the point; and the length of a row.
fn ink(drawing: &Drawing) -> (Vec<bool>, usize) {
    let png = drawing.encode(Format::Png, 288).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    (pixels.chunks(3).map(|pixel| pixel[0] < 128).collect(), width)
}

/// The share of the inked pixels in which a long series differs from the same rows cut into series
/// that are too short to be thinned. An edge may move by a pixel, since each repaint darkens it.
fn misdrawn(rows: &[[f64; 3]], look: &Settings) -> f64 {
    let drawn = |part: usize| {
        let mut edits = Edits::default();
        for (index, start) in (0..rows.len()).step_by(part).enumerate() {
            let rows = &rows[start..rows.len().min(start + part + 1)];
            let settings = [look.clone(), vec![("colour", text("navy")), ("label", text(""))]];
            edits = edits.with_data(&format!("part{index}"), Data::new(rows), settings.concat());
        }
        ink(&edited("plot", vec![], edits).draw().unwrap())
    };
    let ((thinned, width), (whole, _)) = (drawn(rows.len()), drawn(3000));
    let is_wrong = |&at: &usize| {
        [at, at - 1, at + 1, at - width, at + width].iter().all(|&near| thinned[near] != whole[at])
    };
    let wrong = (width..whole.len() - width).filter(is_wrong).count();
    wrong as f64 / whole.iter().filter(|&&pixel| pixel).count() as f64
}

#[test]
fn a_thinned_series_looks_as_all_its_points_would() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut normal =
        || (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos();
    let cloud: Vec<_> = (0..15_000).map(|_| [normal(), normal(), 0.0]).collect();
    let barred: Vec<_> = cloud[..6000].iter().map(|&[x, y, _]| [x, y, 0.2]).collect();
    let dots =
        (0..12_000).map(|i| [f64::from(i), [0.0, f64::NAN, 1.0, f64::NAN][i as usize % 4], 0.0]);
    let marker = |name, size| vec![("marker", text(name)), ("marker_size", Value::Number(size))];
    for (rows, look) in [
        (&cloud, marker("circle", 1.5)),
        (&cloud, marker("triangle", 5.0)),
        (&barred, vec![("marker", text("none"))]),
        (&dots.collect(), vec![("line", text("solid"))]),
    ] {
        let share = misdrawn(rows, &look);
        assert!(share < 0.002, "{look:?}: {share}");
    }
}

fn many_series(count: u8, style: Style) -> Drawing {
    let edits = (0..count).fold(Edits::default(), |edits, index| {
        edits.with_data(&format!("s{index}"), Data::new(&[[index.into(), 1.0, 0.0]]), [])
    });
    Figure::edited(Kind::named("plot").unwrap(), [], style, edits).unwrap().draw().unwrap()
}

#[test]
fn many_series_have_distinct_looks_or_a_warning() {
    let grey = Style::default().with_greyscale(true);
    let drawing = many_series(17, grey);
    let (_, panel) = drawing.picture().chart().panels().next().unwrap();
    let markers = Vec::from_iter(panel.layers().iter().map(|layer| layer.look().marker()));
    assert!((1..17).all(|index| !markers[..index].contains(&markers[index])));
    assert_eq!(drawing.warnings(), []);
    assert_eq!(many_series(40, Style::default()).warnings(), []);
    assert!(many_series(40, grey).warnings()[0].message().starts_with("looks the same as `s"));
}

#[test]
fn error_bars_need_no_marker() {
    let data = Data::new(&[[1.0, 5.0, 3.0], [2.0, 6.0, 3.0]]);
    let edits = Edits::default().with_data("mine", data, [("marker", text("none"))]);
    let page = Page::of(&edited("plot", vec![], edits).draw().unwrap());
    // Each is a line with two caps.
    assert_eq!((page.lines(BLUE).len(), page.markers(BLUE).len(), page.count("mine")), (6, 0, 1));
}

#[test]
fn dense_bounds_are_plain_lines_unless_they_have_no_colour_to_differ_by() {
    let markers = |scale, greyscale, colour| {
        let n = ("n", Value::Range(Range::new(1.0, 300.0)));
        let settings = vec![n, ("grid", text("every")), ("x_scale", text(scale))];
        let style = Style::new(Preset::Ieee).with_greyscale(greyscale);
        let drawing = figure("finite_blocklength", settings, style).draw().unwrap();
        let at_twenty = drawing.picture().locate('a', (20.0, 0.6).into()).unwrap().0 as f32;
        let markers = Page::of(&drawing).markers(colour);
        (markers.len(), markers.iter().all(|at| at.0 < at_twenty))
    };
    assert_eq!(markers("linear", false, RED), (0, true));
    assert!(matches!(markers("log", false, RED), (5..20, true)));
    assert!(matches!(markers("linear", true, [70; 3]), (3..20, false)));
}
