//! Random codewords whose symbols are independent.
//!
//! Such a codeword's cost for a word is a sum of independent terms, whose law is a product of
//! polynomials. Each is tilted by e^(−s · cost), so that the terms near the budget do not underflow.

use ndarray::aview1;

use super::costs::{Costs, dot};
use super::tilt::Tilt;
use super::types::Types;
use crate::lemmas::{Class, Margin};
use crate::numeric::log_space::{Chance, LN_ZERO};
use crate::progress;

/// The multiplications that all laws together may take: about half a second's worth.
const WORK: f64 = 6e8;
/// Past this many, a law is tried only if its estimate of ln M is within `CLOSE` of the best.
const QUICK_WORK: f64 = 2e7;
const CLOSE: f64 = 0.01;
/// Beyond so many laws, the ranking is seldom wrong by enough to matter.
const MAX_LAWS: usize = 5;
/// Solving for M costs about so many multiplications for each type.
const WORK_OF_A_CLASS: f64 = 700.0;
/// The first law is tried even if it takes this many times `WORK`.
const FIRST_LAW_FACTOR: f64 = 5.0;
/// The most passes over a polynomial, which take about a second even if it is short.
const MAX_PASSES: f64 = 1e8;
/// The most coefficients in the table of the last symbol, which is 80 MB of them.
const MAX_TABLE: f64 = 1e7;
/// The most steps into which a budget is cut when costs have to be rounded.
const MAX_ROUNDED_DEGREE: f64 = 16_384.0;
/// A cost under this share of the budget does not set the step, and is rounded up to one.
const NEGLIGIBLE_COST: f64 = 1e-6;
/// Smaller coefficients are dropped, which is safe, since subnormal numbers are slow.
const TINY: f64 = 1e-150;

pub(super) struct Independent<'a> {
    costs: &'a Costs,
    types: &'a Types,
    budgets: &'a [f64],
    /// Costs are rounded up, and budgets down, to multiples of this.
    step: f64,
    degree: usize,
    /// The multiplications for one law.
    work: f64,
}

/// The terms of one symbol's tilted cost, as (degree, probability).
type Factor = Vec<(usize, f64)>;

impl<'a> Independent<'a> {
    /// `None` if even one law would take too long.
    pub(super) fn new(costs: &'a Costs, types: &'a Types, budgets: &'a [f64]) -> Option<Self> {
        let last = costs.pmf.len() - 1;
        let common = common_counts(types, last);
        let mut products = types.len() as f64 + f64::from(common.iter().sum::<u32>());
        let mut previous: &[u32] = &[];
        for counts in types.counts() {
            products +=
                steps(previous, counts, &common).map(|step| f64::from(step.1) + 1.0).sum::<f64>();
            previous = counts;
        }
        let (fewest, most) = count_range(types, last);
        let distinct = |row: &Vec<f64>| {
            let mut row = row.clone();
            row.sort_by(f64::total_cmp);
            row.dedup();
            row.len()
        };
        let passes = (products + most as f64) * costs.extra.iter().map(distinct).max()? as f64;
        if passes > MAX_PASSES {
            return None;
        }
        let affordable =
            (FIRST_LAW_FACTOR * WORK / passes).min(MAX_TABLE / (most + 1 - fewest) as f64);
        let positive =
            || costs.extra.iter().flatten().copied().filter(|&d| d > 0.0 && d.is_finite());
        let n: u32 = previous.iter().sum();
        // No word needs a larger budget than the cost of its costliest allowed reproduction.
        let dearest = f64::from(n) * positive().fold(0.0, f64::max);
        let budget = budgets.iter().copied().fold(0.0, f64::max).min(2.0 * dearest);
        let step = if budget == 0.0 || costs.is_lattice && budget <= affordable {
            1.0
        } else {
            // The least cost stays exact, since it is the one that is paid most often.
            let least = positive().filter(|&cost| cost > NEGLIGIBLE_COST * budget).reduce(f64::min);
            let least = least.unwrap_or(budget);
            let degree = (affordable / 2.0).min(MAX_ROUNDED_DEGREE);
            let steps = (least * degree / budget).floor().max(1.0);
            Some(best_step(positive(), least, steps)).filter(|step| budget / step <= affordable)?
        };
        let degree = (budget / step) as usize;
        let work = passes * (degree + 1) as f64 + WORK_OF_A_CLASS * types.len() as f64;
        Some(Self { costs, types, budgets, step, degree, work })
    }

