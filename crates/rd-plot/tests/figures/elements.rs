//! Intervals, groups, shading, spans, the right axis, insets and steps.

use rd_plot::{Data, Drawing, Edits, Figure, Format, Kind, Row, Style, Value};
use usvg::Rect;

use crate::page::*;

fn line(points: &[(f64, f64)]) -> Data {
    Data::of(points.iter().map(|&(x, y)| Row::new(x, y)))
}

fn solid() -> Settings {
    vec![("line", text("solid"))]
}

fn texts(texts: &[&str]) -> Value {
    Value::Texts(texts.iter().map(|&text| text.into()).collect())
}

fn plot(settings: Settings, edits: Edits) -> Drawing {
    edited("plot", settings, edits).draw().unwrap()
}

fn is_at(drawing: &Drawing, (x, y): (f32, f32), point: (f64, f64)) -> bool {
    let at = drawing.picture().locate('a', point.into()).unwrap();
    (f64::from(x) - at.0).hypot(f64::from(y) - at.1) < 0.02
}

/// The box of the first shape that has a fill and no outline: a band, a shading or a span.
fn shaded(page: &Page) -> Rect {
    let mut fills = page.paths.iter().filter(|path| path.stroke().is_none()).skip(1);
    fills.next().and_then(usvg::Path::abs_bounding_box).unwrap()
}

fn ink_of(page: &Page, text: &str) -> Rect {
    page.labels.iter().find(|label| label.text == text).unwrap().ink
}

#[test]
fn an_interval_has_its_own_two_ends_in_the_picture_and_the_csv() {
    let rows = [
        Row::new(10.0, 1.0).with_interval(0.5, 4.0).with_x_interval(8.0, 20.0),
        Row::new(40.0, 2.0).with_interval(1.0, 3.0),
    ];
    let settings = || vec![("x_scale", text("log")), ("y_range", list(&[5.0, 0.0]))];
    let bars = plot(settings(), Edits::default().with_data("mine", Data::of(rows), []));
    let lines = Page::of(&bars).lines(BLUE);
    for (line, ends) in [(0, [(10.0, 0.5), (10.0, 4.0)]), (6, [(8.0, 1.0), (20.0, 1.0)])] {
        assert!((0..2).all(|end| is_at(&bars, lines[line][end], ends[end])));
    }
    assert_eq!(series(&bars, "a", "mine/lower"), [(10.0, 0.5), (40.0, 1.0)]);
    assert_eq!(series(&bars, "a", "mine/upper"), [(10.0, 4.0), (40.0, 3.0)]);
    assert_eq!(series(&bars, "a", "mine/x_upper"), [(20.0, 1.0)]);

    let edits = Edits::default().with_data("mine", Data::of(rows), [("interval", text("band"))]);
    let band = plot(settings(), edits);
    let rect = shaded(&Page::of(&band));
    assert!(is_at(&band, (rect.left(), rect.top()), (10.0, 0.5)));
    assert!(is_at(&band, (rect.right(), rect.bottom()), (40.0, 4.0)));
}

#[test]
fn groups_keep_their_order_stay_text_and_can_be_edited_one_by_one() {
    let group = |name: &str| (name.to_owned(), vec![Row::new(1.0, name.len() as f64)]);
    let edits = Edits::default()
        .with_series("runs/gone", [("show", Value::Switch(false))])
        .with_data("runs", Data::grouped("decoder", ["z_$1", "gone", "a & b"].map(group)), []);
    let drawing = plot(vec![], edits);
    assert_eq!(
        text_of(&drawing, Format::Csv),
        "panel,series,x,y\na,runs/z_$1,1,4\na,runs/a & b,1,5\n"
    );
    let page = Page::of(&drawing);
    assert!(ink_of(&page, "z_$1").top() < ink_of(&page, "a & b").top());
    let tex = text_of(&drawing, Format::Tex);
    assert!(tex.contains("a \\& b") && !tex.contains("{z_$1"));

    let numbers =
        Edits::default().with_data("runs", Data::grouped("k", ["8", "16"].map(group)), []);
    assert_eq!(Page::of(&plot(vec![], numbers)).count("k = 16"), 1);
}

