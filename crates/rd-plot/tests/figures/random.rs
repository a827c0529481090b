//! Random valid figures of every kind, the edges of each range included.

use fastrand::Rng;
use rd_core::{Erased, FiniteSource, Gaussian, Probability, Uniform};
use rd_plot::{
    Count, Data, Domain, Edits, Figure, Format, Key, Kind, Preset, Range, Row, Source, Spacing,
    Style, Value,
};

use crate::page::*;

fn number(rng: &mut Rng, key: &Key, kind: Kind) -> f64 {
    match key.domain() {
        Domain::Number(least, most) => {
            let most = if most > 1e50 { 1.0 } else { most };
            let spread = least.max(1e-12) * (most / least.max(1e-12)).powf(rng.f64());
            let usual = (least + rng.f64() * (most.min(20.0) - least)).min(most);
            [least, most, 0.5_f64.clamp(least, most), spread, usual, usual, usual][rng.usize(..7)]
        }
        Domain::Whole(least, most) => {
            // The bounds are slow at their own limits, which have a test of their own.
            let is_bounded = kind.keys().iter().any(|key| key.name() == "grid");
            let most = if is_bounded { most.min(60) } else { most };
            // So are searches for codes.
            let most = if kind.name() == "real_codes" { most.min(6) } else { most };
            [least, most, rng.usize(least..=most), rng.usize(least..=most.min(40))][rng.usize(..4)]
                as f64
        }
        _ => [0.0, 1.0, -1e100, 1e100, 1e-50, 1000.0, 0.3, 0.300_000_01, rng.f64()][rng.usize(..9)],
    }
}

fn source(rng: &mut Rng, name: &str) -> Source {
    let (edge, erasure) = (rng.usize(..4), |share| Erased::new(Probability::new(share).unwrap()));
    match rng.u8(..6) {
        0 => Source::gaussian(name, Gaussian::new([1e-100, 1.0, 4.0, 1e100][edge]).unwrap()),
        1 => Source::erased(name, erasure([0.0, 0.1, 0.5, 1.0][edge])),
        2 => Source::uniform(name, Uniform::new([2, 3, 256, 1_000_000_000][edge]).unwrap()),
        _ => finite_source(rng, name),
    }
}

fn finite_source(rng: &mut Rng, name: &str) -> Source {
    let (rows, columns) = (rng.usize(1..12), rng.usize(1..5));
    let weights: Vec<f64> = (0..rows).map(|x| f64::from(rng.u8(u8::from(x == 0)..9))).collect();
    let pmf: Vec<f64> = weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect();
    let unit = [1e-6, 0.2, 0.2, 1e6][rng.usize(..4)];
    let mut cost = |allowed: bool| {
        if !allowed && rng.u8(..6) == 0 { f64::INFINITY } else { unit * f64::from(rng.u8(..4)) }
    };
    let matrix: Vec<Vec<f64>> =
        (0..rows).map(|x| (0..columns).map(|y| cost(y == x % columns)).collect()).collect();
    Source::new(name, FiniteSource::new(&pmf, &matrix).unwrap())
}

