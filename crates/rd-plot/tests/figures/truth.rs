//! What is drawn is true wherever it is drawn, or the figure says where it is true.

use rd_plot::{Range, Spacing, Value};

use crate::page::*;

fn range(from: f64, to: f64) -> (&'static str, Value) {
    ("n", Value::Range(Range::new(from, to)))
}

fn bare(mut settings: Settings) -> Settings {
    settings.extend([("title", Value::Switch(false)), ("legend", text("none"))]);
    settings
}

fn lengths(settings: Settings) -> Vec<f64> {
    series(&draw("finite_blocklength", settings), "a", "converse")
        .iter()
        .map(|point| point.0)
        .collect()
}

#[test]
fn sampled_bounds_say_so_in_the_axis_whatever_the_legend_title_and_label() {
    for kind in ["finite_blocklength", "bound_gap"] {
        let words =
            |more: Settings| words(&draw(kind, bare([vec![range(20.0, 300.0)], more].concat())));
        assert!(words(vec![]).contains("Block length $n$ (bounds hold at the marked $n$ only)"));
        assert!(words(vec![("x_label", text("Longueur"))]).contains("Longueur (bounds hold at"));
        assert!(words(vec![("x_label", text(""))]).contains("Bounds hold at the marked $n$ only."));
        assert!(!words(vec![("note", Value::Switch(false))]).contains("hold at"));
        assert!(!words(vec![range(20.0, 90.0), ("grid", text("every"))]).contains("hold at"));
        let own = words(vec![("note", text("Mine."))]);
        assert!(own.contains("Mine.") && !own.contains("hold at"));
    }
}

#[test]
fn a_third_term_is_stated_whatever_the_legend_and_title() {
    let has_it = |kind: &&rd_plot::Kind| kind.keys().iter().any(|key| key.name() == "third_order");
    let kinds: Vec<_> = rd_plot::Kind::ALL.iter().filter(has_it).collect();
    assert!(kinds.len() >= 5);
    for kind in kinds {
        let says_so = |third, note| {
            let mut settings =
                vec![("third_order", Value::Switch(third)), ("note", Value::Switch(note))];
            settings.extend((kind.name() == "heatmap").then(|| ("z", text("normal"))));
            words(&draw(kind.name(), bare(settings))).contains("(\\log_2 n)/(2n)")
        };
        assert_eq!(
            [says_so(true, true), says_so(true, false), says_so(false, true)],
            [true, false, false]
        );
    }
}

#[test]
fn a_range_of_few_lengths_draws_them_all() {
    assert_eq!(lengths(vec![range(1.0, 30.0)]), Vec::from_iter((1..=30).map(f64::from)));
}

#[test]
fn the_axis_follows_a_spacing_and_the_samples_follow_the_axis() {
    let linear = ("n", Value::Range(Range::new(10.0, 1000.0).with_spacing(Spacing::Linear)));
    for settings in [vec![linear], vec![range(10.0, 1000.0), ("x_scale", text("linear"))]] {
        let drawing = draw("finite_blocklength", settings.clone());
        let x = |n: f64| drawing.picture().locate('a', (n, 0.5).into()).unwrap().0;
        assert!((x(100.0) + x(500.0) - 2.0 * x(300.0)).abs() < 1e-9);
        assert!(
            lengths(settings).windows(2).all(|pair| (20.0..=30.0).contains(&(pair[1] - pair[0])))
        );
    }
}

#[test]
fn a_marker_stands_only_on_a_computed_point() {
    let drawing = draw("finite_blocklength", bare(vec![range(1.0, 99.0), ("grid", text("every"))]));
    let whole = |n: u8| drawing.picture().locate('a', (f64::from(n), 0.6).into()).unwrap().0;
    let markers = Page::of(&drawing).markers(RED);
    assert!((3..30).contains(&markers.len()));
    assert!(markers.iter().all(|at| (1..=99).any(|n| (whole(n) - f64::from(at.0)).abs() < 0.01)));
}

#[test]
fn ticks_of_a_length_are_whole() {
    for (from, to) in [(2.0, 5.0), (1.0, 2.0), (7.0, 9.0)] {
        let ticks =
            Page::of(&draw("rate_vs_blocklength", vec![range(from, to)])).x_numbers("frame-a");
        assert!(
            ticks.len() >= 2 && ticks.iter().all(|tick| tick.parse::<u8>().is_ok()),
            "{ticks:?}"
        );
    }
}

