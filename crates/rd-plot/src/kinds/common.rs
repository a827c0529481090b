//! Keys, labels and formulas that several kinds share.

use rd_core::{BlockLength, Epsilon};

use crate::number::{parameter, result};
use crate::parameters::Parameters;
use crate::{Domain, Key, Range, Spacing, Value};
use rd_chart::chart::{Axis, Series};
use rd_chart::geometry::extent;
use rd_chart::look::Look;

/// A source that is certain has no curve to draw.
const P: Domain = Domain::Number(1e-12, 0.999_999_999_999);
pub(super) const HAMMING: Domain = Domain::Number(0.0, 1.0);
/// A finite source's measure has any scale.
pub(super) const ANY_DISTORTION: Domain = Domain::Number(0.0, 1e100);
pub(super) const SLOPE: Domain = Domain::Number(1e-9, 1e6);

/// With no-break spaces, so that a label wraps before its unit.
pub(super) const RATE_UNIT: &str = "(bits\u{a0}per\u{a0}symbol)";

pub(super) fn p() -> Key {
    Key::new("p", "The probability that a source bit is 1", P).or(Value::Number(0.3))
}

pub(super) fn source() -> Key {
    Key::new("source", "A finite source, in place of p", Domain::Source)
}

pub(super) fn distortion(domain: Domain) -> Key {
    Key::new("distortion", "The allowed distortion D", domain).or(Value::Number(0.1))
}

pub(super) fn distortion_sweep() -> Key {
    Key::new(
        "distortion",
        "The distortions along the x axis; by default, the whole curve",
        ANY_DISTORTION,
    )
    .sweep(None)
}

pub(super) fn epsilon() -> Key {
    let help = "The allowed probability that a block exceeds D";
    Key::new("epsilon", help, Domain::Number(Epsilon::MIN, Epsilon::MAX)).or(Value::Number(0.1))
}

pub(super) fn n(longest: usize) -> Key {
    Key::new("n", "The block length", Domain::Whole(1, longest))
}

pub(super) fn third_order() -> Key {
    Key::new("third_order", "Add log2(n)/(2n) to the normal approximation", Domain::Switch)
        .or(Value::Switch(false))
}

pub(super) fn distortion_axis() -> Axis {
    Axis::new("Distortion $D$")
}

pub(super) fn rate_axis() -> Axis {
    Axis::new(&format!("Rate {RATE_UNIT}"))
}

pub(super) fn length_axis(lengths: &[BlockLength]) -> Axis {
    Axis::new("Block length $n$").log().spanning(lengths.iter().map(|n| n.get() as f64))
}

/// `$symbol = value$`.
pub(super) fn equation(symbol: &str, value: f64) -> String {
    format!("${symbol} = {}$", parameter(value))
}

/// The Shannon limit as a level line across these lengths.
pub(super) fn limit_line(rate: f64, lengths: &[BlockLength]) -> Series {
    let points = lengths.iter().map(|n| (n.get() as f64, rate));
    Series::new(Look::LIMIT, points)
        .endless()
        .named("limit")
        .shown_as(format!("$R(D) = {}$", result(rate, 3)))
}

/// A formula in n: its values at `lengths` for the CSV, and a smooth curve however few those are.
pub(super) fn formula_curve(
    look: Look,
    name: String,
    legend: String,
    lengths: &[BlockLength],
    formula: impl Fn(BlockLength) -> f64,
) -> [Series; 2] {
    let (first, last) = extent(lengths.iter().map(|n| n.get() as f64));
    let between = Range::new(first, last).with_points(200).with_spacing(Spacing::Log).values();
    let mut dense: Vec<BlockLength> =
        between.iter().filter_map(|n| BlockLength::new(n.round() as usize).ok()).collect();
    dense.dedup();
    let points = |lengths: &[BlockLength]| {
        lengths.iter().map(|&n| (n.get() as f64, formula(n))).collect::<Vec<_>>()
    };
    [
        Series::new(Look::UNSEEN, points(lengths)).named(name),
        Series::new(look, points(&dense)).shown_as(legend),
    ]
}

/// Explains why a figure seems to have fewer curves than its legend.
pub(super) fn coincidence_note(dispersions: impl IntoIterator<Item = f64>) -> Option<String> {
    dispersions
        .into_iter()
        .all(|dispersion| dispersion < 1e-12)
        .then(|| "Curves coincide: $V = 0$.".to_owned())
}

/// The normal approximation, with the third term if the figure asks for it.
#[derive(Clone, Copy)]
pub(super) struct Approximation {
    third_order: bool,
}

impl Approximation {
    pub(super) fn of(parameters: &Parameters) -> Self {
        Self { third_order: parameters.is_on("third_order") }
    }

    pub(super) fn rate(self, limit: f64, dispersion: f64, n: BlockLength, epsilon: Epsilon) -> f64 {
        let length = n.get() as f64;
        let third_term = if self.third_order { length.log2() / (2.0 * length) } else { 0.0 };
        rd_core::normal_approximation(limit + third_term, dispersion, n, epsilon)
    }

    /// For a legend whose entries do not name the approximation.
    pub(super) fn note(self, dispersions: impl IntoIterator<Item = f64>) -> Option<String> {
        if self.third_order {
            Some("With the term $(\\log_2 n)/(2n)$.".into())
        } else {
            coincidence_note(dispersions)
        }
    }

    pub(super) fn name(self) -> &'static str {
        if self.third_order { "Third-order approximation" } else { "Normal approximation" }
    }
}

/// From 0 to 1, closer together at the ends, where curves of entropy are steep.
pub(super) fn shares(points: usize) -> impl Iterator<Item = f64> {
    (0..points).map(move |i| {
        let share = i as f64 / (points - 1) as f64;
        share * share * (3.0 - 2.0 * share)
    })
}
