//! Sweeps, heat maps, values, formulas and units, against closed forms and the reference tables.

use rd_plot::{Drawing, Edits, Figure, Format, Kind, Range, Spacing, Style, Value};

use crate::page::*;

/// The classical converse and achievability at n = 100, in bits per block, from the reference table.
const CLASSICAL: [f64; 2] = [47.185_648_322_3, 50.819_477_491];

fn h(x: f64) -> f64 {
    -x * x.log2() - (1.0 - x) * (1.0 - x).log2()
}

fn range(from: f64, to: f64) -> Value {
    Value::Range(Range::new(from, to))
}

fn number(value: f64) -> Value {
    Value::Number(value)
}

fn sweep(y: &str, x: &str, more: Settings) -> Drawing {
    draw("sweep", [vec![("y", text(y)), ("x", text(x))], more].concat())
}

#[track_caller]
fn at(drawing: &Drawing, id: &str, x: f64) -> f64 {
    let points = series(drawing, "a", id);
    points
        .iter()
        .find(|point| (point.0 - x).abs() < 1e-7 * x.abs())
        .unwrap_or_else(|| panic!("{id} at {x}: {points:?}"))
        .1
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs(), "{found} is not {expected}");
}

fn with_formula(kind: &str, settings: Settings, formula: &str) -> Drawing {
    edited(kind, settings, Edits::default().with_series("mine", [("formula", text(formula))]))
        .draw()
        .unwrap()
}

fn refusal(kind: &str, settings: Settings) -> String {
    Figure::new(Kind::named(kind).unwrap(), settings, Style::default()).unwrap_err()[0].to_string()
}

#[test]
fn a_waterfall_has_the_reference_values_for_each_member_and_each_pair() {
    let bounds = Value::Texts(vec!["classical".into(), "tight".into()]);
    let drawing = sweep(
        "epsilon",
        "rate",
        vec![("rate", list(&[0.42, 0.52])), ("n", list(&[100.0, 400.0])), ("bounds", bounds)],
    );
    let ends =
        ["classical_converse", "tight_converse", "tight_achievability", "classical_achievability"];
    let ends = ends.map(|id| at(&drawing, &format!("n=100/{id}"), 0.52));
    assert!(ends.is_sorted(), "{ends:?}");
    assert_near(ends[0], 0.003_821_485_032_77, 1e-7);
    assert_near(ends[3], 0.070_709_252_793_2, 1e-7);
    assert!(at(&drawing, "n=400/tight_achievability", 0.52) < ends[0]);
    assert_near(series(&drawing, "a", "n=400/limit")[0].0, h(0.3) - h(0.1), 1e-8);
    assert!(
        ["$n = 400$", "Classical converse", "Tight bounds"]
            .iter()
            .all(|row| words(&drawing).contains(row))
    );
}

#[test]
fn two_keys_are_enough_for_every_unknown_against_every_other_quantity() {
    for y in ["rate", "epsilon", "distortion", "n"] {
        for x in
            ["rate", "epsilon", "distortion", "n", "p", "erasure"].into_iter().filter(|&x| x != y)
        {
            let drawing = sweep(y, x, vec![("points", number(5.0)), ("bounds", text("classical"))]);
            Page::of(&drawing).check(&(y, x));
            let [lower, upper] = ["converse", "achievability"].map(|id| series(&drawing, "a", id));
            assert!(lower.len() >= 2 && upper.len() >= 2, "{y} against {x}: {lower:?} {upper:?}");
            assert!(
                lower[0].1 != lower[lower.len() - 1].1,
                "{y} against {x} does not move: {lower:?}"
            );
            let is_ordered =
                |low: &(f64, f64)| upper.iter().all(|high| high.0 != low.0 || low.1 <= high.1);
            assert!(lower.iter().all(is_ordered), "{y} against {x}");
        }
    }
}