    /// ln M for the best of these laws, rounded up. If there is no time for all, the most promising
    /// are tried.
    pub(super) fn ln_least_size(&self, tilts: Vec<Tilt>, margin: Margin) -> f64 {
        let affordable = ((WORK / self.work) as usize).max(1);
        let promise = |tilt: Tilt| (self.ln_rough_size(&tilt, margin), tilt);
        let mut ranked: Vec<(f64, Tilt)> = tilts.into_iter().map(promise).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let quick = ((QUICK_WORK / self.work) as usize).max(1);
        let tried = ranked.iter().enumerate().take(affordable.min(MAX_LAWS));
        let tried = tried.filter(|(place, law)| *place < quick || law.0 < ranked[0].0 + CLOSE);
        tried.map(|(_, law)| self.ln_size(&law.1, margin)).fold(f64::INFINITY, f64::min)
    }

    /// About ln M, from Chernoff's estimate of b on a sample of the types. It only ranks laws.
    fn ln_rough_size(&self, tilt: &Tilt, margin: Margin) -> f64 {
        const MAX_SAMPLE: usize = 1500;
        /// The slopes that are tried, in steps of a tenth of the tilt's own, or of `FLATTEST`.
        const STEPS: [f64; 11] = [-10.0, -6.0, -3.0, -1.5, -0.5, 0.0, 0.5, 1.5, 3.0, 8.0, 20.0];
        const FLATTEST: f64 = 0.5;
        let exponent = |steps: f64| {
            let slope = (tilt.slope + steps * tilt.slope.max(FLATTEST) / 10.0).max(0.0);
            let partitions = tilt.with_slope(slope).partitions(self.costs);
            (slope, partitions.into_iter().map(f64::ln).collect::<Vec<_>>())
        };
        let (exponents, stride) = (STEPS.map(exponent), self.types.len().div_ceil(MAX_SAMPLE));
        let class = |((counts, ln_mass), &budget): ((&[u32], f64), &f64)| {
            let estimates = (exponents.iter()).map(|(slope, ln_partitions)| {
                slope * budget + dot(counts, ln_partitions.iter().copied())
            });
            // Chernoff's estimate is high by a factor that is much the same for every law.
            let ln_share = if budget < 0.0 { LN_ZERO } else { estimates.fold(0.0, f64::min) - 1.0 };
            Class { ln_mass: ln_mass + (stride as f64).ln(), covered: Chance::Of(ln_share) }
        };
        let sample = self.types.iter().zip(self.budgets).step_by(stride);
        margin.ln_rough_random_code(&sample.map(class).collect::<Vec<_>>())
    }

    /// ln M for codewords drawn from the tilt's law, rounded up.
    pub(super) fn ln_size(&self, tilt: &Tilt, margin: Margin) -> f64 {
        let slope = tilt.slope * self.step;
        let (factors, ln_sums): (Vec<Factor>, Vec<f64>) =
            self.costs.extra.iter().map(|row| self.factor(row, &tilt.law, slope)).unzip();
        let last = factors.len() - 1;
        let (fewest, most) = count_range(self.types, last);
        let tails = self.tails(&factors[last], fewest..=most, slope);

        // products[0] is the law for the symbols that all types have in common, and products[x + 1]
        // for those and the others up to x of the type in hand.
        let mut products = vec![self.one(); factors.len()];
        let mut scratch = self.one();
        let common = common_counts(self.types, last);
        for (factor, &times) in factors.iter().zip(&common) {
            (0..times).for_each(|_| multiply(&mut products[0], factor, &mut scratch));
        }
        let mut previous: &[u32] = &[];
        let mut classes = vec![Class { ln_mass: self.types.ln_rest, covered: Chance::NEVER }];
        for ((counts, ln_mass), &budget) in self.types.iter().zip(self.budgets) {
            for (symbol, times, is_afresh) in steps(previous, counts, &common) {
                let (before, after) = products.split_at_mut(symbol + 1);
                if is_afresh {
                    progress::step();
                    after[0].copy_from_slice(&before[symbol]);
                }
                (0..times).for_each(|_| multiply(&mut after[0], &factors[symbol], &mut scratch));
            }
            previous = counts;
            let ln_share = if budget < 0.0 {
                LN_ZERO
            } else {
                let radius = ((budget / self.step) as usize).min(self.degree);
                let tail = &tails[counts[last] as usize - fewest][self.degree - radius..];
                let sum = aview1(&products[last][..=radius]).dot(&aview1(tail));
                let (gain, loss) = (slope * radius as f64, dot(counts, ln_sums.iter().copied()));
                sum.ln() + gain + loss - 1e-14 * (gain - loss + radius as f64)
            };
            let covered = Chance::Of(ln_share.min(0.0) - margin.rounding);
            classes.push(Class { ln_mass, covered });
        }
        margin.ln_random_code(&classes)
    }

    fn one(&self) -> Vec<f64> {
        (0..=self.degree).map(|degree| f64::from(degree == 0)).collect()
    }

