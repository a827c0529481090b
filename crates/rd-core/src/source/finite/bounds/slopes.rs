//! Random coding without a list of types, for any alphabet and length.
//!
//! Tilt a random codeword by e^(−s · cost), at the slope s for which its mean cost for the word in
//! hand is just inside the budget. The tilted codeword lands near that mean with a probability that
//! the Berry–Esseen theorem bounds. So ln of the chance to cover the word is at least a constant less
//! a sum over its symbols. `docs/source-bounds.md` has the proof.

use super::costs::Costs;
use super::tilt::Tilt;
use crate::lemmas::Margin;
use crate::lemmas::moments::BERRY_ESSEEN;
use crate::numeric::concave::evenly;
use crate::numeric::log_space::{ln_difference, ln_sum};
use crate::numeric::normal::{NORMAL_ERROR, ln_tail};
use crate::numeric::sums::Sum;
use crate::numeric::tails::{Binomial, Factorials, LogConcave};
use crate::numeric::univariate::{crossing, minimum};
use crate::progress;

/// The entries of the matrix, times the laws and depths that are tried: about half a second's worth.
const WORK: usize = 150_000;
/// The range of slopes is cut into at most this many cells, to bound the moments within each.
const MAX_CELLS: usize = 48;
/// The slopes are at most this large. There every pair with an extra cost has left the tilted law.
const STEEPEST: f64 = 800.0;
/// The relative error of a moment.
const MOMENT_ERROR: f64 = 1e-12;

pub(super) struct Slopes<'a> {
    pub(super) costs: &'a Costs,
    pub(super) n: usize,
    /// What a block may cost.
    pub(super) total: f64,
    pub(super) margin: Margin,
}

/// Except for some words, a codeword covers each with probability at least e^(−`sum` − `constant`).
struct Difficulty {
    sum: Sum,
    constant: f64,
    /// Its ε is what is left once those words are given up.
    margin: Margin,
}

/// A law of codewords, as each symbol sees it: the extra costs that can fit the budget, each with ln
/// of its probability.
struct Rows(Vec<Vec<(f64, f64)>>);

/// One symbol's cost under the tilted law.
#[derive(Clone, Copy)]
struct Moments {
    /// ln Z, over the extra costs.
    ln_partition: f64,
    /// The mean extra cost.
    mean: f64,
}

impl Rows {
    fn at(&self, slope: f64) -> Vec<Moments> {
        let moments = |row: &Vec<(f64, f64)>| {
            let top = row.iter().map(|(cost, ln_q)| ln_q - slope * cost).fold(f64::MIN, f64::max);
            let (weight, moment) = row.iter().fold((0.0, 0.0), |sums, (cost, ln_q)| {
                let weight = (ln_q - slope * cost - top).exp();
                (sums.0 + weight, sums.1 + weight * cost)
            });
            Moments { ln_partition: top + f64::ln(weight), mean: moment / weight }
        };
        self.0.iter().map(moments).collect()
    }

    /// For each symbol, bounds that hold at every slope from `low` to `high`. Each weight
    /// e^(−s · cost), their sum and the mean all fall as s rises.
    fn spread(&self, low: (f64, &[Moments]), high: (f64, &[Moments])) -> Vec<Spread> {
        let spread = |(row, (first, last)): (&Vec<(f64, f64)>, (&Moments, &Moments))| {
            let (most, least) =
                (first.mean * (1.0 + MOMENT_ERROR), last.mean * (1.0 - MOMENT_ERROR));
            let mut spread = Spread::default();
            for &(cost, ln_q) in row {
                let lightest = (ln_q - high.0 * cost - first.ln_partition - MOMENT_ERROR).exp();
                let heaviest =
                    (ln_q - low.0 * cost - last.ln_partition + MOMENT_ERROR).exp().min(1.0);
                spread.least += lightest * (cost - cost.clamp(least.min(most), most)).powi(2);
                spread.most += heaviest * (cost - f64::midpoint(least, most)).powi(2);
                spread.third += heaviest * (cost - least).max(most - cost).powi(3);
            }
            spread
        };
        self.0.iter().zip(low.1.iter().zip(high.1)).map(spread).collect()
    }
}

/// Bounds on a variance, and an upper bound on the third absolute central moment.
#[derive(Clone, Copy, Default)]
struct Spread {
    least: f64,
    most: f64,
    third: f64,
}

impl Spread {
    /// For a block: a lower bound on the probability that its cost is within `width` of its mean,
    /// where `third` is the ratio of the third moment to the variance.
    fn central_mass(self, width: f64) -> f64 {
        // It is concave in 1/√variance, and so is least at an end.
        let by_berry_esseen = |variance: f64| {
            let outside = 2.0 * (ln_tail(width / variance.sqrt()) + NORMAL_ERROR).exp();
            1.0 - outside - 2.0 * BERRY_ESSEEN * self.third / variance.sqrt()
        };
        let normal = by_berry_esseen(self.least).min(by_berry_esseen(self.most));
        let by_chebyshev = 1.0 - self.most / (width * width);
        (if self.least > 0.0 { by_chebyshev.max(normal) } else { by_chebyshev }) - MOMENT_ERROR
    }