#[test]
fn the_rate_against_the_distortion_is_a_staircase() {
    let drawing = sweep(
        "rate",
        "distortion",
        vec![("distortion", range(0.085, 0.125)), ("bounds", text("classical"))],
    );
    let xs: Vec<f64> = series(&drawing, "a", "converse").iter().map(|point| point.0).collect();
    assert_eq!(xs, [0.085, 0.09, 0.1, 0.11, 0.12, 0.125]);
    assert_near(at(&drawing, "converse", 0.1), CLASSICAL[0] / 100.0, 1e-7);
    assert_eq!(at(&drawing, "converse", 0.12), at(&drawing, "converse", 0.125));
    assert_near(at(&drawing, "limit", 0.11), h(0.3) - h(0.11), 1e-8);
}

#[test]
fn a_sweep_has_a_gap_where_no_code_exists() {
    // Of 10 bits, each is guessed wrongly with probability α/2. Two or more are with probability
    // 0.086 at α = 0.1, and 0.264 at α = 0.2.
    let drawing = sweep(
        "rate",
        "erasure",
        vec![
            ("erasure", list(&[0.05, 0.1, 0.2])),
            ("n", number(10.0)),
            ("distortion", number(0.1)),
        ],
    );
    assert_eq!(series(&drawing, "a", "achievability").len(), 2);
    assert!(words(&drawing).contains("no code exists"));
}

#[test]
fn a_quantity_may_be_a_formula_of_the_others() {
    let drawing = sweep(
        "n",
        "distortion",
        vec![("rate", text("1.2 * R")), ("distortion", list(&[0.05, 0.1]))],
    );
    // The design rule, with V = 0.31379108 and Q⁻¹(0.1) = 1.28155157.
    let rule = 0.313_791_078_67 * (1.281_551_565_54 / (0.2 * (h(0.3) - h(0.1)))).powi(2);
    assert_near(at(&drawing, "normal", 0.1), rule, 1e-7);
    let drawing = sweep(
        "epsilon",
        "n",
        vec![("rate", text("ln(n - 150) / 8")), ("n", list(&[100.0, 200.0]))],
    );
    assert!(
        drawing.warnings()[0]
            .to_string()
            .contains("`rate` gives no allowed value at 1 of 2 points")
    );
}

#[test]
fn each_scheme_of_a_channel_is_a_series() {
    let settings = vec![
        ("channel", text("bsc:0.11")),
        ("epsilon", number(0.01)),
        ("n", list(&[100.0, 1000.0])),
    ];
    let drawing = sweep("uses", "n", settings);
    let [converse, best, joint, separate] =
        ["converse", "achievability", "joint", "separate"].map(|id| at(&drawing, id, 1000.0));
    assert!(
        converse == 977.0
            && best == joint
            && [converse, joint, 992.0, separate, 1072.0].is_sorted()
    );
    assert_near(at(&drawing, "limit", 1000.0), 1000.0 * (h(0.3) - h(0.1)) / (1.0 - h(0.11)), 1e-7);
}

#[test]
fn a_bound_is_drawn_by_its_name_and_labelled_with_its_method() {
    let bounds =
        Value::Texts(vec!["sphere_covering".into(), "random_code_of_independent_bits".into()]);
    let drawing =
        draw("finite_blocklength", vec![("n", list(&[100.0, 200.0])), ("bounds", bounds)]);
    assert_near(at(&drawing, "sphere_covering_converse", 100.0), CLASSICAL[0] / 100.0, 1e-7);
    assert_near(
        at(&drawing, "random_code_of_independent_bits_achievability", 100.0),
        CLASSICAL[1] / 100.0,
        1e-7,
    );
    assert!(words(&drawing).contains("Converse: sphere covering"));
}

#[test]
fn a_smooth_source_has_plain_lines_that_follow_its_bend() {
    let gaussian = rd_plot::Source::gaussian("g", rd_core::Gaussian::new(1.0).unwrap());
    let n = Value::Range(Range::new(2.0, 1000.0).with_spacing(Spacing::Linear));
    let settings = vec![
        ("source", Value::Sources(vec![gaussian])),
        ("distortion", number(0.25)),
        ("n", n),
        ("bounds", text("volume")),
    ];
    let drawing = draw("finite_blocklength", settings);
    assert!(series(&drawing, "a", "converse").iter().filter(|point| point.0 < 28.0).count() >= 10);
    assert!(!words(&drawing).contains("hold at"));
}

