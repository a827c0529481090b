//! Round ticks, as dense as their labels allow.

use std::f64::consts::LOG10_2;

use super::block::Block;
use super::canvas::Canvas;
use crate::geometry::{Em, longest};
use crate::number::{parameter, plain, round};
use crate::scale::Scale;
use crate::{Axis, Error};

pub(crate) struct Ticks {
    /// Positions with their labels.
    pub(crate) major: Vec<(f64, Block)>,
    pub(crate) minor: Vec<f64>,
    /// Whether a tick that was asked for has no label, for lack of room.
    pub(crate) is_crowded: bool,
    /// Whether the labels are the user's texts, which may be taller than numbers.
    pub(crate) are_named: bool,
}

/// The direction in which an axis runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Across,
    Up,
}

impl Direction {
    /// The distance from one tick to the next that looks roomy.
    fn pitch(self) -> Em {
        if self == Self::Across { Em(3.0) } else { Em(1.65) }
    }

    /// The least distance between two ticks with these labels, in points.
    fn least_distance(self, labels: [&Block; 2], type_size: f64) -> f64 {
        let [a, b] = labels;
        match self {
            Self::Across => a.width().midpoint(b.width()) + Em(0.9).at(type_size),
            Self::Up => {
                let stacked =
                    |upper: &Block, lower: &Block| upper.height() - upper.middle() + lower.middle();
                stacked(a, b).max(stacked(b, a)) + Em(0.3).at(type_size)
            }
        }
    }
}

struct Candidate {
    major: Vec<(f64, String)>,
    minor: Vec<f64>,
}

/// The power of ten that is taken out of a linear axis's tick labels, and shown in its label.
pub(super) fn common_power(scale: Scale) -> i32 {
    let power = scale.low.abs().max(scale.high.abs()).log10().floor() as i32;
    if scale.log || (-3..6).contains(&power) { 0 } else { power }
}

impl Ticks {
    /// Those that an axis asks for, or else round ones. None if no labels fit in `length` points.
    pub(super) fn of(
        axis: &Axis,
        canvas: &Canvas,
        scale: Scale,
        length: f64,
        direction: Direction,
    ) -> Result<Option<Self>, Error> {
        match &axis.ticks {
            Some(values) => {
                Self::at(values, &axis.tick_labels, canvas, scale, length, direction).map(Some)
            }
            None => Self::round(canvas, scale, length, direction),
        }
    }

    /// The densest ticks whose labels stand apart.
    fn round(
        canvas: &Canvas,
        scale: Scale,
        length: f64,
        direction: Direction,
    ) -> Result<Option<Self>, Error> {
        let mut fallback = None;
        for candidate in candidates(scale) {
            let count = candidate.major.len();
            if count == 0 || count > if scale.log { 11 } else { 9 } {
                continue;
            }
            let labels =
                candidate.major.iter().map(|(at, text)| Ok((*at, canvas.small_text(text)?)));
            let major: Vec<(f64, Block)> = labels.collect::<Result<_, Error>>()?;
            let apart = |pitch: Em| {
                major.windows(2).all(|pair| {
                    let least = direction.least_distance([&pair[0].1, &pair[1].1], canvas.small());
                    length * (scale.share(pair[1].0) - scale.share(pair[0].0)).abs()
                        >= least.max(pitch.at(canvas.small()))
                })
            };
            let (roomy, legible) = (apart(direction.pitch()), apart(Em(0.0)));
            let ticks = Self { major, minor: candidate.minor, is_crowded: false, are_named: false };
            if roomy && (count > 2 || fallback.is_none()) {
                return Ok(Some(ticks));
            }
            // Close labels are better than too few to read the scale from.
            if legible && (count > 2 || fallback.is_none()) {
                fallback = Some(ticks);
            }
        }
        Ok(fallback)
    }

