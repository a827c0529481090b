//! Series, data, marks and axes of the user's own.

use rd_plot::{Data, Edits, Figure, Format, Kind, Style, Value};

use crate::page::*;

fn data(points: &[(f64, f64)]) -> Data {
    Data::new(&Vec::from_iter(points.iter().map(|&(x, y)| [x, y, 0.0])))
}

fn refusal(kind: &str, settings: Settings, edits: Edits) -> rd_plot::Problem {
    Figure::edited(Kind::named(kind).unwrap(), settings, Style::default(), edits)
        .unwrap_err()
        .remove(0)
}

#[test]
fn every_series_of_every_kind_can_be_restyled_and_hidden() {
    for kind in Kind::ALL {
        let plain = figure(kind.name(), vec![], Style::default());
        let ids: Vec<&str> = plain.series().collect();
        let all = |settings: Settings| {
            let edits = ids
                .iter()
                .fold(Edits::default(), |edits, id| edits.with_series(id, settings.clone()));
            edited(kind.name(), vec![], edits).draw().unwrap()
        };
        let restyled = all(vec![
            ("colour", text("#7b3294")),
            ("line", text("dotted")),
            ("label", text("Mine")),
        ]);
        let page = Page::of(&restyled);
        page.check(&kind.name());
        assert!(
            !page.lines([0x7b, 0x32, 0x94]).is_empty() && page.lines(BLUE).len() <= 4,
            "{}",
            kind.name()
        );
        assert!(words(&restyled).contains("Mine"));
        let csv = text_of(&restyled, Format::Csv);
        assert!(csv.lines().skip(1).all(|row| ids.contains(&row.split(',').nth(1).unwrap())));
        assert_eq!(
            text_of(&all(vec![("show", Value::Switch(false))]), Format::Csv),
            "panel,series,x,y\n"
        );
    }
}

