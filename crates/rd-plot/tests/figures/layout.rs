use rd_plot::{Data, Edits, Format, Kind, Preset, Range, Style, Value};

use crate::page::*;

const GRID: [u8; 3] = [224; 3];

/// The page's x at the grid line over a tick label, and its y at the one beside a tick label.
fn tick(page: &Page, x_label: &str, y_label: &str) -> (f32, f32) {
    let frame = page.shape("frame-a").unwrap();
    let find = |text: &str, below: bool| {
        page.labels
            .iter()
            .find(|label| label.text == text && (label.ink.top() > frame.bottom()) == below)
            .unwrap()
            .ink
    };
    let (across, up) = (find(x_label, true), find(y_label, false));
    let grid = page.lines(GRID);
    let x = grid.iter().find(|line| {
        line[0].0 == line[1].0
            && (line[0].0 - f32::midpoint(across.left(), across.right())).abs() < 0.6
    });
    let y = grid.iter().find(|line| {
        line[0].1 == line[1].1 && (line[0].1 - f32::midpoint(up.top(), up.bottom())).abs() < 0.6
    });
    (x.unwrap()[0].0, y.unwrap()[0].1)
}

#[test]
fn a_known_point_lands_where_linear_axes_say() {
    let drawing = draw("binary_entropy", vec![]);
    let page = Page::of(&drawing);
    let ((x, y_zero), (_, y_one)) = (tick(&page, "0.2", "0.0"), tick(&page, "0.2", "1.0"));
    let y = y_zero + 0.721_928 * (y_one - y_zero);
    assert!((height_at(&page.lines(BLUE)[0], x) - y).abs() < 0.02);

    let png = drawing.encode(Format::Png, 288).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    let pixel = |y: f32| pixels.as_chunks::<3>().0[(4.0 * y) as usize * width + (4.0 * x) as usize];
    assert_eq!(pixel(y), BLUE);
    assert_ne!(pixel(y + 3.0), BLUE);
}

#[test]
fn a_known_point_lands_where_a_log_axis_says_even_between_the_lengths_listed() {
    let page = Page::of(&draw(
        "rate_vs_blocklength",
        vec![("epsilon", Value::Number(0.1)), ("n", list(&[50.0, 5000.0]))],
    ));
    let ((x, low), (_, high)) = (tick(&page, "200", "0.44"), tick(&page, "200", "0.48"));
    let y = low + (0.463_057_6 - 0.44) / 0.04 * (high - low);
    assert!((height_at(&page.lines(BLUE)[0], x) - y).abs() < 0.02);
}

#[test]
fn a_curve_that_leaves_the_frame_is_clipped_and_not_bent() {
    let peak = Data::new(&[[0.0, 0.0, 0.0], [0.5, 1.0, 0.0], [1.0, 0.0, 0.0]]);
    let edits = Edits::default().with_data("peak", peak, [("line", text("solid"))]);
    let settings = vec![("x_range", list(&[0.0, 1.0])), ("y_range", list(&[0.0, 0.5]))];
    let page = Page::of(&edited("plot", settings, edits).draw().unwrap());
    let frame = page.shape("frame-a").unwrap();
    let [rising, falling] = &page.lines(BLUE)[..] else {
        panic!("the curve should be in two pieces")
    };
    for (point, share) in [(rising[1], 0.25), (falling[0], 0.75)] {
        assert!(
            (point.0 - frame.left() - share * frame.width()).abs() < 0.01
                && (point.1 - frame.top()).abs() < 0.01
        );
    }
}

#[test]
fn every_kind_is_clean_in_every_preset_at_its_printed_size() {
    // In TeX points, which the classes report as `\columnwidth` and `\textwidth`.
    for (preset, widths) in [
        (Preset::Article, [4.875 * 72.27, 6.5 * 72.27]),
        (Preset::Ieee, [252.0, 516.0]),
        (Preset::Slides, [722.7; 2]),
        (Preset::Beamer, [307.28987; 2]),
        (Preset::Acm, [241.14749, 506.295]),
        (Preset::Lncs, [347.12354; 2]),
    ] {
        for kind in Kind::ALL {
            let drawing = figure(kind.name(), vec![], Style::new(preset)).draw().unwrap();
            let page = Page::of(&drawing);
            page.check_down_to(
                if preset == Preset::Beamer { 6.0 } else { 7.0 },
                &(kind.name(), preset),
            );
            let is_full = ["codebook_example", "clt_histogram"].contains(&kind.name());
            let spare = widths[usize::from(is_full)] - page.bounds.width() / 72.0 * 72.27;
            assert!((-1e-3..0.011).contains(&spare), "{} {preset:?}", kind.name());
            assert!(preset != Preset::Slides || page.bounds.height() == 405.0);
            assert_eq!(drawing.warnings(), [], "{} {preset:?}", kind.name());
        }
    }
}