#[test]
fn shading_ends_at_the_crossing_that_a_log_axis_shows() {
    let below = [("between", texts(&["mine", "theirs"])), ("where", text("below"))];
    let edits = Edits::default()
        .with_series("wins", below)
        .with_data("mine", line(&[(1.0, 0.0), (10_000.0, 4.0)]), solid())
        .with_data("theirs", line(&[(10.0, 3.0), (20.0, 3.0), (5000.0, 3.0)]), solid());
    let drawing = plot(vec![("x_scale", text("log"))], edits);
    let rect = shaded(&Page::of(&drawing));
    assert!(is_at(&drawing, (rect.left(), rect.bottom()), (10.0, 1.0)));
    assert!(is_at(&drawing, (rect.right(), rect.top()), (1000.0, 3.0)));
    assert_eq!((drawing.warnings(), series(&drawing, "a", "wins").len()), (&[][..], 0));
}

#[test]
fn a_right_axis_has_its_own_scale_and_says_which_series_are_its_own() {
    let edits =
        Edits::default().with_data("rate", line(&[(0.0, 0.4), (1.0, 0.6)]), solid()).with_data(
            "time",
            line(&[(0.0, 10.0), (1.0, 100.0)]),
            [solid(), vec![("axis", text("right"))]].concat(),
        );
    let settings = vec![
        ("y2_label", text("Seconds")),
        ("y2_scale", text("log")),
        ("y2_range", list(&[1.0, 100.0])),
    ];
    let page = Page::of(&plot(settings, edits));
    page.check(&"right axis");
    let (frame, time) = (page.shape("frame-a").unwrap(), &page.lines(RED)[0]);
    assert!((time[0].1 - frame.top().midpoint(frame.bottom())).abs() < 0.01);
    assert!(ink_of(&page, "Seconds").left() > frame.right());
    assert_eq!((page.count("time (right axis)"), page.count("rate")), (1, 1));
}

#[test]
fn ticks_can_be_powers_of_two_or_have_names() {
    let edits = || Edits::default().with_data("mine", line(&[(16.0, 0.0), (256.0, 1.0)]), []);
    let numbers = |settings| Page::of(&plot(settings, edits())).x_numbers("frame-a");
    assert_eq!(numbers(vec![("x_scale", text("log2"))]), ["16", "32", "64", "128", "256"]);
    let named =
        vec![("x_ticks", list(&[256.0, 16.0])), ("x_tick_labels", texts(&["Long", "Short"]))];
    assert_eq!(numbers(named), ["Short", "Long"]);
}

#[test]
fn the_legend_takes_a_place_an_order_and_columns() {
    let settings = vec![
        ("legend", list(&[0.6, 0.8])),
        ("legend_order", texts(&["limit", "converse"])),
        ("legend_columns", Value::Number(2.0)),
    ];
    let page = Page::of(&draw("finite_blocklength", settings));
    let [frame, legend] = ["frame-a", "legend"].map(|id| page.shape(id).unwrap());
    let across = (legend.left().midpoint(legend.right()) - frame.left()) / frame.width();
    let up = (frame.bottom() - legend.top().midpoint(legend.bottom())) / frame.height();
    assert!((across - 0.6).abs() < 1e-3 && (up - 0.8).abs() < 1e-3);
    let [first, second, third] =
        ["$R(D) = 0.412$", "Converse", "Achievability"].map(|it| ink_of(&page, it));
    assert!(first.bottom() < second.top() && first.right() < third.left());
}

