//! Where to sample a curve that is dear to compute, judged from a cheap one of the same shape.

use crate::number::{extent, round};
use crate::{Range, Spacing};

/// The cheap curve is looked at in this many even steps, and in as many of equal ratio.
const PROBES: usize = 48;
/// A turn of fewer radians than this may be a solver's noise, which must not move a sample.
const LEAST_TURN: f64 = 1e-3;

/// At most `count` values from one end of the range to the other, closer together where `shape`
/// is steep or bends. They are spaced for the range's own scale, and `shape` is in that of its axis.
pub(crate) fn where_it_bends(
    range: Range,
    count: usize,
    shape: impl Fn(f64) -> Option<f64>,
) -> Vec<f64> {
    let is_log = range.spacing == Some(Spacing::Log);
    let forward = |x: f64| if is_log { x.ln() } else { x };
    let backward = |x: f64| if is_log { x.exp() } else { x };
    let mut probes = range.with_points(PROBES).values();
    if !is_log && range.from > 0.0 && range.to > 10.0 * range.from {
        probes.extend(range.with_points(PROBES).with_spacing(Spacing::Log).values());
        probes.sort_by(f64::total_cmp);
        probes.dedup();
    }
    let heights: Vec<Option<f64>> =
        probes.iter().map(|&x| shape(x).filter(|y| y.is_finite())).collect();
    let places: Vec<f64> = probes.into_iter().map(forward).collect();
    let (width, (bottom, top)) =
        (places[places.len() - 1] - places[0], extent(heights.iter().flatten().copied()));
    let height = (top - bottom).max(1e-6 * top.abs()).max(f64::MIN_POSITIVE);
    // Each chord, as a share of the frame.
    let chords: Vec<(f64, f64)> = (1..places.len())
        .map(|i| {
            (
                (places[i] - places[i - 1]) / width,
                heights[i].zip(heights[i - 1]).map_or(0.0, |(a, b)| (a - b) / height),
            )
        })
        .collect();
    let angle =
        |i: usize| chords[i.min(chords.len() - 1)].1.atan2(chords[i.min(chords.len() - 1)].0);
    // A chord strays from the curve by its length times its turn, so the root of that evens it out.
    let weights = chords.iter().enumerate().map(|(i, &(across, up))| {
        let turn = ((angle(i + 1) - angle(i.saturating_sub(1))).abs() / 2.0 - LEAST_TURN).max(0.0);
        across.hypot(up) + (across.hypot(up) * turn).sqrt()
    });
    let totals: Vec<f64> = [0.0]
        .into_iter()
        .chain(weights.scan(0.0, |total, weight| {
            *total += weight;
            Some(*total)
        }))
        .collect();
    // Enough digits to tell a thousand places in the range apart.
    let digits = 3
        + (range.from.abs().max(range.to.abs()) / (range.to - range.from)).log10().ceil().max(0.0)
            as usize;
    let inner = (1..count.saturating_sub(1)).map(|step| {
        let target = totals[totals.len() - 1] * step as f64 / (count - 1) as f64;
        let after = totals.partition_point(|&total| total < target).clamp(1, totals.len() - 1);
        let share = (target - totals[after - 1]) / (totals[after] - totals[after - 1]);
        round(backward(places[after - 1] + share * (places[after] - places[after - 1])), digits)
    });
    let inner = inner.filter(|&x| range.from < x && x < range.to);
    let mut values: Vec<f64> = [range.from].into_iter().chain(inner).chain([range.to]).collect();
    values.dedup();
    values
}

/// The values rounded to whole numbers, each once.
pub(crate) fn whole(values: Vec<f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().map(f64::round).collect();
    values.dedup();
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chords_stay_near_a_steep_curve_and_a_straight_one_is_sampled_evenly() {
        let (range, curve) = (Range::new(2.0, 1000.0), |n: f64| n.powf(-0.5));
        let values = where_it_bends(range, 40, |n| Some(curve(n)));
        let stray = |pair: &[f64]| {
            curve(pair[0]).midpoint(curve(pair[1])) - curve(pair[0].midpoint(pair[1]))
        };
        assert!(
            values.len() == 40 && values.windows(2).all(|pair| stray(pair) < 0.01 * curve(2.0)),
            "{values:?}"
        );
        assert_eq!(where_it_bends(Range::new(0.0, 1.0), 5, Some), [0.0, 0.25, 0.5, 0.75, 1.0]);
        assert_eq!(where_it_bends(Range::new(0.0, 1.0), 3, |_| None), [0.0, 0.5, 1.0]);
    }
}
