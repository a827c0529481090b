//! Random valid figures of every kind, the edges of each range included.

use fastrand::Rng;
use rd_core::FiniteSource;
use rd_plot::{
    Count, Domain, Figure, Format, Key, Kind, Preset, Range, Source, Spacing, Style, Value,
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
            [least, most, rng.usize(least..=most), rng.usize(least..=most.min(40))][rng.usize(..4)]
                as f64
        }
        _ => [0.0, 1.0, -1e100, 1e100, 1e-50, 1000.0, 0.3, 0.300_000_01, rng.f64()][rng.usize(..9)],
    }
}

fn source(rng: &mut Rng, name: &str) -> Source {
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
        Domain::Choice(words) => text(words[rng.usize(..words.len())]),
        Domain::Label | Domain::Title => text(
            &["", "$\\sum_k \\frac{P_k}{2}$ ", "Débit ", "Incomprehensibilities"][rng.usize(..4)]
                .repeat(rng.usize(1..8)),
        ),
        Domain::Source => Value::Sources(
            (0..items.min(3)).map(|index| source(rng, &format!("source_{index}"))).collect(),
        ),
        Domain::Interval => Value::List(numbers),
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

#[test]
fn nothing_panics_overlaps_or_draws_nan() {
    let mut rng = Rng::with_seed(8);
    for &kind in Kind::ALL {
        let mut drawn = 0;
        while drawn < 40 {
            let mut settings = Settings::new();
            for (keys, odds) in [(kind.keys(), 2), (Figure::common_keys(), 5)] {
                for key in keys {
                    if rng.u8(..odds) == 0 || key.name() == "n" {
                        settings.push((key.name(), value(&mut rng, &key, kind)));
                    }
                }
            }
            let style = Style::new([Preset::Article, Preset::Ieee, Preset::Slides][rng.usize(..3)])
                .with_greyscale(rng.bool());
            let Ok(figure) = Figure::new(kind, settings.clone(), style) else { continue };
            let case = (kind.name(), settings, style);
            let drawing = figure.draw().unwrap_or_else(|error| panic!("{error}: {case:?}"));
            Page::of(&drawing).check(&case);
            let csv = text_of(&drawing, Format::Csv);
            assert!(
                csv.lines().count() > 1 && !csv.contains("NaN") && !csv.contains("inf"),
                "{case:?}"
            );
            assert!(drawing.results().iter().all(|result| result.1.is_finite()), "{case:?}");
            drawing.encode(Format::Pdf, 30).and(drawing.encode(Format::Png, 30)).unwrap();
            drawn += 1;
        }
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