    /// Ticks at those of these values that are on the axis. A value with no name has its number.
    fn at(
        values: &[f64],
        names: &[String],
        canvas: &Canvas,
        scale: Scale,
        length: f64,
        direction: Direction,
    ) -> Result<Self, Error> {
        let position = |value: f64| if scale.log { value.log10() } else { value };
        let mut shown: Vec<f64> = values.to_vec();
        shown.retain(|&value| (-1e-9..=1.0 + 1e-9).contains(&scale.share(position(value))));
        shown.sort_by(f64::total_cmp);
        let mut ticks = Self {
            major: Vec::new(),
            minor: Vec::new(),
            is_crowded: false,
            are_named: !names.is_empty(),
        };
        let mut last_labelled: Option<usize> = None;
        for (&value, text) in shown.iter().zip(labels(&shown, scale)) {
            let text = match values.iter().zip(names).find(|(own, _)| **own == value) {
                Some((_, name)) if direction == Direction::Up => name.replace('\n', " "),
                Some((_, name)) => name.clone(),
                None => text,
            };
            let (at, mut label) = (position(value), canvas.small_text(&text)?);
            let touches = |&index: &usize| {
                let (before, other) = &ticks.major[index];
                // They were asked for, so they may stand closer than ours would.
                let least = direction.least_distance([other, &label], canvas.small() / 3.0);
                length * (scale.share(at) - scale.share(*before)).abs() < least
            };
            if last_labelled.as_ref().is_some_and(touches) {
                (label, ticks.is_crowded) = (canvas.small_text("")?, true);
            } else {
                last_labelled = Some(ticks.major.len());
            }
            ticks.major.push((at, label));
        }
        Ok(ticks)
    }

    /// How much further than a number their labels reach above and below the middle of a digit.
    pub(super) fn excess(&self) -> [f64; 2] {
        let labels = || self.major.iter().map(|tick| &tick.1).filter(|_| self.are_named);
        [
            longest(labels().map(|label| label.middle() - 0.48 * label.size)),
            longest(labels().map(|label| label.height() - label.middle() - 0.66 * label.size)),
        ]
    }
}

/// A few round values inside the range of a scale.
pub(super) fn round_values(scale: Scale) -> Vec<f64> {
    let inside = |candidate: Candidate| -> Vec<f64> {
        let positions = candidate.major.into_iter().map(|tick| tick.0);
        let positions = positions.filter(|&at| (1e-6..1.0 - 1e-6).contains(&scale.share(at)));
        positions.map(|at| round(scale.value(at), 12)).collect()
    };
    candidates(scale).into_iter().map(inside).find(|values| values.len() <= 8).unwrap_or_default()
}

/// From fine to coarse.
fn candidates(scale: Scale) -> Vec<Candidate> {
    if scale.binary && multiples(scale.low, scale.high, LOG10_2).count() > 1 {
        binary(scale)
    } else if scale.log {
        logarithmic(scale)
    } else {
        linear(scale.low, scale.high, scale.whole, common_power(scale))
    }
}

/// Each value in full. On a linear axis all get as many decimals as the one that needs most.
pub(super) fn labels(values: &[f64], Scale { log, binary, .. }: Scale) -> Vec<String> {
    let is_ordinary =
        values.iter().all(|&value| value == 0.0 || (1e-3..1e7).contains(&value.abs()));
    let decimals =
        |value: f64| plain(round(value, 9)).split_once('.').map_or(0, |(_, rest)| rest.len());
    let most = values.iter().map(|&value| decimals(value)).max().unwrap_or(0);
    let label = |&value: &f64| match value {
        _ if is_ordinary => {
            let decimals = if log { decimals(value) } else { most };
            format!("{:.decimals$}", value + 0.0).replace('-', "−")
        }
        _ if binary && value.log2().fract() == 0.0 => format!("$2^{{{}}}$", value.log2() + 0.0),
        _ if log && value.log10().fract() == 0.0 => format!("$10^{{{}}}$", value.log10() + 0.0),
        _ => format!("${}$", parameter(value)),
    };
    values.iter().map(label).collect()
}

