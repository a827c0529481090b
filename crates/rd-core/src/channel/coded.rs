//! The joint and the separate random code, for any law of reproductions and any of the channels.

use std::f64::consts::LN_2;

use super::cells::{Cell, Cells, Pairs};
use super::transmission::Scheme;
use crate::lemmas::Class;
use crate::numeric::log_space::{LN_ZERO, Total, ln_difference, ln_sum};
use crate::numeric::univariate::{crossing, minimum};
use crate::progress;

/// What the noise does to a uniformly drawn input.
pub(super) enum Noise {
    /// The distance of the output from the input, in cells from the nearest on. A cell's volume is
    /// the probability that another input is at that distance.
    Distances(Vec<Cell>),
    /// The number of erasures. A cell's volume is its mass, times the probability that another
    /// input agrees with the output.
    Erasures(Vec<Cell>),
}

/// How finely cells are told apart. Either gives a bound.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grain {
    /// For comparing laws.
    Coarse,
    Fine,
}

pub(super) struct Coder {
    pub(super) noise: Noise,
    /// ln of the mass of the noise that is in no cell, and counts as a failure.
    pub(super) ln_rest: f64,
    pub(super) depth: f64,
    pub(super) rounding: f64,
}

impl Coder {
    /// ln of the probability of failure, rounded up, if one random reproduction covers each class
    /// of source words as given.
    pub(super) fn ln_failure(&self, scheme: Scheme, classes: &[Class], grain: Grain) -> f64 {
        if scheme == Scheme::Joint {
            self.ln_joint(classes, grain)
        } else {
            self.ln_separate(classes, grain)
        }
    }

    fn ln_joint(&self, classes: &[Class], grain: Grain) -> f64 {
        /// Cells are merged until they span this share of the depth, in nats. That loses about a
        /// 24th of the square of their span.
        const FINE: f64 = 1.0 / 200.0;
        const COARSE: f64 = 1.0 / 40.0;
        let rate = |class: &Class| (class.ln_mass, class.covered.ln() - 3.0 * self.rounding);
        let (mut rates, never): (Vec<_>, Vec<_>) =
            classes.iter().map(rate).partition(|rate| rate.1 > LN_ZERO);
        rates.sort_by(|a, b| b.1.total_cmp(&a.1));
        let ln_coded = match &self.noise {
            Noise::Erasures(cells) => {
                let wait = |&(ln_mass, ln_rate)| Cell { ln_mass, ln_volume: ln_mass - ln_rate };
                let (waits, noise) = (rates.iter().map(wait), cells.iter().copied());
                Pairs(&Cells::sorted(waits), &Cells::sorted(noise)).ln_duel(self.rounding)
            }
            Noise::Distances(cells) => {
                // From then on, rivals fill even the smallest cell.
                let ln_latest = 5.0 - cells.iter().map(|it| it.ln_volume).fold(0.0, f64::min);
                let (times, ln_late) = times(&rates, ln_latest);
                let [time_width, width] = match grain {
                    Grain::Coarse => [COARSE * self.depth; 2],
                    Grain::Fine => [0.0, FINE * self.depth],
                };
                let (times, noise) =
                    (Cells::in_order(&times, time_width), Cells::in_order(cells, width));
                ln_sum([Pairs(&times, &noise).ln_race(self.depth, self.rounding), ln_late])
            }
        };
        let ln_lost = ln_sum(never.iter().map(|it| it.0).chain([self.ln_rest]));
        ln_sum([ln_coded, ln_lost]) + self.rounding
    }

    /// The random-coding union bound on ln of the error of a channel code, given ln M.
    pub(super) fn channel_code(&self) -> impl Fn(f64) -> f64 {
        let confusions: Vec<(f64, f64)> = match &self.noise {
            Noise::Erasures(cells) => {
                cells.iter().map(|cell| (cell.ln_mass, cell.ln_volume - cell.ln_mass)).collect()
            }
            Noise::Distances(cells) => {
                let nearer = Total::running(cells.iter().map(|cell| cell.ln_volume));
                cells.iter().map(|cell| cell.ln_mass).zip(nearer.into_iter().skip(1)).collect()
            }
        };
        move |ln_size: f64| {
            let ln_rivals = ln_difference(ln_size, 0.0);
            let terms = confusions.iter().map(|it| it.0 + (ln_rivals + it.1).min(0.0));
            ln_sum(terms.chain([self.ln_rest])) + 3.0 * self.rounding
        }
    }