#[test]
fn the_title_and_an_outside_legend_are_centred_on_the_frame() {
    let page =
        Page::of(&draw("bound_gap", vec![("title", text("HOH")), ("legend", text("outside"))]));
    let centre = |rect: usvg::Rect| rect.left().midpoint(rect.right());
    let (frame, legend) = (page.shape("frame-a").unwrap(), page.shape("legend").unwrap());
    let title = page.labels.iter().find(|label| label.text == "HOH").unwrap().ink;
    assert!(legend.top() > frame.bottom());
    for rect in [title, legend] {
        assert!((centre(rect) - centre(frame)).abs() < 0.3);
    }
}

#[test]
fn curves_of_one_point_have_markers_of_their_own_and_the_legend_shows_those() {
    let settings = vec![("p", list(&[0.2, 0.3, 0.5])), ("distortion", Value::Number(0.1))];
    let page = Page::of(&draw("rate_distortion_curves", settings));
    let legend = page.paths.iter().position(|path| path.id() == "legend").unwrap();
    let outlines = |paths: &[usvg::Path]| -> Vec<usize> {
        let filled = paths.iter().filter(|path| path.fill().is_some());
        filled.map(|path| path.data().points().len()).collect()
    };
    let (plotted, shown) = (outlines(&page.paths[..legend]), outlines(&page.paths[legend + 1..]));
    assert!(plotted.ends_with(&shown));
    assert_eq!(shown.iter().collect::<std::collections::BTreeSet<_>>().len(), 3);
}

#[test]
fn the_legend_hides_no_curve() {
    for p in [&[0.11, 0.5][..], &[0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5]] {
        for kind in ["rate_distortion_curves", "dispersion_curves"] {
            let page = Page::of(&draw(kind, vec![("p", list(p))]));
            let legend = page.shape("legend").unwrap();
            let curves = page
                .paths
                .iter()
                .take_while(|path| path.id() != "legend")
                .filter(|path| path.data().len() > 100);
            assert_eq!(curves.clone().count(), p.len());
            let mut points = curves.flat_map(|path| path.data().points());
            assert!(
                points.all(|point| !holds(
                    legend,
                    usvg::Rect::from_xywh(point.x, point.y, 0.0, 0.0).unwrap()
                )),
                "{kind}"
            );
        }
    }
}

#[test]
fn every_short_code_is_drawn_cleanly() {
    for n in 1..=4 {
        for codewords in 1..=1 << n {
            let settings = vec![
                ("n", Value::Number(n.into())),
                ("codewords", Value::Number(codewords.into())),
            ];
            Page::of(&draw("codebook_example", settings)).check(&(n, codewords));
        }
    }
}

#[test]
fn awkward_log_ranges_get_distinct_labels() {
    for (from, to) in [(200.0, 800.0), (10.0, 2000.0), (1000.0, 1002.0), (1.0, 1e9)] {
        let page =
            Page::of(&draw("rate_vs_blocklength", vec![("n", Value::Range(Range::new(from, to)))]));
        let mut ticks = page.x_numbers("frame-a");
        let count = ticks.len();
        ticks.dedup();
        assert!(count >= 3 && ticks.len() == count, "{ticks:?}");
    }
}

#[test]
fn a_page_too_small_for_its_labels_grows_and_says_so() {
    let drawing = draw(
        "codebook_example",
        vec![("width", Value::Number(1.0)), ("height", Value::Number(1.0))],
    );
    Page::of(&drawing).check(&"tiny");
    assert_eq!(
        drawing.warnings().iter().map(rd_plot::Mistake::key).collect::<Vec<_>>(),
        ["width", "height"]
    );
}

#[test]
fn greyscale_has_no_colour() {
    for kind in Kind::ALL {
        let page = Page::of(
            &figure(kind.name(), vec![], Style::default().with_greyscale(true)).draw().unwrap(),
        );
        let mut paints = page.paths.iter().flat_map(|path| {
            path.fill()
                .map(usvg::Fill::paint)
                .into_iter()
                .chain(path.stroke().map(usvg::Stroke::paint))
        });
        assert!(paints.all(
            |paint| matches!(paint, usvg::Paint::Color(c) if c.red == c.green && c.green == c.blue)
        ));
    }
}