fn value(rng: &mut Rng, key: &Key, kind: Kind) -> Value {
    let items = if key.count() == Count::One { 1 } else { [1, 2, 5, 12][rng.usize(..4)] };
    let mut numbers: Vec<f64> = (0..items.max(2)).map(|_| number(rng, key, kind)).collect();
    let first = numbers[0];
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    match key.domain() {
        Domain::Switch => Value::Switch(rng.bool()),
        Domain::Choices(words) => text(words[rng.usize(..3)]),
        Domain::Choice(words) => text(words[rng.usize(..words.len())]),
        Domain::Label | Domain::Title => text(
            &["", "$\\sum_k \\frac{P_k}{2}$ ", "Débit ", "Incomprehensibilities"][rng.usize(..4)]
                .repeat(rng.usize(1..8)),
        ),
        Domain::Source => Value::Sources(
            (0..items.min(3)).map(|index| source(rng, &format!("source_{index}"))).collect(),
        ),
        Domain::Interval | Domain::Ticks => {
            rng.shuffle(&mut numbers);
            Value::List(numbers)
        }
        Domain::Levels if rng.bool() => Value::Switch(true),
        Domain::Levels => Value::List(numbers),
        Domain::Place(words) if rng.bool() => text(words[rng.usize(..words.len())]),
        Domain::Place(_) | Domain::Point => list(&[rng.f64(), rng.f64()]),
        Domain::Span if rng.bool() => Value::List(numbers),
        Domain::Colour => text(["teal", "#7b3294", "#fff"][rng.usize(..3)]),
        _ if items == 1 => Value::Number(first),
        _ if rng.bool() => Value::List(numbers),
        _ => {
            let range = Range::new(numbers[0], numbers[numbers.len() - 1]).with_points(items);
            Value::Range(range.with_spacing(if rng.bool() {
                Spacing::Log
            } else {
                Spacing::Linear
            }))
        }
    }
}

/// Parts of the names of keys that are refused without some other key or series. `additions` sets those.
const NEED_OTHERS: [&str; 8] =
    ["y2_", "tick_labels", "steps", "legend_order", "between", "where", "interval", "text_at"];

/// Each key with a chance of one in `odds`.
fn settings(rng: &mut Rng, keys: Vec<Key>, odds: u8, kind: Kind) -> Settings {
    let chosen =
        keys.into_iter().filter(|key| !NEED_OTHERS.iter().any(|name| key.name().contains(name)));
    let chosen: Vec<Key> = chosen.filter(|key| rng.u8(..odds) == 0 || key.name() == "n").collect();
    chosen.iter().map(|key| (key.name(), value(rng, key, kind))).collect()
}

/// The keys of a sweep or a heat map, which must suit each other more closely than other kinds' do.
/// Each axis has few points, since a search at each is slow.
fn study(rng: &mut Rng, kind: Kind) -> Settings {
    let keys = kind.keys();
    let key = |name: &str| keys.iter().find(|key| key.name() == name).unwrap();
    let mut names = vec!["n", "epsilon", "distortion", "rate"];
    let mut settings = match rng.u8(..6) {
        0 => {
            names[3] = "uses";
            vec![("channel", text(["bsc:0.11", "bec:0.5", "bsc:0.5", "bec:0"][rng.usize(..4)]))]
        }
        1 | 2 => vec![("source", Value::Sources(vec![source(rng, "own")]))],
        _ => Vec::new(),
    };
    rng.shuffle(&mut names);
    // A finite source is slow beyond short blocks, so its length is given and not searched for.
    let has_source = settings.iter().any(|(name, _)| *name == "source");
    if has_source && names[0] == "n" {
        names.swap(0, 1);
    }
    let parameter = ["p", "variance", "erasure", "symbols"][rng.usize(..4)];
    names.insert(rng.usize(1..=4), parameter);
    let roles = if kind.name() == "sweep" { &["y", "x"][..] } else { &["find", "x", "y"] };
    settings.extend(roles.iter().zip(&names).map(|(&role, name)| (role, text(name))));
    for (index, &name) in names.iter().enumerate().skip(1) {
        let mut one = || match name {
            "n" | "uses" => {
                [1.0, 2.0, 5.0, 21.0, 40.0][rng.usize(..if has_source { 3 } else { 5 })]
            }
            // Close above the limit, a search for the length takes seconds.
            "rate" => [0.0, 1.0, 2.5, 1000.0][rng.usize(..4)],
            _ => number(rng, key(name), kind),
        };
        let several = list(&[one(), one(), one()]);
        match (one(), rng.u8(..8)) {
            _ if index < roles.len() => settings.push((name, several)),
            (_, 0) => settings.push((name, several)),
            (_, 1) if name != "n" => {
                settings.push((name, text(["1.5 * R", "ln(0 * n)"][rng.usize(..2)])))
            }
            (one, 2..5) => settings.push((name, Value::Number(one))),
            (one, _) if has_source && name == "n" => settings.push((name, Value::Number(one))),
            _ => {}
        }
    }
    let others = ["criterion", "third_order", "bounds", "contours", "colour_map", "z_scale"];
    let others = keys.iter().filter(|key| others.contains(&key.name())).cloned().collect();
    [settings, self::settings(rng, others, 4, kind)].concat()
}

