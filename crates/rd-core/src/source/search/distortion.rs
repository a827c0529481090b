//! The least distortion of a block at a rate.

use super::{Asked, Tried, check_rate};
use crate::numeric::univariate::crossing;
use crate::source::{Criterion, DistortionLevel, Need, Source};
use crate::{BlockLength, DistortionBracket, Error};

/// A distortion off a lattice is found to this share of itself, over n: a few thousandths of a bit.
const DISTORTION_TOLERANCE: f64 = 3e-3;
/// The same for a matrix, whose bounds are slow, and are steps that only halving can find.
const MATRIX_TOLERANCE: f64 = 3e-2;
/// Distortions above the least cost are searched between e to minus and plus this power.
const LN_DISTORTION_RANGE: f64 = 700.0;

pub(crate) fn distortion_limit(source: &(impl Source + ?Sized), rate: f64) -> Result<f64, Error> {
    let ((least, most), rate) = (source.distortion_range(), check_rate(rate)?);
    let rate_at = |d: f64| Ok::<_, Error>(source.limit(DistortionLevel::new(d)?)?.rate);
    if rate == 0.0 || rate >= rate_at(least)? {
        return Ok(if rate == 0.0 { most } else { least });
    }
    let excess = |d: f64| rate_at(d).map_or(f64::INFINITY, |needed| needed - rate);
    Ok(crossing(excess, (f64::midpoint(least, most), most), (least, most), 0.0).1)
}

/// The variable along which a distortion is searched for.
#[derive(Clone, Copy)]
enum Scale {
    /// The total of a block, in whole steps of this size.
    Steps(f64),
    /// ln of the distortion above this least cost.
    Logarithm(f64),
}

pub(crate) fn distortion_bracket(
    asked: Asked<impl Source + ?Sized>,
    n: BlockLength,
    rate: f64,
) -> Result<DistortionBracket, Error> {
    let source = asked.source;
    let (rate, length, (least, greatest)) =
        (check_rate(rate)?, n.get() as f64, source.cost_range());
    // A mean is not confined to the lattice of the totals.
    let step = source.distortion_step().filter(|_| asked.criterion != Criterion::Mean);
    let counts_errors = source.counts_errors() && step.is_some();
    let scale = step.map_or(Scale::Logarithm(least), Scale::Steps);
    let asymptote = source.distortion_limit(rate).unwrap_or(least);
    // Each limit lies just outside what is possible, and the first guess is D(R).
    let (limits, mut guess, mut stride, tolerance) = match scale {
        Scale::Steps(step) => {
            let [first, last, guess] =
                [least, greatest, asymptote].map(|d| (d * length / step).round());
            ((first - 1.0, last + 1.0), guess, 1.0 + (guess - first).sqrt() / 4.0, 1.0)
        }
        Scale::Logarithm(_) => {
            let top = (2.0 * (greatest - least)).ln().clamp(0.0, LN_DISTORTION_RANGE);
            let guess = (asymptote - least).max(0.0).ln();
            let tolerance =
                if greatest.is_finite() { MATRIX_TOLERANCE } else { DISTORTION_TOLERANCE };
            ((-LN_DISTORTION_RANGE, top), guess, 1.0 / length.sqrt(), tolerance / length)
        }
    };
    let distortion = |x: f64| match scale {
        Scale::Steps(step) => x.floor() * step / length,
        Scale::Logarithm(least) => (least + x.exp()).min(greatest),
    };
    // As a fraction, a number of errors stays exact.
    let level = |x: f64| {
        if counts_errors {
            format!("{x}/{length}").parse()
        } else {
            DistortionLevel::new(distortion(x))
        }
    };
    // The bits that one more step saved, at the end of the last search on a lattice.
    let mut saving = f64::NAN;
    // `floor` is a place that is ruled out already.
    let mut search = |need: Need, floor: f64| {
        if !asked.has(need) {
            return Ok(limits);
        }
        let mut tried = Tried::default();
        let floor = if step.is_some() { floor.floor() } else { limits.0 };
        let mut over = |x: f64| {
            let x = if step.is_some() { x.floor() } else { x };
            if step.is_some() && (x <= floor || x >= limits.1) {
                return if x <= floor { f64::INFINITY } else { f64::NEG_INFINITY };
            }
            tried.at(x.to_bits(), || asked.shortfall(&asked.problem(n, level(x)?, need), rate))
        };
        // The bounds run side by side, so one value of this bound shows how far off it is.
        if saving.is_finite() {
            let ahead = guess.floor() + (over(guess) / saving).ceil();
            guess = if ahead.is_finite() { ahead } else { guess };
        }
        let ends = crossing(&mut over, (guess, stride), (floor, limits.1), tolerance);
        if step.is_some() {
            saving = over(ends.0) - over(ends.1);
        }
        // The next bound is within a few bits of this one.
        if ends.0 > limits.0 || step.is_some() {
            (guess, stride) = (ends.1, (stride / length.sqrt()).max(tolerance));
        }
        tried.finish().map(|()| ends)
    };
    let quick = search(Need::QuickConverse, limits.0)?.0;
    let ruled_out = search(Need::Converse, quick)?.0.max(quick);
    let reached = search(Need::Achievability, ruled_out)?.1;
    let or_infinite = |x: f64| if x >= limits.1 { f64::INFINITY } else { distortion(x) };
    let lower = match scale {
        Scale::Steps(_) => or_infinite(ruled_out.floor() + 1.0),
        Scale::Logarithm(_) if ruled_out <= limits.0 => least,
        Scale::Logarithm(_) if distortion(ruled_out) >= greatest => f64::INFINITY,
        Scale::Logarithm(_) => distortion(ruled_out),
    };
    Ok(DistortionBracket { lower, upper: or_infinite(reached).max(lower) })
}