/// The whole multiples of `step` from `low` to `high`, allowing for rounding at the ends.
fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    let (first, last) = ((low / step - 1e-6).ceil() as i64, (high / step + 1e-6).floor() as i64);
    (first..=last).map(move |i| (i as f64 * step).clamp(low, high))
}

/// Steps of 1, 2 and 5 times a power of ten, from fine to coarse.
fn linear(low: f64, high: f64, whole: bool, common: i32) -> Vec<Candidate> {
    let finest = ((high - low) / 12.0).log10().floor() as i32;
    let finest = if whole && high.floor() >= low.ceil() { finest.max(0) } else { finest };
    let steps = (finest..finest + 3)
        .flat_map(|power| [1.0, 2.0, 5.0].map(|digit| (power, digit * 10_f64.powi(power))));
    let candidates = steps.map(|(power, step)| {
        let decimals = (common - power).max(0) as usize;
        let label = |at: f64| {
            let round = (at / step).round() * step / 10_f64.powi(common) + 0.0;
            format!("{round:.decimals$}").replace('-', "−")
        };
        Candidate {
            major: multiples(low, high, step).map(|at| (at, label(at))).collect(),
            minor: Vec::new(),
        }
    });
    candidates.collect()
}

/// Every power of two, every second, and so on. Short whole numbers are written out.
fn binary(Scale { low, high, whole, .. }: Scale) -> Vec<Candidate> {
    let powers =
        |stride: f64| multiples(if whole { low.max(0.0) } else { low }, high, stride * LOG10_2);
    let is_short = powers(1.0).all(|at| (-0.1..5.0).contains(&at));
    let label = |at: f64| match (at / LOG10_2).round() + 0.0 {
        power if is_short => plain(power.exp2()),
        power => format!("$2^{{{power}}}$"),
    };
    let candidate = |stride: f64| Candidate {
        major: powers(stride).map(|at| (at, label(at))).collect(),
        minor: powers(1.0).filter(|_| (2.0..=5.0).contains(&stride)).collect(),
    };
    [1.0, 2.0, 3.0, 4.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0].map(candidate).into()
}

fn logarithmic(Scale { low, high, whole, .. }: Scale) -> Vec<Candidate> {
    let with_digits = |digits: &[u8]| -> Vec<(f64, f64)> {
        let decades = low.floor() as i32..=high.ceil() as i32;
        let values = decades.flat_map(|power| {
            digits.iter().filter_map(move |digit| format!("{digit}e{power}").parse().ok())
        });
        let placed = values.map(|value: f64| (value.log10(), value));
        placed
            .filter(|(at, _)| (low - 1e-12..=high + 1e-12).contains(at) && (!whole || *at >= 0.0))
            .map(|(at, value)| (at.clamp(low, high), value))
            .collect()
    };
    let minor =
        |digits: &[u8]| with_digits(digits).into_iter().map(|(at, _)| at).collect::<Vec<_>>();
    let every_digit = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    let round = with_digits(&[1, 2, 5]);
    let mut candidates = Vec::new();
    if round.len() < 3 {
        // Within a factor of ten or so, ordinary round numbers read best.
        candidates = linear(10_f64.powf(low), 10_f64.powf(high), whole, 0);
        let ticks = candidates.iter_mut().flat_map(|candidate| &mut candidate.major);
        ticks.for_each(|tick| tick.0 = tick.0.log10().clamp(low, high));
    } else if low >= -3.0 && high <= 5.0 {
        let major = round.into_iter().map(|(at, value)| (at, plain(value))).collect();
        candidates.push(Candidate { major, minor: minor(&every_digit) });
    }
    for stride in [1.0, 2.0, 4.0, 5.0, 10.0, 20.0, 50.0, 100.0] {
        let major = multiples(low, high, stride)
            .map(|at| (at, format!("$10^{{{}}}$", at.round() + 0.0)))
            .collect();
        let digits = if stride == 1.0 {
            &every_digit[..]
        } else {
            &every_digit[..usize::from(stride <= 10.0)]
        };
        candidates.push(Candidate { major, minor: minor(digits) });
    }
    candidates
}