fn data(rng: &mut Rng) -> Data {
    let unit = [1.0, 1.0, 1000.0, 1e-60, 1e99][rng.usize(..5)];
    let rows = [1, 2, 10, 300][rng.usize(..4)];
    let mut number = || [0.0, -unit, f64::NAN, unit * rng.f64()][rng.usize(..12).min(3)];
    Data::new(&Vec::from_iter((0..rows).map(|_| [number(), number(), number()])))
}

/// Adds groups with intervals on either axis, a shading, a pinned text and an inset, with the keys that name them.
fn additions(rng: &mut Rng, settings: &mut Settings, mut edits: Edits, kind: Kind) -> Edits {
    let unit = [1.0, 1.0, 1000.0, 1e-60][rng.usize(..4)];
    let texts = |texts: &[&str]| Value::Texts(texts.iter().map(|&text| text.into()).collect());
    let mut rows = || {
        let row = |step| {
            let (x, y) = (unit * (f64::from(step) + rng.f64()) / 9.0, unit * rng.f64());
            Row::new(x, y).with_interval(y - unit * rng.f64(), 1.1 * y).with_x_interval(0.9 * x, x)
        };
        Vec::from_iter((0..9).map(row))
    };
    let groups = Data::grouped("decoder", ["one", "two"].map(|name| (name.into(), rows())));
    let (side, interval) = (["left", "right"][rng.usize(..2)], ["bars", "band"][rng.usize(..2)]);
    let region = text(["below", "above", "everywhere"][rng.usize(..3)]);
    let (point, text_at) =
        (Value::Number(unit * rng.f64()), list(&[unit * rng.f64(), unit * rng.f64()]));
    edits = edits
        .with_data("runs", groups, [("axis", text(side)), ("interval", text(interval))])
        .with_series("wins", [("between", texts(&["runs/one", "runs/two"])), ("where", region)])
        .with_mark([("x", point), ("text", text("Here")), ("text_at", text_at)]);
    for key in
        Figure::common_keys().iter().filter(|key| key.name().starts_with("y2_") && side == "right")
    {
        let is_set = key.domain() != Domain::Labels && rng.u8(..3) == 0;
        settings.extend(is_set.then(|| (key.name(), value(rng, key, kind))));
    }
    let (ticks, labels) =
        [("x_ticks", "x_tick_labels"), ("y_ticks", "y_tick_labels")][rng.usize(..2)];
    if rng.bool() {
        let names = texts(&["$\\displaystyle\\sum_k \\frac{P_k}{2}$", "Two\nlines"]);
        settings.extend([(ticks, list(&[0.01 * unit, unit * rng.f64()])), (labels, names)]);
    }
    let steps = Value::Steps(vec![vec!["runs/two".into()], vec!["runs".into()]]);
    settings.extend([("legend_order", texts(&["wins", "runs"])), ("steps", steps)]);
    let x_range = ("x_range", list(&[0.5 * unit, (0.51 + rng.f64()) * unit]));
    edits.with_inset([vec![x_range], self::settings(rng, Edits::inset_keys(), 5, kind)].concat())
}