#[test]
fn a_heat_map_has_its_formula_in_each_cell() {
    let grid = || {
        vec![
            ("p", list(&[0.05, 0.3])),
            ("distortion", list(&[0.1, 0.2])),
            ("bounds", text("classical")),
        ]
    };
    let cell = |drawing: &Drawing, start: &str| {
        let csv = text_of(drawing, Format::Csv);
        csv.lines().find_map(|line| line.strip_prefix(start)?.parse::<f64>().ok())
    };
    let drawing =
        draw("heatmap", [grid(), vec![("z", text("n * (achievability - R) + x - p"))]].concat());
    assert_near(
        cell(&drawing, "a,z,0.3,0.1,").unwrap(),
        CLASSICAL[1] - 100.0 * (h(0.3) - h(0.1)),
        1e-6,
    );
    // R is 0 where D is above p.
    let drawing = draw("heatmap", [grid(), vec![("z", text("V / R"))]].concat());
    assert_eq!(cell(&drawing, "a,z,0.05,0.1,"), None);
    assert!(drawing.warnings()[0].to_string().contains("`z` has no value in 2 of 4 cells"));
}

#[test]
fn a_value_rounds_its_bounds_and_its_formula_outward() {
    let result = |formula: &str, name: &str| {
        let settings = [("bounds", text("classical")), ("formula", text(formula))];
        let value = Figure::new(Kind::VALUE, settings, Style::default()).unwrap();
        assert!(value.result_names().contains(&name.to_owned()) && value.draw().is_err());
        value.results().unwrap().0.into_iter().find(|result| result.0 == name).unwrap().1
    };
    assert_eq!([result("1", "converse"), result("1", "achievability")], [0.4718, 0.5082]);
    // 47.1856, 50.8195, and their difference 3.63383.
    assert_eq!([result("n * converse", ""), result("n * achievability", "")], [47.18, 50.82]);
    assert_eq!(
        [result("n * (achievability - converse)", ""), result("100 - n * converse", "")],
        [3.634, 52.82]
    );
}

#[test]
fn a_formula_sees_the_parameters_the_axis_and_other_series() {
    let lengths = || vec![("n", list(&[100.0, 400.0]))];
    let drawing =
        with_formula("finite_blocklength", lengths(), "H(p) - H(D) + 0.7 / sqrt(n) + x - n");
    assert!(series(&drawing, "a", "mine").len() > 100);
    assert_near(at(&drawing, "mine", 400.0), h(0.3) - h(0.1) + 0.035, 1e-8);
    let drawing = with_formula("finite_blocklength", lengths(), "n * (converse - limit)");
    assert_eq!(series(&drawing, "a", "mine").len(), 2);
    assert_near(at(&drawing, "mine", 100.0), CLASSICAL[0] - 100.0 * (h(0.3) - h(0.1)), 1e-6);
    let drawing =
        with_formula("rate_distortion_curves", vec![("p", list(&[0.2, 0.4]))], "R + H(D)");
    assert_near(series(&drawing, "a", "p=0.4/mine")[10].1, h(0.4), 1e-8);
    // At this rate the worst source that is still covered has p = 0.4.
    let rates =
        vec![("rate", list(&[0.45, h(0.4) - h(0.1)])), ("x_range", list(&[0.45, h(0.4) - h(0.1)]))];
    let exponents = series(&with_formula("sweep", rates, "exponent"), "a", "mine");
    let divergence = 0.4 * (4.0_f64 / 3.0).log2() + 0.6 * (6.0_f64 / 7.0).log2();
    assert_near(exponents[exponents.len() - 1].1, divergence, 1e-7);
    let drawing = with_formula("plot", vec![("x_range", list(&[-1.0, 1.0]))], "sqrt(x)");
    assert_eq!(at(&drawing, "mine", 0.25), 0.5);
    assert!(drawing.warnings()[0].to_string().contains("no value at 100 of 201 points"));
}