#[test]
fn a_span_holds_its_text_and_a_pinned_text_points_at_its_mark() {
    let number = Value::Number;
    let edits = Edits::default()
        .with_data("mine", line(&[(0.0, 0.0), (10.0, 10.0)]), solid())
        .with_mark([("x", list(&[1.0, 4.0])), ("text", text("Feasible"))])
        .with_mark([
            ("x", number(6.0)),
            ("y", number(6.0)),
            ("text", text("HOH")),
            ("text_at", list(&[8.0, 2.0])),
        ]);
    let drawing = plot(vec![("y_range", list(&[0.0, 10.0]))], edits);
    let page = Page::of(&drawing);
    let (span, pinned) = (shaded(&page), ink_of(&page, "HOH"));
    assert!(is_at(&drawing, (span.left(), span.top()), (1.0, 10.0)));
    assert!(is_at(&drawing, (span.right(), span.bottom()), (4.0, 0.0)));
    assert!(holds(span, ink_of(&page, "Feasible")));
    let [text_at, mark] =
        [(8.0, 2.0), (6.0, 6.0)].map(|at| drawing.picture().locate('a', at.into()).unwrap());
    let distance =
        |(x, y): (f32, f32), to: (f64, f64)| (f64::from(x) - to.0).hypot(f64::from(y) - to.1);
    let middle = (pinned.left().midpoint(pinned.right()), pinned.top().midpoint(pinned.bottom()));
    let arrow = page.lines([0; 3]).pop().unwrap();
    assert!(
        distance(middle, text_at) < 1.0
            && distance(arrow[0], mark) < 9.0
            && distance(arrow[1], text_at) < 12.0
    );
}

#[test]
fn an_inset_enlarges_its_region_and_covers_nothing() {
    let edits = Edits::default().with_inset([("x_range", list(&[2000.0, 4000.0]))]);
    let drawing = edited("finite_blocklength", vec![], edits).draw().unwrap();
    let page = Page::of(&drawing);
    page.check(&"inset");
    assert_eq!(drawing.warnings(), []);
    let [inset, region, legend] =
        ["inset-a", "region-a", "legend"].map(|id| page.shape(id).unwrap());
    assert!(!overlap(inset, legend) && !overlap(inset, region));
    let paint = usvg::Paint::Color(usvg::Color::new_rgb(RED[0], RED[1], RED[2]));
    let is_converse = |path: &&usvg::Path| {
        path.data().len() > 4
            && path.fill().is_none()
            && path.stroke().is_some_and(|pen| *pen.paint() == paint)
    };
    let points =
        |path: &usvg::Path| Vec::from_iter(path.data().points().iter().map(|at| (at.x, at.y)));
    let converses: Vec<_> = page.paths.iter().filter(is_converse).map(points).collect();
    let (whole, enlarged) = (&converses[0], &converses[converses.len() - 1]);
    assert!(whole.iter().all(|&(x, y)| !overlap(inset, Rect::from_xywh(x, y, 0.1, 0.1).unwrap())));
    // Each point of the inset is where its region has it, in shares of the two boxes.
    for &(x, y) in enlarged {
        let x = region.left() + (x - inset.left()) / inset.width() * region.width();
        let y = region.top() + (y - inset.top()) / inset.height() * region.height();
        assert!((height_at(whole, x) - y).abs() < 0.02);
    }
    // The limit lies lower, and does not stretch the range.
    assert!(
        f64::from(region.bottom())
            < drawing.picture().locate('a', (3000.0, 0.413).into()).unwrap().1
    );
}

#[test]
fn nothing_moves_between_steps_and_a_band_waits_for_its_edges() {
    let steps =
        [["limit"], ["converse"], ["achievability"]].map(|step| step.map(String::from).to_vec());
    let figure =
        figure("finite_blocklength", vec![("steps", Value::Steps(steps.into()))], Style::default());
    let drawing = figure.draw().unwrap();
    let whole = Page::of(&drawing);
    assert!(figure.steps() == 3 && drawing.step(0).is_none() && drawing.step(4).is_none());
    for (number, labels, has_band) in [(1, 2, false), (2, 1, false), (3, 0, true)] {
        let step = drawing.step(number).unwrap();
        let page = Page::of(&step);
        assert_eq!(page.labels.len(), whole.labels.len() - labels);
        assert!(
            page.labels.iter().all(|own| whole
                .labels
                .iter()
                .any(|it| (&it.text, it.ink) == (&own.text, own.ink)))
        );
        assert_eq!(
            ["frame-a", "legend"].map(|id| page.shape(id)),
            ["frame-a", "legend"].map(|id| whole.shape(id))
        );
        assert_eq!(
            (page.lines(RED).is_empty(), page.count("Normal approximation")),
            (number == 1, 1)
        );
        let tex = text_of(&step, Format::Tex);
        assert_eq!(
            (tex.contains("% band"), tex.matches("text opacity=0").count()),
            (has_band, labels)
        );
    }
}