    /// The width that costs least at this slope.
    fn best_width(self, slope: f64) -> f64 {
        let widest = (4.0 * self.most.sqrt()).max(MOMENT_ERROR);
        let loss = |width: f64| match self.central_mass(width) {
            mass if mass > 0.0 => 2.0 * slope * width - mass.ln(),
            _ => f64::MAX / (2.0 + width),
        };
        let narrowest = (1.4 * self.third).min(widest / 4.0).max(1e-6 * widest);
        let range = (narrowest.ln(), widest.ln());
        minimum(|ln_width| loss(ln_width.exp()), range, 0.01).0.exp()
    }
}

impl Slopes<'_> {
    /// ln M for the best of these laws, rounded up. If there is no time for all, the first are tried.
    pub(super) fn ln_least_size(&self, laws: &[Tilt]) -> f64 {
        let entries = self.costs.pmf.len() * self.costs.reproductions();
        let ln_scale = self.margin.ln_smaller_side();
        let mut found = Vec::new();
        for tilt in laws.iter().take((WORK / (2 * entries)).max(2)) {
            let rows = self.rows(tilt);
            let costs = rows.at(tilt.slope).into_iter().map(|it| -it.ln_partition);
            let costs =
                costs.zip(&self.costs.floors).map(|(cost, floor)| cost + tilt.slope * floor);
            // Giving up a share 1/σ of ε costs about a nat.
            let depth = (1.0 + self.sum(costs).deviation()).ln() - ln_scale;
            for depth in
                [depth + 3.0, depth + 1.7].into_iter().take(if entries > WORK { 1 } else { 2 })
            {
                found.extend(self.at_own_slope(&rows, tilt.slope, depth));
            }
            found.extend(self.at_least_cost(&rows));
        }
        let estimate =
            |it: Difficulty| (it.constant + it.margin.random_code_saddle(&it.sum).place, it);
        let mut ranked: Vec<_> =
            found.into_iter().map(estimate).filter(|it| it.0.is_finite()).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let ln_size = |it: &Difficulty| it.constant + it.margin.ln_random_code_of_sum(&it.sum);
        ranked.iter().take(2).map(|it| ln_size(&it.1)).fold(f64::INFINITY, f64::min)
    }

    fn sum(&self, values: impl IntoIterator<Item = f64>) -> Sum {
        Sum::new(self.n as f64, values, &self.costs.pmf)
    }

    fn rows(&self, tilt: &Tilt) -> Rows {
        let row = |costs: &Vec<f64>| {
            let pairs = costs.iter().zip(&tilt.law).filter(|pair| *pair.0 <= self.total);
            let mut pairs: Vec<(f64, f64)> = pairs.map(|(&cost, q)| (cost, q.ln())).collect();
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            let alike = pairs.chunk_by(|a, b| a.0 == b.0);
            alike.map(|pairs| (pairs[0].0, ln_sum(pairs.iter().map(|it| it.1)))).collect()
        };
        Rows(self.costs.extra.iter().map(row).collect())
    }

    /// The margin once so many events, each of probability e^(−`depth`), are given up.
    fn margin_without(&self, events: f64, depth: f64) -> Option<Margin> {
        let ln_epsilon = ln_difference(self.margin.ln_epsilon, events.ln() - depth);
        ln_epsilon.is_finite().then_some(Margin { ln_epsilon, ..self.margin })
    }

    /// Only the codewords with no extra cost at all count. This is the bound for a budget too small
    /// for any slope.
    fn at_least_cost(&self, rows: &Rows) -> Option<Difficulty> {
        let floors = self.sum(self.costs.floors.iter().copied());
        let depths = [20.0, 3.0, 0.2].map(|nats| nats - self.margin.ln_epsilon);
        let depth = depths.into_iter().find(|&depth| floors.ceiling(depth) <= self.total)?;
        let sum = self.sum(rows.0.iter().map(|row| -row[0].1));
        Some(Difficulty {
            sum,
            constant: self.margin.rounding,
            margin: self.margin_without(1.0, depth)?,
        })
    }

    /// Each of the conditions on a word may fail with probability e^(−`depth`).
    fn at_own_slope(&self, rows: &Rows, guess: f64, depth: f64) -> Option<Difficulty> {
        progress::step();
        if let Some(floors) = self.costs.floors_of_counted_errors() {
            // Independent trials hit a whole mean at least as often as equal trials do, and those
            // least often at n/2.
            let (mean, n) = (self.total.floor(), self.n);
            let errors = if self.costs.has_one_floor() { n.min(mean as usize) } else { n / 2 };
            let (errors, factorials) = (errors.min(n - errors), Factorials::default());
            let ln_hit = Binomial::new(&factorials, n, errors as f64 / n as f64).ln_mass(errors);
            let range = self.range(rows, &floors, mean, (guess, depth))?;
            let margin = self.margin_without(2.0, depth)?;
            return Some(self.difficulty(rows, (&floors, mean), range, -ln_hit, margin));
        }
        // The width depends on the range of slopes, and that on the width.
        let (floors, here) = (&self.costs.floors, (guess, guess));
        let mut width = self.spread(rows, here, depth).best_width(guess);
        let mut best: Option<(f64, Difficulty)> = None;
        for _ in 0..3 {
            let mean = self.total - width;
            let Some(range) = self.range(rows, floors, mean, (guess, depth)) else { break };
            let (spread, steepest) = (self.spread(rows, range, depth), range.1.max(-range.0));
            let mass = spread.central_mass(width);
            let loss = steepest * width - mass.ln();
            if mass > 0.0 && best.as_ref().is_none_or(|best| loss + guess * width < best.0) {
                let margin = self.margin_without(5.0, depth)?;
                let found = self.difficulty(rows, (floors, mean), range, loss, margin);
                best = Some((loss + guess * width, found));
            }
            let better = 1.02 * spread.best_width(f64::midpoint(steepest, guess));
            if mass > 0.0 && (better / width - 1.0).abs() < 0.03 {
                break;
            }
            width = better;
        }
        best.map(|best| best.1)
    }

    /// Two slopes between which a word's mean cost passes `mean`.
    fn range(
        &self,
        rows: &Rows,
        floors: &[f64],
        mean: f64,
        (guess, depth): (f64, f64),
    ) -> Option<(f64, f64)> {
        // How far the mean cost can be above, or with a negative sign below, the one wanted.
        let beyond = |slope: f64, sign: f64| {
            let means = rows.at(slope).into_iter().zip(floors).map(|(it, floor)| it.mean + floor);
            let safe = means.map(|mean| mean * (sign + MOMENT_ERROR));
            self.sum(safe).ceiling(depth) - sign * mean
        };
        let stride = guess.max(1e-3) / (self.n as f64).sqrt();
        let [high, low] = [1.0, -1.0].map(|sign| {
            let limits = (-STEEPEST, STEEPEST);
            let found =
                crossing(|x| beyond(sign * x, sign), (sign * guess, stride), limits, 0.01 * stride)
                    .1;
            (found < STEEPEST).then_some(sign * found)
        });
        low.zip(high).map(|(low, high)| (low.min(high), high.max(low)))
    }

    /// Bounds on a word's variance, and on its ratio of third moment to variance, at all these slopes.
    fn spread(&self, rows: &Rows, range: (f64, f64), depth: f64) -> Spread {
        let entries: usize = rows.0.iter().map(Vec::len).sum();
        let cells = if range.0 == range.1 { 1 } else { (10 * WORK / entries).clamp(4, MAX_CELLS) };
        let ends: Vec<_> = evenly(range, cells).into_iter().map(|s| (s, rows.at(s))).collect();
        let cell = |ends: &[(f64, Vec<Moments>)]| {
            rows.spread((ends[0].0, &ends[0].1), (ends[1].0, &ends[1].1))
        };
        let cells: Vec<Vec<Spread>> = ends.windows(2).map(cell).collect();
        let ceiling = |value: &dyn Fn(Spread) -> f64| {
            let worst = |x: usize| cells.iter().map(|cell| value(cell[x])).fold(f64::MIN, f64::max);
            self.sum((0..rows.0.len()).map(worst)).ceiling(depth)
        };
        let (least, most) = (-ceiling(&|it| -it.least), ceiling(&|it| it.most));
        let widest = rows.0.iter().filter_map(|row| row.last()).fold(0.0, |a, b| b.0.max(a));
        let excess = |ratio: f64| ceiling(&|it| it.third - ratio * it.least);
        // No cost is further than the widest from its mean, so that ratio always holds.
        let third =
            crossing(excess, (0.0, 1.0), (0.0, widest), 2e-3 * (most / self.n as f64).sqrt()).1;
        Spread { least, most, third }
    }

    /// `loss` is minus ln of the tilted codeword's chance to land in the budget, and of its weight there.
    fn difficulty(
        &self,
        rows: &Rows,
        (floors, mean): (&[f64], f64),
        (low, high): (f64, f64),
        loss: f64,
        margin: Margin,
    ) -> Difficulty {
        let middle = f64::midpoint(low, high);
        let [first, last] = [low, high].map(|slope| {
            let value = move |it: Moments| -it.ln_partition - (slope - middle) * it.mean;
            rows.at(slope).into_iter().map(value)
        });
        let values = first.zip(last).zip(floors).map(|((a, b), floor)| a.max(b) + middle * floor);
        let rounding = 3.0 * margin.rounding + 1e-13 * high.max(-low) * mean.abs();
        Difficulty { sum: self.sum(values), constant: loss - middle * mean + rounding, margin }
    }
}