    fn ln_separate(&self, classes: &[Class], grain: Grain) -> f64 {
        /// Under e to this power, M is rounded to a whole number. Above, the allowance covers that.
        const LN_LARGEST_ROUNDED: f64 = 30.0;
        progress::step();
        let hazard = |class: &Class| {
            let ln_hazard = class.covered.ln_hazard();
            (class.ln_mass, ln_hazard - 3.0 * self.rounding - 1e-14 * (-ln_hazard).max(0.0))
        };
        let hazards: Vec<(f64, f64)> = classes.iter().map(hazard).collect();
        let source_code = |ln_size: f64| {
            ln_sum(hazards.iter().map(|it| it.0 - (ln_size + it.1).exp())) + 2.0 * self.rounding
        };
        let channel_code = self.channel_code();
        let ln_either = |ln_size: f64| {
            let (source, channel) = (source_code(ln_size).min(0.0), channel_code(ln_size).min(0.0));
            ln_sum([source, ln_difference(0.0, source) + channel]) + self.rounding
        };

        let costs = hazards.iter().map(|it| -it.1).filter(|cost| cost.is_finite());
        let (easiest, hardest) =
            costs.fold((f64::MAX, 0.0), |(a, b): (f64, f64), cost| (a.min(cost), b.max(cost)));
        let limits = (0.0, hardest + 8.0);
        let guess = f64::midpoint(easiest.min(hardest), hardest);
        let balance = |ln_size: f64| source_code(ln_size) - channel_code(ln_size);
        let even = crossing(balance, (guess, 4.0), limits, 0.1).1;
        // The best size is near that at which the two codes fail equally often.
        let reach = 4.0 + (hardest - easiest).max(0.0) / 8.0;
        let tolerance = if grain == Grain::Fine { 1e-4 } else { 0.05 };
        let best = minimum(ln_either, ((even - reach).max(0.0), even + reach), tolerance).0;
        let whole = |ln_size: f64| match ln_size.exp() {
            size if ln_size < LN_LARGEST_ROUNDED => [size.floor().ln(), size.ceil().ln()],
            _ => [ln_size; 2],
        };
        [even, best].into_iter().flat_map(whole).map(ln_either).fold(0.0, f64::min)
    }
}

/// The law of the time at which a reproduction first covers the word, in cells whose volume is
/// their length, and ln of the mass that is later than all. `rates` are ln of each class's mass and
/// of its rate, the quickest first.
fn times(rates: &[(f64, f64)], ln_latest: f64) -> (Vec<Cell>, f64) {
    /// With more cells than this, each is made longer.
    const MAX_CELLS: f64 = 3000.0;
    /// Until a class expects e to this power of covers, its density is taken to be its rate.
    const LN_FEW: f64 = -20.0;
    /// Once it expects e to this power, its mass left is under the last place of the least ε.
    const LN_MANY: f64 = 6.7;
    let (Some(quickest), Some(slowest)) = (rates.first(), rates.last()) else {
        return (Vec::new(), LN_ZERO);
    };
    let ln_first = (-quickest.1).min(ln_latest) + LN_FEW;
    let ln_last = (LN_MANY - slowest.1).min(ln_latest);
    let step = LN_2 / 2.0 * ((ln_last - ln_first) / (LN_2 / 2.0) / MAX_CELLS).ceil();
    let mut ln_densities = Total::running(rates.iter().rev().map(|rate| rate.0 + rate.1));
    ln_densities.reverse();
    let mut ln_start = LN_ZERO;
    let edges = (ln_first / step).floor() as i64..=(ln_last / step).ceil() as i64;
    let cells = edges.map(|edge| {
        let ln_end = edge as f64 * step;
        let ln_volume = ln_difference(ln_end, ln_start);
        let first = rates.partition_point(|rate| rate.1 + ln_start > LN_MANY);
        let last = rates.partition_point(|rate| rate.1 + ln_end > LN_FEW);
        let open = rates[first..last].iter().map(|&(ln_mass, ln_rate)| {
            let within = -(-(ln_rate + ln_volume).exp()).exp_m1();
            ln_mass - (ln_rate + ln_start).exp() + within.ln()
        });
        let ln_mass = ln_sum(open.chain([ln_densities[last] + ln_volume]));
        ln_start = ln_end;
        Cell { ln_mass, ln_volume }
    });
    let cells = cells.collect();
    (cells, ln_sum(rates.iter().map(|rate| rate.0 - (rate.1 + ln_start).exp())))
}

/// The best law of a family with one parameter, and its coarse result: `usual`, or one in `range`.
pub(super) fn best_law(
    ln_failure: impl Fn(f64) -> f64,
    usual: f64,
    range: (f64, f64),
) -> (f64, f64) {
    /// The parameter is found to this share of its range.
    const TOLERANCE: f64 = 0.01;
    let usual = (usual, ln_failure(usual));
    if range.0 >= range.1 {
        return usual;
    }
    let found = minimum(ln_failure, range, TOLERANCE * (range.1 - range.0));
    if found.1 < usual.1 { found } else { usual }
}