#[test]
fn a_wrong_id_or_combination_is_refused_by_name() {
    let mine = || Edits::default().with_data("mine", line(&[(1.0, 1.0)]), []);
    let between = |first| [("between", texts(&[first, "limit"]))];
    let right = Edits::default().with_series("normal", [("axis", text("right"))]);
    let refusal = |settings: Settings, edits| {
        let kind = Kind::named("finite_blocklength").unwrap();
        Figure::edited(kind, settings, Style::default(), edits).unwrap_err().remove(0)
    };
    for (settings, edits, key, name) in [
        (vec![("steps", Value::Steps(vec![vec!["limt".into()]]))], mine(), "steps", Some("limt")),
        (vec![("legend_order", texts(&["min"]))], mine(), "legend_order", Some("min")),
        (vec![], mine().with_series("gap", between("nine")), "series.gap.between", Some("nine")),
        (vec![], right.with_series("gap", between("normal")), "series.gap.between", None),
        (vec![], mine().with_series("band", between("mine")), "series.band.between", None),
        (vec![], mine().with_series("mine", [("where", text("below"))]), "series.mine.where", None),
        (
            vec![],
            mine().with_series("mine", [("interval", text("band"))]),
            "series.mine.interval",
            None,
        ),
        (vec![("y2_label", text("Time"))], mine(), "y2_label", None),
        (vec![("x_tick_labels", texts(&["one"]))], mine(), "x_tick_labels", None),
        (vec![], mine().with_inset([]), "inset", None),
        (vec![], mine().with_inset([("x_range", list(&[0.0, 9.0]))]), "inset.x_range", None),
        (
            vec![],
            mine().with_mark([("x", list(&[1.0, 2.0])), ("y", Value::Number(1.0))]),
            "mark.1.y",
            None,
        ),
    ] {
        let mistake = refusal(settings, edits);
        assert_eq!((mistake.key(), mistake.unknown_name()), (key, name));
    }
}

#[test]
fn an_inset_leaves_out_the_series_of_the_right_axis() {
    let data = line(&[(100.0, 0.0), (2000.0, 1.0), (4000.0, 1.0), (5000.0, 10.0)]);
    let look = vec![("axis", text("right")), ("colour", text("#123456"))];
    let edits = Edits::default().with_data("time", data, [solid(), look].concat());
    let lines = |edits| {
        let drawing = edited("finite_blocklength", vec![], edits).draw().unwrap();
        Page::of(&drawing).lines([0x12, 0x34, 0x56]).len()
    };
    assert_eq!(
        lines(edits.clone().with_inset([("x_range", list(&[2000.0, 4000.0]))])),
        lines(edits)
    );
}

#[test]
fn a_pinned_text_that_the_legend_displaces_is_warned_of() {
    let place = [("x", Value::Number(600.0)), ("y", Value::Number(0.53))];
    let label = [("text", text("Shipped")), ("text_at", list(&[900.0, 0.54]))];
    let edits = Edits::default().with_mark([place, label].concat());
    let drawing = edited("finite_blocklength", vec![("legend", list(&[0.6, 0.8]))], edits).draw();
    assert!(drawing.unwrap().warnings()[0].to_string().contains("under the legend"));
}

#[test]
fn a_short_last_column_of_a_legend_keeps_its_order_in_pgfplots() {
    let edits = (0..7).fold(Edits::default(), |edits, index| {
        let points = [(0.0, f64::from(index)), (1.0, 0.0)];
        edits.with_data(&format!("s{index}"), line(&points), solid())
    });
    let tex = text_of(&plot(vec![("legend_columns", Value::Number(3.0))], edits), Format::Tex);
    assert!(tex.contains("transpose legend, legend columns=3"));
    assert_eq!(tex.matches("{empty legend}").count(), 1);
}