#[test]
fn a_line_has_the_width_that_was_asked_for_and_a_band_goes_with_its_edge() {
    let edits = Edits::default()
        .with_series("converse", [("line_width", Value::Number(2.5)), ("marker", text("none"))])
        .with_series("achievability", [("show", Value::Switch(false))]);
    let drawing = edited("finite_blocklength", vec![], edits).draw().unwrap();
    let (_, panel) = drawing.picture().chart().panels().next().unwrap();
    assert_eq!(
        Vec::from_iter(panel.layers().iter().map(|layer| layer.id())),
        ["normal", "converse", "limit"]
    );
    assert!(text_of(&drawing, Format::Svg).contains(r##"stroke="#cc3311" stroke-width="2.5""##));
    assert!(words(&drawing).contains("at the sampled $n$ only"));
}

#[test]
fn the_axes_take_in_data_and_its_error_bars() {
    let mine = Data::new(&[[10.0, 0.9, 0.1], [20_000.0, 0.2, 0.0]]);
    let drawing = edited(
        "finite_blocklength",
        vec![],
        Edits::default().with_data("mine", mine, [("colour", text("navy"))]),
    )
    .draw()
    .unwrap();
    let at = |point: (f64, f64)| drawing.picture().locate('a', point.into()).unwrap();
    let page = Page::of(&drawing);
    let markers = page.markers([0, 0, 128]);
    for (marker, point) in markers.iter().zip([(10.0, 0.9), (20_000.0, 0.2)]) {
        assert!(
            (f64::from(marker.0) - at(point).0).hypot(f64::from(marker.1) - at(point).1) < 0.01
        );
    }
    let bar = &page.lines([0, 0, 128])[0];
    assert_eq!(markers.len(), 2);
    assert!(
        (f64::from(bar[0].1) - at((10.0, 0.8)).1).abs() < 0.01
            && (f64::from(bar[1].1) - at((10.0, 1.0)).1).abs() < 0.01
    );
    assert_eq!(series(&drawing, "a", "mine/error"), [(10.0, 0.1), (20_000.0, 0.0)]);
}

#[test]
fn a_nan_and_a_point_off_a_log_axis_are_gaps() {
    let points = [
        (1.0, 1.0),
        (2.0, 2.0),
        (3.0, f64::NAN),
        (4.0, 4.0),
        (5.0, 5.0),
        (6.0, 0.0),
        (7.0, 7.0),
        (8.0, 8.0),
    ];
    for (scale, pieces, warnings) in [("linear", 2, 0), ("log", 3, 1)] {
        let edits = Edits::default().with_data("mine", data(&points), [("line", text("solid"))]);
        let drawing = edited("plot", vec![("y_scale", text(scale))], edits).draw().unwrap();
        assert_eq!(
            (Page::of(&drawing).lines(BLUE).len(), drawing.warnings().len()),
            (pieces, warnings)
        );
        assert_eq!(series(&drawing, "a", "mine").len(), 7);
    }
}

#[test]
fn a_long_series_is_thinned_but_keeps_its_peak() {
    let wave = |i: u32| (f64::from(i), if i == 31_415 { 9.0 } else { f64::from(i).sin() });
    let mine = data(&Vec::from_iter((0..60_000).map(wave)));
    // A marker can be dropped only if others cover all of it, so more of those stay.
    for (settings, most) in [(vec![("line", text("solid"))], 5000), (vec![], 15_000)] {
        let drawing =
            edited("plot", vec![], Edits::default().with_data("mine", mine.clone(), settings))
                .draw()
                .unwrap();
        let kept = series(&drawing, "a", "mine");
        assert!(
            (1000..most).contains(&kept.len()) && kept.contains(&(31_415.0, 9.0)),
            "{}",
            kept.len()
        );
        assert!(drawing.warnings()[0].to_string().contains("has 60000 points"));
    }
}

#[test]
fn an_axis_can_be_turned_round_and_given_its_ticks() {
    let settings = vec![
        ("x_range", list(&[1.0, 0.0])),
        ("x_ticks", list(&[0.0, 0.25, 1.0])),
        ("y_ticks", list(&[])),
    ];
    let drawing = draw("binary_entropy", settings);
    let (page, x) =
        (Page::of(&drawing), drawing.picture().locate('a', (0.25, 0.5).into()).unwrap().0);
    let frame = page.shape("frame-a").unwrap();
    assert!((x as f32 - frame.left() - 0.75 * frame.width()).abs() < 0.01);
    assert_eq!(page.x_numbers("frame-a"), ["1.00", "0.25", "0.00"]);
    assert!(!words(&drawing).contains("0.4"));

    let crowded = draw("binary_entropy", vec![("x_ticks", list(&[0.5, 0.501]))]);
    Page::of(&crowded).check(&"crowded");
    assert_eq!(crowded.warnings()[0].key(), "x_ticks");
}

#[test]
fn the_text_of_a_mark_and_the_legend_cover_no_curve() {
    let number = Value::Number;
    let edits = Edits::default()
        .with_mark([("x", number(0.1)), ("y", number(0.41)), ("text", text("Among the curves"))])
        .with_mark([("x", number(0.45)), ("text", text("Upright"))])
        .with_mark([("y", number(0.9)), ("text", text("Level"))]);
    let page = Page::of(&edited("rate_distortion_curves", vec![], edits).draw().unwrap());
    page.check(&"marks");
    let legend = page.shape("legend").unwrap();
    let curves = page.paths.iter().filter(|path| path.data().len() > 100);
    let ink: Vec<_> = curves.flat_map(|path| path.data().points()).collect();
    assert!(ink.len() > 800);
    for words in ["Among the curves", "Upright", "Level"] {
        let label = page.labels.iter().find(|label| label.text == words).unwrap().ink;
        assert!(!overlap(label, legend), "{words}");
        for rect in [label, legend] {
            assert!(
                ink.iter()
                    .all(|at| !holds(rect, usvg::Rect::from_xywh(at.x, at.y, 0.0, 0.0).unwrap()))
            );
        }
    }
}

#[test]
fn ids_and_labels_stay_text() {
    let id = "=SUM(1,\"2\") <b> $5";
    let drawing = edited("plot", vec![], Edits::default().with_data(id, data(&[(1.0, 2.0)]), []))
        .draw()
        .unwrap();
    assert!(text_of(&drawing, Format::Csv).ends_with("a,\"'=SUM(1,\"\"2\"\") <b> $5\",1,2\n"));
    assert!(words(&drawing).contains(id));
}

#[test]
fn a_change_of_one_datum_is_not_taken_for_noise() {
    let with = |y| {
        edited(
            "plot",
            vec![],
            Edits::default().with_data("mine", data(&[(0.0, 0.0), (1.0, y), (2.0, 9.0)]), []),
        )
        .draw()
        .unwrap()
    };
    let (fresh, other) = (with(1.0), with(1.000_001));
    for &format in Format::ALL {
        let [own, stored] = [&fresh, &other].map(|drawing| drawing.encode(format, 60).unwrap());
        assert!(!fresh.agrees(format, &own, &stored), "{format:?}");
    }
}

#[test]
fn a_wrong_edit_is_refused_before_anything_is_computed() {
    let none = Edits::default;
    let unknown = refusal("finite_blocklength", vec![], none().with_series("convers", []));
    assert!(
        unknown.path() == ["series", "convers"] && unknown.choices().contains(&"converse".into())
    );
    for (kind, settings, edits, key) in [
        ("bound_gap", vec![], none().with_data("zero", data(&[]), []), "series.zero.data"),
        (
            "bound_gap",
            vec![],
            none().with_series("zero", [("colour", text("bleu"))]),
            "series.zero.colour",
        ),
        ("bound_gap", vec![], none().with_mark([("text", text("Where?"))]), "mark.1"),
        (
            "codebook_example",
            vec![],
            none().with_mark([("x", Value::Number(1.0)), ("panel", text("b"))]),
            "mark.1.panel",
        ),
        ("bound_gap", vec![("x_range", list(&[9.0, 0.0]))], none(), "x_range"),
        (
            "binary_entropy",
            vec![("y_scale", text("log")), ("y_ticks", list(&[0.0]))],
            none(),
            "y_ticks",
        ),
        ("panels", vec![], none(), "of"),
    ] {
        assert_eq!(refusal(kind, settings, edits).key(), key);
    }
}