#[test]
fn listed_points_are_marked_on_the_true_curve() {
    let entropy = |p: f64| -p * p.log2() - (1.0 - p) * (1.0 - p).log2();
    let rate = vec![("p", Value::Number(0.3)), ("distortion", list(&[0.05, 0.25]))];
    for (kind, settings, listed, between) in [
        ("binary_entropy", vec![("p", list(&[0.11, 0.5, 0.89]))], 3, (0.3, entropy(0.3))),
        ("rate_distortion_curves", rate, 2, (0.15, entropy(0.3) - entropy(0.15))),
    ] {
        let drawing = draw(kind, bare(settings));
        let (page, (x, y)) =
            (Page::of(&drawing), drawing.picture().locate('a', between.into()).unwrap());
        assert!((height_at(&page.lines(BLUE)[0], x as f32) - y as f32).abs() < 0.02, "{kind}");
        assert_eq!(page.markers(BLUE).len(), listed);
        assert_eq!(text_of(&drawing, rd_plot::Format::Csv).lines().count(), 1 + listed);
    }
}

#[test]
fn the_shaded_tail_starts_at_the_threshold() {
    let number = Value::Number;
    let floored = vec![
        ("p", number(0.01)),
        ("n", number(30.0)),
        ("epsilon", number(0.9)),
        ("distortion", number(0.001)),
    ];
    for (settings, has_mass_epsilon) in
        [(floored, false), (vec![("third_order", Value::Switch(true))], false), (vec![], true)]
    {
        let drawing = draw("clt_histogram", settings);
        let (_, panel) = drawing.picture().chart().panels().next().unwrap();
        let tail = panel.layers().iter().find(|layer| layer.id() == "tail").unwrap();
        let start = tail.points().map(|point| point.x()).fold(f64::INFINITY, f64::min);
        assert!((start - series(&drawing, "a", "threshold")[0].0).abs() < 1e-11);
        assert_eq!(tail.label().contains("varepsilon"), has_mass_epsilon);
    }
}

#[test]
fn curves_with_the_same_numbers_are_named() {
    let half = || Value::Number(0.5);
    for (kind, settings, remark) in [
        ("comprehensive_comparison", vec![("epsilon", half())], "The curves coincide."),
        ("ba_convergence", vec![("p", half())], "(b) The curves coincide."),
        ("dispersion_curves", vec![("p", list(&[0.1, 0.3, 0.7]))], "$p = 0.3$ and $p = 0.7$."),
    ] {
        let words = words(&draw(kind, bare(settings)));
        assert!(words.contains(remark), "{words}");
    }
    for kind in
        ["comprehensive_comparison", "finite_blocklength", "dispersion_curves", "ba_convergence"]
    {
        assert!(!words(&draw(kind, vec![])).contains("coincide"), "{kind}");
    }
}

#[test]
fn curves_that_only_hide_each_other_are_a_warning_and_no_remark() {
    let close = || ("p", list(&[0.3, 0.3001]));
    let drawing = draw("rate_distortion_curves", vec![close()]);
    assert!(!words(&drawing).contains("coincide"));
    let [warning] = drawing.warnings() else { panic!("{:?}", drawing.warnings()) };
    assert!(warning.to_string().starts_with("`series.p=0.3` is hidden under `p=0.3001`"));
    assert_eq!(
        draw("rate_distortion_curves", vec![close(), ("note", text("Mine."))]).warnings(),
        []
    );
}

#[test]
fn an_open_circle_means_only_the_end_of_a_curve() {
    let p = Value::Range(Range::new(0.04, 0.48).with_points(12));
    let page = Page::of(&draw("dispersion_curves", bare(vec![("p", p)])));
    let is_white = |fill: &usvg::Fill| *fill.paint() == usvg::Paint::Color(usvg::Color::white());
    let is_round = |path: &usvg::Path| path.data().points().len() > 12;
    let open = page.paths.iter().filter(|path| is_round(path) && path.fill().is_some_and(is_white));
    assert_eq!(open.count(), 12);
}

#[test]
fn the_zero_of_the_gap_is_labelled() {
    assert!(
        words(&draw("bound_gap", vec![("y_label", text("Bits"))])).contains("Normal approximation")
    );
}