/// `earlier` are figures to overlay, or to make panels of.
fn edits(rng: &mut Rng, plain: Option<&Figure>, kind: Kind, earlier: &[Figure]) -> Edits {
    let mut edits = Edits::default();
    let without_panel = |mut keys: Vec<Key>, rng: &mut Rng| {
        keys.retain(|key| key.name() != "panel" || rng.u8(..8) == 0);
        settings(rng, keys, 4, kind)
    };
    for id in plain.into_iter().flat_map(Figure::series).take(6) {
        if rng.u8(..4) == 0 {
            edits = edits.with_series(id, without_panel(Edits::series_keys(), rng));
        }
    }
    for index in 0..rng.u8(..3) {
        edits = edits.with_data(
            &format!("mine{index}"),
            data(rng),
            without_panel(Edits::series_keys(), rng),
        );
    }
    for _ in 0..rng.u8(..3) {
        let place = (["x", "y"][rng.usize(..2)], Value::Number(rng.f64()));
        edits = edits.with_mark([vec![place], without_panel(Edits::mark_keys(), rng)].concat());
    }
    let alike: Vec<&Figure> =
        earlier.iter().filter(|other| other.kind().name() == kind.name()).collect();
    if let Some(&other) = rng.choice(&alike).filter(|_| rng.bool()) {
        edits = edits.with_overlay("other", other.clone());
    }
    for index in 0..if kind.takes_panels() { rng.u8(1..5) } else { 0 } {
        edits =
            edits.with_panel(&format!("part{index}"), earlier[rng.usize(..earlier.len())].clone());
    }
    edits
}

#[test]
fn nothing_panics_overlaps_or_draws_nan() {
    const FIGURES: usize = 40;
    let (mut rng, mut earlier) = (Rng::with_seed(8), Vec::new());
    for kind in Kind::every() {
        let wanted = earlier.len() + FIGURES;
        for _ in 0..100 * FIGURES {
            let mut settings = [
                match kind.name() {
                    "sweep" | "heatmap" => study(&mut rng, kind),
                    _ => settings(&mut rng, kind.keys(), 2, kind),
                },
                settings(&mut rng, Figure::common_keys(), 6, kind),
            ]
            .concat();
            let style = Style::new([Preset::Article, Preset::Ieee, Preset::Slides][rng.usize(..3)])
                .with_greyscale(rng.bool());
            let plain = Figure::new(kind, settings.clone(), style);
            // Half are drawn as their recipes make them.
            let is_edited =
                earlier.len() % 2 == 1 || Kind::ALL.iter().all(|own| own.name() != kind.name());
            let mut edits = if is_edited {
                edits(&mut rng, plain.as_ref().ok(), kind, &earlier)
            } else {
                Edits::default()
            };
            if is_edited && earlier.len() % 4 == 1 {
                edits = additions(&mut rng, &mut settings, edits, kind);
            }
            let Ok(figure) = Figure::edited(kind, settings, style, edits) else { continue };
            let drawing = figure.draw().unwrap_or_else(|error| panic!("{error}: {figure:?}"));
            let svg = text_of(&drawing, Format::Svg);
            let case = svg.lines().find(|line| line.starts_with("<desc>")).unwrap();
            Page::of(&drawing).check(&case);
            let csv = text_of(&drawing, Format::Csv);
            assert!(
                (is_edited || csv.lines().count() > 1 || !drawing.warnings().is_empty())
                    && !csv.contains("NaN")
                    && !csv.contains("inf"),
                "{case}"
            );
            assert!(drawing.results().iter().all(|result| result.1.is_finite()), "{case}");
            for &format in Format::ALL {
                drawing.encode(format, 30).unwrap_or_else(|error| panic!("{error}: {case}"));
            }
            drawing.step(1).inspect(|step| Page::of(step).check(&case));
            earlier.push(figure);
            if earlier.len() == wanted {
                break;
            }
        }
        assert_eq!(earlier.len(), wanted, "{} refuses nearly everything", kind.name());
    }
}

#[test]
fn the_longest_blocks_and_sweeps_are_drawn() {
    for (kind, key, value) in [
        ("finite_blocklength", "n", list(&[1.0, 1e6])),
        ("bound_gap", "n", list(&[1.0, 1e5])),
        ("binary_entropy", "p", Value::Range(Range::new(0.0, 1.0).with_points(Range::MAX_POINTS))),
    ] {
        Page::of(&draw(kind, vec![(key, value)])).check(&kind);
    }
}