#[test]
fn units_convert_every_series_of_their_axis() {
    let settings = vec![("n", list(&[100.0, 400.0])), ("y_unit", text("nats/block"))];
    let drawing = with_formula("finite_blocklength", settings, "converse / ln(2)");
    assert_near(at(&drawing, "converse", 100.0), CLASSICAL[0] * 2_f64.ln(), 1e-7);
    assert_near(at(&drawing, "limit", 400.0), 400.0 * (h(0.3) - h(0.1)) * 2_f64.ln(), 1e-7);
    assert_near(at(&drawing, "mine", 100.0), CLASSICAL[0], 1e-7);
    assert!(words(&drawing).contains("nats per block") && !words(&drawing).contains("0.412"));

    let family = vec![
        ("n", list(&[100.0, 400.0])),
        ("rate", list(&[0.42, 0.52])),
        ("x_unit", text("bits/block")),
    ];
    let drawing = sweep("epsilon", "rate", [family, vec![("bounds", text("classical"))]].concat());
    assert_near(at(&drawing, "n=100/converse", 52.0), 0.003_821_485_032_77, 1e-7);
    assert_near(series(&drawing, "a", "n=400/limit")[0].0, 400.0 * (h(0.3) - h(0.1)), 1e-7);

    let settings =
        vec![("p", number(0.3)), ("distortion", list(&[0.01, 0.1])), ("x_unit", text("dB"))];
    let drawing = with_formula("rate_distortion_curves", settings, "H(D)");
    assert_near(at(&drawing, "p=0.3", -10.0), h(0.3) - h(0.1), 1e-8);
    assert_near(at(&drawing, "mine", -20.0), h(0.01), 1e-7);
    assert!(
        refusal("comprehensive_comparison", vec![("y_unit", text("bits/block"))])
            .contains("`limit`")
    );
}

#[test]
fn keys_that_do_not_go_together_are_refused_by_name() {
    let two = || list(&[0.1, 0.2]);
    for (kind, settings, cause) in [
        ("sweep", vec![("x", text("epsilon"))], "`x` cannot be \"epsilon\": `y` is that already"),
        ("sweep", vec![("criterion", text("mean"))], "the mean criterion has no epsilon"),
        ("sweep", vec![("x", text("uses"))], "there is no `channel`"),
        ("sweep", vec![("rate", number(0.5))], "`rate` must be a range or a list"),
        ("sweep", vec![("p", two()), ("distortion", two())], "makes a family of curves already"),
        (
            "sweep",
            vec![("p", two()), ("erasure", two())],
            "`erasure` is a parameter of erased bits",
        ),
        ("sweep", vec![("distortion", number(3.0))], "`distortion` cannot be used"),
        (
            "sweep",
            vec![("x", text("uses")), ("channel", text("awgn:1"))],
            "`channel` cannot be used",
        ),
        ("sweep", vec![("variance", number(1.0)), ("bounds", text("tight"))], "Gaussian source"),
        ("sweep", vec![("distortion", text("R / 2"))], "uses `R`"),
        ("heatmap", vec![("epsilon", two())], "no family"),
        ("heatmap", vec![("z", text("achievabilty"))], "uses `achievabilty`"),
    ] {
        assert!(refusal(kind, settings.clone()).contains(cause), "{}", refusal(kind, settings));
    }
}

#[test]
fn hours_of_work_are_announced_before_they_start() {
    let cells = |from, to| Value::Range(Range::new(from, to).with_points(400));
    let settings = vec![
        ("find", text("epsilon")),
        ("p", cells(0.1, 0.5)),
        ("distortion", cells(0.01, 0.1)),
        ("n", number(1e5)),
    ];
    assert!(
        figure("heatmap", settings, Style::default()).warnings()[0].to_string().contains("hours")
    );
    assert_eq!(figure("heatmap", vec![], Style::default()).warnings(), []);
}

#[test]
fn a_note_names_the_members_of_a_family_as_the_legend_does() {
    // V is 0, so every approximation is R(D).
    let drawing = sweep("rate", "symbols", vec![("n", list(&[20.0, 40.0]))]);
    assert!(words(&drawing).contains("Normal approximation for $n = 40$"), "{}", words(&drawing));
}

/// The corners of the line of this colour, as shares of the frame from its left and from its top.
fn corners(drawing: &Drawing, colour: [u8; 3]) -> Vec<(f32, f32)> {
    let page = Page::of(drawing);
    let frame = page.shape("frame-a").unwrap();
    let share = |(x, y): (f32, f32)| {
        ((x - frame.left()) / frame.width(), (y - frame.top()) / frame.height())
    };
    page.lines(colour).concat().into_iter().map(share).collect()
}