    /// One symbol's tilted law, and ln of the sum by which it was divided.
    fn factor(&self, row: &[f64], law: &[f64], slope: f64) -> (Factor, f64) {
        let mut terms = std::collections::BTreeMap::new();
        for (cost, q) in row.iter().zip(law) {
            let degree = steps_up(*cost, self.step);
            if degree <= self.degree as f64 {
                *terms.entry(degree as usize).or_insert(0.0) += q * (-slope * degree).exp();
            }
        }
        let sum: f64 = terms.values().sum();
        let terms = terms.into_iter().map(|(degree, term)| (degree, term / sum));
        (terms.filter(|term| term.1 > TINY).collect(), sum.ln())
    }

    /// For each power of the last symbol's law p, and each i from the last down, Σ_{j ≤ i} p(j) e^(−s(i − j)).
    fn tails(
        &self,
        factor: &Factor,
        powers: std::ops::RangeInclusive<usize>,
        slope: f64,
    ) -> Vec<Vec<f64>> {
        let ratio = (-slope).exp();
        // Summing is one more product, so it can come first.
        let mut tail: Vec<f64> =
            std::iter::successors(Some(1.0), |term| Some(flushed(term * ratio)))
                .take(self.degree + 1)
                .collect();
        let (mut scratch, mut tails) = (self.one(), Vec::new());
        for power in 0..=*powers.end() {
            if powers.contains(&power) {
                tails.push(tail.iter().rev().copied().collect());
            }
            multiply(&mut tail, factor, &mut scratch);
        }
        tails
    }
}

/// Of the steps that cut `least` into at most so many, the one that rounds the costs up by least.
fn best_step(costs: impl Iterator<Item = f64>, least: f64, most_steps: f64) -> f64 {
    /// So many steps are tried, on so many costs.
    const SAMPLE: usize = 256;
    let costs: Vec<f64> = costs.take(SAMPLE).collect();
    // A costly reproduction is seldom used.
    let waste = |step: &f64| -> f64 {
        let wasted = |cost: &f64| (steps_up(*cost, *step) * step - cost) * (least / cost).powi(2);
        costs.iter().map(wasted).sum()
    };
    let steps = (1..=most_steps as usize).rev().take(SAMPLE).map(|steps| least / steps as f64);
    steps.min_by(|a, b| waste(a).total_cmp(&waste(b))).unwrap_or(least)
}

/// ⌈cost / step⌉, where a quotient that exceeds a whole number only by rounding is that number.
fn steps_up(cost: f64, step: f64) -> f64 {
    (cost / step * (1.0 - 2.0 * f64::EPSILON)).ceil()
}

/// What turns the products for one type into those for the next: (symbol, multiplications, whether
/// they start from the product before). The last symbol has a table instead.
fn steps(
    previous: &[u32],
    counts: &[u32],
    common: &[u32],
) -> impl Iterator<Item = (usize, u32, bool)> {
    let first = previous.iter().zip(counts).position(|(a, b)| a != b);
    (first.unwrap_or(0)..counts.len() - 1).map(move |symbol| match first {
        Some(first) if first == symbol => (symbol, counts[symbol] - previous[symbol], false),
        _ => (symbol, counts[symbol] - common[symbol], true),
    })
}

/// The least count of each symbol but the last.
fn common_counts(types: &Types, last: usize) -> Vec<u32> {
    (0..last).map(|symbol| count_range(types, symbol).0 as u32).collect()
}

fn count_range(types: &Types, symbol: usize) -> (usize, usize) {
    let counts = types.counts().map(|counts| counts[symbol] as usize);
    counts.fold((usize::MAX, 0), |(fewest, most), count| (fewest.min(count), most.max(count)))
}

fn flushed(value: f64) -> f64 {
    if value < TINY { 0.0 } else { value }
}

/// Terms beyond the polynomial's length are dropped.
fn multiply(polynomial: &mut Vec<f64>, factor: &Factor, scratch: &mut Vec<f64>) {
    if let &[(0, right), (1, wrong)] = factor.as_slice() {
        // Under symbol error, one pass is enough.
        scratch[0] = flushed(right * polynomial[0]);
        for (sum, (term, lower)) in
            scratch[1..].iter_mut().zip(polynomial[1..].iter().zip(&*polynomial))
        {
            *sum = flushed(right * term + wrong * lower);
        }
    } else {
        scratch.fill(0.0);
        for &(degree, weight) in factor {
            let terms = scratch[degree..].iter_mut().zip(&*polynomial);
            terms.for_each(|(sum, term)| *sum += weight * term);
        }
        scratch.iter_mut().for_each(|sum| *sum = flushed(*sum));
    }
    std::mem::swap(polynomial, scratch);
}