#[test]
fn where_epsilon_drops_to_zero_each_bound_keeps_to_its_safe_side() {
    // At the rate 0.7 a code covers every word of 50 bits.
    let settings = vec![("n", number(50.0)), ("rate", range(0.5, 0.7)), ("points", number(2.0))];
    let drawing = sweep("epsilon", "rate", settings);
    let [lower, upper] = [RED, BLUE].map(|colour| corners(&drawing, colour));
    assert!(lower.iter().all(|point| point.0 == upper[0].0) && lower[1].1 > 0.99, "{lower:?}");
    assert!(upper[1].0 > 0.99 && (upper[1].1 - upper[0].1).abs() < 1e-3, "{upper:?}");
}

#[test]
fn a_sweep_says_so_where_its_lines_are_no_bounds() {
    let says_so = |y, x| {
        let drawing = sweep(y, x, vec![("points", number(5.0)), ("bounds", text("classical"))]);
        words(&drawing).contains("bounds hold at the marked points only")
    };
    assert!(says_so("distortion", "p") && says_so("n", "rate") && !says_so("rate", "p"));
}

#[test]
fn a_formula_of_a_staircase_has_its_steps() {
    let settings = vec![("y", text("rate")), ("x", text("distortion")), ("n", number(20.0))];
    let mine = [("formula", text("achievability")), ("colour", text("#010203"))];
    let drawing =
        edited("sweep", settings, Edits::default().with_series("mine", mine)).draw().unwrap();
    let stairs = corners(&drawing, BLUE);
    assert!(stairs.len() > 6);
    assert_eq!(corners(&drawing, [1, 2, 3]), stairs);
}

#[test]
fn a_heat_map_over_another_is_named_in_the_legend() {
    let map = |z| vec![("z", text(z)), ("contours", Value::Switch(true))];
    let edits =
        Edits::default().with_overlay("other", figure("heatmap", map("V"), Style::default()));
    assert!(words(&edited("heatmap", map("R"), edits).draw().unwrap()).contains("$V(D)$"));
}

#[test]
fn the_cells_of_a_heat_map_lie_on_the_steps_of_the_bounds_or_are_warned_of() {
    let map = |key: &'static str, value: Value| {
        let p = ("p", list(&[0.3, 0.4]));
        figure("heatmap", vec![p, ("y", text(key)), (key, value)], Style::default())
    };
    let rows = |figure: Figure| {
        assert_eq!(figure.warnings(), []);
        let csv = text_of(&figure.draw().unwrap(), Format::Csv);
        let row = |line: &str| line.strip_prefix("a,z,0.3,")?.split(',').next()?.parse().ok();
        csv.lines().filter_map(row).collect::<Vec<f64>>()
    };
    let hundredths = Vec::from_iter((2..=20).map(|errors| f64::from(errors) / 100.0));
    assert_eq!(rows(map("distortion", range(0.015, 0.2))), hundredths);
    let lengths = rows(map("n", range(45.0, 300.0)));
    assert!(lengths.len() > 10 && lengths.iter().all(|n| n % 10.0 == 0.0), "{lengths:?}");

    let own = |points| Value::Range(Range::new(0.01, 0.2).with_points(points));
    assert_eq!(rows(map("distortion", own(20))).len(), 20);
    assert!(map("distortion", own(14)).warnings()[0].to_string().contains("ripples"));
    assert_eq!(map("distortion", own(100)).warnings(), []);
}

#[test]
fn a_row_of_a_familys_legend_appears_with_its_first_line() {
    let steps = ["limit", "n=100", "n=400"].map(|id| vec![id.to_owned()]);
    let keys = vec![("rate", list(&[0.45, 0.5])), ("n", list(&[100.0, 400.0]))];
    let drawing =
        sweep("epsilon", "rate", [keys, vec![("steps", Value::Steps(steps.into()))]].concat());
    let rows = |step| Page::of(&drawing.step(step).unwrap()).count("Achievability");
    assert_eq!([1, 2, 3].map(rows), [0, 1, 1]);
}
